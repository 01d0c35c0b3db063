"""Estimates may rule a moved answer out only if solving it would have found no change."""

import random
from dataclasses import replace

import numpy as np
import pytest

from solver.method.options import Options
from solver.method.pooling import Pooling
from solver.project.readiness import with_figures
from solver.project.value import Scoring
from solver.robustness import close_calls, decisive
from solver.robustness.close_calls import LeadsAtRisk, leads_at_risk
from solver.robustness.moved_answers import moved_answers
from solver.solve import solve
from tests.builders import flat_project


def with_ratings_past_the_lines(project):
    experts = []
    for expert in project.experts:
        ratings, comparisons = {}, {}
        for leaf, given in expert.ratings.items():
            answers = expert.comparisons[leaf]
            ratings[leaf] = {name: tuple(1.2 * corner - 10 for corner in rating) for name, rating in given.items()}
            comparisons[leaf] = with_figures(answers, {name: given[name][1] for name in answers.items}, ratings[leaf])
        experts.append(replace(expert, ratings=ratings, comparisons=comparisons))
    return replace(project, scale=(-10, 110), experts=tuple(experts))


VARIANTS = {
    "as in the paper": lambda project: project,
    "on two levels": lambda project: replace(project, options=Options(levels=2)),
    "crisp": lambda project: replace(project, options=Options("crisp-linear")),
    "by ratios": lambda project: replace(project, options=Options("crisp-ratio")),
    "geometric": lambda project: replace(project, pooling=Pooling.GEOMETRIC),
    "on a fixed scale": lambda project: replace(project, scoring=Scoring.SCALE),
    "past the lines": with_ratings_past_the_lines,
    "all on the shortlist": lambda project: replace(project, shortlist=99),
}


def every_step(result, progress=None):
    checks = [(who, check) for who, solved in enumerate(result.experts) for check in solved.checks]
    return [step for who, check in checks for step in moved_answers(who, check, result.project.options)]


def found_in(result, memo):
    steps = decisive.decisive_answers(result, memo)
    return [(step.expert, step.check.about, step.more, step.less, step.moved, change) for step, change in steps]


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_same_answers_are_decisive_as_when_every_one_is_solved(monkeypatch, variant):
    memo = {}
    projects = [replace(flat_project(25, 3, experts=2, seed=seed), shortlist=3) for seed in range(3)]
    results = [solve(VARIANTS[variant](project), memo) for project in projects]
    screened = [found_in(result, memo) for result in results]
    monkeypatch.setattr(decisive, "close_calls", every_step)
    assert screened == [found_in(result, memo) for result in results] and any(screened)


def test_few_of_a_panels_steps_are_close_calls():
    result = solve(flat_project(30, 5, experts=6))
    assert len(close_calls.close_calls(result)) < len(every_step(result)) / 5


@pytest.mark.parametrize(("variant", "part"), [("geometric", 0), ("past the lines", 1)])
def test_nothing_is_estimated_where_scores_are_not_linear_in_the_weights(variant, part):
    plain = flat_project(9, 3, experts=2)
    for project, is_linear in ((plain, True), (VARIANTS[variant](plain), False)):
        result = solve(project)
        assert (leads_at_risk(result, 0, result.experts[0].checks[part]) is not None) == is_linear


def test_too_many_leads_to_hold_in_memory_are_left_to_the_solver(monkeypatch):
    result = solve(flat_project(9, 3))
    monkeypatch.setattr(close_calls, "MOST_LEADS", 1)
    assert leads_at_risk(result, 0, result.experts[0].checks[0]) is None


def test_a_lead_that_holds_does_so_for_all_weights_within_the_margin():
    rng, verdicts = np.random.default_rng(random.Random(0).getrandbits(32)), set()
    for _ in range(200):
        by_item, weights, margin = rng.normal(0.3, 0.5, (4, 2)), rng.dirichlet(np.ones(4)), rng.uniform(0, 0.3)
        moves = [np.eye(4)[to] - np.eye(4)[away] for to in range(4) for away in range(4)]
        holds = all(((weights + margin / 2 * move) @ by_item > 0).all() for move in moves)
        assert LeadsAtRisk(by_item).all_hold(weights[None], np.array([margin]))[0] == holds
        verdicts.add(holds)
    assert verdicts == {True, False}
