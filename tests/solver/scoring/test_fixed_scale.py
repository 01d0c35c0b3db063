"""Scoring on a fixed scale: worths, scores, and what is asked."""

import json
import random
from copy import deepcopy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import weighpoint
from solver.analysis import Analysis
from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.files.formats.project_json import document_of
from solver.method.worth import WorthLine, WorthPoint
from solver.project.fixed_scale import with_fixed_ends, worth_facing
from solver.project.value import CriterionKind, Scoring
from solver.solve import solve
from tests import oracles

CASES = json.loads((Path(__file__).parents[2] / "data" / "scales.json").read_text("utf-8"))


def priced(values, worth=None, better="lower", **more):
    """One measured criterion, so that a score is a worth."""
    criterion = {"name": "Price", "better": better, "values": values, "worth": worth}
    return {"scoring": "scale", "every_answer": True, "criteria": [criterion], "alternatives": list(values), **more}


def codes(solution):
    return [warning["code"] for warning in solution.to_dict()["warnings"]]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["about"][:30])
def test_the_worked_cases(case):
    solution = weighpoint.solve(case["project"])
    assert solution.weights == approx(case["expected"]["weights"], abs=1e-6)
    assert solution.scores == approx(case["expected"]["scores"], abs=1e-6)
    assert list(solution.out) == case["expected"]["out"]
    assert "straight_line" not in [entry["code"] for entry in solution.to_dict()["assumptions"]]


@pytest.mark.parametrize("every_answer", [True, False])
def test_someone_who_has_weighed_and_rated_has_finished(every_answer):
    project = CASES[0]["project"] | {"every_answer": every_answer}
    output = weighpoint.solve(project).to_dict()
    assert weighpoint.next_step(project, "E1") is None
    assert (output["provisional"], output["assumed"], output["assumptions"]) == (False, 0, [])
    assert weighpoint.next_step(project | {"scoring": "references"}, "E1")["part"] == 3


@pytest.mark.parametrize(
    ("worth", "better", "expected"),
    [
        ("ratio", "lower", [1, 0.8, 0.5]),
        ("ratio", "higher", [0.5, 0.625, 1]),
        (None, "lower", [1, 0.75, 0]),
        (None, "higher", [0, 0.25, 1]),
        ([[450, 1], [650, 0]], "lower", [1, 0.75, 0]),
        ([[300, 0], [500, 1], [900, 0.2]], "higher", [0.5, 1, 0.4]),
    ],
)
def test_each_kind_of_worth(worth, better, expected):
    solution = weighpoint.solve(priced({"A": 400, "B": 500, "C": 800}, worth, better))
    assert [solution.scores[name] for name in "ABC"] == approx(expected)
    assert ("floating_ends" in codes(solution)) == (worth is None)


def test_equal_values_are_worth_a_half():
    assert weighpoint.solve(priced({"A": 7, "B": 7})).scores == {"A": 0.5, "B": 0.5}


def test_each_corner_is_mapped_and_a_ratio_is_at_most_one():
    ranking = weighpoint.solve(priced({"A": [300, 400, 500], "B": 800}, "ratio")).to_dict()["ranking"]
    assert ranking[0]["score"] == approx((1 + 4 * 1 + 0.8) / 6)
    assert ranking[0]["fuzzy"] == approx([0.8, 1, 1])


def test_a_ratio_on_a_value_of_zero_is_named():
    with pytest.raises(InputError, match="“Price” has 0 or less for “B”"):
        weighpoint.solve(priced({"A": 400, "B": 0}, "ratio"))


def test_a_value_past_an_end_that_was_taken_from_the_values_is_pointed_out():
    values = {"A": 400, "B": 800, "New": 300}
    assert "ends before the value of “New”" in weighpoint.solve(priced(values, [[400, 1], [800, 0]])).warnings[0]
    assert weighpoint.solve(priced(values, [[350, 1], [800, 0]])).warnings == []


def test_one_rating_counts_and_a_criterion_with_none_is_worth_a_half():
    project = {
        "scoring": "scale",
        "every_answer": True,
        "scale": [0, 10],
        "criteria": ["Taste", "Look"],
        "alternatives": ["A", "B", "C"],
        "experts": [{"name": "E", "ratings": {"Taste": {"A": 9}}}],
    }
    solution = weighpoint.solve(project)
    assert solution.scores == approx({"A": (0.9 + 0.5) / 2})
    assert solution.unrated == ["B", "C"]


def random_project(rng):
    """Fixed ends and no gaps. Returns the file's contents, and each criterion's worths by an independent sum."""
    names = [f"Option {number}" for number in range(rng.randint(3, 8))]
    low, high = rng.choice([(0, 10), (1, 5), (-3, 100)])

    def fuzzy(least, most):
        return sorted(rng.uniform(least, most) for _ in range(3))

    points = [[value, rng.random()] for value in sorted(rng.sample(range(100), rng.randint(2, 9)))]
    values = {name: fuzzy(-20, 120) for name in names}
    criteria = [{"name": "Size", "better": "higher", "values": values, "worth": points}, {"name": "Feel"}]
    experts = [
        {
            "name": f"E{number}",
            "weight": rng.randint(1, 4),
            "ratings": {"Feel": {name: fuzzy(low, high) for name in names}},
        }
        for number in range(rng.randint(1, 3))
    ]
    for criterion in criteria:
        criterion["weight"] = rng.randint(1, 9)
    worths = {"Size": {}, "Feel": {}}
    for name in names:
        worths["Size"][name] = oracles.graded([oracles.on_a_line(points, value) for value in values[name]])
        ratings = [oracles.graded(expert["ratings"]["Feel"][name]) for expert in experts]
        worths["Feel"][name] = (np.average(ratings, weights=[e["weight"] for e in experts]) - low) / (high - low)
    settings = {"scoring": "scale", "every_answer": True, "scale": [low, high], "references": rng.randint(2, 9)}
    return settings | {"criteria": criteria, "alternatives": names, "experts": experts}, worths


def without(project, name):
    smaller = deepcopy(project)
    smaller["alternatives"].remove(name)
    del smaller["criteria"][0]["values"][name]
    for expert in smaller["experts"]:
        del expert["ratings"]["Feel"][name]
    return smaller


@pytest.mark.parametrize("seed", range(40))
def test_with_fixed_ends_and_no_gaps_adding_or_removing_an_alternative_moves_no_other_score(seed):
    project, worths = random_project(random.Random(seed))
    total = sum(criterion["weight"] for criterion in project["criteria"])
    weights = {criterion["name"]: criterion["weight"] / total for criterion in project["criteria"]}
    scores = weighpoint.solve(project).scores
    assert scores == approx(oracles.weighted_scores(weights, worths), abs=1e-12)
    for name in project["alternatives"]:
        others = {other: score for other, score in scores.items() if other != name}
        assert weighpoint.solve(without(project, name)).scores == approx(others, abs=1e-12)


def test_floating_ends_move_the_others_until_they_are_fixed():
    project = read_document(priced({"A": 400, "B": 500, "C": 800})).project

    def score_of_b_without_c(whole):
        price = replace(whole.criteria[0], values={name: whole.criteria[0].values[name] for name in "AB"})
        return solve(replace(whole, criteria=(price,), alternatives=whole.alternatives[:2])).panel.scores[1]

    assert score_of_b_without_c(project) == 0
    assert score_of_b_without_c(with_fixed_ends(project)) == 0.75


def test_a_line_turns_over_with_its_criterion_unless_it_peaks():
    def line(*worths):
        return WorthLine(tuple(WorthPoint(float(place), worth) for place, worth in enumerate(worths)))

    assert worth_facing(line(1, 0.7, 0), CriterionKind.HIGHER) == line(0, 0.3, 1)
    assert worth_facing(line(1, 0.7, 0), CriterionKind.LOWER) == line(1, 0.7, 0)
    assert worth_facing(line(0, 1, 0.2), CriterionKind.LOWER) == line(0, 1, 0.2)


def test_comparisons_of_references_are_kept_but_do_not_count(warehouse):
    on_scale = replace(warehouse, scoring=Scoring.SCALE)
    expert = warehouse.experts[0]
    worths = {
        leaf: {name: (oracles.graded(rating) - 1) / 99 for name, rating in ratings.items()}
        for leaf, ratings in expert.ratings.items()
    }
    solution = weighpoint.solve(document_of(on_scale))
    assert solution.scores == approx(oracles.weighted_scores(solution.weights, worths))
    assert [check["about"] for check in solution.to_dict()["experts"][0]["checks"]] == ["Criteria"]
    back = weighpoint.solve(document_of(on_scale), scoring="references")
    assert back.scores["Vapi"] == approx(0.3369, abs=5e-5)


def test_the_chances_are_those_of_the_two_triangles():
    """A is drawn from (0, 0, 10) and B stays at 5, so A comes first with the chance (1 - 5/10)²."""
    ratings = {"Taste": {"A": [0, 0, 10], "B": 5}}
    project = {"scoring": "scale", "scale": [0, 10], "criteria": ["Taste"], "alternatives": ["A", "B"]}
    ranking = weighpoint.solve(project | {"experts": [{"name": "E", "ratings": ratings}]}, robustness=True).to_dict()
    assert {entry["name"]: entry["first"] for entry in ranking["ranking"]} == approx({"A": 0.25, "B": 0.75}, abs=0.015)


def test_a_drawn_value_is_read_off_its_line():
    project = priced({"A": [0, 10, 10], "B": 5}, [[0, 1], [10, 0]])
    ranking = weighpoint.solve(project, robustness=True).to_dict()["ranking"]
    assert {entry["name"]: entry["first"] for entry in ranking} == approx({"A": 0.25, "B": 0.75}, abs=0.015)


@pytest.mark.parametrize("seed", range(3))
def test_decisive_answers_on_a_compared_criterion_are_those_found_by_solving_again(seed):
    document = deepcopy(CASES[5]["project"])
    document["experts"][0]["weight"] = 0.5 + seed
    project = read_document(document).project
    result = solve(project)
    expected = set()
    for place, expert in enumerate(project.experts):
        answers = expert.comparisons["Staffing"]
        for pair in answers.questions:
            for step in {answers.pairs[pair] - 1, answers.pairs[pair] + 1} - {0, 10}:
                moved = replace(expert, comparisons={"Staffing": replace(answers, pairs={**answers.pairs, pair: step})})
                experts = (*project.experts[:place], moved, *project.experts[place + 1 :])
                if solve(replace(project, experts=experts)).panel.order[0] != result.panel.order[0]:
                    expected.add((place, pair, step))
    found = set()
    for answer, _ in Analysis(result).decisive:
        items = answer.check.answers.items
        if answer.check.about == "Staffing":
            found.add((answer.expert, (items[answer.more], items[answer.less]), answer.moved))
    assert found == expected


@pytest.mark.parametrize("seed", range(4))
def test_the_short_questionnaire_asks_about_those_that_an_independent_calculation_keeps(seed):
    rng, names = random.Random(seed), [f"Option {number:02}" for number in range(30)]
    weights = {"Price": 0.15, "Taste": 0.45, "Look": 0.3, "Smell": 0.1}
    worths = {leaf: {name: rng.random() for name in names} for leaf in weights}
    criteria = [{"name": leaf, "weight": weight} for leaf, weight in weights.items()]
    criteria[0] |= {"better": "higher", "values": worths["Price"], "worth": [[0, 0], [1, 1]]}
    expert = {"name": "E", "weighs": False, "ratings": {}}
    project = {"scoring": "scale", "short": True, "scale": [0, 1], "shortlist": 3, "criteria": criteria}
    project |= {"alternatives": names, "experts": [expert]}
    scores = {name: weights["Price"] * worths["Price"][name] for name in names}
    for done, leaf in enumerate(["Taste", "Look", "Smell"], 1):
        remaining = oracles.still_in_the_running(scores, list(weights.values())[done:], 3, 2)
        assert weighpoint.next_step(project, "E") == {"part": 2, "criterion": leaf, "items": sorted(remaining)}
        expert["ratings"][leaf] = {name: worths[leaf][name] for name in remaining}
        scores = {name: scores[name] + weights[leaf] * worths[leaf][name] for name in remaining}
    assert weighpoint.next_step(project, "E") is None
    assert len(scores) < 20
