"""VIKOR (Opricovic and Tzeng, 2004): a compromise between the sum of the regrets and the largest one."""

import numpy as np

from solver.crosschecks.matrix import ROUNDING, STRETCHED, DecisionMatrix, Method, Working
from solver.method.fuzzy import Array
from solver.method.ranks import EQUAL_SCORES
from solver.project.messages import message, paragraph

FORMULA = (
    "S = Σ w (1 − s) and R = max w (1 − s). The score Q is their mean, after each is stretched from 0 to 1, and the "
    f"lowest wins. {STRETCHED}"
)
ADVANTAGE = {
    True: "The advantage is acceptable: the first leads by {lead:.4f}, and 1 / (N − 1) is {needed:.4f}.",
    False: "The advantage is not acceptable: the first leads by {lead:.4f}, and 1 / (N − 1) is {needed:.4f}.",
}
STABILITY = {
    True: "The decision is stable: the first is also best by S or by R.",
    False: "The decision is not stable: the first is best by neither S nor R.",
}


def vikor(matrix: DecisionMatrix) -> Working:
    regrets = matrix.weights * (1 - matrix.stretched)
    s, r = regrets.sum(axis=1), regrets.max(axis=1)
    q = (_from_0_to_1(s) + _from_0_to_1(r)) / 2
    first, second = np.argsort(q, kind="stable")[:2]
    lead, needed = q[second] - q[first], 1 / (len(q) - 1)
    has_advantage = bool(lead >= needed - EQUAL_SCORES)
    is_stable = bool(s[first] <= s.min() + EQUAL_SCORES or r[first] <= r.min() + EQUAL_SCORES)
    remark = paragraph(message(ADVANTAGE[has_advantage], lead=lead, needed=needed), STABILITY[is_stable])
    matrices = {"Normalised, s": matrix.stretched, "Weighted regret, w (1 − s)": regrets}
    conditions = {"acceptable_advantage": has_advantage, "acceptable_stability": is_stable}
    return Working(q, matrices, {"S": s, "R": r}, remark, conditions)


def _from_0_to_1(figures: Array) -> Array:
    """The figures stretched from 0 to 1. If only rounding tells them apart, all are 0."""
    span = np.ptp(figures)
    if span < ROUNDING:
        return np.zeros_like(figures)
    return np.asarray((figures - figures.min()) / span)


VIKOR = Method("vikor", "VIKOR", FORMULA, vikor, lowest_wins=True)
