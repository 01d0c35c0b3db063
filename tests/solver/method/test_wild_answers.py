"""`fuzzy-ratio` on answers so wild that weights of 0 meet every row of its LPs."""

import random
from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from pytest import approx

from solver.method.comparison import Comparison
from solver.method.options import Options
from solver.method.scales import PAPER, Scale, Term
from solver.method.weights import solve_weights
from tests.builders import random_problem, random_scale

# The best is 9 times the third item, that is up to 3 times the worst, and the best is at most 3 times the worst.
# So (9 - ε)(3 - ε) <= 3 + ε.
LEAST_ERROR = (13 - sqrt(73)) / 2


@pytest.mark.parametrize("crisp_only", [False, True])
@pytest.mark.parametrize(
    ("bo", "ow", "levels"),
    [
        ((1, 2, 9), (2, 1, 2), 9),
        ((1, 2, 2, 9), (2, 1, 2, 2), 129),
        ((1, 2, 4, 9), (2, 1, 1, 2), "exact"),
        ((1, 2, 3, 5, 9), (2, 1, 1, 1, 2), 129),
    ],
)
def test_the_error_is_the_least_that_real_weights_reach(bo, ow, levels, crisp_only):
    solved = solve_weights(Comparison(bo, ow, 0, 1), Options("fuzzy-ratio", levels, crisp_only=crisp_only))
    assert solved.error == approx(LEAST_ERROR, abs=1e-6)
    assert min(solved.crisp) > 0.01
    assert not np.signbit(solved.intervals).any() and np.max(solved.intervals) <= 1


@pytest.mark.parametrize("crisp_only", [False, True])
def test_wild_answers_on_a_wide_scale_still_give_every_item_some_weight(crisp_only):
    rng = random.Random(0)
    problems = (random_problem(rng, "fuzzy-ratio") for _ in range(1000))
    problem = next(each for each in problems if each.comparison == Comparison((1, 7, 4, 8, 9), (7, 1, 3, 4, 1), 0, 1))
    solved = solve_weights(problem.comparison, replace(problem.options, crisp_only=crisp_only))
    assert min(solved.crisp) > 0.01


def test_answers_on_which_the_first_search_stops_still_have_weights():
    steps = [(1, 1, 1), (1.93, 2.0, 2.08), (3.27, 3.42, 3.76), (26.01, 26.11, 27.09)]
    options = Options("fuzzy-ratio", answer_scale=Scale(tuple(Term(str(step), step) for step in steps)))
    solved = solve_weights(Comparison((1, 3, 2, 4), (3, 1, 1, 3), 0, 1), options)
    linear, constant = 26.01 + 3.76 + 1, 26.01 * 3.76 - 3.76  # (26.01 - ε)(3.76 - ε) = 3.76 + ε
    assert solved.error == approx((linear - sqrt(linear**2 - 4 * constant)) / 2, abs=1e-6)


def test_a_worst_item_that_is_far_from_the_worst_never_takes_all_the_weight():
    rng = random.Random(0)
    for _ in range(25):
        extreme = rng.randint(2, 4)
        comparison = Comparison((1, extreme, rng.randint(7, 9)), (extreme, 1, rng.randint(2, 4)), 0, 1)
        options = Options("fuzzy-ratio", 9, answer_scale=rng.choice([PAPER, random_scale(rng)]))
        solved = solve_weights(comparison, options)
        crisp_error = solve_weights(comparison, replace(options, method="crisp-ratio", crisp_only=True)).error
        assert solved.error > crisp_error - 1e-6 and np.min(solved.crisp) > 0.001
