"""From pasted facts to the workbook."""

import io
import re

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser import driving as do
from tests.browser.test_late_and_stale import second_tab
from tests.solver.choosing.test_decision import CASES


def sentence(page, lead):
    return page.get_by_role("group", name=lead, exact=True).first


def test_pasted_facts_and_typed_limits_reach_the_workbook(analyst, server):
    do.open_example(analyst, server, "Open answered ?: Warehouse")
    do.follow(analyst, "Choose")
    do.follow(analyst, "Add facts, such as a cost")
    lines = [f"{name}\t{facts['Cost']}\t{facts['Zone']}" for name, facts in sorted(CASES["facts"].items())]
    analyst.get_by_label("Paste a table").fill("\n".join(["Site\tCost\tZone", *lines]))
    do.press(analyst, "Preview")
    expect(analyst.get_by_text("40 facts")).to_be_visible()
    do.press(analyst, "Confirm")
    areas = [str(facts["Area"]) for facts in CASES["facts"].values()]
    do.paste(analyst, analyst.get_by_label("Name of a new fact"), "\r\n".join(["Area", *areas, ""]))
    do.press(analyst, "Save and choose")

    analyst.get_by_label("Choose at most").fill("5")
    expect(analyst.get_by_text("That is the top 5 of the ranking.")).to_be_visible()
    budget = sentence(analyst, "Total").get_by_label("Figure")
    budget.fill("33o")
    expect(analyst.get_by_text("“33o” is not a number.")).to_be_visible()
    budget.fill("330")
    expect(analyst.get_by_text(re.compile("^Take Vapi, Makarpura, Aslali, Savli and Hazira"))).to_be_visible()
    expect(budget).to_be_focused()
    analyst.get_by_label("Why not").select_option(label="Dahej")
    expect(analyst.get_by_text(re.compile("^Dahej: Taking it would displace Vapi"))).to_be_visible()
    sentence(analyst, "From each").get_by_label("Figure").fill("2")
    expect(analyst.get_by_text("together: “Choose at most 5” and “From each Zone at least 2”")).to_be_visible()
    sentence(analyst, "From each").get_by_label("Figure").fill("")
    expect(analyst.get_by_role("heading", name="The chance of being chosen")).to_be_visible()

    book = load_workbook(io.BytesIO(do.downloaded(analyst, "Download the workbook")))
    rows, expected = list(book["Choice"].iter_rows(min_row=4, values_only=True)), CASES["cases"][0]["expected"]
    assert sorted(row[1] for row in rows[:-1]) == expected["chosen"]
    assert (round(rows[-1][2], 8), rows[-1][3]) == (round(expected["score"], 8), 330)
    assert any(str(cell.value).startswith("Under the limits: Take Vapi") for cell in book["Summary"]["A"])


def open_choose(page, server):
    do.open_example(page, server, "Open answered ?: Warehouse")
    do.follow(page, "Choose")
    return page.get_by_label("Choose at most")


def test_typing_never_replaces_limits_that_were_saved_in_another_tab(analyst, server):
    count = open_choose(analyst, server)
    other = second_tab(analyst)
    other.get_by_label("Choose at most").fill("3")
    expect(other.get_by_text("That is the top 3 of the ranking.")).to_be_visible()
    for typed in ("4", "5"):
        with analyst.expect_response(re.compile("limits")):
            count.fill(typed)
        expect(analyst.get_by_text("so what you typed is not saved")).to_be_visible()
    other.reload()
    expect(other.get_by_label("Choose at most")).to_have_value("3")
    do.press(analyst, "Save the limits")
    expect(analyst.get_by_text("That is the top 5 of the ranking.")).to_be_visible()


def test_an_answer_that_newer_limits_replace_is_no_failure(analyst, server):
    count = open_choose(analyst, server)
    analyst.route(re.compile("choose/$"), lambda route: None)
    with analyst.expect_request(re.compile("choose/$")):
        count.fill("2")
    with analyst.expect_event("requestfailed"):
        count.fill("3")
    assert analyst.locator("#answer .error").count() == 0


@pytest.mark.parametrize("reply", [None, {"status": 500}, {"status": 200, "body": "<h1>Sign in</h1>"}])
def test_a_limit_that_was_not_saved_says_so(analyst, server, reply):
    count = open_choose(analyst, server)
    analyst.route(re.compile("limits"), lambda route: route.fulfill(**reply) if reply else route.abort(), times=1)
    count.fill("2")
    expect(analyst.get_by_text("Your last change is not saved")).to_be_visible()
    expect(count).to_have_value("2")
    count.fill("3")
    expect(analyst.get_by_text("That is the top 3 of the ranking.")).to_be_visible()
    expect(analyst.get_by_text("Your last change is not saved")).to_have_count(0)
