"""The quick ways to a comparison's weights, against published figures and the full solve."""

import random

import numpy as np
import pytest
from pytest import approx

from solver.errors import SolverError
from solver.method.comparison import Comparison, from_rows
from solver.method.cutting_planes import CuttingPlaneSolver, NewtonSolver
from solver.method.estimates import estimate_all, estimators_for
from solver.method.formulation import Formulation
from solver.method.options import METHODS, Options
from solver.method.weights import WeightProblem, solve_weights
from tests.builders import plausible_answers, random_problem


@pytest.mark.parametrize(
    ("method", "bo", "ow", "error"),
    [
        ("fuzzy-ratio", [2, 1, 4, 2, 8], [3, 8, 5, 4, 1], 1.3944),
        ("crisp-ratio", [2, 1, 4, 3, 8], [4, 8, 2, 3, 1], 0.1459),
        ("crisp-ratio", [8, 2, 1], [1, 5, 8], 0.2583),
        ("crisp-ratio", [1, 2, 4], [4, 2, 1], 0),
    ],
)
def test_the_quick_way_finds_the_published_error_without_an_lp_for_each_halving(monkeypatch, method, bo, ow, error):
    monkeypatch.delattr(CuttingPlaneSolver, "_slack_at")
    assert solve_weights(from_rows(bo, ow), Options(method, crisp_only=True)).error == approx(error, abs=1e-4)


@pytest.mark.parametrize("method", ["fuzzy-ratio", "crisp-ratio"])
def test_it_gives_the_crisp_weights_and_the_error_of_bisection(method):
    rng = random.Random(method)
    for problem in (random_problem(rng, method) for _ in range(20)):
        slow, quick = problem.solve(), problem.for_crisp_weights().solve()
        assert quick.crisp == approx(slow.crisp, abs=2e-5) and quick.error == approx(slow.error, abs=1e-8)


def test_where_newtons_method_fails_bisection_takes_over(monkeypatch):
    monkeypatch.setattr("solver.method.cutting_planes.NEWTON_STEPS", 1)
    comparison, options = from_rows([2, 1, 4, 2, 8], [3, 8, 5, 4, 1]), Options("fuzzy-ratio", crisp_only=True)
    with pytest.raises(SolverError):
        NewtonSolver(Formulation(comparison, options)).least_ratio_error()
    solved = solve_weights(comparison, options)
    assert solved.error == approx(1.3944, abs=1e-4)
    assert solved.crisp == solve_weights(comparison, Options("fuzzy-ratio")).crisp


def test_a_quick_solution_never_stands_in_for_a_projects_own():
    problem = WeightProblem.of(Comparison((1, 8, 2), (8, 1, 5), 0, 1), Options("fuzzy-ratio"))
    assert problem.for_crisp_weights().key != problem.key


@pytest.mark.parametrize("method", METHODS)
def test_an_estimate_is_within_its_margin(method):
    rng = random.Random(method)
    problems = [random_problem(rng, method) for _ in range(8 if "ratio" in method else 80)]
    for estimator in estimators_for(Options(method)):
        suited = [problem for problem in problems if estimator in estimators_for(problem.options)]
        for problem, estimate in zip(suited, estimator.estimate_each(suited), strict=True):
            assert np.abs(estimate.weights - problem.solve().crisp).sum() < estimate.margin


def test_estimates_come_back_in_the_order_asked_for():
    comparisons = [plausible_answers(random.Random(seed % 7), list("abcde")).comparison() for seed in range(12)]
    options = Options("crisp-linear")
    problems = [WeightProblem.of(comparison, options) for comparison in comparisons]
    for problem, estimate in zip(problems, estimate_all(problems, estimators_for(options)[0]), strict=True):
        assert estimate.weights == approx(problem.solve().crisp)


def test_an_estimate_that_fails_allows_for_any_weights(monkeypatch):
    problem = WeightProblem.of(from_rows([1, 9, 9], [9, 1, 1]), Options())
    solution = problem.solve().crisp
    monkeypatch.setattr("solver.method.highs.HighsSession._reaches_optimum", lambda session: False)
    (estimate,) = estimate_all([problem], estimators_for(problem.options)[0])
    assert 0.9 < np.abs(estimate.weights - solution).sum() < estimate.margin
