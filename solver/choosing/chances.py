"""Each alternative's chance of being in the best set, over the simulation's draws."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, combinations
from math import comb

import numpy as np

from solver.choosing.decision import Decision
from solver.errors import OutOfTimeError
from solver.method.fuzzy import Array
from solver.robustness.simulation import TIED, Simulation

MOST_LISTED_SETS = 60_000
CELLS_AT_ONCE = 2_000_000
SOLVED_DRAWS = 200
SECONDS = 30  # for all of those together
ROUNDING = 1e-12  # of a rule's largest coefficient


@dataclass(frozen=True, eq=False)
class Chances:
    by_place: Array
    draws: int


def chances_of(
    decision: Decision, simulation: Simulation, progress: Callable[[int, int], None] | None = None
) -> Chances:
    """Each alternative's chance of being in the best set.

    Where the sets are few, every draw tries them all. Otherwise the first draws are each solved.
    """
    scores = simulation.scores[:, decision.result.panel.order]
    if can_list_sets(decision):
        return Chances(_by_listing(decision, scores), len(scores))
    counts, solved = np.zeros(scores.shape[1]), 0
    deadline = time.monotonic() + SECONDS
    with suppress(OutOfTimeError):
        for gains in scores[:SOLVED_DRAWS]:
            found = decision.selector.best(deadline - time.monotonic(), gains=gains)
            if found is None or found.bound is not None:
                break
            counts[list(found.chosen)] += 1
            solved += 1
            if progress:
                progress(solved, SOLVED_DRAWS)
    return Chances(counts / max(1, solved), solved)


def _sizes(decision: Decision) -> range:
    eligible, count = int(decision.limits.eligible.sum()), decision.result.project.choice.count
    return range(min(eligible, eligible if count is None else count) + 1)


def can_list_sets(decision: Decision) -> bool:
    eligible, sets = int(decision.limits.eligible.sum()), 0
    for size in _sizes(decision):
        sets += comb(eligible, size)
        if sets > MOST_LISTED_SETS or sets * len(decision.limits.names) > CELLS_AT_ONCE:
            return False
    return True


def _fitting_sets(decision: Decision) -> Array:
    """Every set that meets the limits, by [set, place], with 1 for a member."""
    eligible = np.flatnonzero(decision.limits.eligible).tolist()
    listed = list(chain.from_iterable(combinations(eligible, size) for size in _sizes(decision)))
    sets = np.zeros((len(listed), len(decision.limits.names)))
    sets[np.repeat(np.arange(len(listed)), list(map(len, listed))), list(chain.from_iterable(listed))] = 1
    for rule in decision.limits.rules:
        totals, slack = sets[:, rule.members] @ rule.coefficients, ROUNDING * rule.scale
        sets = sets[(rule.lower - slack <= totals) & (totals <= rule.upper + slack)]
    return sets


def _by_listing(decision: Decision, scores: Array) -> Array:
    """The chances, found by trying every set in every draw. Sets that tie in a draw share it."""
    sets = _fitting_sets(decision)
    wins = np.zeros(len(sets))
    batch = max(1, CELLS_AT_ONCE // 10 // len(sets))
    for start in range(0, len(scores), batch):
        totals = scores[start : start + batch] @ sets.T
        draws, best = np.nonzero(totals >= totals.max(axis=1, keepdims=True) - TIED)
        np.add.at(wins, best, 1 / np.bincount(draws)[draws])
    return np.asarray(wins @ sets / len(scores)).clip(0, 1)
