import io
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook
from pytest import approx

from elicitation.models import Project as ProjectRow
from solver.project.value import Alternative, Answers, Criterion, Expert, Project
from tests.elicitation.helpers import Answering, form_fields, item, text, url, value

# With two items and a crisp method, an answer of k gives the weights k / (k + 1) and 1 / (k + 1).
PANEL = {"Ash": (1, 10), "Birch": (3, 20), "Cedar": (4, 40), "Elm": (9, 80)}


def expert(name, cost_over_fit, mill):
    return Expert(
        name,
        sent=True,
        judges=("Cost",),
        importance={None: Answers(("Cost", "Fit"), "Cost", "Fit", {("Cost", "Fit"): cost_over_fit})},
        ratings={"Cost": {"Mill": (mill,) * 3, "Quay": (90,) * 3}},
        comparisons={"Cost": Answers(("Mill", "Quay"), "Quay", "Mill", {("Quay", "Mill"): 3})},
    )


@pytest.fixture
def row(stored):
    project = Project(
        "Depot",
        every_answer=True,
        criteria=(Criterion("Cost"), Criterion("Fit")),
        alternatives=(Alternative("Mill"), Alternative("Quay")),
        experts=tuple(expert(name, *given) for name, given in PANEL.items()),
    )
    return stored(replace(project, options=replace(project.options, method="crisp-linear")))


def next_round(owner, row):
    row.refresh_from_db()
    owner.post(url("rounds", row), {"close": row.round, "confirmed": ""})
    owner.post(url("rounds", row), {"open": ""})


def page_of(row, name, kind, criterion=None):
    answering = Answering(row, name)
    return answering.client.get(answering.page(kind, criterion))


def test_closing_asks_first_freezes_once_and_shuts_the_links(owner, row):
    assert "frozen as “Round 1”" in text(owner.post(url("rounds", row), {"close": 1}))
    assert not row.snapshots.exists()
    for _ in range(2):
        owner.post(url("rounds", row), {"close": 1, "confirmed": ""})
    snapshot = row.snapshots.get()
    assert Answering(row).rate("Cost", "Mill", "", "5", "").status_code == 410
    assert owner.get(url("interview-review", row, row.experts.first().pk)).status_code == 410
    owner.post(url("snapshot-act", row, snapshot.pk), {"action": "delete", "confirmed": ""})
    assert row.snapshots.exists()


def test_a_round_with_no_result_cannot_be_closed(owner, blank):
    assert "nothing to solve" in text(owner.post(url("rounds", blank), {"close": 1, "confirmed": ""}, follow=True))
    assert not ProjectRow.objects.get(pk=blank.pk).round_closed


def test_an_expert_sees_the_middle_of_the_others_as_frozen_and_no_name(owner, row):
    next_round(owner, row)
    Answering(row, "Birch").rate("Cost", "Mill", "", "99", "")
    weights, ratings = page_of(row, "Ash", "importance"), page_of(row, "Ash", "ratings", "Cost")
    cost = weights.context["others"][0]
    assert (cost.own, cost.median, cost.high) == ("50%", "80%", "85%")
    assert "Others: 40 (30 to 60)" in text(ratings)
    assert form_fields(ratings)[f"rate-{item(row, 'Mill')}.1"] == "10"
    assert not any(name in text(weights) + text(ratings) for name in ("Birch", "Cedar", "Elm"))


def test_nothing_is_shown_where_fewer_than_three_others_answered(owner, row):
    row.experts.filter(name="Elm").update(cannot_judge={str(item(row, "Cost")): [item(row, "Mill")]}, weighs=False)
    next_round(owner, row)
    assert "Too few others" in text(page_of(row, "Ash", "importance"))
    assert set(page_of(row, "Ash", "ratings", "Cost").context["grid"].others) == {"Quay"}
    assert set(page_of(row, "Elm", "ratings", "Cost").context["grid"].others) == {"Mill", "Quay"}


def test_the_others_follow_renamings_and_a_converted_scale(owner, row):
    next_round(owner, row)
    row.items.filter(name="Mill").update(name="Old mill")
    row.items.filter(name="Quay").update(name="Mill")
    row.experts.filter(name="Ash").update(name="Aspen")
    settings = form_fields(owner.get(url("settings", row))) | {"scale_low": 0, "scale_high": 990}
    owner.post(url("settings", row), settings | {"confirmed": "convert"})
    others = page_of(row, "Aspen", "ratings", "Cost").context["grid"].others
    assert (others["Old mill"].median, others["Old mill"].own, others["Mill"].median) == ("390", "90", "890")
    drawn = owner.get(url("results-page", row, "rounds")).context
    moved = [context["section"] for context in drawn if "section" in context]
    assert "Mill leads in round 2, as in round 1." in moved[0].statements
    assert moved[-1].contents[-1].rows[0] == ["Aspen", "Not sent", 0, 0, 0]


def test_every_page_is_gone_through_again_and_keeping_changes_no_answer(owner, row):
    next_round(owner, row)
    ash, before = Answering(row, "Ash"), value(row).experts[0]
    assert "4 of 4 experts have yet to finish round 2" in text(owner.get(url("results", row)))
    welcome = ash.client.get(ash.home)
    assert "This is round 2" in text(welcome) and welcome.context["percent"] == 0
    address, percents = welcome.context["first"], []
    while not address.endswith("review/"):
        address = ash.client.post(address).url
        percents.append(ash.client.get(address).context["percent"])
    assert percents == [25, 75, 100]
    ash.client.post(address)
    assert ash.answers == replace(before, sent=True)


def test_results_show_what_moved_and_agreement_round_by_round(owner, row):
    next_round(owner, row)
    ash = Answering(row, "Ash")
    ash.pair(None, "Cost", "Fit", 4)
    ash.rate("Cost", "Mill", "", "30", "")
    book = load_workbook(io.BytesIO(owner.get(url("results-workbook", row)).content))
    first, second = (1 / 2 + 3 / 4 + 4 / 5 + 9 / 10) / 4, (4 / 5 + 3 / 4 + 4 / 5 + 9 / 10) / 4
    assert list(book["Weights by round"].values)[3] == approx(("Cost", first, second, second - first))
    # One of four ties the two criteria at first: W = 12 × 4.5 / (16 × 6 - 4 × 6).
    assert [line[3] for line in list(book["Rounds"].values)[3:]] == approx([0.75, 1])
    assert list(book["Revisions"].values)[3:5] == [("Ash", "Not sent", 1, 1, 0), ("Birch", "Not sent", 0, 0, 0)]
    page = text(owner.get(url("results-page", row, "rounds")))
    assert "Cost from 73.8% to 81.2%" in page and "Kendall's W went from 0.75 to 1.00" in page
    alone = owner.get(url("results-page", row, "rounds"), {"who": f"expert:{ash.expert.lasting_key}"})
    assert "Cost from 50.0% to 80.0%" in text(alone)
    frozen = owner.get(url("snapshot", row, row.snapshots.get().pk))
    assert "73.8%" in text(frozen) and "81.2%" not in text(frozen)


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_rounds_survive_an_export_and_a_copy(owner, row, kind):
    next_round(owner, row)
    row.items.filter(name="Mill").update(name="Old mill")
    exported = owner.get(url("files", row), {"format": kind}).content
    preview = owner.post("/uploads/", {"file": SimpleUploadedFile(f"p.{kind}", exported)}, follow=True)
    owner.post(preview.request["PATH_INFO"], {"confirm": preview.context["shown"]})
    owner.post(url("copy", row))
    files = [owner.get(url("files", each), {"format": "json"}).json() for each in ProjectRow.objects.order_by("pk")]
    assert files[0]["rounds"][0]["renamed"] == {"alternatives": {"Mill": "Old mill"}}
    assert files[0] == files[1] == files[2] | {"title": "Depot"}
    owner.post(url("copy", row), {"blank": ""})
    assert ProjectRow.objects.latest("pk").round == 1


def test_the_offline_workbook_shows_the_others_and_counts_as_sent_when_it_comes_back(owner, row):
    next_round(owner, row)
    data = owner.get(url("expert-workbook", row, row.experts.get(name="Ash").pk)).content
    book = load_workbook(io.BytesIO(data))
    assert ("Mill", 10, 40, 30, 60) in list(book["The others"].values)
    assert ("It takes about 2 minutes",) in list(book["Start"].values)
    assert not {"Birch", "Cedar", "Elm"} & {cell for sheet in book for cells in sheet.values for cell in cells}
    preview = owner.post(url("project-upload", row), {"file": SimpleUploadedFile("back.xlsx", data)}, follow=True)
    assert "That Ash has sent their answers" in text(preview)
    owner.post(preview.redirect_chain[-1][0], {"confirm": preview.context["shown"]})
    assert [expert.sent for expert in value(row).experts] == [True, False, False, False]
