"""The ranking with one criterion's weight set to 0.1, 0.2, … 0.9 in turn."""

import numpy as np

from solver.method.aggregation import weighted_sum
from solver.method.fuzzy import Array
from solver.method.ranks import ranks
from solver.project.value import Project
from solver.scoring.assumed_share import lies_under
from solver.scoring.result import Result

SWEPT_WEIGHTS = np.arange(1, 10) / 10


def covers_every_leaf(project: Project, criterion: str) -> bool:
    """Whether a criterion cannot be swept, as nothing could take the rest of the weight."""
    return all(lies_under(project, leaf, (criterion,)) for leaf in project.leaves)


def swept_ranks(result: Result, criterion: str) -> Array:
    """Ranks by [weight, alternative]. A parent's leaves keep their proportions, and so do all the others."""
    project, panel = result.project, result.panel
    is_swept = np.array([lies_under(project, leaf, (criterion,)) for leaf in project.leaves])
    inside, outside = _shares(panel.leaf_weights, is_swept), _shares(panel.leaf_weights, ~is_swept)
    weights = np.outer(SWEPT_WEIGHTS, inside) + np.outer(1 - SWEPT_WEIGHTS, outside)
    return np.array([ranks(scores) for scores in weighted_sum(weights, panel.crisp_priorities)])


def _shares(weights: Array, is_among: Array) -> Array:
    """Some leaves' weights, rescaled to sum to 1. If they are all 0, they share equally."""
    own = weights * is_among
    return np.asarray(own / own.sum() if own.any() else is_among / is_among.sum())
