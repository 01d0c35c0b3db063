import random
from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from elicitation import models
from elicitation.forms.projects import SettingsForm
from elicitation.models import Project, Rating
from elicitation.upkeep.expiry import clear_expired
from solver.files.reading import read_file
from solver.project.value import Criterion
from solver.project.value import Project as ProjectValue
from tests.builders import odd_project
from tests.elicitation.helpers import Answering, item, text, url, value

pytestmark = pytest.mark.database


def change_settings(client, row, **changes):
    row.refresh_from_db()
    return client.post(url("settings", row), SettingsForm(None, row).initial | changes)


@pytest.mark.parametrize("seed", range(25))
def test_storing_and_downloading_lose_nothing(owner, stored, seed):
    project = odd_project(random.Random(seed))
    data = owner.get(url("files", stored(project)), {"format": "json"}).content
    assert read_file(data, "p.json").project == project


def test_a_bad_new_project_keeps_what_was_typed(owner):
    typed = {"title": "Sites", "criteria": "Cost\n\ncost", "alternatives": "North", "scale_low": "x", "scale_high": 5}
    page = text(owner.post("/projects/new/", {**typed, "references": 10, "shortlist": 1}))
    assert all(
        part in page
        for part in ("Line 3: “cost” is already", "“x” is not a number", "less than or equal to 9", "North")
    )
    assert not Project.objects.exists()


def test_rename_and_method_settings(owner, answered):
    change_settings(owner, answered, title="Depots", method="crisp-ratio", levels="Exact")
    assert (value(answered).title, value(answered).options.method, answered.levels) == (
        "Depots",
        "crisp-ratio",
        "exact",
    )
    assert "owner changed the settings: Title, Method and α levels" in text(owner.get(url("history", answered)))


def test_the_scale_cannot_leave_given_ratings_outside(owner, answered):
    assert "already given scores from 20 to 100" in text(change_settings(owner, answered, scale_high=10))


def test_widening_the_scale_accepts_a_row_that_was_off_it(owner, blank):
    expert = Answering(blank)
    expert.rate("Transport", "Vapi", "", 0, "")
    change_settings(owner, blank, scale_low=0)
    assert expert.answers.ratings["Transport"]["Vapi"] == (0, 0, 0)


def test_closing_gives_experts_a_kind_page(owner, blank):
    change_settings(owner, blank, closed=True)
    assert "This questionnaire is closed" in text(owner.get(Answering(blank).home))


def test_a_copy_has_the_answers_and_new_links(owner, answered):
    owner.post(url("copy", answered))
    copy = Project.objects.latest("pk")
    assert replace(value(copy), title=answered.title) == value(answered)
    assert copy.experts.get().token != answered.experts.get().token


def test_a_deleted_project_can_be_brought_back_for_thirty_days(owner, answered):
    owner.post(url("delete", answered))
    assert owner.get(url("project", answered)).status_code == 404
    assert "Commercial executive" in text(owner.post(url("recover", answered), follow=True))
    Project.objects.update(deleted=timezone.now() - timedelta(days=31))
    assert owner.post(url("recover", answered)).status_code == 404
    clear_expired()
    assert not Project.objects.exists() and not Rating.objects.exists()


def test_sharing_and_unsharing(owner, sign_in, answered):
    other = sign_in("Other")
    assert "No analyst has this username" in text(
        owner.post(url("sharing", answered), {"username": "x", "role": "edit"})
    )
    owner.post(url("sharing", answered), {"username": "other", "role": "edit"})
    assert other.get(url("settings", answered)).status_code == 200
    owner.post(url("sharing", answered), {"remove": answered.memberships.get().pk})
    assert other.get(url("project", answered)).status_code == 404


def test_an_odd_title_makes_a_plain_file_name(owner, stored, warehouse):
    row = stored(replace(warehouse, title='../a"b: <c>; ' + "x" * 500))
    assert (
        owner.get(url("results-workbook", row))["Content-Disposition"]
        == f'attachment; filename="a b c {"x" * 44} - results.xlsx"'
    )


def test_adding_an_alternative_is_announced_first_and_asks_only_for_it(owner, answered):
    expert = Answering(answered)
    expert.client.post(f"{expert.home}review/")
    warning = text(owner.post(url("alternatives", answered), {"lines": "Surat"}))
    assert "5 more questions to answer; left out of the results until then" in warning
    assert len(value(answered).alternatives) == 20
    owner.post(url("alternatives", answered), {"lines": "Surat", "confirmed": ""})
    assert "ratings are missing for “Surat”" in text(owner.get(url("results", answered)))
    for criterion in value(answered).criterion:
        Answering(answered).rate(criterion, "Surat", "", 70, "")
    assert "Vapi leads with a score of 0.3369" in text(owner.get(url("results", answered)))
    assert "Send my answers" in text(expert.client.get(expert.home, follow=True))


def test_adding_a_criterion_keeps_the_other_answers(owner, answered):
    owner.post(url("criteria", answered), {"lines": "Climate", "confirmed": ""})
    assert Answering(answered).answers.importance[None].missing == 2


def test_renaming_keeps_every_answer(owner, answered):
    owner.post(url("item", answered, item(answered, "Vapi")), {"name": "Vapi East"})
    assert "Vapi East leads with a score of 0.3369" in text(owner.get(url("results", answered)))
    assert "already in the list" in text(owner.post(url("item", answered, item(answered, "Morbi")), {"name": "aslali"}))


def test_removing_a_reference_keeps_its_comparison_as_it_was_given(owner, answered):
    address = url("item-remove", answered, item(answered, "Savli"))
    assert "5 answers will no longer apply." in text(owner.post(address))
    owner.post(address, {"confirmed": ""})
    comparison = Answering(answered).answers.comparisons["Transport"].last_complete
    assert ("Savli" in comparison.items, comparison.missing) == (True, 0)


@pytest.mark.parametrize("name", ["Cost", "Unit price", "Durability", "Supplier D", "Supplier L"])
def test_after_any_removal_every_page_and_the_file_still_work(owner, panel, name):
    owner.post(url("item-remove", panel, item(panel, name)), {"confirmed": ""})
    expert = Answering(panel)
    assert {
        owner.get(page, follow=True).status_code for page in (url("project", panel), url("results", panel), expert.home)
    } == {200}
    assert read_file(owner.get(url("files", panel), {"format": "json"}).content, "p.json").project == value(panel)


def test_a_loop_made_on_the_page_is_named_and_undone(owner, panel):
    form = {"name": "Quality", "parent": item(panel, "Durability"), "confirmed": ""}
    assert "form a loop" in text(owner.post(url("item", panel, item(panel, "Quality")), form))
    assert value(panel).criterion["Quality"].parent is None


def test_reordering_stays_among_siblings(owner, panel):
    for _ in range(2):
        owner.post(url("item-move", panel, item(panel, "Recycled content")), {"up": ""})
    assert value(panel).groups["Quality"] == ("Recycled content", "Durability")


def test_a_third_level_is_added_by_its_path(owner, stored):
    row = stored(ProjectValue(criteria=(Criterion("Cost"), Criterion("Risk"), Criterion("Running", parent="Cost"))))
    moved = owner.post(url("criteria", row), {"lines": "Risk\n  Running\n    Fuel"})
    assert "“Running” is already among the criteria" in text(moved)
    owner.post(url("criteria", row), {"lines": "Cost\n  running\n    Fuel\n    Staff"})
    assert value(row).groups == {None: ("Cost", "Risk"), "Cost": ("Running",), "Running": ("Fuel", "Staff")}


def test_the_methods_settings_are_folded_away_until_one_is_changed_or_at_fault(owner, answered):
    unfolded = b'<details class="field" open>'
    assert unfolded not in owner.get(url("settings", answered)).content
    assert unfolded in change_settings(owner, answered, levels="many").content
    models.Project.objects.filter(pk=answered.pk).update(method="crisp-linear")
    assert unfolded in owner.get(url("settings", answered)).content
