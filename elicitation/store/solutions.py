"""Solved comparisons kept in the database, so that one changed answer solves one comparison, in any process."""

from collections.abc import Iterable
from typing import Any

from elicitation.models import Snapshot, Solution
from solver.method.batches import ProgressCallback, solve_all
from solver.method.weights import Memo, WeightProblem, Weights

KEYS_PER_QUERY = 900


def encode_weights(weights: Weights) -> list[object]:
    return [weights.fuzzy, weights.error, weights.grid_error, weights.intervals]


def decode_weights(stored: list[Any]) -> Weights:
    fuzzy, error, grid_error, intervals = stored
    return Weights(tuple(map(tuple, fuzzy)), error, grid_error, tuple(map(tuple, intervals)) if intervals else None)


def snapshot_solutions(snapshots: Iterable[Snapshot]) -> Memo:
    return {key: decode_weights(weights) for snapshot in snapshots for key, weights in snapshot.solutions.items()}


def stored_solutions(keys: list[str]) -> Memo:
    memo: Memo = {}
    for start in range(0, len(keys), KEYS_PER_QUERY):
        found = Solution.objects.filter(key__in=keys[start : start + KEYS_PER_QUERY]).values_list("key", "weights")
        memo.update((key, decode_weights(weights)) for key, weights in found)
    return memo


def load_or_solve(problems: Iterable[WeightProblem], memo: Memo, progress: ProgressCallback | None = None) -> None:
    """Fill `memo` from the database, and by solving what is not there."""
    unknown = {problem.key: problem for problem in problems if problem.key not in memo}
    keys = sorted(unknown)  # one order for all writers, so none deadlock
    memo.update(stored_solutions(keys))
    new = [key for key in keys if key not in memo]
    solve_all([unknown[key] for key in new], memo, progress)
    rows = [Solution(key=key, weights=encode_weights(memo[key])) for key in new]
    for start in range(0, len(rows), KEYS_PER_QUERY):  # each is a short hold on SQLite's write lock
        Solution.objects.bulk_create(rows[start : start + KEYS_PER_QUERY], ignore_conflicts=True)
