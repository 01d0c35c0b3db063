"""The panel's agreed scores."""

import pytest
from pytest import approx

from tests.elicitation.helpers import Answering, form_fields, item, record_of, scores_of, text, url, value

pytestmark = pytest.mark.database


def page(row):
    return url("moderation-of", row, item(row, "Quality"))


def shown_form(owner, row, name):
    """What the row of one bid would send untouched."""
    form = next(form for form in owner.get(page(row)).context["forms"] if form.row.name == name)
    fields = {"alternative": form.row.id, "shown": form.shown, "seen": form.seen, "scale": form.scale}
    return fields | {"score": form["score"].value() or "", "reason": form["reason"].value()}


def agree(owner, row, name, shown=None, **typed):
    return owner.post(page(row), (shown or shown_form(owner, row, name)) | typed, headers={"HX-Request": "true"})


def test_the_widest_disagreement_comes_first_and_what_is_ruled_out_is_not_there(owner, bids):
    row = bids(One={"ratings": {"Quality": {"A": 3, "B": 8, "C": 6}}}, B={"withdrawn": "Gone"})
    rows = [form.row for form in owner.get(url("moderation", row), follow=True).context["forms"]]
    assert [(entry.name, entry.mean, entry.spread) for entry in rows] == [("C", "8", 4), ("A", "4", 2)]


def test_an_agreed_score_counts_and_leaves_everyones_own_alone(owner, row):
    before = value(row)
    agree(owner, row, "A", score="6", reason="The plan is <fine>")
    assert scores_of(row) == approx({"A": 0.84, "B": 0.80, "C": 0.70})
    assert value(row).experts == before.experts
    assert "By the individual scores alone, B would come first" in text(owner.get(url("results", row)))
    agree(owner, row, "A", remove="")
    assert value(row) == before
    changes = [(old, new) for _, _, old, new in record_of(owner, row)]
    assert changes == [("", "6"), ("", "The plan is <fine>"), ("6", ""), ("The plan is <fine>", "")]


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"score": "11"}, "0 to 10"),
        ({"score": "six"}, "number"),
        ({"score": ""}, "Give the agreed score"),
        ({"score": "5", "reason": "Kept" * 1300}, "5,000"),
        ({"score": "5", "scale": "1 to 5"}, "The scale was changed"),
    ],
    ids=["off the scale", "a word", "empty", "long", "another scale"],
)
def test_a_bad_agreement_is_named_and_what_was_typed_stays(owner, row, typed, message):
    response = text(agree(owner, row, "A", **{"reason": "Kept"} | typed))
    assert message in response and "Kept" in response and not value(row).has_agreed


def test_a_project_that_requires_reasons_requires_the_panels_too(owner, bids):
    row = bids(written_reasons="required")
    assert "Give the panel's reason" in text(agree(owner, row, "A", score="5"))


def test_a_score_that_changes_afterwards_is_flagged_until_the_panel_agrees_again(owner, row):
    agree(owner, row, "A", score="4")
    Answering(row, "One").rate("Quality", "A", "", "7", "")
    assert "Was 3 when the panel agreed" in text(owner.get(page(row)))
    assert "a score has changed since the panel agreed" in text(owner.get(url("results", row)))
    assert scores_of(row)["A"] == approx(0.76)
    agree(owner, row, "A")
    assert "when the panel agreed" not in text(owner.get(page(row)))
    assert "confirmed the agreed score" in record_of(owner, row)[-1][1]


def test_a_score_that_changes_while_the_page_is_open_is_flagged_too(owner, row):
    shown = shown_form(owner, row, "A")
    Answering(row, "One").rate("Quality", "A", "", "7", "")
    assert "Was 3 when the panel agreed" in text(agree(owner, row, "A", shown, score="4"))


def test_an_older_tab_does_not_put_back_the_score_that_it_showed(owner, row):
    agree(owner, row, "A", score="4")
    older = shown_form(owner, row, "A")
    agree(owner, row, "A", score="6")
    agree(owner, row, "A", older, reason="Sound")
    quality = value(row).criterion["Quality"]
    assert (quality.agreed["A"], quality.agreed_reasons["A"]) == ((6, 6, 6), "Sound")


def test_an_agreed_score_decides_the_pass_mark_and_can_bring_a_bid_back(owner, bids):
    row = bids(Quality={"pass_mark": 5})
    assert "Below the pass mark" in text(owner.get(page(row))) and "A" not in scores_of(row)
    agree(owner, row, "A", score="5")
    assert scores_of(row)["A"] == approx(0.80)


def test_a_new_scale_converts_the_agreed_scores_and_the_pass_mark_and_flags_nothing(owner, bids):
    row = bids(Quality={"pass_mark": 3})
    agree(owner, row, "A", score="6")
    fields = form_fields(owner.get(url("settings", row))) | {"scale_high": "100"}
    asking = owner.post(url("settings", row), fields)
    owner.post(url("settings", row), fields | {"confirmed": next(iter(asking.context["ways"]))})
    project = value(row)
    assert (project.criterion["Quality"].agreed["A"], project.criterion["Quality"].pass_mark) == ((60, 60, 60), 30)
    assert not any(expert.scores_when_agreed for expert in project.experts)


def test_where_scores_are_words_the_panel_agrees_a_word(owner, bids):
    words = [{"word": "Poor", "value": [0, 2, 4]}, {"word": "Fair", "value": [3, 5, 7]}]
    row = bids(rating_words=[*words, {"word": "Good", "value": [6, 9, 9]}])
    form = owner.get(page(row)).context["forms"][0]
    (good,) = [key for key, word in form.fields["score"].choices if word == "Good"]
    agree(owner, row, "A", score=good)
    assert value(row).criterion["Quality"].agreed == {"A": (6, 9, 9)}


def test_without_scripts_it_saves_and_returns_to_the_row(owner, row):
    response = owner.post(page(row), shown_form(owner, row, "A") | {"score": "5"})
    assert response.url == f"{page(row)}#row-{item(row, 'A')}" and value(row).has_agreed


def test_a_snapshot_keeps_the_agreed_scores_of_its_day(owner, row):
    agree(owner, row, "A", score="6")
    owner.post(url("snapshots", row), {"name": "The award"})
    agree(owner, row, "A", remove="")
    assert "By the individual scores alone" in text(owner.get(url("snapshot", row, row.snapshots.get().pk)))
    assert "By the individual scores alone" not in text(owner.get(url("results", row)))
