"""The ranks of scores."""

import numpy as np

from solver.method.fuzzy import Array

EQUAL_SCORES = 1e-9


def ranks(scores: Array, tolerance: float = EQUAL_SCORES) -> Array:
    """Each score's rank, with 1 for the highest. Scores within the tolerance share a rank, and the next ranks are
    skipped.
    """
    order = np.argsort(-scores, kind="stable")
    starts = np.concatenate([[True], -np.diff(scores[order]) > tolerance])[: len(scores)]
    result = np.empty(len(scores), dtype=int)
    result[order] = np.maximum.accumulate(np.where(starts, np.arange(1, len(scores) + 1), 0))
    return result
