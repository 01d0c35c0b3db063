"""Estimates of a comparison's crisp weights, in a fraction of the time that solving it takes.

An estimate only ever rules something out. No figure that is shown comes from one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.errors import SolverError
from solver.method.batches import seconds_to_solve
from solver.method.formulation import Formulation
from solver.method.fuzzy import Array
from solver.method.helpers import SharedWork
from solver.method.highs import WARM_SETTINGS, HighsSession, Matrices
from solver.method.options import ErrorKind, Options
from solver.method.weights import WeightProblem
from solver.progress import ProgressCallback

SHARE_OF_THE_TIME = 0.2  # that a coarse grid takes, against a solution
WIDEST_MARGIN = 2.0  # no two sets of weights differ by more


class Estimate(NamedTuple):
    weights: Array  # in the order of the problem's items
    margin: float  # the errors of all the weights together stay below this


class CoarseGrid(NamedTuple):
    """A linear model on a few levels.

    Its error follows how far its solution breaks the rows between those levels. The margins are measured and not
    proved: `benchmarks/estimates.py` says how much of them the worst error has used.
    """

    levels: int
    least_margin: float
    margin_per_excess: float

    def estimate_each(self, problems: Sequence[WeightProblem]) -> list[Estimate]:
        """Each solve starts from the last one of the same shape, which is nearly right if the answers are alike."""
        sessions: dict[Matrices, HighsSession] = {}
        estimates = []
        for problem in problems:
            formulation = Formulation(problem.comparison, problem.options)
            frame = formulation.frame()
            if frame not in sessions:
                sessions[frame] = HighsSession(frame, WARM_SETTINGS)
            estimates.append(self._estimate(formulation, sessions[frame]))
        return estimates

    def seconds_for(self, problems: Sequence[WeightProblem]) -> float:
        return SHARE_OF_THE_TIME * seconds_to_solve(problems)

    def _estimate(self, formulation: Formulation, session: HighsSession) -> Estimate:
        session.replace_added_rows(formulation.rows(formulation.cuts_on_grid(self.levels)))
        try:
            x = session.solve()
        except SolverError:  # the full solve may still succeed, so nothing is ruled out
            items = len(formulation.crisp_rows)
            return Estimate(np.full(items, 1 / items), WIDEST_MARGIN)
        margin = self.least_margin + self.margin_per_excess * formulation.largest_excess(x)
        return Estimate(formulation.crisp_rows @ x, margin)


class QuickRatio(NamedTuple):
    """A ratio model by its quicker way. It keeps all its levels, as fewer can move its intervals a long way."""

    margin: float

    def estimate_each(self, problems: Sequence[WeightProblem]) -> list[Estimate]:
        return [Estimate(np.array(problem.for_crisp_weights().solve().crisp), self.margin) for problem in problems]

    def seconds_for(self, problems: Sequence[WeightProblem]) -> float:
        return seconds_to_solve(problem.for_crisp_weights() for problem in problems)


Estimator = CoarseGrid | QuickRatio

TWO_LEVELS = CoarseGrid(2, least_margin=0.02, margin_per_excess=3.5)
FIVE_LEVELS = CoarseGrid(5, least_margin=0.016, margin_per_excess=13)
FEWEST_FINE_LEVELS = 17  # on a coarser grid, a project's own error would be larger than the margin at five levels
QUICK_RATIO = QuickRatio(margin=0.001)


def estimators_for(options: Options) -> Sequence[Estimator]:
    """The estimators that suit a method, the roughest first."""
    if options.ratio:
        return [QUICK_RATIO]
    if options.model is not ErrorKind.LINEAR:
        return []
    has_fine_grid = options.levels == "exact" or options.levels >= FEWEST_FINE_LEVELS
    return [TWO_LEVELS, FIVE_LEVELS] if options.fuzzy and has_fine_grid else [TWO_LEVELS]


def estimate_all(
    problems: Sequence[WeightProblem], estimator: Estimator, progress: ProgressCallback | None = None
) -> list[Estimate]:
    """An estimate for each problem. They must all have the same options."""
    distinct = sorted({problem.comparison: problem for problem in problems}.values(), key=_alike_together)
    estimates = SharedWork(estimator.estimate_each, distinct, estimator.seconds_for(distinct)).run(progress)
    found = {problem.comparison: estimate for problem, estimate in zip(distinct, estimates, strict=True)}
    return [found[problem.comparison] for problem in problems]


def _alike_together(problem: WeightProblem) -> tuple[object, ...]:
    comparison = problem.comparison
    return len(comparison), list(comparison.ties_with_an_end().items()), comparison.bo, comparison.ow
