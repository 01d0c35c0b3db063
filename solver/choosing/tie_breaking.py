"""Among sets with the same total score, the one with the better ranks: it is the first to have one that others lack."""

import time

from solver.errors import OutOfTimeError
from solver.method.ranks import EQUAL_SCORES
from solver.method.selection import Members, Rule, SetSelector


def with_better_ranks(selector: SetSelector, best: Members, deadline: float) -> Members:
    """Goes down the ranking, and settles one member at a time. Out of time, it gives a set that is as good."""
    count, least = len(selector.scores), selector.total(best) - EQUAL_SCORES
    start = 0  # all above it are settled
    try:
        while start < count:
            following = _first_from(best, start, count)
            low, middle = start, following
            while low < following:  # no tied set has a member from `start` up to `low`
                tied = _tied(selector, best, range(start, middle), least, deadline)
                if tied is None:
                    low = middle
                else:
                    best, following = tied, _first_from(tied, start, count)
                middle = (low + following + 1) // 2
            start = following + 1
    except OutOfTimeError:
        pass
    return best


def _first_from(chosen: Members, start: int, count: int) -> int:
    return next((member for member in chosen if member >= start), count)


def _tied(selector: SetSelector, best: Members, wanted: range, least: float, deadline: float) -> Members | None:
    """A set that is as good, agrees with `best` above `wanted`, and has one of `wanted`."""
    taken = [member for member in best if member < wanted.start]
    passed = sorted(set(range(wanted.start)).difference(taken))
    rules = [Rule.counting(taken, lower=len(taken)), Rule.counting(passed, upper=0), Rule.counting(wanted, lower=1)]
    found = selector.best(deadline - time.monotonic(), rules)
    return found.chosen if found and selector.total(found.chosen) >= least else None
