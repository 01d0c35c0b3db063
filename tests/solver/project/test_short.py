"""The short questionnaire, and `next_step`."""

import io
import random
from dataclasses import replace

import numpy as np
import pytest
from openpyxl import load_workbook
from pytest import approx

import weighpoint
from solver.files.formats.project_json import document_of
from solver.method.shortlist_chances import chances
from solver.project.steps import Progress
from solver.project.subsets import unanswered
from solver.project.value import Alternative, Answers, Expert
from solver.solve import solve
from tests import oracles
from tests.simulated import answered_by, entries, interview, study, with_answers_of


def short_study(*size, **more):
    project, minds = study(*size, **more)
    return replace(project, short=True), minds


def next_step(project):
    return weighpoint.next_step(document_of(project), project.experts[0].name)


def with_expert(project, **changes):
    return replace(project, experts=(replace(project.experts[0], **changes),))


@pytest.mark.parametrize("seed", range(4))
def test_each_page_asks_about_those_that_an_independent_calculation_keeps(seed):
    blank, minds = short_study(30, 5, seed=seed)
    expert = answered_by(blank, minds).experts[0]
    weights = oracles.crisp_weights(expert.importance[None])
    order = sorted(weights, key=lambda name: -round(weights[name], 6))
    assert list(expert.ratings) == order
    scores = dict.fromkeys(blank.alternative_names, 0)
    for done, leaf in enumerate(order):
        if done:
            remaining = oracles.still_in_the_running(scores, [weights[name] for name in order[done:]], 5, 5)
            scores = {name: scores[name] for name in remaining}
        assert set(expert.ratings[leaf]) == set(scores)
        likely = {name: rating[1] for name, rating in expert.ratings[leaf].items()}
        for name, priority in oracles.own_priorities(likely, expert.comparisons[leaf], 5).items():
            scores[name] += weights[leaf] * priority
    assert 7 <= len(scores) < 30


@pytest.mark.parametrize("seed", range(30))
def test_chances_sum_to_the_shortlist_however_tight_or_level_the_scores(seed):
    rng = np.random.default_rng(seed)
    means = rng.normal(size=rng.integers(4, 300)).round(rng.integers(0, 4))
    places = int(rng.integers(1, len(means) - 2))
    assert chances(means, 10.0 ** rng.integers(-4, 3), places).sum() == approx(places, abs=1e-6)


def test_the_warehouse_case_takes_at_most_115_entries_and_keeps_its_shortlist(warehouse):
    project = with_answers_of(replace(unanswered(warehouse), short=True), warehouse)
    result = solve(project)
    assert entries(project) <= 115
    shortlist = [result.project.alternative_names[index] for index in result.shortlist]
    assert shortlist == oracles.PUBLISHED["warehouse"]["ranking"][:5]


def test_the_full_questionnaire_asks_all_ratings_and_then_all_comparisons():
    blank, minds = study(6, 2)
    steps = [next_step(answered_by(blank, minds, pages)) for pages in range(6)]
    assert steps[0] == {"part": 1, "criterion": None, "items": ["Criterion 1", "Criterion 2"]}
    assert steps[1] == {"part": 2, "criterion": "Criterion 1", "items": list(blank.alternative_names)}
    assert [(step["part"], len(step["items"])) for step in steps[2:5]] == [(2, 6), (3, 5), (3, 5)]
    assert steps[5] is None


def test_the_short_one_alternates_and_names_only_what_is_still_to_rate():
    blank, minds = short_study(30, 3)
    assert [next_step(answered_by(blank, minds, pages))["part"] for pages in range(7)] == [1, 2, 3, 2, 3, 2, 3]
    begun = answered_by(blank, minds, 1)
    leaf = next_step(begun)["criterion"]
    begun = with_expert(begun, ratings={leaf: {"Option 1": (5, 5, 5)}}, cannot_judge={leaf: ("Option 2",)})
    assert next_step(begun)["items"] == list(blank.alternative_names[2:])


def test_an_unknown_expert_is_named(warehouse):
    with pytest.raises(weighpoint.InputError, match="“Nobody” is not one of the experts"):
        weighpoint.next_step(document_of(warehouse), "Nobody")


def test_complete_answers_all_count_whatever_the_rule_would_have_dropped(warehouse):
    result = solve(replace(warehouse, short=True))
    assert result.panel.scores == approx(solve(warehouse).panel.scores, abs=1e-12) and not result.is_rough


def test_a_changed_answer_a_newcomer_and_a_wish_each_bring_one_back():
    blank, minds = short_study(30, 4)
    project = answered_by(blank, minds)
    expert = project.experts[0]
    first, *_, last = expert.ratings
    gone = min(set(expert.ratings[first]) - set(expert.comparisons[first].items), key=expert.ratings[first].get)
    assert gone not in expert.ratings[last] and next_step(project) is None
    raised = {**expert.ratings, first: {**expert.ratings[first], gone: max(expert.ratings[first].values())}}
    assert gone in next_step(with_expert(project, ratings=raised))["items"]
    assert next_step(with_expert(project, brought_back=(gone,)))["items"] == [gone]
    later = replace(project, alternatives=(*project.alternatives, Alternative("Late")))
    assert next_step(later) == {"part": 2, "criterion": first, "items": ["Late"]}
    assert solve(later).panel.scores == approx(solve(project).panel.scores)


def test_the_order_of_the_list_does_not_matter():
    blank, minds = short_study(25, 4, seed=3)
    shuffled = replace(blank, alternatives=tuple(random.Random(1).sample(blank.alternatives, 25)))
    assert answered_by(shuffled, minds).experts == answered_by(blank, minds).experts


def test_measured_criteria_come_first_and_one_without_values_holds_nobody_up():
    blank, (mind,) = short_study(30, 3)
    mind = replace(mind, importance={"Criterion 1": 8, "Criterion 2": 4, "Criterion 3": 1})
    values = {name: (value,) * 3 for name, value in mind.likely["Criterion 3"].items()}
    for given, first in ((values, "Criterion 3"), ({}, "Criterion 1")):
        project = replace(
            blank, criteria=(*blank.criteria[:2], replace(blank.criteria[2], better="higher", values=given))
        )
        assert next_step(answered_by(project, [mind], 1))["criterion"] == first


def test_a_specialist_in_light_criteria_sets_nobody_aside():
    blank, (mind,) = short_study(30, 3)
    criteria = tuple(replace(entry, weight=weight) for entry, weight in zip(blank.criteria, (20, 1, 1), strict=True))
    specialist = Expert(mind.name, weighs=False, judges=("Criterion 2", "Criterion 3"))
    expert = interview(replace(blank, criteria=criteria), specialist, mind)
    assert [len(ratings) for ratings in expert.ratings.values()] == [30, 30]


def test_a_compared_criterion_asks_only_about_those_that_remain():
    blank, (mind,) = short_study(9, 2)
    project = replace(blank, shortlist=1, criteria=(blank.criteria[0], replace(blank.criteria[1], compared=True)))
    weighing = Answers(tuple(project.criterion), "Criterion 1", "Criterion 2", {("Criterion 1", "Criterion 2"): 9})
    project = answered_by(with_expert(project, importance={None: weighing}), [mind], 2)
    priorities = oracles.own_priorities(mind.likely["Criterion 1"], project.experts[0].comparisons["Criterion 1"], 5)
    remaining = oracles.still_in_the_running({name: 0.9 * value for name, value in priorities.items()}, [0.1], 1, 5)
    assert set(next_step(project)["items"]) == remaining and len(remaining) < 9
    assert not solve(answered_by(project, [mind])).is_provisional


@pytest.mark.parametrize("seed", range(3))
def test_progress_only_rises_while_no_answer_is_changed(seed):
    blank, minds = short_study(40, 4, seed=seed)
    percents = [Progress(blank, answered_by(blank, minds, pages).experts[0]).percent for pages in range(10)]
    assert percents == sorted(percents) and percents[-1] == 100


def test_every_output_says_that_the_order_below_the_shortlist_is_rough(tmp_path):
    document = document_of(answered_by(*short_study(30, 4)))
    del document["every_answer"]  # “short” implies it
    found = weighpoint.solve(document)
    assert [entry["code"] for entry in found.to_dict()["assumptions"]] == ["rough_order"]
    assert (found.to_dict()["provisional"], found.to_dict()["assumed"]) == (False, 0)
    found.to_excel(tmp_path / "short.xlsx")
    book = load_workbook(io.BytesIO((tmp_path / "short.xlsx").read_bytes()))
    for text in (repr(found), *(str(list(book[title].values)) for title in ("Summary", "Ranking"))):
        assert "is rough" in text
