"""Fuzzy TOPSIS (Chen, 2000), on the fuzzy ratings and the fuzzy weights."""

import numpy as np

from solver.crosschecks.matrix import DecisionMatrix, Method, Working
from solver.method.fuzzy import Array

FORMULA = (
    "Each fuzzy rating (l, m, u) is divided by its column's largest u, or for a cost becomes min l / (u, m, l), and is "
    "multiplied by the fuzzy weight. D+ and D− sum its root-mean-square distances to (1, 1, 1) and (0, 0, 0) over the "
    "criteria. The score is D− / (D+ + D−)."
)


def fuzzy_topsis(matrix: DecisionMatrix) -> Working:
    fuzzy, is_cost = matrix.fuzzy, matrix.is_cost
    lowest, highest = fuzzy[..., 0], fuzzy[..., 2]
    matrix.refuse_what_has_no_ratio(lowest, highest)
    normalised = fuzzy / highest.max(axis=0)[:, None]
    normalised[:, is_cost] = lowest.min(axis=0)[is_cost, None] / fuzzy[:, is_cost, ::-1]
    weighted = normalised * matrix.fuzzy_weights
    to_best, to_worst = _summed_distances(1 - weighted), _summed_distances(weighted)
    matrices = {"Fuzzy ratings": fuzzy, "Normalised": normalised, "Weighted": weighted}
    return Working(to_worst / (to_best + to_worst), matrices, {"D+": to_best, "D−": to_worst})


def _summed_distances(differences: Array) -> Array:
    return np.asarray(np.sqrt((differences**2).mean(axis=2)).sum(axis=1))


FUZZY_TOPSIS = Method("fuzzy-topsis", "Fuzzy TOPSIS", FORMULA, fuzzy_topsis)
