"""The Bayesian Best-Worst Method's sampler and its diagnostics."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from solver.method.bayesian import posterior
from solver.method.bayesian.diagnostics import effective_draws, r_hat
from solver.method.bayesian.problem import BayesianProblem

CASES = json.loads((Path(__file__).parents[2] / "data" / "bayesian.json").read_text())


def problem_of(case):
    return BayesianProblem.of(np.array(case["best_to_others"]), np.array(case["others_to_worst"]))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["about"])
def test_it_agrees_with_jags_and_with_published_weights(case):
    problem = problem_of(case)
    found = problem.in_given_order(problem.solve())
    assert found.means == approx(case["expected"]["weights"], abs=0.003)
    if "published" in case:
        assert found.means == approx(case["published"], abs=0.003)
    assert found.credal == approx(np.array(case["expected"]["credal"]), abs=0.04)
    assert found.r_hat < 1.01 and found.effective_draws > 2_000
    inside = (found.draws > found.intervals[:, 0]) & (found.draws < found.intervals[:, 1])
    assert inside.mean(axis=0) == approx(0.9, abs=0.03)


def test_the_order_of_experts_and_criteria_makes_no_difference():
    case, rng = CASES[0], np.random.default_rng(0)
    bo, ow = np.array(case["best_to_others"]), np.array(case["others_to_worst"])
    usual = problem_of(case)
    for _ in range(5):
        experts, criteria = rng.permutation(5), rng.permutation(9)
        shuffled = BayesianProblem.of(bo[np.ix_(experts, criteria)], ow[np.ix_(experts, criteria)])
        assert shuffled.key == usual.key
        means = shuffled.in_given_order(usual.solve()).means
        assert means == approx(np.array(case["expected"]["weights"])[criteria], abs=0.003)


def test_it_is_seeded_and_reports_its_progress():
    rows, shares = problem_of(CASES[2]).rows, []
    first, second = (
        posterior.sample(rows[..., 0], rows[..., 1], shares.append),
        posterior.sample(rows[..., 0], rows[..., 1]),
    )
    assert (first.draws == second.draws).all()
    assert shares and shares == sorted(shares) and shares[-1] < 1


def test_it_says_so_when_it_has_to_stop_too_soon(monkeypatch):
    monkeypatch.setattr(posterior, "STEPS_BETWEEN_CHECKS", 8)
    monkeypatch.setattr(posterior, "MOST_STEPS", 8)
    rows = problem_of(CASES[1]).rows
    assert not posterior.sample(rows[..., 0], rows[..., 1]).has_converged


@pytest.mark.parametrize("correlation", [0.0, 0.5, 0.9])
def test_effective_draws_are_those_of_an_autoregressive_series(correlation):
    draws = np.random.default_rng(1).standard_normal((2_000, 1, 40))
    for step in range(1, len(draws)):
        draws[step] = correlation * draws[step - 1] + (1 - correlation**2) ** 0.5 * draws[step]
    assert effective_draws(draws)[0] == approx(80_000 * (1 - correlation) / (1 + correlation), rel=0.12)


def test_r_hat_notices_chains_that_differ_and_chains_that_drift():
    draws = np.random.default_rng(2).standard_normal((1_000, 1, 8))
    assert r_hat(draws) == approx(1, abs=0.005)
    assert r_hat(draws + np.arange(8) / 4) > 1.1
    assert r_hat(draws + np.linspace(0, 2, 1_000)[:, None, None]) > 1.1
