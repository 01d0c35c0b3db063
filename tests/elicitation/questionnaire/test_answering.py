from dataclasses import replace

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from elicitation.models import Answer, Rating
from elicitation.store.saving import now_stamp
from solver.project.steps import Progress
from solver.project.subsets import unanswered
from solver.project.value import Criterion, Expert
from tests.builders import flat_project
from tests.elicitation.helpers import Answering, text, value

pytestmark = pytest.mark.database


def test_late_and_repeated_requests_never_overwrite_a_newer_answer(blank):
    expert, earlier = Answering(blank), now_stamp() - 5000
    for at, given in ((earlier, 1), (earlier + 1, 2), (earlier, 1)):
        replies = (
            expert.rate("Transport", "Vapi", "", given, "", at=at),
            expert.pair(None, "Transport", "Setup cost", given, at),
        )
        expert.save(expert.page("importance"), "ends", [expert.ids[("Infrastructure", "Transport")[given - 1]], ""], at)
    assert [reply["Weighpoint-Saved"] for reply in replies] == ["outdated"] * 2
    assert expert.answers.ratings["Transport"]["Vapi"] == (2, 2, 2)
    assert expert.answers.importance[None].pairs == {("Transport", "Setup cost"): 2}


def test_a_clock_in_the_future_does_not_block_later_answers(blank):
    expert = Answering(blank)
    expert.rate("Transport", "Vapi", "", 1, "", at=now_stamp() + 10**9)
    expert.rate("Transport", "Vapi", "", 2, "")
    assert expert.answers.ratings["Transport"]["Vapi"][1] == 2


def test_a_stale_plain_form_overwrites_nothing_and_shows_what_was_typed(blank):
    expert, rendered = Answering(blank), now_stamp() - 5000
    expert.rate("Transport", "Vapi", "", 90, "")
    expert.rate("Transport", "Morbi", "", 70, "")
    vapi, morbi = (f"rate-{expert.ids[name]}" for name in ("Vapi", "Morbi"))
    form = {"rendered": rendered, f"was.{vapi}": "", f"{vapi}.1": "33", f"was.{morbi}": "", f"{morbi}.1": ""}
    response = expert.client.post(expert.page("ratings", "Transport"), form)
    assert "changed in another tab" in text(response) and b'value="33"' in response.content
    assert {name: rating[1] for name, rating in expert.answers.ratings["Transport"].items()} == {
        "Vapi": 90,
        "Morbi": 70,
    }


def test_changing_the_margin_refills_only_blank_ends(blank):
    expert = Answering(blank)
    expert.rate("Transport", "Vapi", "", "98", "")
    expert.rate("Transport", "Morbi", "60", "70,3", "")
    expert.save(expert.page("ratings", "Transport"), "spread", ["5,1"])
    assert expert.answers.ratings["Transport"] == {"Vapi": (92.9, 98, 100), "Morbi": (60, 70.3, 75.4)}
    assert "must be a number" in text(expert.save(expert.page("ratings", "Transport"), "spread", ["lots"]))


@pytest.mark.parametrize(
    "unit", ["rate-0", "rate-x", "rate", "pair-1", "pair-9999999999999999999999-1", "ends", "", "reason"]
)
@pytest.mark.parametrize("kind", ["ratings", "references"])
def test_nonsense_is_ignored(answered, warehouse, unit, kind):
    expert = Answering(answered)
    assert expert.save(expert.page(kind, "Transport"), unit, ["\x00", "²", "-1"], at="soon").status_code == 200
    assert expert.answers.ratings == warehouse.experts[0].ratings


def test_the_link_resumes_where_the_expert_stopped(stored, warehouse):
    begun = replace(
        warehouse.experts[0], ratings={"Transport": warehouse.experts[0].ratings["Transport"]}, comparisons={}
    )
    expert = Answering(stored(replace(warehouse, experts=(begun,))))
    assert expert.client.get(expert.home)["Location"] == expert.page("ratings", "Setup cost")


def test_a_changed_rating_keeps_part_three_while_its_references_are_valid(answered, warehouse):
    expert = Answering(answered)
    expert.rate("Transport", "Aslali", "", 84, "")
    expert.rate("Transport", "Morbi", "", 90, "")
    assert expert.answers.comparisons["Transport"].pairs == warehouse.experts[0].comparisons["Transport"].pairs


def test_a_new_top_rating_takes_effect_and_asks_nothing_more(answered, warehouse):
    expert = Answering(answered)
    expert.rate("Transport", "Hazira", "", 100, "")
    comparison, before = expert.answers.comparisons["Transport"], warehouse.experts[0].comparisons["Transport"]
    assert (comparison.best, comparison.pairs, comparison.missing) == (before.best, before.pairs, 0)
    page = text(expert.client.get(expert.page("references", "Transport")))
    assert "now includes: Hazira" in page and "You need not answer this page again" in page
    assert "Everything is answered" in text(expert.client.get(f"{expert.home}review/"))


def test_a_corrected_reference_leaves_the_line_with_the_figure_that_was_compared(answered, warehouse):
    expert = Answering(answered)
    reply = expert.rate("Transport", "Savli", "", 95, "")
    assert reply["Weighpoint-Saved"] == "yes"
    compared = warehouse.experts[0].ratings["Transport"]["Savli"][1]
    assert expert.answers.comparisons["Transport"].figures["Savli"] == compared
    assert "put Aslali above Savli" not in text(expert.client.get(expert.page("references", "Transport")))


def test_part_three_against_part_two_is_said(answered):
    expert = Answering(answered)
    comparison = expert.answers.comparisons["Transport"]
    reply = expert.pair("Transport", comparison.best, "Savli", 1)
    assert "although the figures shown for them say the opposite" in text(reply)


def test_a_required_pass_blocks_keeping_and_sending(stored, warehouse):
    expert = Answering(stored(replace(warehouse, require_consistency=True)))
    reply = expert.pair(None, "Transport", "Setup cost", 6)
    assert "pull against each other" in text(reply) and "Keep my answers" not in text(reply)
    assert (
        expert.client.post(expert.page("importance"), {"keep": reply.context["feedback"].signature}).status_code == 200
    )
    expert.client.post(f"{expert.home}review/")
    assert not expert.answers.sent


def test_a_stale_revision_button_changes_nothing(answered):
    expert = Answering(answered)
    offered = expert.pair(None, "Transport", "Setup cost", 6).context["feedback"].signature
    expert.pair(None, "Transport", "Setup cost", 5)
    before = expert.answers
    expert.client.post(expert.page("importance"), {"revise": f"{offered}:0"})
    assert expert.answers == before


def test_a_sent_questionnaire_is_closed_until_it_is_reopened(answered, owner):
    expert = Answering(answered)
    thanks = text(expert.client.post(f"{expert.home}review/", follow=True))
    assert "Thank you" in thanks and "Vapi" not in thanks
    assert expert.rate("Transport", "Vapi", "", 90, "").status_code == 409
    owner.post(f"/projects/{answered.pk}/experts/{expert.expert.pk}/act/", {"action": "reopen"})
    assert expert.rate("Transport", "Vapi", "", 90, "").status_code == 200


@pytest.mark.parametrize(("alternatives", "criteria"), [(2, 1), (2, 2), (1, 1), (6, 1)])
def test_equal_ratings_need_no_part_three(stored, owner, alternatives, criteria):
    project = flat_project(alternatives, criteria)
    row = stored(replace(project, experts=(Expert("E", importance=project.experts[0].importance),)))
    expert = Answering(row)
    for criterion in project.criterion:
        for name in project.alternative_names:
            expert.rate(criterion, name, "", 50, "")
    assert "Thank you" in text(expert.client.post(f"{expert.home}review/", follow=True))
    assert "In brief" in text(owner.get(f"/projects/{row.pk}/results/"))


def test_with_measured_criteria_500_alternatives_cost_no_more_than_20():
    def questions(count):
        project = unanswered(flat_project(count, 1))
        values = {name: (at, at, at) for at, name in enumerate(project.alternative_names)}
        measured = replace(project, criteria=tuple(Criterion(name, better="lower", values=values) for name in "ABC"))
        return Progress(measured, measured.experts[0]).remaining

    assert questions(500) == questions(20) == 3 + 3 * 7


def test_the_queries_of_a_save_do_not_grow_with_the_project(stored):
    def queries(project):
        expert, given = Answering(stored(project)), project.experts[0].comparisons["Criterion 1"]
        with CaptureQueriesContext(connection) as captured:
            expert.pair("Criterion 1", given.best, given.worst, 9)
            expert.rate("Criterion 1", "Option 1", "", 50, "")
        return len(captured)

    assert queries(flat_project(6, 2)) == queries(flat_project(150, 12, experts=3))


@pytest.mark.parametrize(
    ("model", "change"), [(Rating, {"low": 1000}), (Rating, {"high": None}), (Answer, {"value": 10})]
)
def test_the_database_refuses_impossible_answers(answered, model, change):
    with pytest.raises(IntegrityError), transaction.atomic():
        model.objects.update(**change)
    assert value(answered).experts[0].ratings["Transport"]["Vapi"] == (85, 91, 96)
