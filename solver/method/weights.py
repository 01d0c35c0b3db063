"""Weights from one comparison (Rezaei 2015, 2016; Ratandhara and Kumar 2024; Sharma and Kumar)."""

import hashlib
from collections.abc import Callable, MutableMapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.errors import SolverError
from solver.method.bayesian.posterior import Posterior
from solver.method.comparison import Comparison
from solver.method.crisp_ratio import CrispRatioModel
from solver.method.cutting_planes import VANISHING_WEIGHT, CuttingPlaneSolver, NewtonSolver, StrictSolver
from solver.method.formulation import Formulation
from solver.method.fuzzy import Array, Tfn, as_tfn, crisp, crisp_all
from solver.method.options import ErrorKind, Options
from solver.method.scales import PAPER

# Raise this when a change alters any solution, so that stored ones are not reused.
FORMULATION_VERSION = 1

SAME_WEIGHT = 1e-5  # two searches that are both right agree to this


@dataclass(frozen=True)
class Weights:
    fuzzy: tuple[Tfn, ...]
    error: float  # η, or ε for a ratio method
    grid_error: float  # the largest residual over all of [0, 1], minus `error`
    intervals: tuple[tuple[float, float], ...] | None = None

    @cached_property
    def crisp(self) -> tuple[float, ...]:
        return tuple(crisp(weight) for weight in self.fuzzy)


Memo = MutableMapping[str, Weights | Posterior]  # solutions by the key of their problem


@dataclass(frozen=True)
class WeightProblem:
    """A comparison with its items in a fixed order, so that their given order cannot matter."""

    comparison: Comparison
    options: Options
    order: tuple[int, ...]  # the given position of each item

    @classmethod
    def of(cls, given: Comparison, options: Options) -> "WeightProblem":
        ends = dict.fromkeys((given.best, given.worst))
        order = (*ends, *sorted(given.others, key=lambda item: (given.bo[item], given.ow[item])))
        bo, ow = (tuple(row[item] for item in order) for row in (given.bo, given.ow))
        return cls(Comparison(bo, ow, 0, len(ends) - 1), options, order)

    @cached_property
    def key(self) -> str:
        options = self.options
        rows = "/".join("".join(map(str, row)) for row in (self.comparison.bo, self.comparison.ow))
        levels = options.levels if options.fuzzy else 1
        key = f"{FORMULATION_VERSION}:{options.method}:{levels}:{options.equal_ties:d}:{rows}"
        if options.ratio and options.crisp_only:
            key += ":crisp"
        if options.answer_scale == PAPER:
            return key
        values = np.array([term.value for term in options.answer_scale.terms], dtype="<f8")
        return f"{key}:{hashlib.blake2b(values.tobytes(), digest_size=12).hexdigest()}"

    def solve(self) -> Weights:
        if len(self.comparison) == 1:
            return Weights(((1.0, 1.0, 1.0),), 0.0, 0.0, ((1.0, 1.0),) if self.options.ratio else None)
        return SOLVERS[self.options.model](self)

    def for_crisp_weights(self) -> "WeightProblem":
        """The same problem for a caller that reads no corners, which a ratio method solves more quickly."""
        return replace(self, options=replace(self.options, crisp_only=True))

    def in_given_order(self, solved: Weights) -> Weights:
        places = sorted(range(len(self.order)), key=self.order.__getitem__)
        fuzzy = tuple(solved.fuzzy[place] for place in places)
        intervals = None
        if solved.intervals:
            intervals = tuple(solved.intervals[place] for place in places)
        return Weights(fuzzy, solved.error, solved.grid_error, intervals)

    def twins(self) -> Array:
        """For each item, the first ordinary item that has the same two answers."""
        answers = list(zip(self.comparison.bo, self.comparison.ow, strict=True))
        return np.array([item if item < 2 else answers.index(pair, 2) for item, pair in enumerate(answers)])


def solve_weights(comparison: Comparison, options: Options, memo: Memo | None = None) -> Weights:
    problem = WeightProblem.of(comparison, options)
    memo = {} if memo is None else memo
    solved = memo.get(problem.key)
    if not isinstance(solved, Weights):
        solved = memo[problem.key] = problem.solve()
    return problem.in_given_order(solved)


def _linear_weights(problem: WeightProblem) -> Weights:
    """min η such that |w_i(α) - a_ij(α) w_j(α)| <= η, and Σ R(w_i) = 1."""
    formulation = Formulation(problem.comparison, problem.options)
    x = _average_twins(CuttingPlaneSolver(formulation).solve(), formulation.columns, problem.twins())
    excess = formulation.largest_excess(x)
    return Weights(_tidy(x[formulation.columns]), max(0.0, float(x[-1])), max(0.0, round(excess, 12)))


def _ratio_weights(problem: WeightProblem) -> Weights:
    """min ε such that |w_i(α) / w_j(α) - a_ij(α)| <= ε, and Σ R(w_i) = 1.

    Crisp weights are the rescaled midpoints of the optimal intervals; their shape is the mean optimum's.
    """
    if problem.options.crisp_only and not problem.options.fuzzy:
        return _ratio_weights_by_arithmetic(problem)
    if problem.options.crisp_only:
        with suppress(SolverError):  # bisection is slower, and surer
            return _ratio_weights_by(NewtonSolver, problem)
    return _ratio_weights_by_bisection(problem)


def _ratio_weights_by_bisection(problem: WeightProblem) -> Weights:
    """Where weights of 0 may have misled the search, a strict one checks it.

    The strict one ends on other last digits and corners, so it counts only where the first was wrong.
    """
    try:
        weights = _ratio_weights_by(CuttingPlaneSolver, problem)
    except SolverError:
        return _ratio_weights_by(StrictSolver, problem)
    assert weights.intervals
    if min(least for least, _ in weights.intervals) >= VANISHING_WEIGHT:
        return weights
    checked = _ratio_weights_by(StrictSolver, problem)
    return weights if np.allclose(weights.crisp, checked.crisp, rtol=0, atol=SAME_WEIGHT) else checked


def _ratio_weights_by_arithmetic(problem: WeightProblem) -> Weights:
    model = CrispRatioModel(problem.comparison, problem.options)
    epsilon = model.least_error()
    intervals = tuple((least, greatest) for least, greatest in model.intervals(epsilon))
    midpoints = np.mean(intervals, axis=1, keepdims=True)
    return Weights(_tidy(midpoints.repeat(3, axis=1)), epsilon, 0.0, intervals)


def _ratio_weights_by(solver: type[CuttingPlaneSolver], problem: WeightProblem) -> Weights:
    formulation = Formulation(problem.comparison, problem.options)
    search, twins = solver(formulation), problem.twins()
    epsilon = search.least_ratio_error()
    rows, row_of_item = np.unique(formulation.crisp_rows[twins], axis=0, return_inverse=True)
    extremes = search.extremes(epsilon, rows)
    intervals = np.sort(np.einsum("ij,ikj->ik", rows, extremes))[row_of_item]
    x = _average_twins(extremes.mean(axis=(0, 1)), formulation.columns, twins)
    shapes = x[formulation.columns]
    fuzzy = shapes * (intervals.mean(axis=1) / crisp_all(shapes))[:, None]
    grid_error = max(0.0, formulation.largest_ratio_residual(x) - epsilon) if formulation.options.fuzzy else 0.0
    shown = intervals.clip(0, 1) + 0.0  # the solver's rounding can pass either end, and would show as -0.0000
    return Weights(_tidy(fuzzy), epsilon, grid_error, tuple((low, high) for low, high in shown.tolist()))


SOLVERS: dict[ErrorKind, Callable[[WeightProblem], Weights]] = {
    ErrorKind.LINEAR: _linear_weights,
    ErrorKind.RATIO: _ratio_weights,
}


def _average_twins(x: Array, columns: Array, twins: Array) -> Array:
    """Gives items with the same answers their mean weight.

    The optima are convex and symmetric in items with the same answers, so their mean is optimal too.
    """
    for first in np.flatnonzero(np.bincount(twins) > 1):
        group = columns[twins == first]
        x[group] = x[group].mean(axis=0)
    return x


def _tidy(weights: Array) -> tuple[Tfn, ...]:
    """Remove the solver's rounding, so that 0 <= l <= m <= u holds exactly and the crisp sum is 1."""
    ordered = np.sort(weights.clip(min=0), axis=1) + 0.0
    return tuple(as_tfn(weight) for weight in ordered / crisp_all(ordered).sum())
