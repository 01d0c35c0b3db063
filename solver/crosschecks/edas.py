"""EDAS: how far each alternative lies above and below each column's mean."""

import numpy as np

from solver.crosschecks.matrix import ALL_EQUAL, ROUNDING, DecisionMatrix, Method, NotAllowedError, Working

FORMULA = (
    "With d = x / mean − 1, negated for a cost, P = Σ w max(d, 0) and N = Σ w max(−d, 0). The score is "
    "(P / max P + 1 − N / max N) / 2."
)


def edas(matrix: DecisionMatrix) -> Working:
    means = matrix.x.mean(axis=0)
    matrix.refuse(means <= 0, "It divides by the mean, which is not above 0 on {criteria}.")
    distances = np.where(matrix.is_cost, -1, 1) * (matrix.x / means - 1) + 0.0
    weighted = matrix.weights * distances
    above, below = weighted.clip(min=0).sum(axis=1), (-weighted).clip(min=0).sum(axis=1)
    if min(above.max(), below.max()) < ROUNDING:
        raise NotAllowedError(ALL_EQUAL)
    scores = (above / above.max() + 1 - below / below.max()) / 2
    matrices = {"Distance from the mean, d": distances, "Weighted, w d": weighted}
    return Working(scores, matrices, {"P": above, "N": below})


EDAS = Method("edas", "EDAS", FORMULA, edas)
