"""Triangular fuzzy numbers and the 1-9 answer scale."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Tfn = tuple[float, float, float]
Array = NDArray[Any]

ANSWERS = range(1, 10)
ANSWER_WORDS = {1: "equally", 3: "weakly", 5: "essentially", 7: "very strongly", 9: "absolutely"}
CRISP_SHARES = np.array([1.0, 4.0, 1.0]) / 6


def crisp(number: Tfn) -> float:
    """The graded mean R = (l + 4m + u) / 6."""
    return (number[0] + 4 * number[1] + number[2]) / 6


def crisp_all(numbers: Array) -> Array:
    """R of every number in an array whose last axis is (l, m, u)."""
    return np.asarray((numbers[..., 0] + 4 * numbers[..., 1] + numbers[..., 2]) / 6)


def answer_tfn(answer: int, fuzzy: bool = True) -> Tfn:
    if not fuzzy or answer in (1, 9):
        return (answer, answer, answer)
    return (answer - 1, answer, answer + 1)


def as_tfn(corners: Array) -> Tfn:
    return (float(corners[0]), float(corners[1]), float(corners[2]))
