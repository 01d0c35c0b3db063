"""From a comparison's weights to priorities, and from priorities and the criteria's weights to scores.

    priority  p_c = w · t_c / T      for the t_c alternatives that were compared on criterion c
              p_c = w / max w        for them on a fixed scale
    score     S = Σ_c W_c p_c

Every result, simulation and what-if takes these steps here.
"""

import numpy as np

from solver.method.fuzzy import Array, crisp_all


def scale_to_priorities(weights: Array, compared: int, divisor: int) -> Array:
    """The weights of `compared` alternatives, which sum to 1, times t_c / T.

    That keeps a criterion on which few were compared from counting for more.
    """
    return np.asarray(weights * (compared / divisor))


def scale_to_worths(weights: Array) -> Array:
    """Fuzzy weights by [alternative, corner], divided by the largest crisp one. NaN stays NaN."""
    return np.asarray(weights / np.nanmax(crisp_all(weights)))


def weighted_sum(weights: Array, priorities: Array) -> Array:
    """Scores from weights by [leaf] or by [draw, leaf], and priorities by [leaf, alternative]."""
    return np.asarray(weights @ priorities)


def fuzzy_weighted_sum(weights: Array, priorities: Array) -> Array:
    """Fuzzy scores by [alternative, corner], from crisp weights and priorities by [leaf, alternative, corner]."""
    return np.asarray(np.einsum("l,lac->ac", weights, priorities))


def contribution(weight: Array | float, priorities: Array) -> Array:
    """One criterion's term of the sum, for a caller that adds up a leaf at a time.

    With a weight for each row of the priorities, it gives each row's term.
    """
    return np.asarray(np.asarray(weight)[..., None] * priorities)
