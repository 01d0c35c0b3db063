"""A result's ratings, values and weights as a decision matrix."""

import numpy as np

from solver.crosschecks.matrix import DecisionMatrix
from solver.method.fuzzy import Array
from solver.method.pooling import WeightedMean
from solver.project.value import CriterionKind
from solver.scoring.result import Result
from solver.scoring.scores import by_alternative, laid_over

DIGITS = 12


def decision_matrix(result: Result) -> DecisionMatrix:
    leaves = result.project.leaves
    columns = [_filled(result, place, _column(result, place)) for place in range(len(leaves))]
    return DecisionMatrix(
        criteria=[leaf.name for leaf in leaves],
        fuzzy=np.stack(columns, axis=1),
        fuzzy_weights=result.panel.leaf_fuzzy_weights,
        is_cost=np.array([leaf.kind is CriterionKind.LOWER for leaf in leaves]),
    )


def _column(result: Result, place: int) -> Array:
    """A leaf's measured values, pooled ratings or compared priorities, by [alternative, corner]. A gap is NaN."""
    project, leaf = result.project, result.project.leaves[place]
    if leaf.measured:
        return by_alternative(project, leaf.values)
    if leaf.compared:
        return np.asarray(result.pool.cells.mean[place])
    pooled = WeightedMean.empty(len(project.alternatives))
    for solved, share in zip(result.experts, result.shares, strict=True):
        if not np.isnan(solved.cells[place]).all():  # or their ratings do not count
            pooled += WeightedMean.of(by_alternative(project, project.ratings(solved.expert, leaf)), share)
    # Pooling equal ratings can leave differences in the last bits, which stretching would make whole.
    return laid_over(_rounded(pooled.mean), by_alternative(project, project.agreed(leaf)))


def _filled(result: Result, place: int, column: Array) -> Array:
    """The column with each gap at the mean of the rest. One with nothing in it is the same for all."""
    is_gap = np.isnan(column[:, 1])
    if is_gap.all():
        return np.asarray(result.panel.priorities[place])
    if not is_gap.any():
        return column
    given = column[~is_gap]
    mean = given.mean(axis=0).clip(given.min(axis=0), given.max(axis=0))
    return np.where(is_gap[:, None], mean, column)


def _rounded(numbers: Array) -> Array:
    """The numbers to twelve digits of the largest."""
    largest = np.abs(np.nan_to_num(numbers)).max()
    return numbers.round(DIGITS - int(np.ceil(np.log10(largest)))) if largest else numbers
