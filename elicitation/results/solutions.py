"""Solved comparisons kept in the database, so that long work can be done a little in each request."""

import time
from collections.abc import Iterable
from dataclasses import astuple
from typing import Any

from elicitation.models import Snapshot, Solution
from solver.method.weights import Memo, Problem, Weights

KEYS_PER_QUERY = 900


def encode(weights: Weights) -> list[Any]:
    return list(astuple(weights))


def decode(stored: list[Any]) -> Weights:
    fuzzy, error, grid_error, intervals = stored
    return Weights(tuple(map(tuple, fuzzy)), error, grid_error, intervals and tuple(map(tuple, intervals)))


def frozen_in(snapshots: Iterable[Snapshot]) -> Memo:
    return {key: decode(weights) for snapshot in snapshots for key, weights in snapshot.solutions.items()}


def advance(problems: Iterable[Problem], memo: Memo, seconds: float) -> tuple[int, int]:
    """Fill `memo` from the database, then by solving until the time is up. Returns (done, total)."""
    wanted = {problem.key: problem for problem in problems}
    unknown = [key for key in wanted if key not in memo]
    for start in range(0, len(unknown), KEYS_PER_QUERY):
        found = Solution.objects.filter(key__in=unknown[start : start + KEYS_PER_QUERY]).values_list("key", "weights")
        memo.update((key, decode(weights)) for key, weights in found)
    deadline, solved = time.monotonic() + seconds, []
    for key in sorted(key for key in unknown if key not in memo):  # one order for all writers, so none deadlock
        if time.monotonic() >= deadline:
            break
        memo[key] = wanted[key].solve()
        solved.append(Solution(key=key, weights=encode(memo[key])))
    Solution.objects.bulk_create(solved, ignore_conflicts=True)
    return sum(key in memo for key in wanted), len(wanted)
