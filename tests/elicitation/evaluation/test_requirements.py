"""The list of requirements, and the grid of who fails them."""

import pytest
from pytest import approx

from elicitation.store.requirements import requirements_of
from solver.project.evaluation import Requirement
from tests.elicitation.helpers import form_fields, item, record_of, scores_of, text, url, value

pytestmark = pytest.mark.database


def key_of(row, name):
    row.refresh_from_db()
    return next(key for key, requirement in requirements_of(row).items() if requirement.name == name)


def grid(owner, row):
    """What the grid's page would send untouched."""
    page = owner.get(url("requirements", row))
    reasons = {cell.reason.name: cell.reason.value() for _, cells in page.context["grid"].rows for cell in cells}
    return form_fields(page) | reasons


def failure(row, bid, requirement, reason):
    cell = f"{item(row, bid)}-{key_of(row, requirement)}"
    return {f"fails-{cell}": "on", f"reason-{cell}": reason}


def fails_of(row):
    return {entry.name: dict(entry.fails) for entry in value(row).alternatives if entry.fails}


def test_a_failure_takes_the_leader_out_and_is_on_the_record(owner, row):
    owner.post(url("requirements", row), grid(owner, row) | failure(row, "B", "Insured", "Lapsed"))
    assert scores_of(row) == approx({"A": 0.76, "C": 0.70})
    unticked = {key: given for key, given in grid(owner, row).items() if not key.startswith("fails-")}
    owner.post(url("requirements", row), unticked)
    assert fails_of(row) == {}
    changes = [(old, new) for _, _, old, new in record_of(owner, row) if new]
    assert changes == [("Passes", "Fails: Lapsed"), ("Fails: Lapsed", "Passes")]


def test_a_failure_without_a_reason_saves_nothing_and_keeps_what_was_typed(owner, row):
    typed = failure(row, "A", "Insured", "") | failure(row, "B", "Insured", "Lapsed in May")
    page = text(owner.post(url("requirements", row), grid(owner, row) | typed))
    assert "Say why it fails." in page and "Lapsed in May" in page and fails_of(row) == {}


def test_an_older_tab_changes_only_what_was_touched_in_it(owner, row):
    older = grid(owner, row)
    owner.post(url("requirements", row), {"lines": "Licensed: For this town"})
    newer = failure(row, "A", "Insured", "Lapsed") | failure(row, "B", "Licensed", "None")
    owner.post(url("requirements", row), grid(owner, row) | newer)
    owner.post(url("requirements", row), older | failure(row, "B", "Insured", "Too low"))
    assert fails_of(row) == {"A": {"Insured": "Lapsed"}, "B": {"Insured": "Too low", "Licensed": "None"}}


def test_a_repeated_requirement_is_refused_with_its_line(owner, row):
    page = text(owner.post(url("requirements", row), {"lines": "Licensed\ninsured"}))
    assert "Line 2" in page and "Licensed insured" in page
    assert value(row).requirements == (Requirement("Insured"),)


def test_renaming_keeps_the_failures_and_removing_asks_first(owner, bids):
    row = bids(B={"fails": {"Insured": "Lapsed"}})
    address = url("requirement", row, key_of(row, "Insured"))
    owner.post(address, form_fields(owner.get(address)) | {"name": "Covered", "description": ""})
    assert fails_of(row) == {"B": {"Covered": "Lapsed"}}
    assert "no longer keep “B” out of the running" in text(owner.post(address, {"remove": ""}))
    assert fails_of(row)
    owner.post(address, {"remove": "", "confirmed": ""})
    assert fails_of(row) == {} and value(row).requirements == ()


def test_a_project_that_uses_none_of_it_has_no_more_tabs_in_view(owner, answered):
    tabs = owner.get(url("criteria", answered)).content.decode().partition('aria-label="Project"')[2]
    in_view = tabs.partition("<details")[0]
    assert "Criteria" in in_view and not any(tab in in_view for tab in ("Requirements", "Lock", "Moderation"))
