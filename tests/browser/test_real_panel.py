"""Four specialists, their gaps, a late alternative and a second round, against a calculation of our own."""

import io
import re

from openpyxl import load_workbook
from playwright.sync_api import expect
from pytest import approx

from solver.project.value import Answers
from tests.browser import driving as do
from tests.oracles import panel_with_gaps

CRITERIA, SITES = ("Cost", "Fit", "Feel"), ("Mill", "Quay", "Park", "Yard", "Dock")
PARTS = {"Director": [], "Accountant": ["Cost"], "Planner": ["Fit", "Feel"], "Surveyor": ["Fit"]}
REFERENCES = 3


def of_three(best, middle, worst, top, first, second):
    pairs = {(best, worst): top, (best, middle): first, (middle, worst): second}
    return Answers((best, middle, worst), best, worst, pairs)


WEIGHING = {
    "Director": of_three("Cost", "Fit", "Feel", 8, 2, 4),
    "Accountant": of_three("Cost", "Feel", "Fit", 6, 3, 2),
    "Planner": of_three("Fit", "Feel", "Cost", 4, 2, 2),
    "Surveyor": of_three("Fit", "Cost", "Feel", 9, 3, 3),
}
COST = {"Mill": 20, "Quay": 90, "Park": 55, "Yard": 30}, of_three("Quay", "Park", "Mill", 6, 2, 3)
FIT = {"Mill": 80, "Quay": 10, "Park": 70, "Yard": 45, "Dock": 20}, of_three("Mill", "Yard", "Quay", 8, 4, 2)
HALFWAY = {"Mill": 60, "Quay": 35, "Park": 95}, None
FEEL_PAIRS = {("Dock", "Yard"): 6, ("Dock", "Mill"): 2, ("Dock", "Quay"): 3, ("Dock", "Park"): 4}
FEEL_PAIRS |= {("Mill", "Yard"): 3, ("Quay", "Yard"): 2, ("Park", "Yard"): 2}
FEEL = None, Answers(SITES, "Dock", "Yard", FEEL_PAIRS)


def set_up(analyst):
    """Returns the experts' links by name."""
    do.new_panel(analyst, "Depot", CRITERIA, SITES)
    do.change_settings(analyst, {"References": REFERENCES, "Shortlist size": 2})
    do.follow(analyst, "Experts")
    analyst.get_by_label("Add experts").fill("\n".join(PARTS))
    do.press(analyst, "Add")
    links = dict(zip(PARTS, do.links(analyst), strict=True))
    do.follow(analyst, "Criteria")
    do.follow(analyst, "Edit Feel")
    analyst.get_by_label("compare the alternatives directly").check()
    do.press(analyst, "Save")
    do.follow(analyst, "Experts")
    do.follow(analyst, "Who answers what")
    for criterion in CRITERIA:
        analyst.get_by_label(f"Everyone: {criterion}").uncheck()
        expect(analyst.get_by_label(f"Director: {criterion}")).not_to_be_checked()
    for name, criteria in PARTS.items():
        for criterion in criteria:
            analyst.get_by_label(f"{name}: {criterion}").check()
    assert analyst.get_by_label("Everyone: Fit").evaluate("box => box.indeterminate")
    do.press(analyst, "Save the parts")
    return links


def answer(page, comparison):
    do.compare(page, comparison)
    do.press(page, "Continue")


def begin(page, links, name):
    page.goto(links[name])
    do.follow(page, "Start")
    answer(page, WEIGHING[name])


def rate(page, likely):
    for name, value in likely.items():
        do.box(page, name).fill(str(value))
    do.is_saved(page)


def figure(text):
    return float(text.removeprefix("≈"))


def check(analyst, weighings, scorings, caution):
    weights, scores = panel_with_gaps(list(weighings), scorings, REFERENCES)
    do.open_figures(analyst)
    expect(analyst.locator("#caution")).to_contain_text(caution)
    book = load_workbook(io.BytesIO(do.downloaded(analyst, "Download the workbook")))
    assert any(caution in str(cell) for row in book.worksheets[0].values for cell in row)
    for title, expected in (("Weights", weights), ("Ranking", scores)):
        if expected:
            shown = {row[1]: figure(row[2]) for row in do.table(analyst, title) if row[0].isdecimal()}
            assert shown == approx(expected, abs=5.1e-5)
            written = {row[1]: row[2] for row in book[title].values if isinstance(row[0], int)}
            assert written == approx(expected, abs=1e-6)
    return book


def test_a_real_panel_from_its_first_answer_to_its_second_round(analyst, server, device):
    analyst.goto(server.url)
    links, phone = set_up(analyst), device(do.PHONE)
    begin(phone, links, "Director")
    do.press(phone, "Send my answers")
    check(analyst, [WEIGHING["Director"]], {}, "3 of 4 experts have yet to finish")

    begin(phone, links, "Accountant")
    rate(phone, COST[0])
    do.press(phone, re.compile("I can’t judge this ?: Dock"))
    do.press(phone, "Continue")
    answer(phone, COST[1])
    expect(phone.get_by_role("heading", name="Fit")).to_have_count(0)
    do.press(phone, "Send my answers")
    check(analyst, list(WEIGHING.values())[:2], {"Cost": [COST]}, "2 of 4 experts have yet to finish")

    begin(phone, links, "Planner")
    rate(phone, FIT[0])
    do.press(phone, "Continue")
    answer(phone, FIT[1])
    answer(phone, FEEL[1])
    do.press(phone, "Send my answers")
    begin(phone, links, "Surveyor")
    rate(phone, HALFWAY[0])
    scorings = {"Cost": [COST], "Fit": [FIT, HALFWAY], "Feel": [FEEL]}
    check(analyst, WEIGHING.values(), scorings, "1 of 4 experts has yet to finish")

    do.follow(analyst, "Alternatives")
    analyst.get_by_label("Add alternatives").fill("Ferry")
    do.press(analyst, "Add")
    do.press(analyst, "Go on")
    check(analyst, WEIGHING.values(), scorings, "1 alternative is not yet rated")
    assert do.table(analyst, "Ranking")[-1][:2] == ["Ferry", "Not yet rated"]

    for name in ("Experts", "Rounds"):
        do.follow(analyst, name)
    for button in ("Close round 1…", "Close round 1", "Open round 2"):
        do.press(analyst, button)
    phone.goto(links["Director"])
    do.follow(phone, "Start")
    expect(phone.get_by_role("heading", name="Where the others stood in round 1")).to_be_visible()
    second = WEIGHING | {"Director": of_three("Cost", "Fit", "Feel", 4, 2, 2)}
    answer(phone, second["Director"])
    do.press(phone, "Send my answers")
    phone.goto(links["Accountant"])
    do.follow(phone, "Start")
    do.press(phone, "Continue")
    rate(phone, {"Ferry": 75})
    later = scorings | {"Cost": [(COST[0] | {"Ferry": 75}, COST[1])]}
    book = check(analyst, second.values(), later, "3 of 4 experts have yet to finish round 2")

    before, after = (panel_with_gaps(list(given.values()), {}, REFERENCES)[0] for given in (WEIGHING, second))
    do.follow(analyst, "Rounds")
    for name, first, now, _ in do.table(analyst, "Weights round by round"):
        assert (figure(first), figure(now)) == approx((before[name], after[name]), abs=5.1e-5)
    cost = next(row for sheet in book if "round" in sheet.title.lower() for row in sheet.values if row[0] == "Cost")
    assert cost[1:3] == approx((before["Cost"], after["Cost"]), abs=1e-6)
