import random
import sys

import pytest

from solver.method import batches, helpers
from solver.method.options import Options
from solver.method.weights import WeightProblem
from tests.builders import plausible_answers

PROBLEMS = [
    WeightProblem.of(plausible_answers(random.Random(seed), list("abcdef")).comparison(), Options())
    for seed in range(60)
]


@pytest.mark.parametrize("python", [sys.executable, "no such program"])
def test_solutions_are_the_same_with_a_helper_and_when_it_fails(monkeypatch, python):
    alone = {problem.key: problem.solve() for problem in PROBLEMS}
    solved_here, solve, counts = [], WeightProblem.solve, []
    monkeypatch.setattr(helpers, "_helpers", lambda seconds: 1)
    monkeypatch.setattr(WeightProblem, "solve", lambda problem: solved_here.append(problem) or solve(problem))
    monkeypatch.setattr(sys, "executable", python)
    assert batches.solve_all(PROBLEMS, {}, lambda *count: counts.append(count)) == alone
    assert counts[-1] == (len(alone), len(alone))
    assert (len(solved_here) < len(alone)) == (python != "no such program")


def test_what_a_helper_has_not_begun_when_the_block_ends_is_left(monkeypatch):
    monkeypatch.setattr(helpers, "_helpers", lambda seconds: 1)
    memo = {}
    with batches.solving_meanwhile(PROBLEMS, memo):
        pass
    assert len(memo) < len({problem.key for problem in PROBLEMS})
