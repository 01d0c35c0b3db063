"""Moving the entries of a list, by their arrows and by dragging."""

from playwright.sync_api import expect

from solver.project.value import Alternative, Criterion, Project
from tests.browser import driving as do

NAMES = [f"Option {number}" for number in range(1, 41)]
CRITERIA = (Criterion("Cost"), Criterion("Rent", parent="Cost"), Criterion("Fees", parent="Cost"), Criterion("Size"))
PROJECT = Project(criteria=CRITERIA, alternatives=tuple(map(Alternative, NAMES)))


def entries(page):
    return page.locator("#list li strong")


def drag(page, name, onto):
    rows = page.locator("#list li")
    rows.filter(has=page.get_by_text(name, exact=True)).locator(".handle").drag_to(page.get_by_text(onto, exact=True))


def test_an_arrow_keeps_the_place_and_the_focus(analyst, server):
    do.open_project(analyst, server, PROJECT)
    do.follow(analyst, "Alternatives")
    up = analyst.get_by_role("button", name="Move Option 30 up")
    up.focus()
    scrolled = analyst.evaluate("scrollY")
    for place in (29, 28):
        analyst.keyboard.press("Enter")
        expect(analyst.locator("#reordered")).to_have_text(f"Option 30 is now number {place}.")
        expect(up).to_be_focused()
        expect(analyst.locator(".htmx-settling, .htmx-added")).to_have_count(0)
    assert scrolled > 500
    assert abs(analyst.evaluate("scrollY") - scrolled) < 5
    expect(entries(analyst)).to_have_text([*NAMES[:27], "Option 30", *NAMES[27:29], *NAMES[30:]])


def test_a_dragged_criterion_takes_its_sub_criteria_along_and_stays_among_its_siblings(analyst, server):
    do.open_project(analyst, server, PROJECT)
    do.follow(analyst, "Criteria")
    drag(analyst, "Cost", onto="Size")
    expect(entries(analyst)).to_have_text(["Size", "Cost", "Rent", "Fees"])
    drag(analyst, "Fees", onto="Size")
    expect(entries(analyst)).to_have_text(["Size", "Cost", "Fees", "Rent"])
    analyst.reload()
    expect(entries(analyst)).to_have_text(["Size", "Cost", "Fees", "Rent"])


def test_without_scripts_the_page_comes_back_to_the_arrow(device, server, signed_in):
    page = device(storage_state=signed_in, java_script_enabled=False)
    do.open_project(page, server, PROJECT)
    do.follow(page, "Alternatives")
    do.press(page, "Move Option 30 down")
    expect(page.get_by_role("button", name="Move Option 30 down")).to_be_focused()
    expect(page.get_by_role("button", name="Move Option 30 down")).to_be_in_viewport()
