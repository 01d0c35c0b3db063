"""CoCoSo: three ways of combining a weighted sum with a sum of powers."""

import numpy as np

from solver.crosschecks.matrix import STRETCHED, DecisionMatrix, Method, NotAllowedError, Working

FORMULA = (
    "With S = Σ w s and P = Σ s^w, let a = (S + P) / Σ(S + P), b = S / min S + P / min P and "
    f"c = (S + P) / (max S + max P). The score is (a b c)^(1/3) + (a + b + c) / 3. {STRETCHED}"
)


def cocoso(matrix: DecisionMatrix) -> Working:
    weighted, powers = matrix.weights * matrix.stretched, matrix.stretched**matrix.weights
    s, p = weighted.sum(axis=1), powers.sum(axis=1)
    if s.min() == 0:
        raise NotAllowedError("It would divide by 0, as one alternative is the worst on every criterion.")
    a = (s + p) / (s + p).sum()
    b = s / s.min() + p / p.min()
    c = (s + p) / (s.max() + p.max())
    matrices = {"Normalised, s": matrix.stretched, "Weighted, w s": weighted, "Raised to the weight, s^w": powers}
    return Working(np.cbrt(a * b * c) + (a + b + c) / 3, matrices, {"S": s, "P": p, "a": a, "b": b, "c": c})


COCOSO = Method("cocoso", "CoCoSo", FORMULA, cocoso)
