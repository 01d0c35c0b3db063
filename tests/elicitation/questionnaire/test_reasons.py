"""Reasons beside scores, and what an evaluator is and is not shown."""

import pytest

from elicitation import models
from elicitation.store.saving import now_stamp
from solver.files.formats.document import read_document
from tests.elicitation.helpers import Answering, form_fields, text, url, value
from tests.tenders import tender


@pytest.fixture
def evaluator(stored):
    def of(**changes):
        return Answering(stored(read_document(tender(**{"written_reasons": "required"} | changes)).project), "One")

    return of


def give(expert, name, reason, **more):
    return expert.save(expert.page("ratings", "Quality"), f"reason-{expert.ids[name]}", [reason], **more)


def page_of(expert, criterion="Quality"):
    return text(expert.client.get(expert.page("ratings", criterion) + "?page=1"))


def test_a_project_that_asks_for_no_reasons_shows_no_box(evaluator):
    expert = evaluator(written_reasons="none")
    assert b"<textarea" not in expert.client.get(expert.page("ratings", "Quality")).content
    assert "reason" not in page_of(expert)


def test_a_page_is_finished_only_with_its_required_reasons(evaluator):
    expert = evaluator()
    assert "2 still to fill in" in text(give(expert, "A", "<b>Thin</b>\r\nindeed"))
    assert expert.answers.reasons == {"Quality": {"A": "<b>Thin</b>\nindeed"}}
    refused = expert.client.post(expert.page("ratings", "Quality"))
    assert text(refused).count("Give your reason for this score.") == 2 and b"<b>Thin" not in refused.content
    give(expert, "B", "Clear")
    give(expert, "C", "Full")
    assert expert.client.post(expert.page("ratings", "Quality"))["Location"].endswith("/review/")


def test_a_reason_saves_without_scripts(evaluator):
    expert = evaluator()
    page = expert.page("ratings", "Quality")
    expert.client.post(page, form_fields(expert.client.get(page)) | {f"reason-{expert.ids['B']}.0": "Clear"})
    assert expert.answers.reasons == {"Quality": {"B": "Clear"}}


def test_a_late_reason_does_not_replace_a_newer_one(evaluator):
    expert = evaluator()
    give(expert, "A", "Newer")
    assert give(expert, "A", "From a phone that was offline", at=now_stamp() - 9000)["Weighpoint-Saved"] == "outdated"
    assert expert.answers.reasons["Quality"]["A"] == "Newer"


def test_a_reason_past_the_limit_is_kept_to_be_shortened_and_does_not_count(evaluator):
    expert = evaluator()
    give(expert, "A", "x" * 5000)
    reply = give(expert, "A", "y" * 5001)
    assert reply["Weighpoint-Saved"] == "refused" and "has 5001 characters. Shorten it to 5000" in text(reply)
    assert "y" * 5001 in page_of(expert) and expert.answers.reasons["Quality"]["A"] == "x" * 5000


def test_a_reason_that_is_a_number_is_not_converted_with_the_scale(owner, evaluator):
    expert = evaluator()
    settings = form_fields(owner.get(url("settings", expert.row)))
    owner.post(url("settings", expert.row), settings | {"scale_high": 100, "confirmed": "convert"})
    give(expert, "A", "5", basis="0|10")
    assert (expert.answers.ratings["Quality"]["A"][1], expert.answers.reasons["Quality"]["A"]) == (30, "5")


@pytest.mark.parametrize("show_values", [False, True])
def test_prices_are_shown_only_if_the_analyst_allows_it(evaluator, show_values):
    assert ("Price: 800" in page_of(evaluator(show_values=show_values))) == show_values


@pytest.mark.parametrize("hide_others", [False, True])
def test_a_later_round_shows_the_others_only_if_the_analyst_allows_it(owner, evaluator, hide_others):
    panel = [tender()["experts"][0] | {"name": name} for name in ("One", "Two", "Three", "Four")]
    earlier = {"closed": "2030-01-02", "project": tender(experts=panel)}
    expert = evaluator(experts=panel, rounds=[earlier], hide_others=hide_others)
    assert ("Others: 8" in page_of(expert)) != hide_others


def test_a_bid_that_is_out_is_not_asked_about(evaluator):
    expert = evaluator(written_reasons="none", B={"withdrawn": "Gone"}, One={"ratings": {}})
    assert [key for key in form_fields(expert.client.get(expert.page("ratings", "Quality"))) if "was.rate" in key] == [
        f"was.rate-{expert.ids[name]}" for name in "AC"
    ]
    assert "1 still to fill in" in text(expert.rate("Quality", "A", "", "4", ""))
    expert.rate("Quality", "B", "", "6", "")  # from a page that was open when it was withdrawn
    assert expert.answers.ratings["Quality"].keys() == {"A", "B"}


def test_the_score_that_missed_a_pass_mark_can_still_be_corrected(evaluator):
    criteria = [*tender(Quality={"pass_mark": 4.5})["criteria"], {"name": "Service", "weight": 1}]
    expert = evaluator(written_reasons="none", criteria=criteria)
    row = f"was.rate-{expert.ids['A']}"
    assert row not in form_fields(expert.client.get(expert.page("ratings", "Service")))
    assert row in form_fields(expert.client.get(expert.page("ratings", "Quality")))
    expert.rate("Quality", "A", "", "4", "")
    assert row in form_fields(expert.client.get(expert.page("ratings", "Service")))


def test_erasure_takes_the_reasons_and_the_name_wherever_it_was_written(owner, stored):
    said = "SECRET Kappa"
    document = tender(
        written_reasons="optional",
        locks=[{"locked": "2030-01-02", "unlocked": "2030-01-03", "reason": f"Asked by {said}"}],
        Quality={"agreed": {"A": 5}, "agreed_reasons": {"A": "Kappa had missed it"}},
        B={"withdrawn": f"They told {said}", "fails": {"Insured": f"{said} checked"}},
        One={"name": said, "reasons": {"Quality": {"C": "SECRET view"}}},
        Two={"reasons": {"Quality": {"C": "As Kappa says"}}},
    )
    row = stored(read_document(document).project)
    expert = Answering(row, said)
    give(expert, "A", "SECRET first")
    give(expert, "A", "SECRET second")
    owner.post(url("snapshots", row), {"name": "Frozen"})
    owner.post(url("expert-act", row, expert.expert.pk), {"action": "erase", "confirmed": ""})
    tables = (models.Project, models.Item, models.Reason, models.AgreedScore, models.Event, models.Snapshot)
    everything = str([list(model.objects.values()) for model in tables])
    assert row.snapshots.exists() and "SECRET" not in everything and "Kappa" not in everything
    assert value(row).criterion["Quality"].agreed_reasons["A"] == f"Erased expert {expert.expert.pk} had missed it"
    assert "the reason for the score of “A” on “Quality”: (erased) → (erased)" in text(owner.get(url("history", row)))
