"""Solves many comparisons, on several cores where that pays.

Helpers are plain subprocesses. `multiprocessing` would fork a threaded server, or import the caller's script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from solver.method.bayesian.problem import BayesianProblem
from solver.method.weights import Memo, WeightProblem, Weights

ProgressCallback = Callable[[int, int], None]
Problem = WeightProblem | BayesianProblem
Batch = dict[str, WeightProblem]

ITEMS_WORTH_A_HELPER = 2_500  # over a second's work; a helper takes half a second to start
RATIO_COST = 15  # of a comparison by a ratio method, in linear ones
MOST_HELPERS = 3
BATCH_SIZE = 16


def solve_all(problems: Iterable[Problem], memo: Memo, progress: ProgressCallback | None = None) -> Memo:
    """Adds to `memo` whichever are not in it. A solution is the same to the last bit wherever it is found."""
    unknown = {problem.key: problem for problem in problems if problem.key not in memo}
    pending = [(key, problem) for key, problem in unknown.items() if isinstance(problem, WeightProblem)]
    solved = _share_out(pending, progress or _say_nothing) if pending else {}
    for key, problem in pending:  # a helper that failed leaves its batch undone
        memo[key] = solved.get(key) or problem.solve()
    panels = [problem for problem in unknown.values() if isinstance(problem, BayesianProblem)]
    for done, panel in enumerate(panels):
        memo[panel.key] = panel.solve(partial(_count_share, progress or _say_nothing, done, len(panels)))
    return memo


def _count_share(progress: ProgressCallback, done: int, total: int, share: float) -> None:
    """Reports in hundredths, as there are few runs of the sampler and each takes a while."""
    progress(round(100 * (done + share) / total), 100)


def _say_nothing(done: int, total: int) -> None:
    pass


def _share_out(pending: list[tuple[str, WeightProblem]], progress: ProgressCallback) -> dict[str, Weights]:
    """Solves batches on several cores. This thread and its helpers take batches from one queue."""
    waiting = deque(dict(pending[start : start + BATCH_SIZE]) for start in range(0, len(pending), BATCH_SIZE))
    solved: dict[str, Weights] = {}
    helpers = [threading.Thread(target=_feed, args=(waiting, solved), daemon=True) for _ in range(_helpers(pending))]
    for helper in helpers:
        helper.start()
    try:
        progress(0, len(pending))
        while batch := _take(waiting):
            solved.update(_solved(batch))
            progress(len(solved), len(pending))
    finally:
        waiting.clear()
        for helper in helpers:
            helper.join()
    if helpers:
        progress(len(pending), len(pending))
    return solved


def _helpers(pending: list[tuple[str, WeightProblem]]) -> int:
    items = sum(len(problem.comparison) * (RATIO_COST if problem.options.ratio else 1) for _, problem in pending)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores - 1, MOST_HELPERS, items // ITEMS_WORTH_A_HELPER)


def _take(waiting: deque[Batch]) -> Batch:
    try:
        return waiting.popleft()
    except IndexError:
        return {}


def _solved(batch: Batch) -> dict[str, Weights]:
    return {key: problem.solve() for key, problem in batch.items()}


def own_module(name: str) -> tuple[list[str], dict[str, str]]:
    """The command and the environment that run a module of ours, whatever files the current folder holds."""
    others = sys.path if sys.flags.safe_path else sys.path[1:]  # the first is the script's folder, or the current one
    paths = [str(Path(__file__).parents[2]), *others]
    return [sys.executable, "-P", "-m", name], {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}


def _feed(waiting: deque[Batch], solved: dict[str, Weights]) -> None:
    command, environment = own_module(__name__)
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    with (
        suppress(OSError, EOFError, pickle.UnpicklingError),
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=nowhere, env=environment) as helper,
    ):
        assert helper.stdin and helper.stdout
        while batch := _take(waiting):
            pickle.dump(batch, helper.stdin)
            helper.stdin.flush()
            solved.update(pickle.load(helper.stdout))


def _help() -> None:
    """Solves the batches that arrive on standard input, as a helper process, until the pipe closes."""
    with suppress(EOFError):
        while True:
            pickle.dump(_solved(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    _help()
