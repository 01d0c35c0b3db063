"""An offline workbook that comes back after the project or its expert's answers have moved on."""

import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from pytest import approx

from elicitation.store.saving import now_stamp
from solver.project.questions import OwnQuestion
from solver.project.value import Alternative, Answers, Criterion, Expert, Project
from tests import oracles
from tests.builders import saved
from tests.elicitation.changes.test_changing_a_project import bring_back, workbook_of
from tests.elicitation.changes.test_last_complete import remove, rescaled
from tests.elicitation.helpers import Answering, scores_of, url, value, weights_of
from tests.elicitation.questionnaire.test_todays_figures import ON_THE_CORRECTED_LINE, STUDY, answer, correct_the_slip
from tests.solver.files.formats.test_offline import beside, fill_comparisons

PAIRS = {("Light", "Rent"): 4, ("Light", "Feel"): 2, ("Feel", "Rent"): 2}
WEIGHING = Answers(("Light", "Feel", "Rent"), "Light", "Rent", PAIRS)
RENTS = {"North": (900,) * 3, "South": (1200,) * 3, "East": (1500,) * 3}
OFFICES = Project(
    every_answer=True,
    criteria=(Criterion("Light"), Criterion("Feel", compared=True), Criterion("Rent", better="lower", values=RENTS)),
    alternatives=tuple(map(Alternative, RENTS)),
    questions=(OwnQuestion("Role"),),
    experts=(
        Expert(
            "Expert",
            importance={None: WEIGHING},
            ratings={"Light": {"North": (71, 71, 71), "South": (30, 50, 70), "East": (15, 20, 25)}},
            spreads={"Light": 5},
            profile={"Role": "Buyer"},
        ),
    ),
)
NORTH, SOUTH, EAST = 3, 4, 5  # their rows in Part II


@pytest.fixture
def expert(stored):
    return Answering(stored(OFFICES))


@pytest.fixture
def book(owner, expert):
    return workbook_of(owner, expert.row)


def test_untouched_cells_leave_newer_answers_alone(owner, expert, book, through_libreoffice):
    expert.rate("Light", "North", "", 60, "")
    expert.rate("Light", "South", None, 40, None)
    expert.pair(None, "Light", "Feel", 3)
    expert.save(f"{expert.home}about/", f"about-{expert.row.questions[0]['key']}", ["Seller"])
    expert.client.post(expert.page("ratings", "Light"), {"unjudged": expert.ids["East"]})
    newer = expert.answers
    bring_back(owner, expert.row, load_workbook(io.BytesIO(through_libreoffice(saved(book)))))
    assert expert.answers == newer
    book["Part II"][f"D{SOUTH}"] = 90
    fill_comparisons(book["Part I"], {None: replace(WEIGHING, pairs=PAIRS | {("Feel", "Rent"): 3})})
    bring_back(owner, expert.row, book)
    assert expert.answers.ratings["Light"] == {**newer.ratings["Light"], "South": (30, 40, 90)}
    assert expert.answers.importance[None].pairs == {("Light", "Rent"): 4, ("Light", "Feel"): 3, ("Feel", "Rent"): 3}


def test_an_upload_does_not_make_an_answer_that_waits_in_a_browser_late(owner, expert, book):
    while_offline = now_stamp()
    fill_comparisons(book["Part I"], {None: replace(WEIGHING, pairs=PAIRS | {("Feel", "Rent"): 3})})
    bring_back(owner, expert.row, book)
    assert expert.pair(None, "Light", "Feel", 3, at=while_offline)["Weighpoint-Saved"] == "yes"


def test_likely_alone_can_be_changed_where_the_ends_only_followed_it(owner, expert, book):
    assert [cell.value for cell in book["Part II"][NORTH][1:]] == [None, 71, None]
    book["Part II"][f"C{NORTH}"], book["Part II"][f"C{EAST}"] = 80, 40
    bring_back(owner, expert.row, book)
    assert expert.answers.ratings["Light"] == {"North": (80, 80, 80), "South": (30, 50, 70), "East": (35, 40, 45)}


def test_so_it_can_in_a_workbook_of_an_earlier_format(owner, expert, book):
    keys = book["Weighpoint keys"]
    for row in keys.iter_rows():
        if row[0].value == "rating":
            row[0].value = row[1].value = row[2].value = None
        elif row[0].value == "format":
            row[1].value = 1
    for column, number in zip("BCD", (71, 80, 71), strict=True):
        book["Part II"][f"{column}{NORTH}"] = number
    assert "made by an earlier version" in bring_back(owner, expert.row, book)
    assert expert.answers.ratings["Light"]["North"] == (80, 80, 80)


def skip_cells(book):
    return [row[2] for row in book["Part III"].iter_rows() if row[0].value == "skip"]


def test_cannot_judge_at_all_is_taken_back_by_removing_the_cross(owner, expert, book):
    for cell in (*skip_cells(book), *(book["Part II"][f"C{row}"] for row in (NORTH, SOUTH, EAST))):
        cell.value = "x"
    for row in (NORTH, SOUTH, EAST):
        book["Part II"][f"B{row}"] = book["Part II"][f"D{row}"] = None
    bring_back(owner, expert.row, book)
    assert expert.answers.cannot_judge == dict.fromkeys(("Light", "Feel", "Rent"), "all")
    again = workbook_of(owner, expert.row)
    bring_back(owner, expert.row, again)
    assert expert.answers.cannot_judge == dict.fromkeys(("Light", "Feel", "Rent"), "all")
    for cell in (*skip_cells(again), again["Part II"][f"C{NORTH}"]):
        assert cell.value == "x"
        cell.value = None
    bring_back(owner, expert.row, again)
    assert expert.answers.cannot_judge == {"Light": ("South", "East")}


def test_it_is_also_taken_back_by_answering_in_the_same_workbook(owner, expert, book):
    rent = skip_cells(book)[-1]
    rent.value = "x"
    bring_back(owner, expert.row, book)
    rent.value = None
    [row for row in book["Part III"].iter_rows() if row[1].value == "East"][-1][2].value = 5
    bring_back(owner, expert.row, book)
    assert (expert.answers.cannot_judge, expert.answers.comparisons["Rent"].pairs) == ({}, {("North", "East"): 5})


def test_one_alternative_of_a_compared_criterion_can_be_judged_after_all(owner, expert):
    expert.client.post(expert.page("references", "Feel"), {"unjudged": expert.ids["East"]})
    book = workbook_of(owner, expert.row)
    (cross,) = [row[2] for row in book["Part III"].iter_rows() if row[2].value == "x"]
    cross.value = None
    bring_back(owner, expert.row, book)
    assert expert.answers.cannot_judge == {}


def test_a_comparison_counts_as_it_was_given_although_the_criteria_have_changed(owner, stored):
    row = stored(replace(OFFICES, experts=(Expert("Expert"),)))
    book = workbook_of(owner, row)
    fill_comparisons(book["Part I"], {None: WEIGHING})
    remove(owner, row, "Rent")
    owner.post(url("criteria", row), {"lines": "Noise", "confirmed": ""})
    bring_back(owner, row, book)
    given = {name: weight for name, weight in oracles.crisp_weights(WEIGHING).items() if name != "Rent"}
    assert weights_of(row) == approx(rescaled(given, 2 / 3) | {"Noise": 1 / 3}, abs=1e-4)


def test_a_reference_that_has_gone_since_stays_on_the_line(owner, stored):
    row = stored(STUDY)
    book = workbook_of(owner, row)
    beside(book["Part III"], "Slip").value = 9
    remove(owner, row, "Slip")
    bring_back(owner, row, book)
    assert scores_of(row)["Low"] == approx(0.1 + 0.8 * 7 / 62)


def test_a_new_workbook_asks_on_todays_figures_and_keeps_the_old_line_until_it_is_answered(owner, stored):
    expert = Answering(row := stored(STUDY))
    answer(expert, "High", "Slip", 9)
    correct_the_slip(expert)
    before, book = value(row), workbook_of(owner, row)
    bring_back(owner, row, book)
    assert value(row) == before
    beside(book["Part III"], "Low").value = 9
    bring_back(owner, row, book)
    assert scores_of(row) == approx(ON_THE_CORRECTED_LINE)
