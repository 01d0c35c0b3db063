"""The pair of criteria on whose order a panel is most divided."""

from itertools import combinations
from typing import NamedTuple

from solver.method.consistency import EQUAL_WEIGHTS
from solver.method.fuzzy import Array


class Split(NamedTuple):
    first: int
    second: int
    for_first: int  # how many experts weigh the first more than the second
    for_second: int


def widest_split(weights: Array) -> Split | None:
    """The pair whose weaker side is strongest, for weights by [expert, criterion]. None if nobody is opposed.

    A side's strength is the sum of its members' differences in weight, so a strong view counts for more.
    """
    widest, most_opposition = None, 0.0
    for first, second in combinations(range(weights.shape[1]), 2):
        lead = weights[:, first] - weights[:, second]
        ahead, behind = lead[lead > EQUAL_WEIGHTS], lead[lead < -EQUAL_WEIGHTS]
        opposition = min(ahead.sum(), -behind.sum())
        if opposition > most_opposition:
            widest, most_opposition = Split(first, second, len(ahead), len(behind)), opposition
    return widest
