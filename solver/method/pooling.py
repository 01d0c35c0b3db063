"""Means over whichever experts gave each figure.

With shares s_e, the arithmetic mean is Σ s_e x_e / Σ s_e and the geometric mean exp(Σ s_e ln x_e / Σ s_e).
"""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from solver.method.fuzzy import Array, crisp_all

SMALLEST = 1e-300  # stands in for 0 under a logarithm


class Pooling(StrEnum):
    ARITHMETIC = "arithmetic"
    GEOMETRIC = "geometric"
    BAYESIAN = "bayesian"  # where two or more experts have compared a group; elsewhere it is arithmetic


@dataclass(frozen=True, eq=False)
class WeightedMean:
    """A weighted mean of fuzzy numbers, kept as sums with the weight behind each, so that several experts' add up."""

    sums: Array  # [..., corner]
    shares: Array  # [...]

    @classmethod
    def of(cls, numbers: Array, share: float) -> "WeightedMean":
        """The sums of one expert's numbers, which are NaN where they gave none."""
        given = ~np.isnan(numbers[..., 1])
        return cls(share * np.nan_to_num(numbers), share * given)

    @classmethod
    def empty(cls, *shape: int) -> "WeightedMean":
        return cls(np.zeros((*shape, 3)), np.zeros(shape))

    def __add__(self, other: "WeightedMean") -> "WeightedMean":
        return WeightedMean(self.sums + other.sums, self.shares + other.shares)

    @property
    def mean(self) -> Array:
        """The weighted means; NaN where nobody gave a figure."""
        shares = self.shares[..., None]
        return np.asarray(np.divide(self.sums, shares, out=np.full_like(self.sums, np.nan), where=shares > 0))


def to_pool(weights: Array, pooling: Pooling) -> Array:
    """Weights in the form in which they are averaged: a geometric mean is the mean of the logarithms."""
    if pooling is Pooling.GEOMETRIC:
        return np.asarray(np.log(np.maximum(weights, SMALLEST)))
    return weights


def from_pool(means: Array, pooling: Pooling) -> Array:
    """One group's fuzzy weights from those averages. Geometric means are rescaled to a crisp sum of 1."""
    if pooling is Pooling.GEOMETRIC:
        weights = np.exp(means)
        return np.asarray(weights / crisp_all(weights).sum())
    return means


def fill_missing(cells: Array, divisor: int) -> Array:
    """One leaf's [alternative, corner], where a missing cell takes the mean of the others, or 1/T if there is none."""
    missing = np.isnan(cells[:, 1])
    if not missing.any():
        return cells
    filled = cells.copy()
    filled[missing] = 1 / divisor if missing.all() else cells[~missing].mean(axis=0)
    return filled
