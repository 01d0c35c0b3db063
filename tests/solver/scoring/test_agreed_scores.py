"""Ratings that the panel has agreed."""

import pytest
from pytest import approx

import weighpoint
from solver.analysis import Analysis
from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.project.subsets import with_one_expert
from solver.solve import solve
from tests.tenders import tender


def test_an_agreed_score_stands_alone_and_can_change_the_winner():
    solution = weighpoint.solve(tender(Quality={"agreed": {"A": 7}}))
    assert solution.scores == approx({"A": 0.6 + 0.28, "B": 0.8, "C": 0.7})
    assert solution.to_dict()["moderation"] == {"agreed": {"Quality": ["A"]}, "first_without": ["B"]}


def test_an_agreed_score_decides_the_pass_mark_either_way():
    solution = weighpoint.solve(tender(Quality={"pass_mark": 5, "agreed": {"A": 5, "B": 4.5}}))
    assert solution.out == {"B": ["Its agreed score on “Quality”, 4.5, is below the pass mark of 5."]}


def test_a_gap_takes_the_mean_of_the_agreed_scores():
    project = tender(Quality={"agreed": {"A": 2, "B": 6}}, experts=[])
    assert weighpoint.solve(project, robustness=True).scores["C"] == approx(0.3 + 0.4 * 0.4)


def test_the_simulation_draws_the_agreed_rating_and_not_the_experts():
    exact = Analysis(solve(read_document(tender(Quality={"agreed": {"A": 7}})).project))
    assert exact.has_nothing_to_vary
    ranged = Analysis(solve(read_document(tender(Quality={"agreed": {"A": [4, 7, 10]}})).project))
    # A passes B's 0.8 where its rating is above 5. The triangle has 1/18 of its area below that.
    assert ranged.simulation.first[0] == approx(17 / 18, abs=0.01)


def test_the_other_methods_rank_the_agreed_rating():
    analysis = Analysis(solve(read_document(tender(Quality={"agreed": {"A": 7}})).project))
    assert analysis.decision_matrix.x[:, 1].tolist() == [7, 8, 10]


def test_one_experts_results_show_their_own_scores():
    project = with_one_expert(read_document(tender(Quality={"agreed": {"A": 7}})).project, "One")
    assert solve(project).panel.scores[0] == approx(0.6 + 0.12)


def test_a_score_that_was_changed_afterwards_is_a_warning():
    project = tender(Quality={"agreed": {"A": 7}}, Two={"scores_when_agreed": {"Quality": {"A": 9}}})
    warning = "Two has changed their score of “A” on “Quality” since the panel agreed one."
    assert weighpoint.solve(project).warnings == [warning]


def test_by_references_they_are_kept_and_do_not_count():
    solution = weighpoint.solve(tender(Quality={"agreed": {"A": 10}}, scoring="references"))
    assert solution.scores == weighpoint.solve(tender(scoring="references")).scores
    assert "count only on a fixed scale" in solution.warnings[0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"Quality": {"agreed": {"A": 11}}}, "“Quality” → agreed → A: 11 is off the scale"),
        ({"Quality": {"agreed": {"Z": 1}}}, "agreed → Z: .*not one of the alternatives"),
        ({"Price": {"agreed": {"A": 1}}}, "only a criterion that experts rate"),
        ({"Quality": {"agreed_reasons": {"A": "So"}}}, "agreed_reasons → A"),
    ],
)
def test_bad_input_says_where_and_why(changes, message):
    with pytest.raises(InputError, match=message):
        weighpoint.solve(tender(**changes))
