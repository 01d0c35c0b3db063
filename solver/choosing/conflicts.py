"""Which limits cannot be met together."""

from collections.abc import Sequence
from itertools import combinations
from math import comb

import numpy as np

from solver.choosing.limits import Limit, Limits
from solver.errors import OutOfTimeError
from solver.method.selection import Rule, SetSelector

SECONDS = 5  # for each trial
MOST_TRIALS = 300  # in the search for a group that is smaller still


def smallest_conflict(selector: SetSelector, limits: Limits, added: Sequence[Rule] = ()) -> list[Limit]:
    """The fewest limits that no set meets, given the rules `added`. Call it only where all of them conflict.

    Dropping each limit in turn leaves a group with none to spare. Smaller groups are then tried, as far as is quick.
    """

    def conflict(group: Sequence[Limit]) -> bool:
        dropped = {row for limit in limits.all if limit not in group for row in limit.rows}
        try:
            return selector.best(SECONDS, added, dropped, np.zeros(len(limits.names))) is None
        except OutOfTimeError:
            return False

    needed = list(limits.all)
    for limit in limits.all:
        rest = [other for other in needed if other is not limit]
        if conflict(rest):
            needed = rest
    for size in range(1, len(needed)):
        if comb(len(limits.all), size) > MOST_TRIALS:
            break
        for group in combinations(limits.all, size):
            if conflict(group):
                return list(group)
    return needed
