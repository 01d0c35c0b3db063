"""The smallest changes that make a comparison pass. Size is the total number of steps on the scale."""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from itertools import combinations, product

import numpy as np

from solver.method.comparison import Comparison
from solver.method.consistency import check_consistency, item_ratio, threshold
from solver.method.fuzzy import Array
from solver.method.scales import PAPER, Scale

OFFERED = 3
UNREACHABLE = 100

Pair = tuple[int, int]
Finder = Callable[[Comparison, int, Scale], list[Comparison]]


def revision_size(revision: Comparison, original: Comparison) -> int:
    """Σ |a' - a| over the answers, in steps."""
    return sum(abs(after - before) for _, _, before, after in revision.changes_from(original))


def smallest_revisions(comparison: Comparison, scale: Scale = PAPER) -> list[Comparison]:
    """Up to three smallest ways to bring CR within its threshold; none if it is within it."""
    if check_consistency(comparison, scale).consistent:
        return []
    return _offer(comparison, scale, _passing)


def smallest_reconciliations(comparison: Comparison, scale: Scale = PAPER) -> list[Comparison]:
    """Up to three smallest ways to pass with no contradiction left; none if there is none."""
    if not check_consistency(comparison, scale).contradictory:
        return []
    return _offer(comparison, scale, _reconciled)


def _offer(comparison: Comparison, scale: Scale, find: Finder) -> list[Comparison]:
    def merit(revision: Comparison) -> tuple[int, int, int, float]:
        check = check_consistency(revision, scale)
        contradictions = len(check.above_extreme) + len(check.reversed_pairs)
        return revision_size(revision, comparison), contradictions, len(revision.changes_from(comparison)), check.cr

    extreme = comparison.best_over_worst
    offers = sorted(dict.fromkeys(find(comparison, extreme, scale)), key=merit)
    size = revision_size(offers[0], comparison)
    # Best over worst is never lowered to 1: CR is then 0 by definition, whatever the other answers say.
    above_one = [step for step in scale.steps if scale.value(step)[1] > 1]
    moved: list[Comparison] = []
    for value in sorted(above_one, key=lambda value: abs(value - extreme)):
        ways = find(comparison, value, scale) if 0 < abs(value - extreme) < size else []
        if ways and revision_size(ways[0], comparison) < size:
            moved, size = [min(ways, key=merit)], revision_size(ways[0], comparison)
    return (moved + offers)[:OFFERED]


def _passing(comparison: Comparison, extreme: int, scale: Scale) -> list[Comparison]:
    """Each item's ratio depends on its own two answers, so each moves to its nearest passing pair."""
    passing = _passing_pairs(extreme, len(comparison), scale)
    # A pair such as (1, more than a_BW) would make its item the best in place of the chosen one.
    allowed = [pair for pair in passing if min(pair) > 1 or max(pair) <= extreme]
    nearest = []
    for given in _pairs(comparison):
        choices = [given] if given in passing and extreme == comparison.best_over_worst else allowed
        least = min(_steps(pair, given) for pair in choices)
        nearest.append([pair for pair in choices if _steps(pair, given) == least])
    ways = max(map(len, nearest))
    return [_revised(comparison, extreme, (pairs[way % len(pairs)] for pairs in nearest)) for way in range(ways)]


def _reconciled(comparison: Comparison, extreme: int, scale: Scale) -> list[Comparison]:
    """Pairs without contradictions lie on one staircase from (1, a_BW) to (a_BW, 1), so try them all."""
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
def _passing_pairs(extreme: int, items: int, scale: Scale) -> dict[Pair, None]:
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


def _pairs(comparison: Comparison) -> list[Pair]:
    return [(comparison.bo[item], comparison.ow[item]) for item in comparison.others]


def _steps(first: Pair, second: Pair) -> int:
    return abs(first[0] - second[0]) + abs(first[1] - second[1])


def _revised(comparison: Comparison, extreme: int, pairs: Iterable[tuple[int, ...]]) -> Comparison:
    bo, ow = list(comparison.bo), list(comparison.ow)
    bo[comparison.worst] = ow[comparison.best] = extreme
    for item, pair in zip(comparison.others, pairs, strict=True):
        bo[item], ow[item] = pair
    return Comparison(tuple(bo), tuple(ow), comparison.best, comparison.worst)
