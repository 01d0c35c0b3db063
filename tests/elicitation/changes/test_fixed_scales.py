"""A stored project on a fixed scale: switching to it, its lines of worth, and every place where it shows."""

import html
import io
import re
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook
from pytest import approx

from elicitation import models
from elicitation.results.pages import PAGES
from solver.examples import example_path
from solver.files.reading import read_path
from solver.project.languages import LANGUAGES
from solver.project.value import RATIO, ProjectKind, Scoring
from tests import oracles
from tests.builders import saved
from tests.elicitation.helpers import Answering, forecast_in, form_fields, item, scores_of, text, url, value

pytestmark = pytest.mark.database


@pytest.fixture
def flats(stored):
    row = stored(replace(read_path(example_path("flats")).project, kind=ProjectKind.PANEL))
    row.experts.update(sent=None)
    return row


def switch(owner, row, scoring, **more):
    texts = {"description": row.description, "introduction": row.introduction}
    shown = form_fields(owner.get(url("settings", row))) | texts
    return owner.post(url("settings", row), shown | {"scoring": scoring, **more})


def points(*pairs):
    fields = {"rule": "line"}
    for place, (figure, worth) in enumerate(pairs):
        fields |= {f"value-{place}": figure, f"worth-{place}": worth}
    return fields


def worth_page(row):
    return url("item-worth", row, item(row, "Rent"))


def upload(owner, address, name, data, **confirming):
    preview = owner.post(address, {"file": SimpleUploadedFile(name, data)}, follow=True)
    owner.post(preview.request["PATH_INFO"], {"confirm": preview.context["shown"], **confirming})
    return preview


def test_switching_says_first_what_it_does_to_the_ranking_and_keeps_every_answer(owner, answered, warehouse):
    before, expert = value(answered), warehouse.experts[0]
    worths = {
        leaf: {name: (oracles.graded(rating) - 1) / 99 for name, rating in ratings.items()}
        for leaf, ratings in expert.ratings.items()
    }
    expected = oracles.weighted_scores(oracles.crisp_weights(expert.importance[None]), worths)
    question = switch(owner, answered, "scale")
    assert "Every answer is kept" in text(question) and "no longer apply" not in text(question)
    assert forecast_in(question, "Leading alternatives")["Vapi"][2:] == approx(
        [0.3369, 100 * expected["Vapi"]], abs=0.051
    )
    assert value(answered) == before
    switch(owner, answered, "scale", confirmed="")
    assert scores_of(answered) == approx(expected, abs=1e-4)
    assert "in Part III" in text(switch(owner, answered, "references"))
    switch(owner, answered, "references", confirmed="")
    assert value(answered) == before


def test_switching_fixes_the_ends_of_measured_criteria_and_going_back_restores_the_result(owner, panel):
    scores = scores_of(panel)
    switch(owner, panel, "scale", confirmed="")
    for leaf in (leaf for leaf in value(panel).leaves if leaf.measured):
        likely = [figure[1] for figure in leaf.values.values()]
        assert leaf.worth.points == ((min(likely), 1), (max(likely), 0))
    switch(owner, panel, "references", confirmed="")
    assert scores_of(panel) == scores


def test_going_to_references_says_how_many_more_questions_there_are(owner, flats):
    assert "Flat hunter: 25 more questions to answer" in text(switch(owner, flats, "references"))  # 5 × (2 × 4 − 3)


def test_a_line_is_saved_and_counts_at_once(owner, flats):
    before = scores_of(flats)
    owner.post(worth_page(flats), points((1000, 1), ("", ""), ("1400", "0,2")))
    assert value(flats).criterion["Rent"].worth.points == ((1000, 1), (1400, 0.2))
    weight = oracles.crisp_weights(value(flats).experts[0].importance[None])["Rent"]
    assert scores_of(flats)["Canal Street"] - before["Canal Street"] == approx(weight * (0.7 - 0.75), abs=1e-5)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        (points((1200, 1), (900, 0)), "Point 2: the values must rise from point to point, but 900 comes after 1200."),
        (points((900, 1), ("", ""), (1200, 70)), "Point 3: a worth must be from 0 to 1, not 70."),
        (points((900, 1), (1200, "")), "Point 2 needs both a value and a worth."),
        (points((900, 1), ("dear", 0)), "“dear”"),
        (points((900, 1)), "A line of worth has 2 to 9 points, not 1."),
    ],
)
def test_a_bad_point_is_named_and_nothing_is_lost(owner, flats, typed, message):
    before = value(flats)
    reply = owner.post(worth_page(flats), typed)
    assert message in text(reply)
    assert form_fields(reply).items() >= {name: str(given) for name, given in typed.items()}.items()
    assert value(flats) == before


def test_a_ratio_and_a_value_of_zero_refuse_each_other(owner, flats):
    def enter(typed):
        unit = f"rate-{item(flats, 'Old Mill')}"
        return Answering(flats).save(
            url("item-values", flats, item(flats, "Rent")), unit, ["", typed, ""], client=owner
        )

    enter("0")
    assert "“Rent” has 0 or less for “Old Mill”" in text(owner.post(worth_page(flats), {"rule": "ratio"}))
    enter("950")
    owner.post(worth_page(flats), {"rule": "ratio"})
    assert "a value must be above 0. Until it is put right, 950 counts." in text(enter("0"))
    preview = owner.post(url("project-upload", flats), {"pasted": "Name\tRent\nOld Mill\t0"}, follow=True)
    assert "B2: “Rent” is scored by a ratio" in text(preview)
    rent = value(flats).criterion["Rent"]
    assert (rent.worth, rent.values["Old Mill"]) == (RATIO, (950, 950, 950))


def test_a_line_turns_over_when_its_criterion_does(owner, flats):
    page = url("item", flats, item(flats, "Rent"))
    owner.post(page, form_fields(owner.get(page)) | {"better": "higher", "confirmed": ""})
    assert value(flats).criterion["Rent"].worth.worths == [0, 0.3, 1]


def test_the_first_values_fix_the_ends_whether_typed_or_uploaded(owner, flats):
    flats.items.filter(name__in=["Space", "Quiet"]).update(better="higher")
    page = url("item-values", flats, item(flats, "Space"))
    typed = {f"rate-{item(flats, name)}.1": 40 + 5 * at for at, name in enumerate(value(flats).alternative_names)}
    assert owner.post(page, form_fields(owner.get(page)) | typed).url == url("item-worth", flats, item(flats, "Space"))
    upload(owner, url("project-upload", flats), "quiet.csv", b"Name,Quiet\nOld Mill,3\nPark View,8")
    assert value(flats).criterion["Space"].worth.points == ((40, 0), (55, 1))
    assert value(flats).criterion["Quiet"].worth.points == ((3, 0), (8, 1))


def test_a_table_is_offered_a_fixed_scale_first_and_a_script_gets_references_as_before(owner):
    table = b"Alternative,Rent,Size\nWeight,3,1\nType,cost,benefit\nA,900,40\nB,1100,80\nC,1300,60"
    preview = upload(owner, "/uploads/", "flats.csv", table, scoring="scale")
    assert form_fields(preview)["scoring"] == "scale"
    assert scores_of(models.Project.objects.get()) == approx({"A": 0.75, "B": 0.625, "C": 0.125})
    assert all(leaf.worth for leaf in value(models.Project.objects.get()).leaves)
    upload(owner, "/uploads/", "flats.csv", table)
    assert value(models.Project.objects.latest("pk")).scoring is Scoring.REFERENCES


def test_described_scores_are_typed_shown_and_follow_the_scale(owner, flats):
    def describe(lines):
        return owner.post(
            url("wording", flats), form_fields(owner.get(url("wording", flats))) | {"described_scores": lines}
        )

    assert "Line 2: 11 is off the scale" in text(describe("0: Dreadful\n11: Too good"))
    assert "Line 1: write a score, a colon and what it means" in text(describe("Dreadful"))
    describe("10: <b>Ideal</b>\n2,5: Poor: but bearable")
    expert = Answering(flats)
    assert "10<b>Ideal</b>2.5Poor: but bearable" in text(expert.client.get(expert.page("ratings", "Space")))
    switch(owner, flats, "scale", scale_high="100", confirmed="convert")
    assert value(flats).described_scores == ((25, "Poor: but bearable"), (100, "<b>Ideal</b>"))


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_questionnaire_has_no_part_three_in_any_language(owner, flats, language):
    flats.experts.update(language=language)
    expert = Answering(flats)
    assert "III" not in text(expert.client.get(f"{expert.home}welcome/"))
    page = text(expert.client.get(expert.page("ratings", "Space")))
    assert "It would do" in page and ("let me give a range" in page) == (language == "en")
    assert expert.client.get(expert.page("references", "Rent")).status_code == 302
    book = load_workbook(io.BytesIO(expert.client.get(f"{expert.home}questionnaire.xlsx").content))
    assert not any("III" in str(cell) for sheet in book for line in sheet.values for cell in line)
    assert any("5: It would do" in str(line[0]) for line in book.worksheets[0].values)


def test_an_offline_workbook_finishes_the_questionnaire(owner, flats):
    person = flats.experts.get()
    models.Rating.objects.filter(expert=person, criterion__name="Space").delete()
    book = load_workbook(io.BytesIO(owner.get(url("expert-workbook", flats, person.pk)).content))
    for line in book["Part II"].iter_rows(min_row=3):
        line[5].value = 6
    upload(owner, url("project-upload", flats), "back.xlsx", saved(book))
    assert set(value(flats).experts[0].ratings["Space"].values()) == {(6, 6, 6)}
    assert "provisional" not in text(owner.get(url("results", flats)))


def test_a_workbook_from_before_the_switch_loses_nothing(owner, answered):
    book = owner.get(url("expert-workbook", answered, answered.experts.get().pk)).content
    switch(owner, answered, "scale", confirmed="")
    before = value(answered)
    upload(owner, url("project-upload", answered), "back.xlsx", book)
    assert value(answered) == before


def test_a_snapshot_and_a_closed_round_keep_their_own_scoring(owner, answered):
    owner.post(url("snapshots", answered), {"name": "By references"})
    owner.post(url("rounds", answered), {"close": 1, "confirmed": ""})
    owner.post(url("rounds", answered), {"open": ""})
    switch(owner, answered, "scale", confirmed="")
    assert "score of 0.3369" in text(owner.get(url("snapshot", answered, answered.snapshots.earliest("pk").pk)))
    now = f"{100 * scores_of(answered)['Vapi']:.1f}"
    assert f"0.3369{now}" in text(owner.get(url("results-page", answered, "rounds")))
    assert "III" not in text(Answering(answered).client.get(f"{Answering(answered).home}review/"))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["flats", "budget", "suppliers", "clinic"])
def test_every_results_page_chart_and_the_workbook_work_on_a_fixed_scale(owner, stored, name):
    row = stored(replace(read_path(example_path(name)).project, scoring=Scoring.SCALE, every_answer=True))
    for slug in PAGES:
        page = owner.get(f"{url('results', row)}{slug}/".replace("//", "/"), follow=True)
        assert page.status_code == 200 and "priorit" not in text(page).lower(), slug
        for chart in re.findall('<img src="(.*?)"', page.content.decode()):
            assert owner.get(html.unescape(chart)).status_code == 200, chart
    book = load_workbook(io.BytesIO(owner.get(url("results-workbook", row)).content))
    written = {line[1]: line[2] for line in book["Ranking"].values if isinstance(line[0], int)}
    assert written == approx({name: 100 * score for name, score in scores_of(row).items()})
    assert "Worth rules" in book.sheetnames and "References" not in book.sheetnames


def test_the_formulas_of_what_if_give_scores_out_of_100(owner, flats, through_libreoffice):
    data = through_libreoffice(owner.get(url("results-workbook", flats)).content)
    lines = list(load_workbook(io.BytesIO(data), data_only=True)["What if"].values)[8:]
    assert {line[0]: line[1] for line in lines} == approx({name: 100 * s for name, s in scores_of(flats).items()})


def test_an_expert_checks_one_score_for_each_and_sees_their_own_ranking_out_of_100(flats):
    models.Project.objects.filter(pk=flats.pk).update(show_own_result=True)
    expert = Answering(flats)
    assert "Likely" not in text(expert.client.get(f"{expert.home}review/"))
    thanks = text(expert.client.post(f"{expert.home}review/", follow=True))
    assert f"Canal Street{100 * scores_of(flats)['Canal Street']:.1f}" in thanks


def test_nobody_is_given_a_measured_criterion_and_their_part_of_it_is_kept(owner, panel):
    switch(owner, panel, "scale", confirmed="")
    page, person = owner.get(url("parts", panel)), panel.experts.first()
    assert "Unit price" not in text(page)
    ticks = form_fields(page)
    del ticks[f"expert-{person.pk}.{item(panel, 'Flexibility')}"]
    owner.post(url("parts", panel), ticks | {"confirmed": ""})
    switch(owner, panel, "references", confirmed="")
    project = value(panel)
    assert {leaf.name for leaf in project.leaves} - {
        leaf.name for leaf in project.assigned_leaves(project.experts[0])
    } == {"Flexibility"}
