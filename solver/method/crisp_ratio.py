"""The original method (Rezaei 2015, 2016) by arithmetic alone, which is many times quicker than by LPs.

Give the worst item a weight of 1, and call the best's t. With an error of ε, each other item j needs

    t / (a_Bj + ε) <= w_j <= t / (a_Bj - ε)    and    a_jW - ε <= w_j <= a_jW + ε

Some w_j fits both if (a_Bj - ε)(a_jW - ε) <= t <= (a_Bj + ε)(a_jW + ε). At the least ε only one t fits every item,
and then each w_j can lie anywhere within its bounds, whatever the others are.
"""

from typing import NamedTuple

from solver.method.bisection import bisect_error
from solver.method.comparison import Comparison
from solver.method.options import Options

ROUNDING = 1e-12


class Bounds(NamedTuple):
    least: float
    greatest: float


class CrispRatioModel:
    def __init__(self, comparison: Comparison, options: Options) -> None:
        self._comparison, self._scale = comparison, options.answer_scale
        self._from_best = [self._scale.value(step)[1] for step in comparison.bo]
        self._over_worst = [self._scale.value(step)[1] for step in comparison.ow]
        self._held_to = comparison.ties_with_an_end() if options.equal_ties else {}
        self._free_items = [item for item in comparison.others if item not in self._held_to]

    def least_error(self) -> float:
        if self._is_enough(ROUNDING):
            return 0.0
        return bisect_error(self._is_enough, self._scale)

    def intervals(self, epsilon: float) -> list[Bounds]:
        """Each item's least and greatest weight at the least error, where the weights sum to 1."""
        best = sum(self._bounds_of_best(epsilon)) / 2
        bounds = [self._bounds_of_item(item, best, epsilon) for item in range(len(self._comparison))]
        least_total = sum(own.least for own in bounds)
        greatest_total = sum(own.greatest for own in bounds)
        intervals = []
        for own in bounds:
            width = own.greatest - own.least
            intervals.append(Bounds(own.least / (greatest_total - width), own.greatest / (least_total + width)))
        return intervals

    def _is_enough(self, epsilon: float) -> bool:
        least, greatest = self._bounds_of_best(epsilon)
        return least <= greatest

    def _bounds_of_best(self, epsilon: float) -> Bounds:
        """The bounds on t, which cross if this error is too small."""
        best, worst = self._comparison.best, self._comparison.worst
        both_values = self._from_best[worst], self._over_worst[best]
        least, greatest = max(both_values) - epsilon, min(both_values) + epsilon
        if worst in self._held_to:
            least, greatest = max(least, 1.0), min(greatest, 1.0)
        for item in self._free_items:
            from_best, over_worst = self._from_best[item], self._over_worst[item]
            if epsilon < min(from_best, over_worst):
                least = max(least, (from_best - epsilon) * (over_worst - epsilon))
            greatest = min(greatest, (from_best + epsilon) * (over_worst + epsilon))
        return Bounds(least, greatest)

    def _bounds_of_item(self, item: int, best: float, epsilon: float) -> Bounds:
        item = self._held_to.get(item, item)
        if item == self._comparison.best:
            return Bounds(best, best)
        if item == self._comparison.worst:
            return Bounds(1.0, 1.0)
        from_best, over_worst = self._from_best[item], self._over_worst[item]
        least = max(best / (from_best + epsilon), over_worst - epsilon)
        greatest = over_worst + epsilon
        if epsilon < from_best:
            greatest = min(greatest, best / (from_best - epsilon))
        return Bounds(least, max(least, greatest))
