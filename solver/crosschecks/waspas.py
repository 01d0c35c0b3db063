"""WASPAS: the mean of the weighted sum and the weighted product."""

from solver.crosschecks.matrix import RATIOS, DecisionMatrix, Method, Working


def waspas(matrix: DecisionMatrix) -> Working:
    weighted, powers = matrix.weights * matrix.ratios, matrix.ratios**matrix.weights
    sums, products = weighted.sum(axis=1), powers.prod(axis=1)
    matrices = {"Normalised, r": matrix.ratios, "Weighted, w r": weighted, "Raised to the weight, r^w": powers}
    return Working((sums + products) / 2, matrices, {"Sum": sums, "Product": products})


WASPAS = Method("waspas", "WASPAS", f"The score is (Σ w r + Π r^w) / 2, where {RATIOS}", waspas)
