"""TOPSIS (Hwang and Yoon, 1981): near the best of every column, and far from the worst."""

import numpy as np

from solver.crosschecks.matrix import ALL_EQUAL, DecisionMatrix, Method, NotAllowedError, Working

FORMULA = (
    "With v = w x / √Σx², the score is D− / (D+ + D−). D+ and D− are the Euclidean distances to each column's best and "
    "worst v."
)


def topsis(matrix: DecisionMatrix) -> Working:
    lengths = np.linalg.norm(matrix.x, axis=0)
    matrix.refuse(lengths == 0, "It would divide by 0, as every value on {criteria} is 0.")
    normalised = matrix.x / lengths
    weighted = matrix.weights * normalised
    to_best = np.linalg.norm(weighted - matrix.best(weighted), axis=1)
    to_worst = np.linalg.norm(weighted - matrix.worst(weighted), axis=1)
    if not (to_best + to_worst).all():
        raise NotAllowedError(ALL_EQUAL)
    matrices = {"Normalised, x / √Σx²": normalised, "Weighted, v": weighted}
    return Working(to_worst / (to_best + to_worst), matrices, {"D+": to_best, "D−": to_worst})


TOPSIS = Method("topsis", "TOPSIS", FORMULA, topsis)
