"""MARCOS: the weighted sum, set against those of an ideal and an anti-ideal alternative."""

from solver.crosschecks.matrix import RATIOS, DecisionMatrix, Method, NotAllowedError, Working

FORMULA = (
    "K+ and K− are Σ w r over that of each column's best, and of its worst. With f = K− / (K+ + K−), the score is "
    f"(K+ + K−) / (1 + (1 − f) / f + f / (1 − f)). {RATIOS}"
)


def marcos(matrix: DecisionMatrix) -> Working:
    weighted = matrix.weights * matrix.ratios
    sums, ideal, anti_ideal = weighted.sum(axis=1), weighted.max(axis=0).sum(), weighted.min(axis=0).sum()
    if anti_ideal == 0:
        raise NotAllowedError("It would divide by 0, as the worst value on every criterion that has a weight is 0.")
    k_plus, k_minus = sums / ideal, sums / anti_ideal
    odds = anti_ideal / ideal  # (1 - f) / f, which is the same for every alternative
    scores = (k_plus + k_minus) / (1 + odds + 1 / odds)
    matrices = {"Normalised, r": matrix.ratios, "Weighted, w r": weighted}
    return Working(scores, matrices, {"Sum": sums, "K+": k_plus, "K−": k_minus})


MARCOS = Method("marcos", "MARCOS", FORMULA, marcos)
