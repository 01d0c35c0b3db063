"""Leaving out what is inconsistent, by the comparison or by the expert, and undoing it."""

import json
from dataclasses import replace

import pytest
from pytest import approx

import weighpoint
from elicitation.questionnaire.implied_weights import own_result
from solver.files.reading import read_file
from tests import oracles
from tests.elicitation.changes.test_forecasts import confirmed
from tests.elicitation.helpers import figures_url, item, scores_of, text, url, value, weights_of

BUTTON = "Leave out all who are inconsistent"
ASKING = {"action": "leave-out-inconsistent", "ask": "1"}


@pytest.fixture
def study(stored, warehouse):
    """The paper's expert, and one whose Part I alone is inconsistent."""
    sound = warehouse.experts[0]
    weighing = sound.importance[None]
    faulty = replace(weighing, pairs={**weighing.pairs, ("Transport", "Setup cost"): 9})
    away = replace(sound, name="Away", included=False, importance={None: faulty})
    return stored(replace(warehouse, experts=(sound, replace(sound, name="Hasty", importance={None: faulty}), away)))


def test_it_is_offered_only_while_someone_who_counts_is_inconsistent(owner, study, answered):
    assert BUTTON not in text(owner.get(url("project", answered)))
    assert BUTTON in text(owner.get(url("project", study)))
    owner.post(url("panel", study), ASKING | {"confirmed": "comparisons"})
    assert BUTTON not in text(owner.get(url("project", study)))


@pytest.mark.parametrize(("way", "number", "experts"), [("comparisons", 0, 2), ("experts", 1, 1)])
def test_it_is_previewed_and_can_be_undone(owner, study, warehouse, way, number, experts):
    before = value(study)
    asked = confirmed(owner, study, url("panel", study), ASKING, way, number)
    assert "1 inconsistent comparison, or else all the answers of 1 of 2 experts: Hasty" in text(asked)
    assert weights_of(study) == approx(oracles.crisp_weights(warehouse.experts[0].importance[None]), abs=1e-4)
    assert f"({experts} of 3 experts)" in text(owner.get(url("results", study)))
    assert "Undo" in text(owner.get(url("project", study)))
    for _ in range(2):
        page = owner.post(url("panel", study), {"action": "undo-leaving-out"}, follow=True)
    assert value(study) == before and "Undo" not in text(page)


def test_ratings_go_on_counting_on_a_straight_line_where_their_comparison_is_left_out(owner, answered, warehouse):
    expert, before = warehouse.experts[0], scores_of(answered)
    address, key = url("expert-comparison", answered, answered.experts.get().pk), f"3:{item(answered, 'Transport')}"
    confirmed(owner, answered, address, {"leave-out": key})
    scorings = {}
    for leaf, ratings in expert.ratings.items():
        likely = {name: rating[1] for name, rating in ratings.items()}
        scorings[leaf] = [(likely, None if leaf == "Transport" else expert.comparisons[leaf])]
    assert scores_of(answered) == approx(oracles.panel_with_gaps([expert.importance[None]], scorings, 5)[1], abs=1e-4)
    assert "Transport: this comparison is left out by the analyst" in text(owner.get(figures_url(answered)))
    owner.post(address, {"include": key})
    assert scores_of(answered) == before


def test_both_files_say_what_is_left_out(owner, stored, study):
    owner.post(url("panel", study), ASKING | {"confirmed": "comparisons"})
    document = json.loads(owner.get(url("files", study), {"format": "json"}).content)
    assert (document["format"], document["experts"][1]["left_out"]) == (3, [{"part": 1}])
    assert weighpoint.solve(document).weights == approx(weights_of(study))
    from_workbook = read_file(owner.get(url("files", study), {"format": "xlsx"}).content, "project.xlsx").project
    assert value(stored(from_workbook)).experts[1].left_out == value(study).experts[1].left_out


def test_the_expert_is_not_shown_it_or_asked_again(owner, study):
    owner.post(url("panel", study), ASKING | {"confirmed": "comparisons"})
    page = text(owner.get(f"/q/{study.experts.get(name='Hasty').token}/review/"))
    assert "Everything is answered" in page and "Left out" not in page
    assert own_result(replace(value(study), experts=value(study).experts[1:2]))["weights"]
