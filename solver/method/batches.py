"""Solves many comparisons, on several cores where that pays."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from solver.method.bayesian.problem import BayesianProblem
from solver.method.helpers import SharedWork
from solver.method.options import Options
from solver.method.weights import Memo, WeightProblem, Weights
from solver.progress import ProgressCallback, say_nothing

Problem = WeightProblem | BayesianProblem

SECONDS_FOR_AN_ITEM = 0.0004  # roughly, by a linear method
RATIO_COST = 15  # of a comparison by a ratio method, in linear ones
NEWTON_COST = 4  # the same where only its crisp weights are wanted
ARITHMETIC_COST = 0.1  # and where its answers are crisp too


def solve_all(problems: Iterable[Problem], memo: Memo, progress: ProgressCallback | None = None) -> Memo:
    """Adds to `memo` whichever are not in it. A solution is the same to the last bit wherever it is found."""
    unknown = {problem.key: problem for problem in problems if problem.key not in memo}
    pending = [problem for problem in unknown.values() if isinstance(problem, WeightProblem)]
    solutions = SharedWork(_solve_each, pending, seconds_to_solve(pending)).run(progress)
    for problem, solution in zip(pending, solutions, strict=True):
        memo[problem.key] = solution
    panels = [problem for problem in unknown.values() if isinstance(problem, BayesianProblem)]
    for done, panel in enumerate(panels):
        memo[panel.key] = panel.solve(partial(_count_share, progress or say_nothing, done, len(panels)))
    return memo


@contextmanager
def solving_meanwhile(problems: Sequence[WeightProblem], memo: Memo) -> Iterator[None]:
    """Solves on other cores while the block runs, and adds to `memo` as many as are done when it ends."""
    work = SharedWork(_solve_each, problems, seconds_to_solve(problems))
    with work.helpers_at_work():
        yield
    for problem, solution in work.finished():
        memo[problem.key] = solution


def seconds_to_solve(problems: Iterable[WeightProblem]) -> float:
    """Roughly how long one core takes."""
    return SECONDS_FOR_AN_ITEM * sum(_cost(problem.options) * len(problem.comparison) for problem in problems)


def _cost(options: Options) -> float:
    if not options.ratio:
        return 1
    if not options.crisp_only:
        return RATIO_COST
    return NEWTON_COST if options.fuzzy else ARITHMETIC_COST


def _solve_each(problems: Sequence[WeightProblem]) -> list[Weights]:
    return [problem.solve() for problem in problems]


def _count_share(progress: ProgressCallback, done: int, total: int, share: float) -> None:
    """Reports in hundredths, as there are few runs of the sampler and each takes a while."""
    progress(round(100 * (done + share) / total), 100)
