import random
import re
from dataclasses import replace

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from solver.project.value import Alternative, Criterion, Project
from tests.browser import driving as do
from tests.browser.tour import every_page
from tests.builders import answered

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], "preload": False}
ONLY_VIOLATIONS = """options => axe.run({ ...options, resultTypes: ["violations"] }).then(
    found => found.violations.map(violation => `${violation.id}: ${violation.nodes[0].html}`))"""
# A chart has a picture for each width and colour scheme, and the browser keeps the old one until the new one is there.
PICTURES_ARE_SHOWN = """() => [...document.images].every(image => {
    const sources = [...image.parentElement.querySelectorAll("source")];
    const fitting = sources.find(source => matchMedia(source.media).matches);
    const wanted = new URL(fitting ? fitting.srcset : image.src, document.baseURI);
    return image.currentSrc === wanted.href && image.complete && image.naturalWidth > 0;
})"""


def faults(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate(ONLY_VIOLATIONS, WCAG)  # describing all that passes would take longer than checking it
    if not page.evaluate(PICTURES_ARE_SHOWN):
        page.wait_for_function(PICTURES_ARE_SHOWN)
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        found.append("scrolls sideways")
    return found


def faults_in_both_looks(page):
    """On a light phone, which is how the page comes and is left, and on a dark desktop."""
    found = [f"phone: {fault}" for fault in faults(page)]
    page.set_viewport_size(do.DESKTOP)
    page.emulate_media(color_scheme="dark")
    found += [f"desktop: {fault}" for fault in faults(page)]
    page.set_viewport_size(do.PHONE)
    page.emulate_media(color_scheme="light")
    return found


def test_every_page_is_accessible_and_fits(device, server, signed_in):
    page = device(do.PHONE, storage_state=signed_in, color_scheme="light")
    assert {name: found for name in every_page(page, server) if (found := faults_in_both_looks(page))} == {}


def test_the_check_finds_what_is_wrong_in_one_look_only(device):
    page = device(do.PHONE, color_scheme="light")
    style = "p { width: 500px } @media (prefers-color-scheme: dark) { p { color: #222; background: #000 } }"
    page.set_content(f'<html lang="en"><title>Text</title><style>{style}</style><p>Some words</p></html>')
    assert faults_in_both_looks(page) == ["phone: scrolls sideways", "desktop: color-contrast: <p>Some words</p>"]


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


def test_what_if_re_ranks_at_once_and_stores_nothing(analyst, server):
    do.open_example(analyst, server, "Open answered ?: Warehouse")
    do.follow(analyst, "What if")
    analyst.get_by_label("Criterion", exact=True).select_option(label="Transport")
    expect(analyst.get_by_text("Ranking with Transport at 9.9%")).to_be_visible()
    analyst.get_by_role("slider").press("End")
    assert do.table(analyst, "Ranking with Transport at 100.0%")[0][1:3] == ["Mundra", "0.5223"]
    expect(analyst.get_by_role("slider")).to_be_focused()
    do.follow(analyst, "Overview")
    assert do.table(analyst, "Ranking")[0][1:3] == ["Vapi", "0.3369"]
