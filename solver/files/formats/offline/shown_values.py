"""What a returned questionnaire showed its expert, which may have changed since: the scale, and the figures."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from solver.files.cells.sheet import Row, Sheet
from solver.files.formats.offline.keys import FIGURE, NOTE, HiddenKeys
from solver.files.merging.draft import Draft
from solver.method.fuzzy import Tfn
from solver.project.names import plain_number
from solver.project.rating_scale_conversion import ScaleConversion, Span
from solver.project.readiness import with_figures
from solver.project.validation import rating_fault
from solver.project.value import Answers, CriterionKind

# Format 1 had no hidden keys for these, so they are read from its English sentences.
_LEADS = {
    "You rated it": CriterionKind.RATED,
    "Higher is better:": CriterionKind.HIGHER,
    "Lower is better:": CriterionKind.LOWER,
}
_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?"
_SCALE_SENTENCE = re.compile(rf"Part II: score each alternative from ({_NUMBER}) to ({_NUMBER})")
_FIGURE_SENTENCE = re.compile(rf"({'|'.join(_LEADS)}) ({_NUMBER})")
_SCALE_KEY = re.compile(rf"({_NUMBER})\|({_NUMBER})")
_FIGURE_KEY = re.compile(rf"({'|'.join(_LEADS.values())})\|({_NUMBER})")


class ShownValue(NamedTuple):
    kind: CriterionKind
    value: float


def figure_key(kind: CriterionKind, figure: float) -> str:
    return f"{kind}|{plain_number(figure)}"


def _figure_in(row: Row) -> ShownValue | None:
    if found := _FIGURE_KEY.fullmatch(row.text(FIGURE)):
        return ShownValue(CriterionKind(found[1]), float(found[2]))
    if found := _FIGURE_SENTENCE.match(row.text(NOTE)):
        return ShownValue(_LEADS[found[1]], float(found[2]))
    return None


def scale_shown(keys: HiddenKeys, start: Sheet) -> Span | None:
    candidates = [_SCALE_KEY.fullmatch(keys.only("scale")), *(_SCALE_SENTENCE.match(row.text(1)) for row in start.rows)]
    for found in candidates:
        if found:
            return float(found[1]), float(found[2])
    return None


def carry_over(draft: Draft, expert: str, shown: Span, conversion: ScaleConversion | None) -> None:
    """Puts the ratings that have been read on the scale `shown` onto the project's."""
    old, new = (" to ".join(map(plain_number, span)) for span in (shown, draft.base.scale))
    done = "converted" if conversion and conversion.old != conversion.new else "kept as they are"
    draft.notes.append(f"The workbook was made for the scale {old}, which is now {new}. Its scores were {done}.")
    for (_, leaf), ratings in draft.ratings.items():
        for name, rating in ratings.items():
            ratings[name] = converted_rating(rating, conversion)
            if fault := rating_fault(ratings[name], draft.base.scale):
                draft.problems.add(f"Sheet “Part II”, “{name}” on “{leaf}”", fault, expert)


def converted_rating(rating: Tfn, conversion: ScaleConversion | None) -> Tfn:
    if conversion is None:
        return rating
    low, likely, high = map(conversion.score, rating)
    return low, likely, high


def as_shown(
    draft: Draft, expert: str, leaf: str, answers: Answers, rows: Mapping[str, Row], conversion: ScaleConversion | None
) -> Answers:
    """The comparison tied to the figures beside it. `rows` are by the items' present names."""
    shown = {name: figure for name, row in rows.items() if (figure := _figure_in(row))}
    if shown.keys() != set(answers.items):
        return answers
    kind = shown[answers.items[0]].kind
    figures = {name: figure.value for name, figure in shown.items()}
    if conversion and kind is CriterionKind.RATED:
        figures = {name: conversion.score(figure) for name, figure in figures.items()}
    criterion = draft.criteria[leaf]
    now = {**draft.base.ratings(draft.experts[expert], criterion), **draft.ratings.get((expert, leaf), {})}
    return replace(with_figures(answers, figures, now), asked_as=None if kind is criterion.kind else kind)
