"""What a returned questionnaire showed its expert, which may have changed since: the scale, and the figures."""

import re
from collections.abc import Mapping
from dataclasses import replace

from solver.files.cells.sheet import Row, Sheet
from solver.files.formats.offline.keys import NOTE
from solver.files.merging.draft import Draft
from solver.method.fuzzy import Tfn
from solver.project import Answers, Kind
from solver.readiness import with_figures
from solver.rescaling import Conversion, Span
from solver.validation import plain, rating_fault

LEADS = {Kind.RATED: "You rated it", Kind.HIGHER: "Higher is better:", Kind.LOWER: "Lower is better:"}
_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
_SCALE = re.compile(rf"Part II: score each alternative from ({_NUMBER}) to ({_NUMBER})")
_FIGURE = re.compile(rf"({'|'.join(LEADS.values())}) ({_NUMBER})")


def scale_shown(start: Sheet) -> Span | None:
    for row in start.rows:
        if found := _SCALE.match(row.text(1)):
            return float(found[1]), float(found[2])
    return None


def carry_over(draft: Draft, expert: str, shown: Span, conversion: Conversion | None) -> None:
    """Puts the ratings that have been read on the scale `shown` onto the project's."""
    old, new = (" to ".join(map(plain, span)) for span in (shown, draft.base.scale))
    done = "converted" if conversion and conversion.old != conversion.new else "kept as they are"
    draft.notes.append(f"The workbook was made for the scale {old}, which is now {new}. Its scores were {done}.")
    for (_, leaf), ratings in draft.ratings.items():
        for name, rating in ratings.items():
            ratings[name] = _converted(rating, conversion)
            if fault := rating_fault(ratings[name], draft.base.scale):
                draft.problems.add(f"Sheet “Part II”, “{name}” on “{leaf}”", fault, expert)


def _converted(rating: Tfn, conversion: Conversion | None) -> Tfn:
    if conversion is None:
        return rating
    low, likely, high = map(conversion.score, rating)
    return low, likely, high


def as_shown(
    draft: Draft, expert: str, leaf: str, answers: Answers, rows: Mapping[str, Row], conversion: Conversion | None
) -> Answers:
    """The comparison tied to the figures beside it. `rows` are by the items' present names."""
    notes = {name: found for name, row in rows.items() if (found := _FIGURE.match(row.text(NOTE)))}
    if notes.keys() != set(answers.items):
        return answers
    kind = next(kind for kind, lead in LEADS.items() if lead == notes[answers.items[0]][1])
    figures = {name: float(found[2]) for name, found in notes.items()}
    if conversion and kind is Kind.RATED:
        figures = {name: conversion.score(figure) for name, figure in figures.items()}
    criterion = draft.criteria[leaf]
    now = {**draft.base.ratings(draft.experts[expert], criterion), **draft.ratings.get((expert, leaf), {})}
    return replace(with_figures(answers, figures, now), asked_as=None if kind is criterion.kind else kind)
