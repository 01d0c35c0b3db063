"""A made-up form export of 130 respondents, and its weights worked out without Weighpoint."""

import datetime
import random

import numpy as np
from scipy.optimize import linprog

from tests.builders import workbook
from tests.solver.files.layouts.studies import answered

CRITERIA = ["Rent", "Noise", "Parking", "Daylight", "Access"]
FAULTY_ROW = 58


def _panel():
    rng = random.Random(130)
    panel = [answered(rng, CRITERIA) for _ in range(130)]
    for each in panel[::5]:  # a fifth give best over worst twice, differently, as in real surveys
        each.ow[each.best] -= 1
    return panel


PANEL = _panel()
MENDED = PANEL[FAULTY_ROW - 2].bo["Rent"]


def form_export():
    """The cell E58 holds a slip."""
    header = ["Timestamp", "Your role", "Which matters most?", "Which matters least?"]
    header += [f"How much more important is your most important criterion? [{name}]" for name in CRITERIA]
    header += [f"How much more important is each than your least important? [{name}]" for name in CRITERIA]
    rows = [header]
    for each in PANEL:
        moment = datetime.datetime(2026, 3, 2, 9, 0) + datetime.timedelta(minutes=len(rows))
        rows.append([moment, "tenant", each.best, each.worst, *each.bo.values(), *each.ow.values()])
    rows[FAULTY_ROW - 1][4] = "ten"
    return workbook(**{"Form Responses 1": rows})


def linear_weights(panel):
    """The mean of each respondent's weights by Rezaei's linear model."""
    return dict(zip(CRITERIA, np.mean([_linear(each) for each in panel], axis=0), strict=True))


def _linear(each):
    unit = dict(zip(CRITERIA, np.eye(len(CRITERIA)), strict=True))
    gaps = [unit[each.best] - step * unit[name] for name, step in each.bo.items()]
    gaps += [unit[name] - step * unit[each.worst] for name, step in each.ow.items()]
    rows = [[*(sign * gap), -1] for gap in gaps for sign in (1, -1)]
    zeros = [0] * len(CRITERIA)
    return linprog([*zeros, 1], rows, [0] * len(rows), [[1] * len(CRITERIA) + [0]], [1]).x[:-1]
