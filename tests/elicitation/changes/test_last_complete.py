"""A small change never overturns a study: the last complete form of a comparison goes on counting."""

import json
from dataclasses import replace
from importlib import import_module

import pytest
from django.apps import apps
from pytest import approx

from elicitation.store.rounds import frozen_project
from elicitation.store.saving import now_stamp
from solver.files.formats.document import read_document
from solver.project.steps import Progress
from solver.project.value import Criterion, Project
from solver.solve import solve
from tests import oracles
from tests.elicitation.changes.test_changing_a_project import settings_form
from tests.elicitation.helpers import Answering, figures_url, form_fields, item, scores_of, text, url, value, weights_of
from tests.solver.scoring.test_gaps import study_about
from tests.solver.scoring.test_last_complete import change_about, each_change

pytestmark = pytest.mark.database


@pytest.fixture
def counting(stored, warehouse):
    """The warehouse case, with every answer counted, and sent."""
    return stored(replace(warehouse, every_answer=True, experts=(replace(warehouse.experts[0], sent=True),)))


@pytest.fixture
def open_study(stored, warehouse):
    return stored(replace(warehouse, every_answer=True))


def remove(owner, row, name):
    owner.post(url("item-remove", row, item(row, name)), {"confirmed": ""})


def rescaled(weights, total=1):
    return {name: total * weight / sum(weights.values()) for name, weight in weights.items()}


def published_weights(warehouse):
    return oracles.crisp_weights(warehouse.experts[0].importance[None])


def is_still_sent(row):
    expert = Answering(row)
    return "Thank you" in text(expert.client.get(expert.home))


@each_change
@pytest.mark.slow
def test_the_worked_cases_are_stored_whole(change, owner, stored):
    row = stored(read_document(change["project"]).project)
    assert weights_of(row) == approx(change["expected"]["weights"], abs=1e-6)
    assert scores_of(row) == approx(change["expected"]["scores"], abs=1e-6)
    for page in ("", "panel/", "certainty/", "ask-next/", "comparison/", "workbook.xlsx"):
        assert owner.get(url("results", row) + page, follow=True).status_code == 200


@pytest.mark.parametrize("way", ["typed", "uploaded"])
def test_a_new_criterion_takes_an_even_share(owner, counting, warehouse, way):
    if way == "typed":
        owner.post(url("criteria", counting), {"lines": "Flood risk", "confirmed": ""})
    else:
        shown = owner.post(url("project-upload", counting), {"pasted": "Criterion\nFlood risk"}, follow=True)
        owner.post(shown.request["PATH_INFO"], {"confirm": shown.context["shown"]})
    expected = rescaled(published_weights(warehouse), 5 / 6) | {"Flood risk": 1 / 6}
    assert weights_of(counting) == approx(expected, abs=1e-4)
    page = text(owner.get(figures_url(counting)))
    assert "“Flood risk” has no weight yet" in page and "Nobody has compared the criteria" not in page
    expert = Answering(counting)
    assert "Your earlier answers go on counting" in text(expert.client.get(expert.page("importance")))
    expert.finish(expert.page("importance"))
    assert weights_of(counting) == approx(oracles.crisp_weights(expert.answers.importance[None]), abs=1e-4)


@pytest.mark.parametrize("gone", [["Setup cost"], ["Transport"], ["Labour and safety", "Setup cost"]])
def test_a_removed_criterion_leaves_the_other_ratios_and_asks_nothing(owner, counting, warehouse, gone):
    for name in gone:
        remove(owner, counting, name)
    remaining = {name: weight for name, weight in published_weights(warehouse).items() if name not in gone}
    assert weights_of(counting) == approx(rescaled(remaining), abs=1e-4)
    assert is_still_sent(counting)


def test_a_criterion_that_takes_the_name_of_a_removed_one_is_another(owner, counting):
    remove(owner, counting, "Setup cost")
    before = weights_of(counting)
    owner.post(url("item", counting, item(counting, "Transport")), {"name": "Setup cost", "confirmed": ""})
    exported = read_document(json.loads(owner.get(url("files", counting), {"format": "json"}).content)).project
    assert "Setup cost (removed)" in exported.experts[0].importance[None].last_complete.items
    assert solve(exported).panel.leaf_weights == approx(list(before.values()))


def test_a_criterion_that_moves_to_another_group_has_gone_from_one_and_is_new_in_the_other(owner, stored, suppliers):
    row = stored(replace(suppliers, every_answer=True, experts=suppliers.experts[:1]))
    (giver, moved), taker = ("Quality", suppliers.groups["Quality"][0]), "Cost"
    before = weights_of(row)
    page = url("item", row, item(row, moved))
    owner.post(page, form_fields(owner.get(page)) | {"parent": item(row, taker), "confirmed": ""})
    after, siblings = weights_of(row), suppliers.groups[taker]
    assert value(row).criterion[moved].parent == taker != giver
    assert after[moved] == approx(sum(before[name] for name in siblings) / (len(siblings) + 1))
    assert after[siblings[0]] / after[siblings[1]] == approx(before[siblings[0]] / before[siblings[1]])


def test_a_removed_reference_moves_no_score_and_reopens_nothing(owner, counting, warehouse):
    expected = scores_of(counting)
    ends = {end for answers in warehouse.experts[0].comparisons.values() for end in (answers.best, answers.worst)}
    for name in sorted(ends):
        remove(owner, counting, name)
        del expected[name]
        assert scores_of(counting) == approx(expected, abs=1e-12)
        assert is_still_sent(counting)
    assert "(removed)" in text(owner.get(url("results-page", counting, "priorities")))


def test_a_removed_alternative_leaves_the_ratios_on_a_compared_criterion(owner, stored):
    project = read_document(study_about("compared directly")).project
    row = stored(replace(project, experts=project.experts[:1]))
    before, gone = scores_of(row), value(row).experts[0].comparisons["Rent"].worst
    priorities = solve(value(row)).panel.crisp_priorities[:, [name != gone for name in before]]
    remove(owner, row, gone)
    ratios = solve(value(row)).panel.crisp_priorities / priorities
    assert ratios / ratios[:, :1] == approx(1)
    assert Progress(value(row), value(row).experts[0]).finished


def test_an_alternative_that_cannot_be_judged_is_left_out_of_the_comparison_itself(stored):
    project = read_document(study_about("compared directly")).project
    expert = Answering(stored(replace(project, experts=project.experts[:1])))
    given = expert.answers.comparisons["Rent"]
    middle = given.questions[1][1]
    expert.pair("Rent", given.best, middle, given.pairs[given.best, middle] % 9 + 1)
    expert.client.post(expert.page("references", "Rent"), {"unjudged": expert.ids[middle]})
    (check,) = [check for check in solve(value(expert.row)).experts[0].checks if check.criterion == "Rent"]
    assert set(check.answers.items) == set(given.items) - {middle}


def open_round_two(owner, row):
    owner.post(url("rounds", row), {"close": 1, "confirmed": ""})
    owner.post(url("rounds", row), {"open": ""})


@pytest.mark.parametrize("every_answer", [True, False])
@pytest.mark.parametrize("leaf", [None, "Transport"])
def test_tapping_another_best_in_round_two_and_leaving_moves_nothing(owner, stored, warehouse, every_answer, leaf):
    row = stored(replace(warehouse, every_answer=every_answer))
    before = scores_of(row)
    open_round_two(owner, row)
    expert = Answering(row)
    page = expert.page("references" if leaf else "importance", leaf)
    reply = expert.save(page, "ends", [expert.ids["Savli" if leaf else "Transport"], None])
    assert "Your earlier answers go on counting until you have finished this page." in text(reply)
    assert scores_of(row) == approx(before, abs=1e-12)
    assert "No weight has moved." in text(owner.get(url("results-page", row, "rounds")))
    expert.finish(page)
    assert scores_of(row) != approx(before, abs=1e-3)


def test_what_was_completed_offline_counts_although_a_change_followed_it(open_study):
    expert = Answering(open_study)
    page, ids = expert.page("importance"), expert.ids
    pair = f"pair-{ids['Transport']}-{ids['Setup cost']}"
    more = {f"{pair}.0": 4, f"at.{pair}": now_stamp(), "basis": expert.basis(page)}
    expert.save(page, "ends", [ids["Transport"], None], **more)
    assert expert.answers.importance[None].last_complete.pairs["Transport", "Setup cost"] == 4


def test_a_page_that_is_finished_after_a_criterion_was_added_counts(owner, stored):
    document = change_about("another best and left")
    document["experts"] = [{"name": "E", "importance": [{"best": "Price", "worst": "Method"}]}]
    expert = Answering(row := stored(read_document(document).project))
    fields = form_fields(expert.client.get(page := expert.page("importance")))
    owner.post(url("criteria", row), {"lines": "Added", "confirmed": ""})
    for unit in [key.removeprefix("was.") for key in fields if key.startswith("was.pair-")]:
        expert.save(page, unit, [1], basis=fields["basis"])
    assert len(expert.answers.importance[None].last_complete.items) == 4


def test_an_earlier_form_follows_a_conversion_of_either_scale(owner, counting):
    remove(owner, counting, "Savli")
    remove(owner, counting, "Setup cost")
    before = scores_of(counting)
    owner.post(url("settings", counting), settings_form(owner, counting, scale_high=10, confirmed="convert"))
    assert scores_of(counting) == approx(before)
    fields = form_fields(owner.get(url("wording", counting)))
    owner.post(url("wording", counting), fields | {"answer_scale": "five-words", "confirmed": "convert"})
    earlier = value(counting).experts[0].importance[None].last_complete
    assert earlier.pairs[earlier.best, earlier.worst] == 5


def test_a_snapshot_holds_the_earlier_forms(owner, counting):
    remove(owner, counting, "Setup cost")
    owner.post(url("snapshots", counting), {"name": "Frozen"})
    frozen = solve(frozen_project(counting.snapshots.get()))
    assert frozen.panel.scores == approx(list(scores_of(counting).values()))


def test_a_snapshot_of_format_2_keeps_its_equal_weights(owner, stored):
    criteria = (Criterion("Price", weight=3), Criterion("Look", weight=1), Criterion("Risk"))
    row = stored(Project(every_answer=True, criteria=criteria))
    owner.post(url("snapshots", row), {"name": "Frozen"})
    import_module("elicitation.migrations.0013_keep_snapshots").drop_unused_weights(apps, None)
    frozen = frozen_project(row.snapshots.get())
    assert frozen.unasked_weights(None) == approx([1 / 3] * 3)
    assert weights_of(row) == approx({"Price": 1 / 2, "Look": 1 / 6, "Risk": 1 / 3})
