"""Alternatives that are withdrawn, fail a requirement or miss a pass mark."""

import random
from dataclasses import replace

import pytest
from pytest import approx

import weighpoint
from solver.analysis import Analysis
from solver.errors import InputError
from solver.method.options import METHODS
from solver.project.value import Scoring
from solver.solve import solve
from tests.builders import flat_project, plausible_answers
from tests.tenders import tender


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"A": {"withdrawn": "Too busy"}}, "It was withdrawn. Too busy."),
        ({"A": {"withdrawn": True}}, "It was withdrawn. No reason was given."),
        ({"A": {"fails": {"insured": "Lapsed!"}}}, "It fails the requirement “Insured”. Lapsed!"),
        ({"A": {"fails": ["Insured"]}}, "It fails the requirement “Insured”."),
        ({"Quality": {"pass_mark": 4.5}}, "Its score on “Quality”, 4, is below the pass mark of 4.5."),
    ],
)
def test_the_ratio_goes_by_the_lowest_price_that_is_left(changes, reason):
    solution = weighpoint.solve(tender(**changes))
    assert solution.to_dict()["out"] == [{"name": "A", "reasons": [reason]}]
    assert solution.scores == approx({"B": 0.6 + 0.32, "C": 0.6 * 500 / 800 + 0.4})


def test_the_pass_mark_itself_passes_and_a_missing_cell_fails_nothing():
    assert weighpoint.solve(tender(Quality={"pass_mark": 4}, Price={"pass_mark": 800})).out == {}
    unrated = {"ratings": {"Quality": {"B": 8, "C": 10}}}
    assert weighpoint.solve(tender(Quality={"pass_mark": 7}, One=unrated, Two=unrated)).out == {}


def test_where_lower_is_better_the_pass_mark_is_a_ceiling():
    solution = weighpoint.solve(tender(Price={"pass_mark": 700}))
    assert solution.out == {"C": ["Its value on “Price”, 800, is above the pass mark of 700."]}


def test_a_mean_just_under_the_pass_mark_is_not_rounded_up_to_it():
    solution = weighpoint.solve(tender(Quality={"pass_mark": 4}, One={"weight": 1.0001}))
    assert "3.99995" in solution.out["A"][0]


def test_one_that_is_out_is_not_asked_about_and_not_waited_for():
    gap = {"ratings": {"Quality": {"B": 8, "C": 10}}}
    assert weighpoint.next_step(tender(Two=gap), "Two")["items"] == ["A"]
    project = tender(Two=gap, A={"withdrawn": "Gone"}, Price={"values": {"B": 500, "C": 800}}, every_answer=False)
    assert weighpoint.next_step(project, "Two") is None
    output = weighpoint.solve(project).to_dict()
    assert (output["provisional"], output["unrated"], len(output["experts"])) == (False, [], 2)


def test_a_pass_mark_stops_the_asking_only_once_everyone_has_given_that_rating():
    project = tender(Quality={"pass_mark": 5}, Two={"ratings": {}})
    project["criteria"].append({"name": "Service", "weight": 10})
    assert weighpoint.next_step(project, "One")["items"] == ["A", "B", "C"]
    project["experts"][1]["ratings"] = {"Quality": {"A": 5}}
    assert weighpoint.next_step(project, "One") == {"part": 2, "criterion": "Service", "items": ["B", "C"]}


@pytest.mark.parametrize("compared", [False, True])
def test_a_new_comparison_leaves_out_one_that_is_out(compared):
    project = tender(scoring="references", C={"withdrawn": "Gone"}, Quality={"compared": compared})
    del project["criteria"][0]
    assert weighpoint.next_step(project, "One") == {"part": 3, "criterion": "Quality", "items": ["A", "B"]}


def test_one_that_is_out_is_never_chosen():
    assert weighpoint.solve(tender(B={"withdrawn": "Gone"}, choice={"count": 2})).chosen == ["A", "C"]
    with pytest.raises(InputError, match="“B” is included, but it is out of the running"):
        weighpoint.solve(tender(B={"withdrawn": "Gone"}, choice={"include": ["B"]}))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"A": {"fails": {"Solvent": "No"}}}, "alternatives → “A” → fails → Solvent: .*not one of the requirements"),
        ({"A": {"withdrawn": "x" * 5001}}, "“A” → withdrawn: this reason has 5,001 characters; the limit is 5,000"),
        ({"Quality": {"pass_mark": 11}}, "The pass mark of “Quality”: 11 is off the scale"),
        ({"Quality": {"pass_mark": "high"}}, "“Quality” → pass_mark: "),
        ({"Quality": {"pass_mark": 3, "compared": True}}, "“Quality” cannot have a pass mark"),
        ({"Quality": {"pass_mark": 3}, "Price": {"parent": "Quality"}}, "both a pass mark and sub-criteria"),
        ({"requirements": ["Insured", "insured"]}, "repeated among the requirements"),
        ({"requirements": list(map(str, range(101)))}, "101 requirements; the limit is 100"),
    ],
)
def test_bad_input_says_where_and_why(changes, message):
    with pytest.raises(InputError, match=message):
        weighpoint.solve(tender(**changes))


def random_project(rng, scoring):
    """Has floating ends, a direct comparison, and gaps that are filled by the mean."""
    project = flat_project(rng.randint(3, 7), 4, rng.randint(1, 3), rng.random())
    names, (first, second, third, fourth) = project.alternative_names, project.criteria
    values = {name: (float(rng.randint(100, 900)),) * 3 for name in names[1:]}
    criteria = (replace(first, better="lower", values=values), replace(second, compared=True), third, fourth)
    experts = []
    for expert in project.experts:
        ratings = {leaf.name: dict(list(expert.ratings[leaf.name].items())[:-1]) for leaf in (third, fourth)}
        comparisons = {second.name: replace(plausible_answers(rng, rng.sample(names, len(names))), items=names)}
        shown = {name: expert.ratings[third.name][name][1] for name in expert.comparisons[third.name].items}
        comparisons[third.name] = replace(expert.comparisons[third.name], figures=shown)
        experts.append(replace(expert, ratings=ratings, comparisons=comparisons))
    return replace(project, criteria=criteria, experts=tuple(experts), every_answer=True, scoring=scoring)


def without(project, name):
    entries = [replace(entry, withdrawn="Gone") if entry.name == name else entry for entry in project.alternatives]
    return replace(project, alternatives=tuple(entries))


def scores_of(project, memo):
    result = solve(project, memo)
    return dict(zip(result.project.alternative_names, result.panel.scores, strict=True))


@pytest.mark.parametrize("scoring", list(Scoring))
@pytest.mark.parametrize("seed", range(10))
def test_a_withdrawal_moves_no_other_score(scoring, seed):
    project, memo = random_project(random.Random(seed), scoring), {}
    before = scores_of(project, memo)
    for name in project.alternative_names:
        others = {other: score for other, score in before.items() if other != name}
        assert scores_of(without(project, name), memo) == approx(others, abs=1e-12)


@pytest.mark.parametrize("seed", range(10))
def test_by_the_ratio_rule_only_the_withdrawal_of_the_lowest_price_moves_scores(seed):
    project, memo = random_project(random.Random(seed), Scoring.SCALE), {}
    prices = dict(zip(project.alternative_names, random.Random(seed).sample(range(100, 900), 7), strict=False))
    price = replace(project.criteria[0], worth="ratio", values={name: (value,) * 3 for name, value in prices.items()})
    project = replace(project, criteria=(price, *project.criteria[1:]))
    before, weight = scores_of(project, memo), solve(project, memo).panel.leaf_weights[0]
    for name in prices:
        left = {other: value for other, value in prices.items() if other != name}
        rise = min(left.values()) - min(prices.values())
        expected = {other: before[other] + weight * rise / value for other, value in left.items()}
        assert scores_of(without(project, name), memo) == approx(expected, abs=1e-12)


@pytest.mark.parametrize("scoring", list(Scoring))
def test_how_sure_is_about_those_that_are_left(scoring):
    project, memo = random_project(random.Random(5), scoring), {}
    before = Analysis(solve(project, memo), memo)
    winner = before.result.panel.order[0]
    name = project.alternative_names[winner]
    after = Analysis(solve(without(project, name), memo), memo)
    left = [place for place in range(len(project.alternatives)) if place != winner]
    assert after.simulation.scores == approx(before.simulation.scores[:, left])
    assert after.simulation.first.sum() == approx(1)
    changes = [change for _, change in after.decisive] + after.without_each
    assert changes and name not in [change.winner for change in changes]
    for method in METHODS:
        assert after.figures_by(method).panel.project.alternative_names == after.result.project.alternative_names
    assert name not in after.result.project.alternative_names
