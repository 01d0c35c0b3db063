"""Simple additive weighting."""

from solver.crosschecks.matrix import RATIOS, DecisionMatrix, Method, Working


def saw(matrix: DecisionMatrix) -> Working:
    weighted = matrix.weights * matrix.ratios
    return Working(weighted.sum(axis=1), {"Normalised, r": matrix.ratios, "Weighted, w r": weighted}, {})


SAW = Method("saw", "SAW", f"The score is Σ w r, where {RATIOS}", saw)
