"""Choosing among four flats on five criteria, from the list of projects to the ranking."""

import re

import pytest
from playwright.sync_api import expect

from solver.project.value import Answers
from tests import oracles
from tests.browser import driving as do

FLATS = ["Canal Street", "Park View", "Old Mill", "Station Road"]
SCORES = {
    "Rent": [6, 2, 9, 8],
    "Commute": [8, 6, 3, 9],
    "Space": [7, 9, 8, 4],
    "Quiet": [7, 9, 8, 2],
    "Daylight": [6, 9, 5, 4],
}
FROM_BEST = {("Rent", "Daylight"): 7, ("Rent", "Commute"): 2, ("Rent", "Space"): 3, ("Rent", "Quiet"): 4}
TO_WORST = {("Commute", "Daylight"): 4, ("Space", "Daylight"): 3, ("Quiet", "Daylight"): 2}
WEIGHING = Answers(tuple(SCORES), "Rent", "Daylight", FROM_BEST | TO_WORST)

# Counts every click in a tab, across its pages. A click on a label is passed on to its box, which is no second click.
COUNT_CLICKS = """addEventListener("pointerdown", () => {
    sessionStorage.clicks = Number(sessionStorage.clicks ?? 0) + 1;
}, true)"""
# The words that can be seen. Figures are not words, and neither is what only a screen reader gets.
VISIBLE_WORDS = """() => {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const isSeen = (node) => !node || (getComputedStyle(node).clipPath === "none" && isSeen(node.parentElement));
    let words = 0;
    while (walker.nextNode()) {
        const { parentElement, data } = walker.currentNode;
        if (parentElement.checkVisibility({ visibilityProperty: true }) && isSeen(parentElement)) {
            words += data.split(/\\s+/).filter((word) => /\\p{L}/u.test(word)).length;
        }
    }
    return words;
}"""


def expected_ranking(scores):
    worths = {leaf: {flat: score / 10 for flat, score in zip(FLATS, row, strict=True)} for leaf, row in scores.items()}
    totals = oracles.weighted_scores(oracles.crisp_weights(WEIGHING), worths)
    return [[flat, f"{100 * totals[flat]:.1f}"] for flat in sorted(totals, key=totals.get, reverse=True)]


def shown_ranking(page):
    return [row[1:3] for row in do.table(page, "Ranking")]


def type_into(page, label, text):
    page.get_by_label(label, exact=True).click()
    page.keyboard.insert_text(text)


def decide(page, server):
    """Goes through the pages as a newcomer would, and yields on each when it is filled in."""
    page.goto(server.url)
    yield "projects"
    do.follow(page, "New project")
    page.get_by_label("Decide by myself").click()
    type_into(page, "What is the question?", "Which flat shall I rent?")
    type_into(page, "Criteria", "\n".join(SCORES))
    type_into(page, "Alternatives", "\n".join(FLATS))
    yield "new"
    do.press(page, "Create project")
    do.compare(page, WEIGHING)
    expect(page.get_by_text("Your answers fit together.")).to_be_visible()
    yield "comparisons"
    do.press(page, "Continue")
    page.get_by_label("Rent: Canal Street").click()
    page.keyboard.type("".join(f"{score}\n" for row in SCORES.values() for score in row))
    do.is_saved(page)
    yield "scores"
    do.press(page, "Continue")
    yield "result"


@pytest.mark.parametrize("viewport", [do.DESKTOP, do.PHONE], ids=["desktop", "phone"])
def test_four_flats_take_five_pages_and_give_an_independent_calculations_scores(device, server, signed_in, viewport):
    page = device(viewport, storage_state=signed_in)
    page.add_init_script(COUNT_CLICKS)
    loaded = []
    page.on("load", lambda: loaded.append(page.url))
    words = {name: page.evaluate(VISIBLE_WORDS) for name in decide(page, server)}
    clicks = int(page.evaluate("sessionStorage.clicks"))
    assert shown_ranking(page) == expected_ranking(SCORES)
    assert len(loaded) == len(words) == 5
    assert 15 < clicks <= 20
    assert 300 < sum(words.values()) - words["projects"] <= 600  # that list has other tests' projects too

    do.follow(page, "The scores")
    page.get_by_label("Commute: Old Mill").fill("10")
    do.press(page, "Continue")
    assert shown_ranking(page) == expected_ranking(SCORES | {"Commute": [8, 6, 10, 9]})
    do.follow(page, "What matters most")
    expect(do.question(page, "Rent", "Space").get_by_role("radio").nth(2)).to_be_checked()
    do.press(page, "Continue")
    expect(page.get_by_role("heading", name="In brief")).to_be_visible()


def test_a_score_off_the_scale_is_named_and_kept_and_scores_typed_offline_arrive(analyst, server):
    do.open_example(analyst, server, "Open answered ?: Four flats")
    before = shown_ranking(analyst)
    do.follow(analyst, "The scores")
    analyst.get_by_label("Space: Old Mill").fill("80")
    message = "Old Mill: Score must be from 0 to 10, not 80. Until it is put right, 8 counts."
    expect(analyst.get_by_text(message)).to_be_visible()
    do.press(analyst, "Continue")
    expect(analyst.get_by_label("Space: Old Mill")).to_have_value("80")
    analyst.context.set_offline(True)
    analyst.get_by_label("Space: Old Mill").fill("8")
    analyst.get_by_label("Quiet: Station Road").fill("2.5")
    expect(analyst.locator("#save-state")).to_contain_text("Not saved yet")
    analyst.context.set_offline(False)
    do.is_saved(analyst)
    do.press(analyst, "Continue")
    changed = [new[0] for old, new in zip(before, shown_ranking(analyst), strict=True) if old != new]
    assert changed == ["Station Road"]


def test_a_second_tab_of_the_grid_catches_up(analyst, server):
    do.open_example(analyst, server, "Open answered ?: Four flats")
    do.follow(analyst, "The scores")
    other = analyst.context.new_page()
    other.goto(analyst.url)
    other.get_by_label("Rent: Park View").fill("1300")
    do.is_saved(other)
    analyst.evaluate("dispatchEvent(new Event('focus'))")
    expect(analyst.get_by_label("Rent: Park View")).to_have_value("1300")


def test_part_two_has_one_box_until_a_range_is_asked_for(analyst, server):
    do.open_example(analyst, server, "Open answered ?: Four flats")
    do.follow(analyst, "The scores")
    do.follow(analyst, re.compile("Range ?: Space"))
    analyst.goto(analyst.url.removesuffix("?range"))
    expect(analyst.get_by_text("I could not ask for more")).to_be_visible()
    expect(do.box(analyst, "Old Mill", "Min")).to_be_hidden()
    analyst.get_by_label("let me give a range").check()
    do.box(analyst, "Old Mill", "Min").fill("6")
    do.is_saved(analyst)
    analyst.reload()
    expect(do.box(analyst, "Old Mill", "Min")).to_have_value("6")
    expect(do.box(analyst, "Old Mill", "Min")).to_be_visible()


def test_the_picture_follows_the_line_as_it_is_typed(analyst, server):
    do.open_example(analyst, server, "Open answered ?: Four flats")
    do.follow(analyst, "Criteria")
    do.follow(analyst, "Worth of Rent")
    park_view = analyst.locator("#picture tr", has_text="Park View")
    expect(park_view).to_contain_text("0.23")  # 0.7 × 100 / 300
    analyst.get_by_label("Point 3: worth").fill("0.4")
    expect(park_view).to_contain_text("0.50")
    analyst.get_by_label("A ratio").check()
    expect(park_view).to_contain_text("0.68")  # 950 / 1400
    expect(analyst.locator("#picture circle")).to_have_count(4)


@pytest.mark.parametrize("viewport", [do.DESKTOP, do.PHONE], ids=["desktop", "phone"])
def test_a_term_explains_itself_by_keyboard_and_by_touch(device, server, signed_in, viewport):
    page = device(viewport, storage_state=signed_in, has_touch=True)
    do.open_example(page, server, "Open answered ?: Four flats")
    meaning = page.locator("#meaning")
    page.get_by_role("button", name="draws").focus()
    page.keyboard.press("Enter")
    expect(meaning).to_contain_text("every answer is varied a little")
    page.keyboard.press("Escape")
    expect(meaning).to_be_empty()
    page.get_by_role("button", name="First").tap()
    expect(meaning).to_be_in_viewport(ratio=1)
    do.follow(page, "Help")
    expect(page.get_by_role("heading", name="Reading the results")).to_be_visible()
