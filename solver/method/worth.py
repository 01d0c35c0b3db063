"""What a rating or a measured value is worth on a fixed scale, from 0 to 1.

    line   straight segments through some (value, worth) points, and level past the ends
    ratio  lowest / x where lower is better, else x / highest; at most 1

A fuzzy number is mapped corner by corner, so its priority is (f(l) + 4 f(m) + f(u)) / 6.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.method.fuzzy import Array
from solver.project import size_limits
from solver.project.names import plain_number

CURVE_POINTS = 40


class WorthPoint(NamedTuple):
    value: float
    worth: float


@dataclass(frozen=True)
class WorthLine:
    points: tuple[WorthPoint, ...]  # by rising value

    @classmethod
    def between(cls, worst: float, best: float) -> "WorthLine":
        """The straight line from 0 at the worst value to 1 at the best. If they are equal, everything is worth ½."""
        if worst == best:
            return cls((WorthPoint(best, 0.5),))
        return cls(tuple(sorted([WorthPoint(worst, 0.0), WorthPoint(best, 1.0)])))

    @property
    def values(self) -> list[float]:
        return [point.value for point in self.points]

    @property
    def worths(self) -> list[float]:
        return [point.worth for point in self.points]

    def worth_of(self, values: Array) -> Array:
        """Each value's worth. NaN gives NaN."""
        return np.where(np.isnan(values), np.nan, np.interp(values, self.values, self.worths))


@dataclass(frozen=True)
class WorthRatio:
    best: float  # above 0, as every value must be
    lower_is_better: bool

    def worth_of(self, values: Array) -> Array:
        """Each value's worth. NaN gives NaN."""
        ratios = self.best / values if self.lower_is_better else values / self.best
        return np.asarray(np.minimum(ratios, 1.0))


WorthRule = WorthLine | WorthRatio


class PointFault(NamedTuple):
    place: int  # among the points
    why: str


def fuzzy_worths(rule: WorthRule, numbers: Array) -> Array:
    """The worths of fuzzy numbers, by [number, corner]. Where the line falls, the two outer corners change places."""
    worths = rule.worth_of(numbers)
    worths[:, ::2] = np.sort(worths[:, ::2], axis=1)
    return worths


def values_to_draw(rule: WorthRule, likely: Array) -> Array:
    """Rising values through which a picture of the rule can be drawn. They span these values and a line's points."""
    if isinstance(rule, WorthRatio):
        return np.linspace(likely.min(), likely.max(), CURVE_POINTS)
    ends = [likely.min(), likely.max()] if len(likely) else []
    return np.unique([*rule.values, *ends])


def count_fault(count: int) -> str | None:
    """Why a line of worth cannot have this many points, if it cannot."""
    least, most = size_limits.MIN_WORTH_POINTS, size_limits.MAX_WORTH_POINTS
    if least <= count <= most:
        return None
    return f"a line of worth has {least} to {most} points, not {count}"


def point_faults(points: Sequence[WorthPoint]) -> Iterator[PointFault]:
    """The points whose worth is outside 0 to 1, and those that are out of order."""
    for place, point in enumerate(points):
        if not 0 <= point.worth <= 1:
            yield PointFault(place, f"a worth must be from 0 to 1, not {plain_number(point.worth)}")
    for place, (earlier, later) in enumerate(pairwise(points), 1):
        if later.value <= earlier.value:
            order = f"{plain_number(later.value)} comes after {plain_number(earlier.value)}"
            yield PointFault(place, f"the values must rise from point to point, but {order}")
