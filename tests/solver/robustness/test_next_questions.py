"""What to ask next."""

import random
from dataclasses import replace

import pytest
from pytest import approx

from solver.files.formats.document import read_document
from solver.project.readiness import gaps
from solver.report.sections.next_questions import next_questions_table
from solver.robustness.next_questions import what_to_ask
from solver.solve import solve
from tests.builders import flat_project
from tests.solver.scoring.test_assumed_share import CASES, DIRECTOR, scorer, study


def listed(document):
    return next_questions_table(what_to_ask(solve(read_document(document).project))).rows


@pytest.mark.parametrize(
    ("case", "rows"),
    [
        ("all is in", []),
        ("nobody weighs", [["Weighing the criteria", "Nobody is asked"]]),
        ("nobody scores a criterion", [["Rating A, B, C and D on Fit", "Nobody is asked"]]),
        ("one of two lines is straight", [["Comparing alternatives on Cost", "Two"]]),
        ("one cell cannot be judged", [["Rating D on Fit", "Nobody is asked"]]),
        ("a newcomer", [["Rating E, which is not yet ranked", "One"]]),
    ],
)
def test_each_kind_of_gap_is_listed_with_who_can_fill_it(case, rows):
    assert [row[:2] for row in listed(CASES[case][0])] == rows


def test_the_chance_for_a_missing_weighing_is_the_one_worked_out_by_hand():
    # A is best on Cost by 0.8, and D on Fit by 0.25 - 0.75, so D wins where Cost weighs under 0.5 / 1.3.
    fit = {"ratings": {"Fit": {"A": 10, "D": 90}}}
    fit["comparisons"] = {"Fit": {"best": "D", "worst": "A", "best_to_others": {"A": 3}}}
    cost = scorer("One", "Cost", ratings={"Cost": {"A": 90, "D": 10}})
    rows = listed(study(cost, scorer("Two", "Fit", **fit), {"name": "Director", "judges": []}, alternatives="AD"))
    assert rows == [["Weighing the criteria", "Director", approx(0.5 / 1.3, abs=0.03), 0]]


def test_the_chance_for_a_missing_rating_is_the_one_worked_out_by_hand():
    # The priorities on Cost are .9, .5 and .1 for A, B and D, and C takes one of them at random.
    ratings = {"Cost": {"A": 90, "B": 50, "D": 10}, "Fit": {"A": 10, "B": 50, "C": 90, "D": 30}}
    fit = {"best": "C", "worst": "A", "best_to_others": {"A": 9}}
    one = scorer("One", "Cost", "Fit", ratings=ratings)
    one["comparisons"] = {**one["comparisons"], "Fit": fit}
    # C then scores .9, .6 or .3, against .7 for A and .5 for B.
    assert listed(study(DIRECTOR, one)) == [["Rating C on Cost", "One", *[approx(1 / 3, abs=0.03)] * 2]]


def test_a_gap_on_the_heavy_criterion_comes_before_the_same_gap_on_the_light_one():
    late = [scorer(name, leaf, compares=False, ratings={}) for name, leaf in (("Light", "Fit"), ("Heavy", "Cost"))]
    rows = listed(study(DIRECTOR, scorer("One", "Cost", "Fit"), *late))
    assert [row[1] for row in rows] == ["Heavy", "Light"]
    assert rows[0][3] > rows[1][3]


@pytest.mark.parametrize("seed", range(30))
def test_exactly_the_experts_with_gaps_are_named(seed, suppliers):
    rng = random.Random(seed)

    def some(entries):
        return {key: given for key, given in entries.items() if rng.random() < keep}

    project, experts = rng.choice([suppliers, flat_project(6, 3, 3, seed)]), []
    for expert in project.experts:
        keep = rng.choice([0.3, 0.8, 1])
        ratings = {leaf: some(given) for leaf, given in some(expert.ratings).items()}
        experts.append(
            replace(expert, ratings=ratings, importance=some(expert.importance), comparisons=some(expert.comparisons))
        )
    project = replace(project, every_answer=True, experts=(project.experts[0], *experts[1:]))
    wanted = what_to_ask(solve(project))
    named = {expert.name for entry in wanted for expert in entry.missing.experts}
    assert named == {expert.name for expert in project.experts if any(gaps(project, expert))}
    assert all(0 <= entry.winner <= 1 and 0 <= entry.shortlist <= 1 for entry in wanted)
