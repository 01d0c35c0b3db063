"""Kendall's coefficient of concordance (Kendall and Babington Smith 1939), corrected for ties."""

import numpy as np

from solver.method.fuzzy import Array
from solver.method.ranks import ranks


def kendalls_w(values: Array, tolerance: float) -> float | None:
    """W = 12 S / (m² (n³ - n) - m Σ (t³ - t)) for m experts (rows), n items and groups of t ties.

    None where nobody tells any two items apart, as W is then 0 / 0.
    """
    experts, items = values.shape
    totals, ties = np.zeros(items), 0
    for row in values:
        shared, group, sizes = np.unique(ranks(row, tolerance), return_inverse=True, return_counts=True)
        totals += (shared + (sizes - 1) / 2)[group]
        ties += int((sizes**3 - sizes).sum())
    denominator = experts**2 * (items**3 - items) - experts * ties
    return float(12 * ((totals - totals.mean()) ** 2).sum() / denominator) if denominator else None
