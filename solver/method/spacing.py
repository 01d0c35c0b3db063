"""Chooses well-spaced values: the MILP of Corrente, Greco and Rezaei (2024), with its ties settled.

Values are handled as whole numbers of their smallest decimal unit, so that 0.3 - 0.2 equals 0.2 - 0.1.
"""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from math import isfinite, lcm

from pyomo.core import Binary, ConcreteModel, ConstraintList, Objective, Var, maximize

from solver.errors import InputError
from solver.method.highs import HighsSession, Matrices, PyomoModel
from solver.project import size_limits

SOLVED_CANDIDATES = 12  # binaries left to the MILP once the greedy bounds have done their part
AUDITED_CANDIDATES = 400

Continuation = tuple[int, tuple[int, ...]]  # the sum of squared gaps, and the positions from here on


@dataclass(frozen=True)
class Spacing:
    values: tuple[float, ...]
    gap: float


def choose_values(values: Iterable[float], count: int = 5) -> Spacing:
    """Maximises min (v_{s+1} - v_s) over sets of `count` values that hold both extremes.

    No three neighbours are all taken where that can be helped. Ties go to the least Σ (v_{s+1} - v_s)².
    """
    if not size_limits.MIN_REFERENCES <= count <= size_limits.MAX_REFERENCES:
        raise InputError(
            f"The number of references must be from {size_limits.MIN_REFERENCES} to "
            f"{size_limits.MAX_REFERENCES}, not {count}."
        )
    given = [float(value) for value in values]
    size_limits.refuse_above(len(given), size_limits.ALTERNATIVES, "values")
    if not given or not all(isfinite(value) and abs(value) <= size_limits.MAGNITUDE for value in given):
        raise InputError(f"Give at least one value, and only numbers between ±{size_limits.MAGNITUDE:g}.")
    return _choose(tuple(sorted(set(given))), count)


@lru_cache(maxsize=128)
def _choose(values: tuple[float, ...], count: int) -> Spacing:
    line = NumberLine(values, count)
    chosen = list(range(len(values))) if len(values) <= count else line.most_even(line.widest_gap())
    return Spacing(tuple(values[position] for position in chosen), line.smallest_gap(chosen) / line.unit)


def spacing_model(values: Iterable[float], count: int) -> PyomoModel:
    """The MILP in the values' own unit, for audit."""
    distinct = tuple(sorted(set(values)))
    line = NumberLine(distinct, min(count, len(distinct)))
    return line.model(line.windows(0, AUDITED_CANDIDATES), line.unit)


class NumberLine:
    def __init__(self, values: tuple[float, ...], count: int) -> None:
        fractions = [Decimal(repr(value)).as_integer_ratio() for value in values]
        self.unit = lcm(*{denominator for _, denominator in fractions})
        whole = [numerator * (self.unit // denominator) for numerator, denominator in fractions]
        self.points = [point - whole[0] for point in whole]
        self.count = count
        self.last = len(values) - 1
        self.no_triples = True  # tried first, and given up if no set can keep to it
        self.no_triples = self._reaches(0)

    def smallest_gap(self, chosen: list[int]) -> int:
        return min((self.points[right] - self.points[left] for left, right in pairwise(chosen)), default=0)

    def widest_gap(self) -> int:
        """The MILP's optimum. HiGHS works in floating point, so a greedy pass confirms it exactly."""
        gap = 0
        while self._reaches(gap + 1):
            windows = self.windows(gap + 1, SOLVED_CANDIDATES)
            x = HighsSession(Matrices(self.model(windows, self.points[-1]))).solve()
            candidates = [position for window in windows for position in window]
            chosen = [position for position, picked in zip(candidates, x[:-1], strict=True) if picked > 0.5]
            gap = max(self.smallest_gap(chosen), self.smallest_gap([window[0] for window in windows]))
        return gap

    def windows(self, reachable: int, candidates: int) -> list[range]:
        """The positions that each place can take in an optimal set packed to the left.

        A place moves right as the gap grows, so bounds on the gap bound the places.
        """
        low, high = reachable, self.points[-1] + 1
        while True:
            inner = zip(self._pack(low)[1:-1], self._pack(high)[1:-1], strict=True)
            windows = [range(left, min(right, self.last - 1) + 1) for left, right in inner]
            if sum(map(len, windows)) <= candidates or high - low <= 1:
                break
            middle = (low + high) // 2
            if self._reaches(middle):
                low = middle
            else:
                high = middle
        if high - low <= 1:
            windows = [window[:1] for window in windows]
        return [range(1), *windows, range(self.last, self.last + 1)]

    def model(self, windows: list[range], scale: int) -> PyomoModel:
        """A binary for each (place, value): maximise the smallest gap between neighbouring places."""
        model = ConcreteModel("references")
        model.pick = Var([(place, at) for place, window in enumerate(windows) for at in window], domain=Binary)
        model.gap = Var(bounds=(0, None))
        model.smallest_gap = Objective(expr=model.gap, sense=maximize)
        model.one_each, model.spaced, model.ascending, model.no_triple = (ConstraintList() for _ in range(4))
        value, position = [], []
        for place, window in enumerate(windows):
            model.one_each.add(sum(model.pick[place, at] for at in window) == 1)
            value.append(sum(self.points[at] / scale * model.pick[place, at] for at in window))
            position.append(sum(at * model.pick[place, at] for at in window))
        for place in range(1, len(windows)):
            model.spaced.add(value[place] - value[place - 1] - model.gap >= 0)
            model.ascending.add(position[place] - position[place - 1] >= 1)
            if self.no_triples and place > 1:
                model.no_triple.add(position[place] - position[place - 2] >= 3)
        return model

    def most_even(self, gap: int) -> list[int]:
        """The most even set with this smallest gap: the least sum of squared gaps, then the smallest values."""
        free: dict[int, Continuation] = {self.last: (0, (self.last,))}
        after_neighbour = dict(free)  # the same, where the position just before is taken too
        earliest = self._pack(gap)
        for place in range(self.count - 2, -1, -1):
            positions = range(earliest[place], self.last) if place else range(1)
            leaping = self._best_leaps(positions, free, gap)
            free = dict(leaping)
            for position in positions:
                onward = after_neighbour.get(position + 1)
                if onward and self.points[position + 1] - self.points[position] >= gap:
                    step = self._extend(position, onward)
                    free[position] = min(step, free.get(position, step))
            after_neighbour = leaping if self.no_triples else free
        return list(free[0][1])

    def _best_leaps(self, positions: range, onward: dict[int, Continuation], gap: int) -> dict[int, Continuation]:
        """The best continuation from each position that skips its neighbour.

        Squared gaps are convex, so the best target never moves left as the position moves right.
        """
        targets = sorted(onward)
        best: dict[int, Continuation] = {}
        pending = [(positions, 0, len(targets))]
        while pending:
            span, first, stop = pending.pop()
            if not span:
                continue
            half = len(span) // 2
            position, here = span[half], self.points[span[half]]
            start = max(first, bisect_left(targets, max(position + 2, bisect_left(self.points, here + gap))))
            if start >= stop:
                pending.append((span[:half], first, stop))
                continue
            pick = min(range(start, stop), key=lambda t: (self.points[targets[t]] - here) ** 2 + onward[targets[t]][0])
            best[position] = self._extend(position, onward[targets[pick]])
            pending += [(span[:half], first, pick + 1), (span[half + 1 :], pick, stop)]
        return best

    def _extend(self, position: int, onward: Continuation) -> Continuation:
        cost, rest = onward
        return cost + (self.points[rest[0]] - self.points[position]) ** 2, (position, *rest)

    def _reaches(self, gap: int) -> bool:
        return self._pack(gap)[-1] <= self.last

    def _pack(self, gap: int) -> list[int]:
        """The leftmost positions that keep this gap; those that do not fit lie past the end."""
        chosen = [0]
        while len(chosen) < self.count:
            here = chosen[-1]
            crowded = self.no_triples and chosen[-2:-1] == [here - 1]
            far_enough = bisect_left(self.points, self.points[min(here, self.last)] + gap)
            nearest = here + 2 if crowded else here + 1
            chosen.append(max(far_enough, nearest))
        return chosen
