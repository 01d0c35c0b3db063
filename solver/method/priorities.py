"""From the references' priorities to every alternative's, and from scores to ranks."""

import numpy as np

from solver.method.fuzzy import Array

EQUAL_SCORES = 1e-9


def reference_factor(references: int, wanted: int, alternatives: int) -> float:
    """t_c / min(t, alternatives): keeps a criterion with few distinct ratings from counting for more."""
    return references / min(wanted, alternatives)


def interpolate(likely: Array, reference_likely: Array, reference_priorities: Array) -> Array:
    """(1 - λ) u_s + λ u_{s+1} between the two references around each likely value, corner by corner."""
    return np.stack([np.interp(likely, reference_likely, corner) for corner in reference_priorities.T], axis=-1)


def segments(values: Array, reference_likely: Array) -> tuple[Array, Array]:
    """For each value, its lower reference s and its λ. Past the ends, the end segment goes on."""
    lower = np.zeros(values.shape, dtype=np.intp)
    for boundary in reference_likely[1:-1]:
        lower += values >= boundary
    return lower, (values - reference_likely[lower]) / np.diff(reference_likely)[lower]


def ranks(scores: Array, tolerance: float = EQUAL_SCORES) -> Array:
    """1 for the highest. Scores within the tolerance share a rank, and the next ranks are skipped."""
    order = np.argsort(-scores, kind="stable")
    starts = np.concatenate([[True], -np.diff(scores[order]) > tolerance])[: len(scores)]
    result = np.empty(len(scores), dtype=int)
    result[order] = np.maximum.accumulate(np.where(starts, np.arange(1, len(scores) + 1), 0))
    return result
