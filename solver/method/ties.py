"""Whether two sets of scores decide differently. Among equals, neither name nor order counts."""

import numpy as np

from solver.method.fuzzy import Array


def leaders(places: Array) -> set[int]:
    """The positions that have rank 1."""
    return set(np.flatnonzero(places == 1).tolist())


def sure_and_possible(places: Array, size: int) -> tuple[Array, Array]:
    """Masks of those who are on every shortlist of this size that the ranks allow, and of those on some."""
    possible = places <= size
    if possible.sum() <= size:
        return possible, possible
    return places < places[possible].max(), possible


def share_a_shortlist(rankings: list[Array], size: int) -> bool:
    """Whether one shortlist would be right by each of the rankings."""
    masks = [sure_and_possible(places, size) for places in rankings]
    needed = np.logical_or.reduce([sure for sure, _ in masks])
    allowed = np.logical_and.reduce([possible for _, possible in masks])
    return bool(not (needed & ~allowed).any() and needed.sum() <= size <= allowed.sum())
