"""What a comparison's page showed. The page sends it back with each answer, as its questions are about just that."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from elicitation.questionnaire.submission import shown_text
from solver.files.cells.numbers import parse_id
from solver.project import size_limits
from solver.project.names import plain_number
from solver.project.rating_scale_conversion import ScaleConversion
from solver.project.validation import usable
from solver.project.value import CriterionKind

PARTS = 5


@dataclass(frozen=True)
class Basis:
    ends: tuple[int | None, int | None]
    items: tuple[int, ...]
    answer_scale: str  # its digest
    figures: Mapping[int, float] = field(default_factory=dict)  # of references
    kind: CriterionKind | None = None  # of the leaf
    rating_scale: str = ""  # its name, where the figures are ratings

    def __str__(self) -> str:
        items = [f"{pk}:{plain_number(self.figures[pk])}" if self.figures else str(pk) for pk in sorted(self.items)]
        return "/".join([shown_text(self.ends), ",".join(items), self.answer_scale, self.kind or "", self.rating_scale])

    def converted(self, conversion: ScaleConversion) -> "Basis":
        return replace(self, figures={pk: conversion.score(figure) for pk, figure in self.figures.items()})


def read_basis(text: str) -> Basis | None:
    """Reads the basis that a page has sent back, or gives None if the text is none. Pages of format 2 sent one that
    does not name its items.
    """
    parts = text.split("/")
    if len(parts) != PARTS:
        return None
    ends, listed, answer_scale, kind, rating_scale = parts
    best, _, worst = ends.partition("|")
    entries = [entry.partition(":") for entry in listed.split(",")[: size_limits.ITEMS_IN_COMPARISON]]
    items = tuple(dict.fromkeys(parse_id(pk) for pk, _, _ in entries))
    try:
        figures = {parse_id(pk): float(figure) for pk, _, figure in entries if figure}
        leaf_kind = CriterionKind(kind) if kind else None
    except ValueError:
        return None
    needs_figures = leaf_kind not in (None, CriterionKind.COMPARED)
    is_a_line = len(set(filter(usable, figures.values()))) == len(items) <= size_limits.MAX_REFERENCES
    if needs_figures != bool(figures) or (figures and not is_a_line):
        return None
    return Basis(
        (parse_id(best) or None, parse_id(worst) or None), items, answer_scale, figures, leaf_kind, rating_scale
    )
