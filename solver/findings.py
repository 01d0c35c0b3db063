"""The warnings that a solved comparison deserves, in the analyst's words."""

from collections.abc import Iterator, Mapping, Sequence

from solver import limits
from solver.method.comparison import BACKWARDS_HINT, Comparison
from solver.method.consistency import EQUAL_WEIGHTS, Consistency
from solver.method.fuzzy import Tfn
from solver.names import listed, quoted
from solver.project import Criterion
from solver.result import Notice


def comparison_notices(comparison: Comparison, check: Consistency, names: Sequence[str]) -> Iterator[Notice]:
    if not check.consistent:
        yield Notice(
            "inconsistent",
            f"The consistency ratio {check.cr:.4f} is over its threshold of {check.threshold:.4f}: the answers "
            f"about {quoted(names[item] for item in check.failing)} do not fit best over worst.",
        )
    if check.above_extreme:
        yield Notice(
            "answer_above_best_over_worst",
            f"An answer about {quoted(names[item] for item in check.above_extreme)} is larger than best over "
            f"worst ({comparison.best_over_worst}), which should be the largest.",
        )
    if check.reversed_pairs:
        pairs = listed((f"“{names[i]}” with “{names[j]}”" for i, j in check.reversed_pairs), most=3)
        yield Notice("opposite_orders", f"The two rows give opposite orders for {pairs}.")
    if check.backwards:
        yield Notice("row_backwards", BACKWARDS_HINT)
    if check.borrowed_from:
        extreme, items = check.borrowed_from
        yield Notice(
            "threshold_outside_table",
            f"The published table has no threshold for {len(comparison)} items with best over worst "
            f"{comparison.best_over_worst}; the nearest, for {items} items and {extreme}, is used.",
        )
    if len(comparison) > limits.ADVISED_IN_COMPARISON:
        yield Notice(
            "large_comparison",
            f"{len(comparison)} items are hard to compare at once; above {limits.ADVISED_IN_COMPARISON}, "
            "group them under main criteria.",
        )


def against_ratings(
    leaf: Criterion, names: Sequence[str], weights: Sequence[float], ratings: Mapping[str, Tfn]
) -> list[tuple[str, str]]:
    """Pairs of references (better rated, worse rated) that the comparison puts the other way round."""
    direction = -1 if leaf.better == "lower" else 1
    return [
        (first, second)
        for first, first_weight in zip(names, weights, strict=True)
        for second, second_weight in zip(names, weights, strict=True)
        if direction * (ratings[first][1] - ratings[second][1]) > 0 and first_weight < second_weight - EQUAL_WEIGHTS
    ]
