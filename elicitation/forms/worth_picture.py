"""The picture beside a line of worth, as places in percent. It is drawn by a template, so it follows the typing."""

from functools import cached_property
from itertools import pairwise
from math import ceil
from typing import NamedTuple

import numpy as np

from solver.method.worth import WorthLine, values_to_draw
from solver.project.fixed_scale import ratio_fault, worth_rule
from solver.project.names import plain_number
from solver.project.value import RATIO, Criterion, Project

NUMBERED_MARKS = 12  # with more alternatives than this, their marks have no numbers and no list
MOST_MARKS = 300
LEFT, WIDTH, BOTTOM, HEIGHT = 12, 82, 84, 72  # of the plot, in percent of the picture


class Place(NamedTuple):
    x: str
    y: str


class Mark(NamedTuple):
    """One alternative on the line."""

    name: str
    value: str
    worth: float
    place: Place


class Label(NamedTuple):
    text: str
    place: Place


class WorthPicture:
    def __init__(self, project: Project, leaf: Criterion) -> None:
        self._rule = worth_rule(project, leaf)
        self._likely = {name: value[1] for name, value in leaf.values.items()}
        self._along = values_to_draw(self._rule, np.array(list(self._likely.values())))
        self._low, self._high = float(self._along[0]), float(self._along[-1])

    @classmethod
    def of(cls, project: Project, leaf: Criterion) -> "WorthPicture | None":
        """The picture, or None while there is nothing to draw."""
        if isinstance(leaf.worth, WorthLine):
            return cls(project, leaf)
        if not leaf.values or (leaf.worth == RATIO and ratio_fault(leaf)):
            return None
        return cls(project, leaf)

    def _place(self, value: float, worth: float) -> Place:
        across = (value - self._low) / (self._high - self._low) if self._high > self._low else 0.5
        return Place(f"{LEFT + WIDTH * across:.1f}%", f"{BOTTOM - HEIGHT * worth:.1f}%")

    @property
    def segments(self) -> list[tuple[Place, Place]]:
        return list(pairwise(map(self._place, self._along, self._rule.worth_of(self._along))))

    @cached_property
    def marks(self) -> list[Mark]:
        """The alternatives by rising value. Of very many, an even sample is marked."""
        names = sorted(self._likely, key=self._likely.__getitem__)
        marks = []
        for name in names[:: ceil(len(names) / MOST_MARKS) or 1]:
            value = self._likely[name]
            worth = float(self._rule.worth_of(np.array([value]))[0])
            marks.append(Mark(name, plain_number(value), worth, self._place(value, worth)))
        return marks

    @property
    def is_numbered(self) -> bool:
        return len(self._likely) <= NUMBERED_MARKS

    @property
    def worth_labels(self) -> list[Label]:
        return [Label(plain_number(worth), self._place(self._low, worth)) for worth in (0.0, 0.5, 1.0)]

    @property
    def ends(self) -> tuple[str, str]:
        return plain_number(self._low), plain_number(self._high)
