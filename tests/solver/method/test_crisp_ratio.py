"""The original method by arithmetic, against published figures and against its LPs."""

import random

import numpy as np
import pytest
from pytest import approx

from solver.method.comparison import Comparison, from_rows
from solver.method.options import Options
from solver.method.weights import WeightProblem, solve_weights
from tests.builders import random_problem

BY_ARITHMETIC = Options("crisp-ratio", crisp_only=True)


def assert_as_by_lps(problem):
    by_lps = problem.solve()
    found = problem.for_crisp_weights().solve()
    assert found.error == approx(by_lps.error, abs=2e-9)
    assert np.array(found.intervals) == approx(np.array(by_lps.intervals), abs=1e-7)
    assert np.array(found.fuzzy) == approx(np.array(by_lps.fuzzy), abs=1e-7)


def test_it_gives_the_published_weights_and_solves_no_lp(monkeypatch):
    monkeypatch.delattr("solver.method.highs.HighsSession.solve")
    solved = solve_weights(from_rows([8, 2, 1], [1, 5, 8]), BY_ARITHMETIC)
    assert solved.crisp == approx([0.0714, 0.3387, 0.5899], abs=1e-4)


def test_consistent_answers_have_no_error_at_all():
    solved = solve_weights(from_rows([1, 2, 4], [4, 2, 1]), BY_ARITHMETIC)
    assert solved.error == 0 and solved.crisp == approx([4 / 7, 2 / 7, 1 / 7], abs=1e-15)


def test_it_agrees_with_the_lps_on_any_answers_and_scale():
    rng = random.Random(1)
    for _ in range(100):
        assert_as_by_lps(random_problem(rng, "crisp-ratio"))


@pytest.mark.parametrize("equal_ties", [True, False])
@pytest.mark.parametrize(
    ("bo", "ow"),
    [
        pytest.param((1, 8, 3), (5, 1, 2), id="two values for best over worst"),
        pytest.param((1, 8, 1, 8, 3), (5, 1, 5, 1, 7), id="two values, and a tie with each end"),
        pytest.param((1, 1, 4, 1), (1, 1, 6, 1), id="the best ties with the worst"),
        pytest.param((1, 2, 9, 1), (2, 1, 9, 2), id="an error larger than some answers"),
    ],
)
def test_it_agrees_with_them_on_odd_answers(bo, ow, equal_ties):
    assert_as_by_lps(WeightProblem.of(Comparison(bo, ow, 0, 1), Options("crisp-ratio", equal_ties=equal_ties)))
