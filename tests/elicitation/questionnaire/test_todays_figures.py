"""An expert answers on today's figures, and an answer is tied to the figures that were shown with its question."""

from dataclasses import replace

import pytest
from pytest import approx

from solver.project.value import Alternative, Criterion, Expert, Project
from tests.elicitation.changes.test_changing_a_project import settings_form
from tests.elicitation.changes.test_last_complete import open_round_two
from tests.elicitation.helpers import Answering, form_fields, scores_of, text, url

TYPED = {"Slip": 8, "Low": 15, "Middle": 50, "High": 70}
STUDY = Project(
    every_answer=True,
    references=2,
    criteria=(Criterion("Light"),),
    alternatives=tuple(map(Alternative, TYPED)),
    experts=(Expert("Expert", ratings={"Light": {name: (score,) * 3 for name, score in TYPED.items()}}),),
)
# Nine to one is .9 and .1, and the others lie on the straight line from 15 to 80.
ON_THE_CORRECTED_LINE = {"Slip": 0.9, "Low": 0.1, "Middle": 0.1 + 0.8 * 35 / 65, "High": 0.1 + 0.8 * 55 / 65}


@pytest.fixture
def expert(stored):
    return Answering(stored(STUDY))


def answer(expert, more, less, step, basis=None):
    page = expert.page("references", "Light")
    return expert.save(page, f"pair-{expert.ids[more]}-{expert.ids[less]}", [step], basis=basis or expert.basis(page))


def correct_the_slip(expert):
    expert.rate("Light", "Slip", "", 80, "")


@pytest.mark.parametrize("in_round_two", [False, True])
def test_a_corrected_score_is_asked_afresh_and_the_new_answers_replace_the_line(owner, expert, in_round_two):
    answer(expert, "High", "Slip", 9)
    if in_round_two:
        open_round_two(owner, expert.row)
    correct_the_slip(expert)
    page = text(expert.client.get(expert.page("references", "Light")))
    assert "Slip: 8 when these questions began (now 80)" in page and "Slip (80) over Low (15)" in page
    assert "Figures have changed" in text(expert.client.get(f"{expert.home}review/"))
    answer(expert, "Slip", "Low", 9)
    assert scores_of(expert.row) == approx(ON_THE_CORRECTED_LINE)


def test_going_on_from_the_fresh_page_keeps_the_old_line(owner, expert):
    answer(expert, "High", "Slip", 9)
    open_round_two(owner, expert.row)
    correct_the_slip(expert)
    before, page = scores_of(expert.row), expert.page("references", "Light")
    assert expert.client.post(page, form_fields(expert.client.get(page))).status_code == 302
    assert scores_of(expert.row) == before and not expert.answers.comparisons["Light"].last_complete


def test_a_comparison_that_is_only_begun_starts_afresh_on_the_corrected_score(stored):
    expert = Answering(stored(replace(STUDY, references=4)))
    answer(expert, "High", "Slip", 9)
    answer(expert, "High", "Middle", 2)
    correct_the_slip(expert)
    expert.finish(expert.page("references", "Light"), step=3)
    given = expert.answers.comparisons["Light"]
    assert (given.best, given.worst, given.figures, set(given.pairs.values())) == ("Slip", "Low", {}, {3})
    scores = scores_of(expert.row)
    assert (max(scores, key=scores.get), min(scores, key=scores.get)) == ("Slip", "Low")


def test_an_answer_from_a_page_with_the_old_figures_stays_with_them(expert):
    shown = expert.basis(expert.page("references", "Light"))
    correct_the_slip(expert)
    reply = answer(expert, "High", "Slip", 9, shown)
    assert (reply["Weighpoint-Saved"], reply["Weighpoint-Moved"]) == ("yes", "yes")
    assert expert.answers.comparisons["Light"].figures == {"Slip": 8, "High": 70}
    assert scores_of(expert.row)["Low"] == approx(0.1 + 0.8 * 7 / 62)


def test_such_an_answer_never_undoes_those_on_todays_figures(expert):
    shown = expert.basis(expert.page("references", "Light"))
    correct_the_slip(expert)
    answer(expert, "Slip", "Low", 9)
    assert answer(expert, "High", "Slip", 9, shown)["Weighpoint-Saved"] == "outdated"
    assert scores_of(expert.row) == approx(ON_THE_CORRECTED_LINE)


def test_the_figures_of_an_open_page_follow_a_conversion_of_the_scale(owner, expert):
    correct_the_slip(expert)
    shown = expert.basis(expert.page("references", "Light"))
    owner.post(url("settings", expert.row), settings_form(owner, expert.row, scale_high=10, confirmed="convert"))
    answer(expert, "Slip", "Low", 9, shown)
    assert scores_of(expert.row) == approx(ON_THE_CORRECTED_LINE)


def test_a_page_that_was_left_open_through_an_upgrade_answers_the_comparison_that_it_showed(expert):
    answer(expert, "High", "Slip", 2)
    correct_the_slip(expert)
    answer(expert, "High", "Slip", 9, f"{expert.ids['High']}|{expert.ids['Slip']}/0123456789ab")
    given = expert.answers.comparisons["Light"]
    assert (given.pairs, given.figures) == ({("High", "Slip"): 9}, {"Slip": 8, "High": 70})
