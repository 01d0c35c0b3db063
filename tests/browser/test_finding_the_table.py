"""Files in less usual shapes, from the upload page to their results."""

import re

import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.browser import driving as do
from tests.browser.test_bringing_in import start_from
from tests.browser.test_pages import faults
from tests.builders import workbook
from tests.solver.files.layouts.test_blocks import MATRIX, beside
from tests.solver.files.test_more_samples import EXPECTED, SAMPLES

DIRECTIONS = {"Rent": "lower", "Floor area": "higher", "Commute": "lower", "Parking": "higher"}


def redrawn(page, act):
    with page.expect_response("**/uploads/*/"):
        act()
    expect(page.locator("#reading[aria-busy]")).to_have_count(0)


def describe(page, row, column, number):
    for label, value in (
        ("What is each row?", row),
        ("What is each column?", column),
        ("What are the numbers?", number),
    ):
        redrawn(page, lambda label=label, value=value: page.get_by_label(label).select_option(value))


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_gives_its_result(analyst, server, name):
    expected = EXPECTED[name]
    start_from(analyst, server, name, (SAMPLES / name).read_bytes())
    if "--layout" in expected.get("options", ()):
        describe(analyst, "alternative", "criterion", "rating")
    for criterion, better in DIRECTIONS.items() if "--column" in expected.get("options", ()) else ():
        question = analyst.get_by_role("group", name=f"better for “{criterion}”")
        redrawn(analyst, question.get_by_role("button", name=f"{better} is better").click)
    do.confirm_by_references(analyst)
    do.open_figures(analyst)
    if expected["scores"]:
        assert {row[1]: float(row[2]) for row in do.table(analyst, "Ranking")} == approx(expected["scores"], abs=5.1e-5)
    else:
        weights = [float(row[2]) for row in do.table(analyst, "Weights")]
        assert sorted(weights) == approx(sorted(expected["weights"]), abs=5.1e-5)


def outlined(page):
    return page.locator(".edge-top.edge-left, .edge-bottom.edge-right").all_inner_texts()


def test_the_table_is_outlined_and_another_can_be_pointed_at(analyst, server):
    small = [["Site", "Rent"], ["Yard", 500], ["Dock", 650]]
    start_from(analyst, server, "sites.xlsx", workbook(Data=beside(MATRIX, small)))
    assert outlined(analyst) == ["Site", "max"]
    assert faults(analyst) == []
    redrawn(analyst, analyst.get_by_role("button", name=re.compile("^E1:F3")).click)
    assert outlined(analyst) == ["Site", "650"]
    analyst.get_by_label("Cells that hold the table").fill("A1:C3")
    redrawn(analyst, lambda: analyst.keyboard.press("Enter"))
    assert outlined(analyst) == ["Site", "30"]
    expect(analyst.get_by_text("2 alternatives: “Mill” and “Quay”")).to_be_visible()


def test_the_three_questions_can_be_used_by_anyone(analyst, server):
    start_from(analyst, server, "odd.csv", b"What,Mill,Quay\nLight,4,7\nNoise,2,9")
    assert faults(analyst) == []
    describe(analyst, "criterion", "alternative", "rating")
    expect(analyst.get_by_text("2 criteria: “Light” and “Noise”")).to_be_visible()
