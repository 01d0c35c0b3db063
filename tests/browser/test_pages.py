import random
import re
from dataclasses import replace

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from solver.project.value import Alternative, Criterion, Project
from tests.browser import driving as do
from tests.browser.tour import every_page
from tests.builders import answered

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "preload": False}
ONLY_VIOLATIONS = """options => axe.run({ ...options, resultTypes: ["violations"] }).then(
    found => found.violations.map(violation => `${violation.id}: ${violation.nodes[0].html}`))"""


def faults(page):
    page.evaluate(Axe().axe_script)
    found = page.evaluate(ONLY_VIOLATIONS, WCAG)  # describing all that passes would take longer than checking it
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        found.append("scrolls sideways")
    if not page.evaluate("[...document.images].every(image => image.naturalWidth > 0)"):
        page.wait_for_function("() => [...document.images].every(image => image.naturalWidth > 0)")
    return found


@pytest.mark.parametrize(("viewport", "scheme"), [(do.DESKTOP, "dark"), (do.PHONE, "light")], ids=["desktop", "phone"])
def test_every_page_is_accessible_and_fits(device, server, signed_in, viewport, scheme):
    page = device(viewport, storage_state=signed_in, color_scheme=scheme)
    assert {name: found for name in every_page(page, server) if (found := faults(page))} == {}


def test_the_check_finds_a_box_with_no_label(device):
    page = device()
    page.set_content('<html lang="en"><title>Form</title><input></html>')
    assert faults(page) == ["label: <input>"]


def test_odd_names_stay_text_and_fit_a_phone(device, server, signed_in):
    names = ["<img src=x onerror=alert(1)>", "تكلفة النقل", "$a^b$ {more}", "W" * 200, "物流"]
    project = Project(
        "<script>alert(1)</script>", criteria=tuple(map(Criterion, names)), alternatives=tuple(map(Alternative, names))
    )
    page = device(do.PHONE, storage_state=signed_in)
    link = do.open_project(page, server, replace(project, experts=(answered(project, names[0], random.Random(1)),)))[0]
    do.follow(page, "Results")
    assert {row[1] for row in do.table(page, "Ranking")} == set(names)
    for name in ("Why this order", "How sure", "What if", "Head to head", "Criteria", "Experts"):
        do.follow(page, name)
        expect(page.locator("#pending")).to_have_count(0)
        assert faults(page) == []
    for part in ("What matters", "Score the", "Compare a few"):
        page.goto(link)
        do.follow(page, re.compile(f"Change.*, {part}"))
        assert faults(page) == []
        assert set(names) <= set(page.locator("bdi").all_inner_texts())


def test_what_if_re_ranks_at_once_and_stores_nothing(analyst):
    do.press(analyst, re.compile("Open answered ?: Warehouse"))
    do.follow(analyst, "What if")
    analyst.get_by_label("Criterion", exact=True).select_option(label="Transport")
    expect(analyst.get_by_text("Ranking with Transport at 9.9%")).to_be_visible()
    analyst.get_by_role("slider").press("End")
    assert do.table(analyst, "Ranking with Transport at 100.0%")[0][1:3] == ["Mundra", "0.5223"]
    expect(analyst.get_by_role("slider")).to_be_focused()
    do.follow(analyst, "Overview")
    assert do.table(analyst, "Ranking")[0][1:3] == ["Vapi", "0.3369"]
