"""The weights of a comparison from which items have gone."""

from collections.abc import Collection, Sequence

import numpy as np

from solver.method.fuzzy import Array, crisp_all
from solver.method.weights import Weights


def without_items(items: Sequence[str], weights: Weights, gone: Collection[str]) -> tuple[list[str], Array]:
    """The items that remain, and their [item, corner], rescaled to a crisp sum of 1 so that their ratios stand."""
    fuzzy = np.array(weights.fuzzy)
    if not gone:
        return list(items), fuzzy
    remaining = [name for name in items if name not in gone]
    kept = fuzzy[[name not in gone for name in items]]
    return remaining, np.asarray(kept / crisp_all(kept).sum())
