"""A project that one person decides: its path, its grid of scores, and its turning into a panel."""

import re
from dataclasses import replace

import pytest
from pytest import approx

from elicitation import models
from elicitation.store.saving import now_stamp
from solver.examples import example_path
from solver.files.reading import read_path
from solver.method.scales import FIVE_RATINGS
from solver.project.value import ProjectKind, Scoring
from tests.elicitation.helpers import Answering, form_fields, item, scores_of, text, url, value

NEW = {"kind": "alone", "title": "Lunch?", "criteria": "Taste", "alternatives": "Soup\nSalad"}


def grid_of(row):
    return url("interview-scores", row, row.experts.first().pk)


def box(row, criterion, alternative, kind="rate"):
    return f"{kind}-{item(row, alternative)}-{item(row, criterion)}"


def autosave(client, row, unit, typed, field=1, at=None, **more):
    fields = {f"{unit}.{field}": typed, f"at.{unit}": at or now_stamp(), f"only.{unit}": "yes", **more}
    return client.post(grid_of(row), fields, headers={"HX-Request": "true"})


def main_button(client, row, route="criteria"):
    return client.get(url(route, row)).context["next_step"].label


@pytest.fixture
def lunch(owner):
    owner.post("/projects/new/", NEW)
    return models.Project.objects.get(title=NEW["title"])


def test_it_starts_on_a_fixed_scale_and_goes_straight_to_the_first_question(owner):
    reply = owner.post("/projects/new/", NEW | {"criteria": "Taste\nPrice"}, follow=True)
    project = value(models.Project.objects.get())
    assert (project.scoring, project.scale, project.kind) == (Scoring.SCALE, (0, 10), ProjectKind.ALONE)
    assert [expert.name for expert in project.experts] == ["owner (analyst)"]
    assert "Which is the most important?" in text(reply) and "You are entering the answers of" not in text(reply)


def test_the_job_must_be_chosen_and_what_was_typed_stays(owner):
    reply = owner.post("/projects/new/", NEW | {"kind": ""})
    assert "Choose one of these." in text(reply) and "Soup Salad" in text(reply)
    assert not models.Project.objects.exists()


def test_without_scripts_the_grid_saves_and_ends_on_the_results(owner, lunch):
    fields = form_fields(owner.get(grid_of(lunch))) | {f"{box(lunch, 'Taste', 'Soup')}.1": "7"}
    unfinished = owner.post(grid_of(lunch), fields)
    assert "Salad: Fill this in." in text(unfinished)
    reply = owner.post(grid_of(lunch), form_fields(unfinished) | {f"{box(lunch, 'Taste', 'Salad')}.1": "4,5"})
    assert reply.url == url("results", lunch)
    assert scores_of(lunch) == approx({"Soup": 0.7, "Salad": 0.45})
    (own,) = value(lunch).experts
    assert own.sent and own.entered_by == ()


def test_a_late_score_does_not_replace_a_newer_one(owner, lunch):
    unit, earlier = box(lunch, "Taste", "Soup"), now_stamp() - 5000
    autosave(owner, lunch, unit, "7")
    assert autosave(owner, lunch, unit, "2", at=earlier)["Weighpoint-Saved"] == "outdated"
    assert scores_of(lunch) == approx({"Soup": 0.7})


def test_a_score_from_a_page_with_the_former_scale_is_converted(owner, lunch):
    autosave(owner, lunch, box(lunch, "Taste", "Salad"), "3")
    settings = form_fields(owner.get(url("settings", lunch))) | {"scale_high": "100", "confirmed": "convert"}
    owner.post(url("settings", lunch), settings)
    reply = autosave(owner, lunch, box(lunch, "Taste", "Soup"), "7", basis="0|10")
    assert reply["Weighpoint-Moved"] == "yes"
    assert value(lunch).experts[0].ratings["Taste"] == {"Salad": (30, 30, 30), "Soup": (70, 70, 70)}


def test_rating_words_are_chosen_in_the_grid(owner, stored):
    flats = read_path(example_path("flats")).project
    row = stored(replace(flats, rating_words=FIVE_RATINGS))
    assert "Very high" in text(owner.get(grid_of(row)))
    autosave(owner, row, box(row, "Space", "Old Mill", "word"), "5;7;9", field=0)
    assert value(row).experts[0].ratings["Space"]["Old Mill"] == (5, 7, 9)


def test_the_first_values_fix_the_ends_so_a_new_alternative_moves_no_score(owner, lunch):
    lunch.items.filter(name="Taste").update(better="higher")
    for name, figure in (("Soup", "20"), ("Salad", "60")):
        autosave(owner, lunch, box(lunch, "Taste", name), figure)
    assert owner.post(grid_of(lunch), {"autosaved": "1"}).url == url("results", lunch)
    owner.post(url("alternatives", lunch), {"lines": "Stew", "confirmed": ""})
    assert main_button(owner, lunch) == "Start answering"
    autosave(owner, lunch, box(lunch, "Taste", "Stew"), "100")
    assert scores_of(lunch) == {"Soup": 0, "Salad": 1, "Stew": 1}
    assert "a value lies past the end of the line of worth" in text(owner.get(url("results", lunch)))


def test_the_result_links_to_every_page_of_answers(owner):
    page = owner.post("/examples/flats/", follow=True)
    assert [link.title for link in page.context["own_answers"]] == ["What matters most", "The scores"]
    assert all(owner.get(link.url).status_code == 200 for link in page.context["own_answers"])


def test_a_long_list_is_scored_a_criterion_at_a_time(owner):
    many = "\n".join(f"Dish {number}" for number in range(201))
    assert "/ratings/" in owner.post("/projects/new/", NEW | {"alternatives": many}).url


@pytest.mark.parametrize("invitation", [{"lines": "Colleague"}, {"enrolment_open": "on", "enrolment_cap": "5"}])
def test_inviting_others_makes_it_a_panel_and_keeps_every_answer(owner, lunch, invitation):
    autosave(owner, lunch, box(lunch, "Taste", "Soup"), "7")
    owner.post(url("project", lunch), invitation)
    assert value(lunch).kind is ProjectKind.PANEL
    assert "Who answers what" in text(owner.get(url("project", lunch)))
    # A score that was still waiting in the browser.
    assert autosave(owner, lunch, box(lunch, "Taste", "Salad"), "4")["Weighpoint-Saved"] == "yes"
    assert scores_of(lunch) == approx({"Soup": 0.7, "Salad": 0.4})
    assert owner.post(url("panel", lunch), {"action": "answer"}).url in grid_of(lunch)


def test_answering_for_oneself_in_a_panel_ends_on_the_results(owner, stored, warehouse):
    row = stored(replace(warehouse, experts=(replace(warehouse.experts[0], name="owner (analyst)"),)))
    review = owner.post(url("panel", row), {"action": "answer"}, follow=True)
    assert "Send, and see the results" in text(review)
    assert owner.post(review.request["PATH_INFO"]).url == url("results", row)
    assert row.experts.get().sent


def test_the_main_button_of_a_panel_is_the_thing_to_do_now(owner):
    owner.post("/projects/new/", {"kind": "panel", "title": "Sites"})
    row = models.Project.objects.get()
    assert "See the results" not in text(owner.get(url("project", row)))
    assert main_button(owner, row) == "Add the criteria"
    owner.post(url("criteria", row), {"lines": "Rent\nLight"})
    assert main_button(owner, row) == "Add the alternatives"
    owner.post(url("alternatives", row), {"lines": "North\nSouth"})
    assert main_button(owner, row) == "Add the experts"
    row.items.filter(name="Rent").update(better="lower")
    assert main_button(owner, row, "project") == "Enter the missing values"
    row.items.filter(name="Rent").update(better="")
    owner.post(url("project", row), {"lines": "Planner"})
    assert main_button(owner, row, "results") == "Send the experts their links"
    Answering(row).rate("Light", "North", "", "50", "")
    assert main_button(owner, row) == "See the results"


@pytest.mark.parametrize(("count", "references", "shortlist"), [(3, 3, 1), (8, 5, 2), (20, 5, 5), (90, 5, 5)])
def test_references_and_the_shortlist_follow_the_list_until_they_are_set(owner, count, references, shortlist):
    owner.post("/projects/new/", NEW | {"kind": "panel"})
    row = models.Project.objects.get()
    owner.post(url("alternatives", row), {"lines": "\n".join(f"Dish {number}" for number in range(count - 2))})
    assert (value(row).references, value(row).shortlist) == (references, shortlist)
    owner.post(url("settings", row), form_fields(owner.get(url("settings", row))) | {"shortlist": 7})
    owner.post(url("alternatives", row), {"lines": "A\nB\nC\nD"})
    assert (value(row).references, value(row).shortlist) == (references, 7)


def test_a_panel_with_few_alternatives_is_offered_the_fixed_scale(owner, blank):
    assert "Part III would ask again" not in text(owner.get(url("project", blank)))
    row = owner.post("/projects/new/", NEW | {"kind": "panel"}, follow=True).context["row"]
    assert "With only 2 alternatives, Part III would ask again" in text(owner.get(url("project", row)))
    page = owner.post(url("scoring", row), follow=True)
    assert value(row).scoring is Scoring.SCALE and "Part III would ask again" not in text(page)


def test_every_criterion_can_be_compared_directly_at_once(owner):
    owner.post("/projects/new/", NEW | {"kind": "panel", "criteria": "Taste\nPrice"})
    row = models.Project.objects.get()
    owner.post(url("compare-directly", row), {"confirmed": ""})
    assert [leaf.compared for leaf in value(row).leaves] == [True, True]


def test_only_the_tabs_in_use_are_in_view(owner, answered, lunch):
    def in_view(row):
        tabs = re.search('aria-label="Project">(.*?)<details', owner.get(url("criteria", row)).content.decode(), re.S)
        return re.findall(">([^<]+)</a>", tabs[1])

    assert in_view(lunch) == ["Criteria", "Alternatives", "Results"]
    assert in_view(answered) == ["Criteria", "Alternatives", "Experts", "Results"]
    owner.post(url("snapshots", answered), {"name": "Frozen"})
    assert in_view(answered)[-1] == "Snapshots"
