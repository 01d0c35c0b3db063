"""Facts and limits through their pages."""

import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from solver.examples import example_path
from solver.files.reading import read_path
from solver.project.choice import Bounds, Choice
from tests.elicitation.helpers import Answering, form_fields, item, text, url, value

pytestmark = pytest.mark.database


@pytest.fixture(scope="module")
def sites():
    project = read_path(example_path("budget")).project
    return replace(project, choice=Choice(5, (Bounds("Cost", at_most=330),)))


def choose(owner, row, **query):
    return owner.get(url("results-page", row, "choose"), query)


def set_limits(owner, row, **fields):
    return owner.post(url("limits", row), form_fields(choose(owner, row)) | fields)


def fact_key(page, alternative, fact):
    cells = next(cells for entry, cells in page.context["form"].rows if entry.name == alternative)
    return f"fact-{next(cell.key for cell in cells if cell.fact == fact)}"


def test_the_page_says_what_to_take_and_why_not_the_others(owner, stored, sites):
    row = stored(sites)
    shown = text(choose(owner, row, **{"why-not": 3}))
    assert "Take Vapi, Makarpura, Aslali, Savli and Hazira. Together they have a score of 1.1903 and Cost 330." in shown
    assert "Ankleshwar: Taking it would displace Vapi, and lower the score by 0.0843" in shown
    for name in ("score-and-cost", "budget"):
        assert b"Cost" in owner.get(url("results-chart", row, name, "svg")).content
    assert b"Total Cost at most 330" in owner.get(url("results-model", row), {"model": "choice"}).content


def test_a_project_without_limits_looks_as_before(sign_in, owner, answered):
    viewer = sign_in("viewer")
    answered.memberships.create(user=viewer.user)
    assert "Choose" not in text(viewer.get(url("results", answered)))
    assert "limits" not in text(owner.get(url("results", answered)))
    assert "Choice" not in load_workbook(io.BytesIO(owner.get(url("results-workbook", answered)).content)).sheetnames
    assert owner.get(url("results-chart", answered, "budget", "svg")).status_code == 404


def test_limits_are_saved_and_a_faulty_one_keeps_what_was_typed(owner, stored, sites):
    row = stored(sites)
    refused = set_limits(owner, row, count="2.5", **{"figure-1": "lots", "of-4": "Vapy"})
    for message in ("“2.5” is not a whole number", "“lots” is not a number", "Did you mean “Vapi”"):
        assert message in text(refused)
    assert (form_fields(refused)["figure-1"], value(row).choice) == ("lots", sites.choice)
    set_limits(owner, row, count="4", **{"figure-1": "", "figure-2": "1", "of-5": "vapi"})
    assert value(row).choice == Choice(4, each=(Bounds("Zone", at_least=1),), exclude=("Vapi",))


@pytest.mark.parametrize(
    ("typed", "budget"), [("4,000", 4000), ("₹4,000,000", 4e6), ("4 000 €", 4000), ("1.125", 1.125)]
)
def test_a_budget_is_read_as_people_write_it(owner, stored, sites, typed, budget):
    row = stored(sites)
    set_limits(owner, row, **{"figure-1": typed})
    assert value(row).choice.totals == (Bounds("Cost", at_most=budget),)


def test_an_analyst_whose_browser_writes_decimal_commas_is_asked_about_a_point(owner, stored, sites):
    row = stored(replace(sites, choice=Choice(5, (Bounds("Cost", at_most=330.125),))))
    owner.defaults["HTTP_ACCEPT_LANGUAGE"] = "de-DE,de"
    assert "“4.000” could be a decimal or thousands" in text(set_limits(owner, row, **{"figure-1": "4.000"}))
    set_limits(owner, row, count="4")
    assert value(row).choice == Choice(4, (Bounds("Cost", at_most=330.125),))


def test_costs_that_are_pasted_into_the_grid_are_read_as_one_column(owner, stored, sites):
    row = stored(sites)
    page = owner.get(url("facts", row))
    costs = {fact_key(page, "Vapi", "Cost"): "1.220 €", fact_key(page, "Savli", "Cost"): "950 €"}
    owner.post(url("facts", row), form_fields(page) | costs)
    facts = {entry.name: entry.facts["Cost"] for entry in value(row).alternatives}
    assert (facts["Vapi"], facts["Savli"]) == (1220, 950)


def test_an_older_tab_does_not_undo_newer_limits_unasked(owner, stored, sites):
    row = stored(sites)
    older = form_fields(choose(owner, row))
    set_limits(owner, row, count="3")
    assert "changed elsewhere" in text(owner.post(url("limits", row), older))
    assert value(row).choice.count == 3


def test_conflicting_limits_are_named_and_the_ranking_stands(owner, stored, sites):
    row = stored(replace(sites, choice=Choice(2, each=(Bounds("Zone", at_least=1),))))
    conflict = "“Choose at most 2” and “From each Zone at least 1”"
    assert conflict in text(choose(owner, row))
    assert "Vapi leads" in text(owner.get(url("results", row)))
    book = load_workbook(io.BytesIO(owner.get(url("results-workbook", row)).content))
    assert conflict in book["Choice"]["A4"].value


def test_limits_follow_renamings(owner, stored, suppliers):
    row = stored(replace(suppliers, choice=Choice(2, (Bounds("Unit price", at_most=99),), include=("Supplier A",))))
    for old, new in (("Unit price", "Price each"), ("Supplier A", "First")):
        page = url("item", row, item(row, old))
        owner.post(page, form_fields(owner.get(page)) | {"name": new, "confirmed": ""})
    assert value(row).choice == Choice(2, (Bounds("Price each", at_most=99),), include=("First",))


def test_the_grid_adds_renames_and_removes_facts_and_keeps_other_tabs_changes(owner, stored, sites):
    row = stored(sites)
    page = owner.get(url("facts", row))
    fields, cost = form_fields(page), page.context["form"].columns[0].key
    owner.post(url("facts", row), fields | {fact_key(page, "Morbi", "Cost"): "7,5"})
    changes = {f"name-{cost}": "Price", "name-new": "Owner", fact_key(page, "Vapi", "New fact"): "State"}
    owner.post(url("facts", row), fields | changes | {fact_key(page, "Vapi", "Area"): ""})
    facts = {entry.name: entry.facts for entry in value(row).alternatives}
    assert (facts["Vapi"], facts["Morbi"]["Price"]) == ({"Price": 120, "Zone": "B", "Owner": "State"}, 7.5)
    assert value(row).choice.totals == (Bounds("Price", at_most=330),)
    assert "removed for good" in text(owner.post(url("facts", row), {"remove": "Price"}))
    owner.post(url("facts", row), {"confirmed": "Price"})
    assert ("Price" in value(row).fact_names, value(row).choice) == (False, Choice(5))


def test_a_fault_in_the_grid_saves_nothing_and_loses_nothing(owner, stored, sites):
    row = stored(sites)
    page = owner.get(url("facts", row))
    typed = {fact_key(page, "Vapi", "Cost"): "1.200", fact_key(page, "Vapi", "New fact"): "State"}
    refused = owner.post(url("facts", row), form_fields(page) | typed)
    assert "could be a decimal or thousands" in text(refused) and "Name this fact" in text(refused)
    assert form_fields(refused).items() >= typed.items()
    assert value(row) == sites


def test_experts_never_see_facts(owner, stored, sites):
    secret = tuple(replace(entry, facts={"Secret": "Hidden"}) for entry in sites.alternatives)
    row = stored(replace(sites, alternatives=secret, experts=(replace(sites.experts[0], sent=False),)))
    expert = Answering(row)
    for address in (
        expert.page("ratings", "Transport"),
        expert.page("references", "Transport"),
        f"{expert.home}review/",
    ):
        assert "Hidden" not in expert.client.get(address).content.decode()
    book = load_workbook(io.BytesIO(owner.get(url("expert-workbook", row, expert.expert.pk)).content))
    assert "Hidden" not in {cell.value for sheet in book for line in sheet.iter_rows() for cell in line}


def test_a_snapshot_freezes_the_choice_even_one_that_was_not_proved(owner, stored, sites):
    row = stored(sites)
    owner.post(url("snapshots", row), {"name": "Proved"})
    owner.post(url("snapshots", row), {"name": "Out of time"})
    unproved, proved = row.snapshots.all()
    row.snapshots.filter(pk=unproved.pk).update(chosen=[[0, 1], 1.2176])
    set_limits(owner, row, count="1")
    assert "Take Vapi. It has" in text(choose(owner, row))
    assert "Take Vapi, Makarpura, Aslali" in text(owner.get(url("snapshot-page", row, proved.pk, "choose")))
    shown = text(owner.get(url("snapshot-page", row, unproved.pk, "choose")))
    assert "Take Vapi and Palsana." in shown and "with a gap of 50.0" in shown
