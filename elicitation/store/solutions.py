"""Solutions kept in the database, so that one changed answer solves one comparison, in any process."""

import base64
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from django.db import transaction

from elicitation.models import Snapshot, Solution
from solver.errors import InputError
from solver.method.batches import Problem, solve_all, solving_meanwhile
from solver.method.bayesian.posterior import Posterior
from solver.method.bayesian.problem import BayesianProblem
from solver.method.weights import Memo, WeightProblem, Weights
from solver.progress import ProgressCallback
from solver.project.value import Project
from solver.solve import problems_of

KEYS_PER_QUERY = 900
STORED_DRAWS = "<f4"


def encode_solution(solved: Weights | Posterior) -> object:
    if isinstance(solved, Weights):
        return [solved.fuzzy, solved.error, solved.grid_error, solved.intervals]
    return {
        "means": solved.means.tolist(),
        "intervals": solved.intervals.tolist(),
        "credal": solved.credal.tolist(),
        "draws": base64.b64encode(solved.draws.astype(STORED_DRAWS).tobytes()).decode(),
        "r_hat": solved.r_hat,
        "effective_draws": solved.effective_draws,
    }


def decode_solution(stored: Any) -> Weights | Posterior:
    if isinstance(stored, dict):
        return _decode_posterior(stored)
    fuzzy, error, grid_error, intervals = stored
    return Weights(tuple(map(tuple, fuzzy)), error, grid_error, tuple(map(tuple, intervals)) if intervals else None)


def _decode_posterior(stored: dict[str, Any]) -> Posterior:
    means, intervals, credal = (np.array(stored[key]) for key in ("means", "intervals", "credal"))
    draws = np.frombuffer(base64.b64decode(stored["draws"]), STORED_DRAWS).reshape(-1, len(means))
    return Posterior(means, intervals, credal, draws, stored["r_hat"], stored["effective_draws"])


def freeze_posteriors(snapshot_id: int, problems: Iterable[Problem], memo: Memo) -> None:
    """Adds to a snapshot the Bayesian weights that have just been sampled for it, so that they never move again."""
    keys = [problem.key for problem in problems if isinstance(problem, BayesianProblem)]
    if not keys:
        return
    with transaction.atomic():
        rows = Snapshot.objects.select_for_update(no_key=True).filter(pk=snapshot_id)
        for frozen in rows.values_list("solutions", flat=True):
            rows.update(solutions={key: encode_solution(memo[key]) for key in keys} | frozen)


def snapshot_solutions(snapshots: Iterable[Snapshot]) -> Memo:
    return {key: decode_solution(weights) for snapshot in snapshots for key, weights in snapshot.solutions.items()}


def stored_solutions(keys: list[str]) -> Memo:
    memo: Memo = {}
    for start in range(0, len(keys), KEYS_PER_QUERY):
        found = Solution.objects.filter(key__in=keys[start : start + KEYS_PER_QUERY]).values_list("key", "weights")
        memo.update((key, decode_solution(weights)) for key, weights in found)
    return memo


def store_solutions(memo: Memo) -> None:
    keys = sorted(memo)  # one order for all writers, so none deadlock
    rows = [Solution(key=key, weights=encode_solution(memo[key])) for key in keys]
    for start in range(0, len(rows), KEYS_PER_QUERY):  # each is a short hold on SQLite's write lock
        Solution.objects.bulk_create(rows[start : start + KEYS_PER_QUERY], ignore_conflicts=True)


def load_or_solve(problems: Iterable[Problem], memo: Memo, progress: ProgressCallback | None = None) -> None:
    """Fill `memo` from the database, and by solving what is not there."""
    solved = solve_all(_load_stored(problems, memo), {}, progress)
    store_solutions(solved)
    memo.update(solved)


@contextmanager
def solving_ahead(project: Project) -> Iterator[None]:
    """Uses idle cores for the project's comparisons while the block runs, so that its first results come sooner."""
    try:
        unsolved = _load_stored(problems_of(project), {})
    except InputError:  # there is nothing to solve yet
        unsolved = []
    solved: Memo = {}
    with solving_meanwhile([problem for problem in unsolved if isinstance(problem, WeightProblem)], solved):
        yield
    store_solutions(solved)


def _load_stored(problems: Iterable[Problem], memo: Memo) -> list[Problem]:
    """Fills `memo` from the database, and gives the problems that are still unsolved, each once."""
    unknown = {problem.key: problem for problem in problems if problem.key not in memo}
    memo.update(stored_solutions(list(unknown)))
    return [problem for key, problem in unknown.items() if key not in memo]
