"""Triangular fuzzy numbers (l, m, u), as the paper uses them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Tfn = tuple[float, float, float]
Array = NDArray[Any]

CRISP_SHARES = np.array([1.0, 4.0, 1.0]) / 6


def crisp(number: Tfn) -> float:
    """The graded mean R = (l + 4m + u) / 6."""
    return (number[0] + 4 * number[1] + number[2]) / 6


def crisp_all(numbers: Array) -> Array:
    """R of every number in an array whose last axis is (l, m, u)."""
    return np.asarray((numbers[..., 0] + 4 * numbers[..., 1] + numbers[..., 2]) / 6)


def product(first: Tfn, second: Tfn) -> Tfn:
    """(l₁, m₁, u₁) ⊗ (l₂, m₂, u₂) = (l₁l₂, m₁m₂, u₁u₂)"""
    return (first[0] * second[0], first[1] * second[1], first[2] * second[2])


def as_tfn(corners: Array) -> Tfn:
    return (float(corners[0]), float(corners[1]), float(corners[2]))
