"""Where a value lies among the references, and the ranks of scores."""

import numpy as np

from solver.method.fuzzy import Array

EQUAL_SCORES = 1e-9


def segments(values: Array, reference_likely: Array) -> tuple[Array, Array]:
    """For each value v, its lower reference s and λ = (v - r_s) / (r_{s+1} - r_s)."""
    lower = np.zeros(values.shape, dtype=np.intp)
    for boundary in reference_likely[1:-1]:
        lower += values >= boundary
    return lower, (values - reference_likely[lower]) / np.diff(reference_likely)[lower]


def ranks(scores: Array, tolerance: float = EQUAL_SCORES) -> Array:
    """Each score's rank, with 1 for the highest. Scores within the tolerance share a rank, and the next ranks are
    skipped.
    """
    order = np.argsort(-scores, kind="stable")
    starts = np.concatenate([[True], -np.diff(scores[order]) > tolerance])[: len(scores)]
    result = np.empty(len(scores), dtype=int)
    result[order] = np.maximum.accumulate(np.where(starts, np.arange(1, len(scores) + 1), 0))
    return result
