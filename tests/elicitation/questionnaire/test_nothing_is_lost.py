"""Answers that come late for one box only, and figures that are retyped as something that is refused."""

import json
from dataclasses import replace

import pytest

from elicitation.store.saving import now_stamp
from solver.files.formats.document import read_document
from solver.project.questions import OwnQuestion, QuestionKind
from solver.project.value import Alternative, Criterion, Expert, Project
from tests.elicitation.helpers import Answering, form_fields, item, text, url, value

pytestmark = pytest.mark.database

STUDY = Project(
    criteria=(Criterion("Light"), Criterion("Noise"), Criterion("Rent", better="lower", values={"North": (1200,) * 3})),
    alternatives=(Alternative("North"),),
    experts=(Expert("Expert", ratings={"Light": {"North": (30, 50, 70)}}, profile={"Years": 12.0}),),
    questions=(OwnQuestion("Years", QuestionKind.NUMBER),),
)


@pytest.fixture
def expert(stored):
    return Answering(stored(STUDY))


def test_a_late_likely_is_kept_when_only_the_max_was_changed_since(expert):
    while_offline = now_stamp()
    expert.rate("Light", "North", None, None, 80, at=while_offline + 1)
    assert expert.rate("Light", "North", None, 40, None, at=while_offline)["Weighpoint-Saved"] == "yes"
    assert expert.answers.ratings["Light"]["North"] == (30, 40, 80)


def test_each_box_of_one_request_goes_by_its_own_time(blank):
    expert, start = Answering(blank), now_stamp() - 1000
    unit = f"rate-{expert.ids['Vapi']}"
    expert.rate("Transport", "Vapi", 10, 50, 90, at=start + 1)
    times = {f"when.{unit}.0": start, f"when.{unit}.2": start + 2}
    reply = expert.save(expert.page("ratings", "Transport"), unit, [20, None, 80], at=start + 2, **times)
    assert (reply["Weighpoint-Saved"], expert.answers.ratings["Transport"]["Vapi"]) == ("outdated", (10, 50, 80))


def test_a_late_best_is_kept_when_only_the_worst_was_changed_since(expert):
    page, while_offline = expert.page("importance"), now_stamp() - 1000
    expert.save(page, "ends", [None, expert.ids["Noise"]])
    expert.save(page, "ends", [expert.ids["Light"], None], at=while_offline)
    given = expert.answers.importance[None]
    assert (given.best, given.worst) == ("Light", "Noise")


@pytest.mark.parametrize("typed", ["12oo", "13 or 14"])
def test_a_measured_value_stands_while_its_box_is_refused(owner, expert, typed):
    page, unit = url("item-values", expert.row, item(expert.row, "Rent")), f"rate-{expert.ids['North']}"
    reply = expert.save(page, unit, [None, typed, None], client=owner)
    assert reply["Weighpoint-Saved"] == "refused" and "Until it is put right, 1200 counts." in text(reply)
    assert value(expert.row).criterion["Rent"].values == {"North": (1200,) * 3}
    assert "1200 counts" in text(owner.post(page, form_fields(owner.get(page))))
    expert.save(page, unit, [None, "", None], client=owner)
    assert value(expert.row).criterion["Rent"].values == {}


def test_a_rating_stands_until_its_row_is_right_again_and_is_asked_for_meanwhile(owner, stored, expert):
    expert.rate("Light", "North", None, 90, None)
    assert expert.answers.ratings["Light"]["North"] == (30, 50, 70)
    assert "Light 1 to answer" in text(expert.client.get(f"{expert.home}review/"))
    exported = json.loads(owner.get(url("files", expert.row), {"format": "json"}).content)
    assert value(stored(read_document(exported).project)) == value(expert.row)
    expert.rate("Light", "North", None, None, 95)
    assert (expert.answers.ratings["Light"]["North"], expert.answers.drafts) == ((30, 90, 95), {})


def test_erasure_takes_refused_text_and_leaves_the_rating(owner, expert):
    expert.rate("Light", "North", None, "call me", None)
    owner.post(url("expert-act", expert.row, expert.expert.pk), {"action": "erase", "confirmed": ""})
    (erased,) = value(expert.row).experts
    assert (erased.ratings["Light"]["North"], erased.drafts) == ((30, 50, 70), {})


def test_a_refused_margin_is_not_called_saved_and_stops_continue(stored):
    expert = Answering(stored(replace(STUDY, experts=(replace(STUDY.experts[0], spreads={"Light": 5}),))))
    page = expert.page("ratings", "Light")
    assert expert.save(page, "spread", ["lots"])["Weighpoint-Saved"] == "refused"
    stopped = expert.client.post(page, form_fields(expert.client.get(page)) | {"spread.0": "lots", "autosaved": "1"})
    assert "must be a number, not “lots”. Until it is put right, 5 counts." in text(stopped)


def test_a_reply_about_oneself_stands_while_its_box_is_refused(expert):
    unit = f"about-{expert.row.questions[0]['key']}"
    for typed in ("12 or so", "12 or more"):
        assert "Until it is put right, 12 counts." in text(expert.save(f"{expert.home}about/", unit, [typed]))
    assert expert.answers.profile == {"Years": 12}
