"""What format 2 added, through storage, the questionnaire and the results pages."""

import random
from dataclasses import replace

import pytest
from pytest import approx

from elicitation.results.pages import PAGES
from solver.files.formats.document import read_document
from solver.project.steps import Progress
from solver.solve import solve
from tests.builders import odd_later_project
from tests.elicitation.helpers import Answering, figures_url, item, text, url, value
from tests.solver.scoring.test_gaps import each_study, rent_study, study_about

pytestmark = pytest.mark.database


@pytest.fixture
def opened(stored):
    return lambda document: stored(read_document(document).project)


def scores(row):
    result = solve(value(row))
    return dict(zip(result.project.alternative_names, result.panel.scores, strict=True))


def set_value(owner, row, criterion, alternative, likely):
    analyst = Answering(row)
    analyst.client = owner
    analyst.save(url("item-values", row, item(row, criterion)), f"rate-{item(row, alternative)}", ["", likely, ""])


@pytest.mark.slow
@each_study
def test_each_study_is_stored_whole_and_every_page_shows_it(study, owner, opened):
    row = opened(study["project"])
    assert scores(row) == approx(study["expected"]["scores"], abs=1e-7)
    is_assumed = solve(value(row)).is_assumed
    for slug in PAGES.keys() - {"methods"}:
        response = owner.get(url("results", row) + f"{slug}/".lstrip("/"), follow=True)
        has_no_check = slug == "comparison" and "no comparison" in study["about"]
        assert response.status_code == (404 if has_no_check else 200)
        assert has_no_check or ("what was assumed" in text(response).lower()) == is_assumed
    for path in ("workbook.xlsx", "charts/weights.svg", "charts/panel.svg"):
        assert owner.get(url("results", row) + path).status_code == 200
    for expert in row.experts.all():
        assert owner.get(f"/q/{expert.token}/", follow=True).status_code == 200
        assert owner.get(url("expert-workbook", row, expert.pk)).status_code == 200


@pytest.mark.parametrize("seed", range(12))
def test_format_2_survives_storage(stored, seed):
    def answered(project):
        return [
            (
                (e.weighs, e.judges, e.cannot_judge, e.profile, e.consented, e.entered_by),
                {key: a.second for key, a in e.importance.items()},
                [(a.pairs, a.figures, a.asked_as, a.second) for a in e.comparisons.values() if a.pairs],
            )
            for e in project.experts
        ]

    project = odd_later_project(random.Random(seed))
    loaded = value(stored(project))
    assert replace(loaded, experts=()) == replace(project, experts=())
    assert answered(loaded) == answered(project)


def test_a_corrected_value_takes_effect_at_once_and_can_be_asked_again(owner, opened):
    row = opened(rent_study({"A": 1000, "B": 2000, "C": 1500}))
    set_value(owner, row, "Rent", "A", 9000)
    assert scores(row) == approx({"A": 0, "B": 0.1, "C": 0.5})
    assert "“A” (9000) is extrapolated" in text(owner.get(figures_url(row)))
    expert = Answering(row)
    assert "1000 when these questions began (now 9000)" in text(owner.get(expert.page("references", "Rent")))
    owner.post(url("references", row, expert.expert.pk, item(row, "Rent")), {"automatic": ""})
    expert.pair("Rent", "C", "A", 9)
    assert scores(row) == approx({"A": 0.1, "B": 0.9 - 0.8 / 15, "C": 0.9})


def test_answers_given_in_the_browser_keep_the_figures_that_were_shown(owner, opened):
    row = opened(rent_study({"A": 1000, "B": 2000}) | {"experts": [{"name": "E"}]})
    Answering(row).pair("Rent", "A", "B", 9)
    set_value(owner, row, "Rent", "A", 1500)
    assert scores(row) == approx({"A": 0.5, "B": 0.1})


def test_a_comparison_is_kept_and_asked_again_when_its_criterion_turns(owner, opened):
    row = opened(rent_study({"A": 1000, "B": 2000}))

    def turn(better):
        owner.post(url("item", row, item(row, "Rent")), {"name": "Rent", "better": better, "confirmed": ""})
        project = value(row)
        return Progress(project, project.experts[0]).remaining

    assert (turn("higher"), turn("compared"), turn("lower"), turn("higher")) == (1, 1, 0, 1)
    Answering(row).pair("Rent", "B", "A", 9)
    assert scores(row) == approx({"A": 0.1, "B": 0.9})


def test_the_questionnaire_offers_and_accepts_only_the_projects_steps(opened):
    expert = Answering(opened(study_about("five-word")))
    page = text(expert.client.get(expert.page("importance")))
    assert (
        "Equally no difference Weakly up to 1.5 times as important Fairly about 2 times" in page
        and "in between" not in page
    )
    for step in (5, 6):
        expert.pair(None, "Noise", "Rent", step)
    assert expert.answers.importance[None].pairs["Noise", "Rent"] == 5


def test_answering_best_over_worst_again_settles_its_two_values(opened):
    expert = Answering(opened(study_about("two values")))
    assert expert.answers.importance[None].second == 4
    expert.pair(None, "Noise", "Daylight", 5)
    assert expert.answers.importance[None].second is None


def test_a_compared_criterion_asks_only_about_a_newcomer_and_keeps_its_scores_meanwhile(owner, opened):
    row = opened(study_about("compared directly"))
    before = scores(row)
    owner.post(url("alternatives", row), {"lines": "Late", "confirmed": ""})
    project = value(row)
    steps = Progress(project, project.experts[0]).steps
    assert [(step.part, step.missing) for step in steps] == [(1, 0), *[(3, 2)] * 4]
    assert scores(row) == approx(before)
    expert = Answering(row)
    expert.pair("Rent", "Loft", "Late", 2)
    expert.pair("Rent", "Late", "Mill", 4)
    assert "Late" in scores(row)


def test_an_expert_is_asked_only_their_own_part(opened):
    study = study_about("one expert skipped")
    study["experts"][0] |= {"weighs": False, "judges": ["Rent"]}
    expert = Answering(opened(study))
    page = text(expert.client.get(expert.page("ratings", "Rent")))
    assert "Mill I can’t judge this" in page and "Quay You can’t judge this" in page
    assert (
        expert.rate("Noise", "Mill", "", 50, "").status_code
        == expert.pair(None, "Parking", "Rent", 2).status_code
        == 409
    )
