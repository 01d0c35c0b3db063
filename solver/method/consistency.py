"""Input-based consistency (Guo and Qi 2021), contradictions, and OPV."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import floor

from solver.method.comparison import Comparison, rises_together
from solver.method.fuzzy import crisp, product
from solver.method.scales import PAPER, Scale

# Rows: best over worst, 3 to 9. Columns: number of items, 3 to 9.
THRESHOLDS = (
    (0.1667, 0.1667, 0.1667, 0.1667, 0.1667, 0.1667, 0.1667),
    (0.1121, 0.1529, 0.1898, 0.2206, 0.2527, 0.2577, 0.2683),
    (0.1354, 0.1994, 0.2306, 0.2546, 0.2716, 0.2844, 0.2960),
    (0.1330, 0.1990, 0.2643, 0.3044, 0.3144, 0.3221, 0.3262),
    (0.1294, 0.2457, 0.2819, 0.3029, 0.3144, 0.3251, 0.3403),
    (0.1309, 0.2521, 0.2958, 0.3154, 0.3408, 0.3620, 0.3657),
    (0.1359, 0.2681, 0.3062, 0.3337, 0.3517, 0.3620, 0.3662),
)
EQUAL_WEIGHTS = 1e-6
NO_GAP = 1e-12
REMEMBERED = 4096  # comparisons, as many experts in a large panel give the same answers


@dataclass(frozen=True)
class Consistency:
    cr: float
    threshold: float
    borrowed_from: tuple[int, int] | None  # (best over worst, items) of the table's nearest entry
    failing: tuple[int, ...]  # items whose own ratio is over the threshold
    above_extreme: tuple[int, ...]  # items with an answer larger than best over worst
    reversed_pairs: tuple[tuple[int, int], ...]  # the first row puts i above j, the second j above i
    backwards: bool

    @property
    def consistent(self) -> bool:
        return not self.failing

    @property
    def is_doubtful(self) -> bool:
        return not self.consistent or self.contradictory

    @property
    def contradictory(self) -> bool:
        return bool(self.above_extreme or self.reversed_pairs)


def item_ratio(from_best: int, over_worst: int, best_over_worst: int, scale: Scale) -> float:
    """CR_j = |R(a_Bj ⊗ a_jW) - R(a_BW)| / (R(a_BW ⊗ a_BW) - R(a_BW)), and 0 where a_BW stands for 1."""
    extreme = scale.value(best_over_worst)
    largest_gap = crisp(product(extreme, extreme)) - crisp(extreme)
    if largest_gap < NO_GAP:
        return 0.0
    indirect = product(scale.value(from_best), scale.value(over_worst))
    return abs(crisp(indirect) - crisp(extreme)) / largest_gap


def threshold(best_over_worst: int, items: int, scale: Scale = PAPER) -> float:
    """The consistency threshold from the table of Guo and Qi, as the paper prints it. Outside the table, its nearest
    entry.
    """
    row, column = _table_entry(_rounded_middle(best_over_worst, scale), items)
    return THRESHOLDS[row - 3][column - 3]


def _rounded_middle(step: int, scale: Scale) -> int:
    return floor(scale.value(step)[1] + 0.5)


def _table_entry(best_over_worst: int, items: int) -> tuple[int, int]:
    return min(max(best_over_worst, 3), 9), min(max(items, 3), 9)


@lru_cache(maxsize=REMEMBERED)
def check_consistency(comparison: Comparison, scale: Scale = PAPER) -> Consistency:
    """CR = max CR_j, which passes if it is within the threshold."""
    bo, ow, others = comparison.bo, comparison.ow, comparison.others
    extreme, size = comparison.best_over_worst, len(comparison)
    limit = threshold(extreme, size, scale)
    wanted_entry = (_rounded_middle(extreme, scale), size)
    entry = _table_entry(*wanted_entry)
    ratios = {item: item_ratio(bo[item], ow[item], extreme, scale) for item in others}
    reversed_pairs = tuple((i, j) for i in others for j in others if bo[i] < bo[j] and ow[i] < ow[j])
    return Consistency(
        cr=max(ratios.values(), default=0.0),
        threshold=limit,
        borrowed_from=entry if others and entry != wanted_entry else None,
        failing=tuple(item for item, ratio in ratios.items() if ratio > limit),
        above_extreme=tuple(item for item in others if max(bo[item], ow[item]) > extreme),
        reversed_pairs=reversed_pairs,
        # A few crossed pairs are ordinary slips; a misread row crosses nearly all of them.
        backwards=rises_together(bo, ow) or (len(others) >= 3 and _nearly_all(len(reversed_pairs), len(others))),
    )


def _nearly_all(pairs: int, items: int) -> bool:
    return pairs >= 0.75 * items * (items - 1) / 2


@lru_cache(maxsize=REMEMBERED)
def ordinal_violation(comparison: Comparison, weights: tuple[float, ...]) -> float:
    """The paper's OPV: how far the weights' order goes against the answers, from 0 to 1.

    OPV = 4 / (3n(n - 1)) Σ_{i<j} (|s - sgn(a_Bj - a_Bi)| / 2 + |s - sgn(a_iW - a_jW)| / 4), with s = sgn(w_i - w_j).
    """
    size = len(comparison)
    total = 0.0
    for i, j in combinations(range(size), 2):
        by_weight = 0 if abs(weights[i] - weights[j]) <= EQUAL_WEIGHTS else _sign(weights[i] - weights[j])
        total += abs(by_weight - _sign(comparison.bo[j] - comparison.bo[i])) / 2
        total += abs(by_weight - _sign(comparison.ow[i] - comparison.ow[j])) / 4
    return 4 * total / (3 * size * (size - 1)) if size > 1 else 0.0


def _sign(value: float) -> int:
    if value == 0:
        return 0
    return 1 if value > 0 else -1


# Rezaei (2015): the largest ξ that is possible, for best over worst from 1 to 9.
CONSISTENCY_INDEX = (0.0, 0.44, 1.0, 1.63, 2.30, 3.0, 3.73, 4.47, 5.23)


def classic_ratio(xi: float, best_over_worst: int) -> float | None:
    """ξ / CI, with ξ from `crisp-ratio`. CI is 0 where the best equals the worst: then only ξ = 0 has a ratio, of 0."""
    index = CONSISTENCY_INDEX[best_over_worst - 1]
    if index:
        return xi / index
    return 0.0 if xi < 1e-6 else None
