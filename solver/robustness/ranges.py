"""What happens when one leaf's weight moves and the others keep their proportions."""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from solver.method.aggregation import weighted_sum
from solver.method.fuzzy import Array
from solver.method.ranks import EQUAL_SCORES
from solver.scoring.result import Result
from solver.scoring.scores import Scores

Range = tuple[float, float]


@dataclass(frozen=True)
class StableRange:
    winner: Range
    shortlist: Range


class Crossing(NamedTuple):
    weight: float
    ahead_above: int
    ahead_below: int


def _proportions(weights: Array) -> Array:
    """The weights rescaled to sum to 1. Weights that were all typed as 0 grow alike."""
    if not weights.any():
        return np.full(len(weights), 1 / len(weights))
    return np.asarray(weights / weights.sum())


def score_lines(scores: Scores, leaf: int) -> tuple[Array, Array]:
    """Each score at weight 0, and its slope: scores are linear in the weight."""
    own = scores.crisp_priorities[leaf]
    others = np.delete(scores.leaf_weights, leaf)
    if not len(others):
        return own, np.zeros_like(own)
    at_zero = weighted_sum(_proportions(others), np.delete(scores.crisp_priorities, leaf, axis=0))
    return at_zero, own - at_zero


def stable_ranges(result: Result) -> list[StableRange]:
    """For each leaf, the weights that keep the winner, and those that keep the shortlist's members."""
    order, size = result.panel.order, result.project.shortlist_size
    lines = (score_lines(result.panel, leaf) for leaf in range(len(result.project.rated_leaves)))
    return [
        StableRange(_stays_above(*line, order[:1], order[1:]), _stays_above(*line, order[:size], order[size:]))
        for line in lines
    ]


def _stays_above(at_zero: Array, slope: Array, upper: list[int], lower: list[int]) -> Range:
    lead = at_zero[upper][:, None] - at_zero[lower]
    gain = slope[upper][:, None] - slope[lower]
    rising, falling = gain > EQUAL_SCORES, gain < -EQUAL_SCORES
    return (
        float(np.max(-lead[rising] / gain[rising], initial=0.0)) + 0.0,
        float(np.min(-lead[falling] / gain[falling], initial=1.0)) + 0.0,
    )


def crossings(scores: Scores, leaf: int, among: list[int]) -> list[Crossing]:
    """The weights at which two of these alternatives change places."""
    at_zero, slope = score_lines(scores, leaf)
    found = []
    for pair in combinations(among, 2):
        falling, rising = sorted(pair, key=lambda index: slope[index])
        if (gain := slope[rising] - slope[falling]) > EQUAL_SCORES:
            found.append(Crossing(float((at_zero[falling] - at_zero[rising]) / gain), rising, falling))
    return sorted(crossing for crossing in found if 0 < crossing.weight < 1)


def moved_weights(weights: Array, leaf: int, weight: float) -> Array:
    """The weights with one of them set, and the others scaled in proportion."""
    others = np.delete(weights, leaf)
    return np.insert(_proportions(others) * (1 - weight), leaf, weight) if len(others) else weights
