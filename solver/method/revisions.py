"""The smallest changes that make a comparison pass. Size is the total number of steps on the scale."""

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import combinations, product

import numpy as np

from solver.method.comparison import Comparison
from solver.method.consistency import check_consistency, item_ratio, threshold
from solver.method.fuzzy import Array
from solver.method.scales import PAPER, Scale

OFFERED = 3
UNREACHABLE = 100

StepPair = tuple[int, int]


def revision_size(revision: Comparison, original: Comparison) -> int:
    """Σ |a' - a| over the answers, in steps."""
    return sum(abs(after - before) for _, _, before, after in revision.changes_from(original))


def smallest_revisions(comparison: Comparison, scale: Scale = PAPER) -> list[Comparison]:
    """Up to three smallest ways to pass with no contradiction left; none if CR is within its threshold."""
    if check_consistency(comparison, scale).consistent:
        return []
    return smallest_reconciliations(comparison, scale)


def smallest_reconciliations(comparison: Comparison, scale: Scale = PAPER) -> list[Comparison]:
    """The smallest revisions, also for answers that pass but contradict each other."""
    if not check_consistency(comparison, scale).is_doubtful:
        return []
    return list(_offer(comparison, scale))


@lru_cache(maxsize=256)
def _offer(comparison: Comparison, scale: Scale) -> list[Comparison]:
    def merit(revision: Comparison) -> tuple[int, int, float]:
        changes = revision.changes_from(comparison)
        return revision_size(revision, comparison), len(changes), check_consistency(revision, scale).cr

    extreme = comparison.best_over_worst
    offers = sorted(dict.fromkeys(_reconciled(comparison, extreme, scale)), key=merit)
    size = revision_size(offers[0], comparison)
    # Best over worst is never lowered to 1: CR is then 0 by definition, whatever the other answers say.
    above_one = [step for step in scale.steps if scale.value(step)[1] > 1]
    moved: list[Comparison] = []
    for value in sorted(above_one, key=lambda value: abs(value - extreme)):
        ways = _reconciled(comparison, value, scale) if 0 < abs(value - extreme) < size else []
        if ways and revision_size(ways[0], comparison) < size:
            moved, size = [min(ways, key=merit)], revision_size(ways[0], comparison)
    return (moved + offers)[:OFFERED]


def _reconciled(comparison: Comparison, extreme: int, scale: Scale) -> list[Comparison]:
    """The nearest answers without contradictions.

    Pairs without contradictions lie on one staircase from (1, a_BW) to (a_BW, 1), so try them all.
    """
    passing = _passing_pairs(extreme, len(comparison), scale)
    cells = list(product(range(1, extreme + 1), repeat=2))
    barred = np.array([0 if cell in passing else UNREACHABLE for cell in cells])
    steps = np.abs(np.array(_pairs(comparison))[:, None] - np.array(cells)).sum(axis=2) + barred
    staircases = _staircases(extreme)
    costs = steps.astype(np.uint8).take(staircases, axis=1)  # [item, place on the path, path]
    totals = costs.min(axis=1).sum(axis=0)
    cheapest = np.flatnonzero(totals == totals.min())
    cheapest = cheapest[:: len(cheapest) // 100 + 1]  # most paths lead to the same few revisions
    landings = list(dict.fromkeys(map(tuple, staircases[costs[..., cheapest].argmin(axis=1), cheapest].T.tolist())))
    return [_revised(comparison, extreme, (cells[cell] for cell in way)) for way in landings[: 10 * OFFERED]]


@lru_cache(maxsize=1024)
def _passing_pairs(extreme: int, items: int, scale: Scale) -> dict[StepPair, None]:
    limit = threshold(extreme, items, scale)
    return dict.fromkeys(
        pair for pair in product(scale.steps, scale.steps) if item_ratio(*pair, extreme, scale) <= limit
    )


@cache
def _staircases(extreme: int) -> Array:
    """Every path that raises a_Bj or lowers a_jW by one at each step, as a column of numbers of grid cells."""
    length = 2 * (extreme - 1)
    rises = np.array(list(combinations(range(1, length + 1), extreme - 1)), dtype=int)
    moves = np.full((len(rises), length + 1), -1)
    moves[:, 0] = extreme - 1
    np.put_along_axis(moves, rises, extreme, axis=1)
    return np.ascontiguousarray(moves.cumsum(axis=1).T)


def _pairs(comparison: Comparison) -> list[StepPair]:
    return [(comparison.bo[item], comparison.ow[item]) for item in comparison.others]


def _revised(comparison: Comparison, extreme: int, pairs: Iterable[tuple[int, ...]]) -> Comparison:
    bo, ow = list(comparison.bo), list(comparison.ow)
    bo[comparison.worst] = ow[comparison.best] = extreme
    for item, pair in zip(comparison.others, pairs, strict=True):
        bo[item], ow[item] = pair
    return Comparison(tuple(bo), tuple(ow), comparison.best, comparison.worst)
