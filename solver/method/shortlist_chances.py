"""Which alternatives can still make a shortlist of k, when some criteria are yet to be scored."""

from collections.abc import Sequence
from math import erfc, pi, sqrt

import numpy as np

from solver.method.fuzzy import Array

SPREAD = 0.55  # the standard deviation of a priority, in units of 1 / T
RISK = 0.01  # for each place on the shortlist: the chance that may be given up at one step
SPARE = 2  # how many more than the shortlist always remain
MOST_STEPS, CLOSE_ENOUGH = 100, 1e-10


def uncertainty(open_weights: Sequence[float], divisor: int) -> float:
    """σ = (0.55 / T) √Σw², over the criteria that are yet to be scored."""
    return SPREAD / divisor * sqrt(sum(weight * weight for weight in open_weights))


def chances(means: Array, sigma: float, places: int) -> Array:
    """Φ((μ - θ) / σ), with θ such that they sum to `places`, which is less than their number.

    θ is found by Newton's method, and by halving wherever that would leave the bracket.
    """
    scaled = means / sigma
    low, high = scaled.min() - 10, scaled.max() + 10
    theta = np.sort(scaled)[-places - 1 : len(scaled) - places + 1].mean()
    for _ in range(MOST_STEPS):
        found = np.array([erfc(gap) / 2 for gap in ((theta - scaled) / sqrt(2)).tolist()])
        excess = found.sum() - places
        if abs(excess) < CLOSE_ENOUGH:
            break
        if excess > 0:
            low = theta
        else:
            high = theta
        slope = np.exp(-((scaled - theta) ** 2) / 2).sum() / sqrt(2 * pi)
        theta += excess / max(slope, CLOSE_ENOUGH)
        if not low < theta < high:
            theta = (low + high) / 2
    return found


def least_likely(means: Array, sigma: float, places: int, is_kept: Array) -> Array:
    """The positions to drop: the least likely, while their chances sum to at most 0.01 k and k + 2 remain.

    Of two that are level, the earlier goes first. Those that are marked as kept never go.
    """
    room = len(means) - places - SPARE
    if room <= 0:
        return np.array([], dtype=int)
    chance = chances(means, max(sigma, CLOSE_ENOUGH), places)
    order = np.argsort(means.round(12), kind="stable")
    candidates = order[~is_kept[order]]
    return np.asarray(candidates[chance[candidates].cumsum() <= RISK * places][:room])
