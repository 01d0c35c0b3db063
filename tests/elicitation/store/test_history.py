"""The record: every change with who made it, the old figure and the new."""

from datetime import timedelta

import pytest
from django.utils import timezone

from elicitation.store import history
from elicitation.store.saving import now_stamp
from solver.files.formats.document import read_document
from solver.files.formats.project_json import write_json
from tests.elicitation.helpers import Answering, form_fields, item, record_of, text, upload_text, url
from tests.tenders import tender

pytestmark = pytest.mark.database
SCORE = "changed the score of “A” on “Quality”"


@pytest.fixture
def row(stored):
    return stored(read_document(tender()).project)


def test_a_corrected_score_has_its_old_figure_and_its_new(owner, row):
    one = Answering(row, "One")
    one.rate("Quality", "A", "", "5", "")
    one.rate("Quality", "A", "", "5", "")
    one.rate("Quality", "A", "4", "5", "7")
    one.rate("Quality", "A", "", "", "")
    assert record_of(owner, row) == [
        ("One", SCORE, "3", "5"),
        ("One", SCORE, "5", "5 (4 to 7)"),
        ("One", "removed the score of “A” on “Quality”", "5 (4 to 7)", ""),
    ]
    assert f"One {SCORE}: 3 → 5" in text(owner.get(url("history", row)))


def type_score(expert, began, *texts):
    unit = f"rate-{expert.ids['A']}"
    for typed in texts:
        expert.save(expert.page("ratings", "Quality"), unit, [None, typed, None], **{f"began.{unit}": began})


def test_typing_in_one_box_is_one_change(owner, row):
    one, began = Answering(row, "One"), now_stamp()
    type_score(one, began, "", "1", "1x", "10")
    type_score(Answering(row, "Two"), began, "1")
    type_score(one, began + 1, "1", "10")
    type_score(one, began + 2, "9")
    assert record_of(owner, row) == [("One", SCORE, "3", "10"), ("Two", SCORE, "5", "1"), ("One", SCORE, "10", "9")]


def test_a_browser_cannot_rewrite_an_earlier_entry(owner, row):
    one, began = Answering(row, "One"), now_stamp()
    type_score(one, began, "9")
    row.events.update(created=timezone.now() - timedelta(minutes=3))
    type_score(one, began, "3")
    assert record_of(owner, row) == [("One", SCORE, "3", "9"), ("One", SCORE, "9", "3")]


def test_comparisons_margins_and_what_cannot_be_judged(owner, answered, warehouse):
    expert, answers = Answering(answered), warehouse.experts[0].importance[None]
    (more, less), leaf, site = answers.questions[1], warehouse.leaves[0].name, warehouse.alternative_names[0]
    expert.pair(None, more, less, 9)
    expert.save(expert.page("importance"), "ends", [None, expert.ids[less]])
    expert.save(expert.page("ratings", leaf), "spread", ["2"])
    expert.client.post(expert.page("ratings", leaf), {"unjudged": expert.ids[site]})
    assert [line[1:] for line in record_of(owner, answered)] == [
        (f"changed the answer for “{more}” over “{less}” among the criteria", str(answers.pairs[more, less]), "9"),
        ("changed the worst among the criteria", answers.worst, less),
        (f"entered the margin on “{leaf}”", "", "2"),
        (f"changed whether they can judge “{site}” on “{leaf}”", "Can", "Cannot"),
    ]


def test_values_weights_and_settings(owner, row):
    price, one = item(row, "Price"), row.experts.get(name="One")
    Answering(row).save(url("item-values", row, price), f"rate-{item(row, 'B')}", ["", "450", ""], client=owner)
    owner.post(url("weights", row), {price: "55", item(row, "Quality"): "40"})
    owner.post(url("expert", row, one.pk), {"name": "One", "weight": "2"})
    owner.post(url("settings", row), form_fields(owner.get(url("settings", row))) | {"shortlist": 2})
    assert [line for line in record_of(owner, row) if line[3]] == [
        ("owner", "changed the value of “B” on “Price”", "500", "450"),
        ("owner", "changed the weight of “Price”", "60", "55"),
        ("owner", "changed the expert's weight", "1", "2"),
        ("owner", "changed the setting “Shortlist size”", "5", "2"),
    ]


def test_a_renaming_changes_no_figure_and_a_removal_lists_what_went(owner, row):
    owner.post(url("item", row, item(row, "A")), {"name": "Alder"})
    assert len(record_of(owner, row)) == 1
    owner.post(url("item-remove", row, item(row, "Alder")), {"confirmed": ""})
    assert [line[1:3] for line in record_of(owner, row)[2:]] == [
        ("removed the value of “Alder” on “Price”", "400"),
        ("removed the score of “Alder” on “Quality”", "3"),
        ("removed the score of “Alder” on “Quality”", "5"),
    ]


def test_an_import_is_one_entry_and_the_filters_reach_into_it(owner, row):
    table = "Expert,Criterion,Alternative,Likely\nOne,Quality,A,6\nOne,Quality,B,8\nTwo,Quality,C,1\n"
    upload_text(owner, url("project-upload", row), "scores.csv", table)
    entry, changed_c = ("owner", "brought in a file", "", ""), ("owner", SCORE.replace("“A”", "“C”"), "10", "1")
    assert row.events.filter(entry_id=None).count() == 1
    assert record_of(owner, row) == [entry, ("owner", SCORE, "3", "6"), changed_c]
    assert record_of(owner, row, alternative=item(row, "C")) == [entry, changed_c]
    assert record_of(owner, row, person=f"expert-{row.experts.get(name='Two').pk}") == [entry, changed_c]
    assert record_of(owner, row, criterion=item(row, "Price")) == []
    page = text(owner.get(url("history", row), {"alternative": item(row, "C")}))
    assert "(Two): 10 → 1" in page and "3 → 6" not in page


def test_a_large_import_counts_its_first_figures_past_a_limit(owner, monkeypatch):
    monkeypatch.setattr(history, "MOST_FIRST_FIGURES", 10)  # 4 of criteria, 2 of experts, 3 values and a score
    upload_text(owner, "/uploads/", "project.json", write_json(read_document(tender()).project))
    row = owner.user.projects.get()
    assert [line[1] for line in record_of(owner, row)[-2:]] == [
        "entered 2 more figures on “Quality”",
        "entered 3 more figures on “Quality”",
    ]
    entry = row.events.get(entry_id=None)
    assert "entered the value of “C” on “Price”: 800" in text(owner.get(url("history", row), {"entry": entry.pk}))


def test_removing_an_expert_keeps_their_entries_under_no_name(owner, row):
    one = Answering(row, "One")
    one.rate("Quality", "A", "", "5", "")
    owner.post(url("expert-act", row, one.expert.pk), {"action": "remove", "confirmed": ""})
    assert record_of(owner, row)[0] == ("An expert who has been removed", SCORE, "3", "5")
    assert ("owner", "removed the score of “B” on “Quality”", "8", "") in record_of(owner, row)
