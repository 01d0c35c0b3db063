"""How far two rankings agree."""

import numpy as np

from solver.method.fuzzy import Array


def mid_ranks(places: Array) -> Array:
    """Ranks in which those that tie share the mean of their places."""
    return np.asarray(places + (np.bincount(places)[places] - 1) / 2)


def spearman(ours: Array, theirs: Array) -> float | None:
    """Spearman's coefficient on mid-ranks. None if either ranking has all alternatives level."""
    if ours.max() == 1 or theirs.max() == 1:
        return None
    return round(float(np.corrcoef(mid_ranks(ours), mid_ranks(theirs))[0, 1]), 14)  # equal rankings give exactly 1


def ws(ours: Array, theirs: Array) -> float:
    """WS = 1 - Σ 2^-a |a - b| / max(a - 1, N - a), with a our mid-rank. It weighs the top of the ranking most."""
    a, b = mid_ranks(ours), mid_ranks(theirs)
    return float(1 - (np.exp2(-a) * np.abs(a - b) / np.maximum(a - 1, len(a) - a)).sum())
