"""What is hidden in the workbook, so that it can be read when it comes back."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from solver.files.cells.sheet import Cell, Sheet
from solver.project.answer_scale_conversion import FormerAnswerScales
from solver.project.names import fold
from solver.project.rating_scale_conversion import FormerScales
from solver.project.value import Expert, Project

FORMAT = 3  # from this one on, a workbook has a hidden copy of the answers that it was written with
KEYS_SHEET = "Weighpoint keys"
MARKER, LABEL, FIRST, SECOND, NOTE, FIGURE = range(1, 7)  # a sheet of questions; the first and last are hidden
WRITTEN_FIRST, WRITTEN_SECOND = 7, 8  # the hidden copies of those two columns
CROSS = "x"  # stands for “I can't judge this”
CROSSES = (CROSS, "×", "✗", "ｘ")


class SheetTitle(StrEnum):
    START = "Start"
    ABOUT = "About you"
    IMPORTANCE = "Part I"
    RATINGS = "Part II"
    REASONS = "Reasons"
    REFERENCES = "Part III"
    OTHERS = "The others"


@dataclass(frozen=True)
class ProjectKeys:
    """Keys that outlive renaming, by which a returned workbook is recognised."""

    project: str
    keys: Mapping[str, Mapping[str, str]]  # {"criteria" | "alternatives" | "experts" | "questions": {name: key}}
    former_scales: FormerScales = field(default_factory=dict)
    round: int = 1
    former_answer_scales: FormerAnswerScales = field(default_factory=dict)

    def cell_key(self, leaf: str, alternative: str) -> str:
        return f"{self.keys['criteria'][leaf]} {self.keys['alternatives'][alternative]}"

    def question_key(self, text: str) -> str:
        return self.keys.get("questions", {}).get(text, text)


class HiddenKeys:
    """The hidden sheet. Each row is a kind, a key and a name."""

    def __init__(self, sheet: Sheet) -> None:
        self._by_kind: dict[str, dict[str, str]] = {}
        for row in sheet.rows:
            self._by_kind.setdefault(row.text(1), {})[row.text(2)] = row.text(3)

    def of(self, kind: str) -> dict[str, str]:
        """The names of one kind, by their keys."""
        return self._by_kind.get(kind, {})

    def only(self, kind: str) -> str:
        """The key of a kind that has one row; empty if it has none."""
        return next(iter(self.of(kind)), "")

    @property
    def has_written_answers(self) -> bool:
        """Whether the cells that were changed can be told from those that were not."""
        return self.only("format") not in ("", "1")

    def by_text(self, kind: str) -> dict[str, str]:
        """Keys by the folded text that the workbook shows for them, in its own language."""
        return {fold(text): key for key, text in self.of(kind).items()}


def own_names(project: Project, expert: Expert) -> dict[str, set[str]]:
    """What this expert's workbook may name, by list. It gives away nothing of the others' parts."""
    leaves = project.assigned_leaves(expert)
    criteria = {leaf.name for leaf in leaves}
    for parent, siblings in project.asked_groups(expert).items():
        criteria.update(siblings)
        if parent:
            criteria.add(parent)
    return {"criteria": criteria, "alternatives": set(project.alternative_names if leaves else ())}


def digest_of(text: str) -> str:
    """A digest of the consent text, which ties an acceptance to the text that was shown."""
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def is_cross(cell: Cell | None) -> bool:
    """Whether a cell holds a cross: typed, or chosen from a drop-down, where words follow it."""
    return isinstance(cell, str) and fold(cell).partition(" ")[0] in CROSSES
