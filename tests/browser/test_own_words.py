"""Whole questionnaires on a phone: a short one, one in words, and one in Persian."""

import json
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect
from pytest import approx

import weighpoint
from solver.project.subsets import unanswered
from solver.project.value import Alternative, Criterion, Expert, Project
from tests.browser import driving as do
from tests.browser.test_pages import faults
from tests.simulated import answered_by, study

OFFICE = Project(
    "Office",
    criteria=(Criterion("Rent"), Criterion("Light")),
    alternatives=tuple(map(Alternative, ("North", "South", "East"))),
    experts=(Expert("Expert"),),
)
FIRST_RELEASE_HEIGHTS = 4170, 4529  # the warehouse's Part I at 360 px, with its questions open and answered
THUMB = 44


def exported(analyst):
    address = re.match(r".*/projects/\d+/", analyst.url)[0]
    return json.loads(analyst.request.get(f"{address}files/?format=json").text())


def go_on(page):
    with page.expect_navigation():
        page.locator("#continue").click()


def tap_through(page, steps):
    expect(page.locator(".question")).to_have_count(len(steps))
    for number, step in enumerate(steps):
        page.locator(".question").nth(number).get_by_role("radio").nth(step - 1).tap()


def test_five_criteria_take_half_the_height_and_a_tap_moves_on(device, analyst, server, warehouse):
    page = device(do.PHONE, has_touch=True)
    page.goto(do.open_project(analyst, server, unanswered(warehouse))[0])
    do.follow(page, "Start")
    do.end_choice(page, 0, "Labour and safety").check()
    do.end_choice(page, 1, "Setup cost").check()
    expect(page.locator(".question")).to_have_count(7)
    heights = [page.evaluate("document.documentElement.scrollHeight")]
    for number, step in enumerate((6, 3, 3, 2, 2, 2, 3)):
        question = page.locator(".question").nth(number)
        if number:
            expect(question.get_by_role("radio").first).to_be_focused()
            expect(question).to_be_in_viewport(ratio=0.99)
        question.get_by_role("radio").nth(step - 1).tap()
    expect(page.get_by_text("Your answers fit together")).to_be_visible()
    heights.append(page.evaluate("document.documentElement.scrollHeight"))
    assert all(now <= then / 2 for now, then in zip(heights, FIRST_RELEASE_HEIGHTS, strict=True)), heights
    sizes = page.locator(".scale label, .choices label").evaluate_all(
        "all => all.map(one => one.getBoundingClientRect())"
    )
    assert min(min(size["width"], size["height"]) for size in sizes) >= THUMB


def test_a_short_questionnaire_on_a_phone(device, analyst, server):
    blank, minds = study(30, 4)
    blank = replace(blank, short=True, shortlist=3)
    wanted, page = answered_by(blank, minds).experts[0], device(do.PHONE)
    link = do.open_project(analyst, server, blank)[0]
    page.goto(link)
    expect(page.get_by_text("The list gets shorter as you go")).to_be_visible()
    do.follow(page, "Start")
    percents, asked = [], []
    while step := weighpoint.next_step(exported(analyst), "Expert 1"):
        percents.append(int(page.locator("#progress progress").get_attribute("value")))
        if step["part"] == 2:
            assert page.locator(".rating .name > bdi").all_inner_texts() == step["items"]
            asked.append(len(step["items"]))
            do.type_ratings(page, wanted.ratings[step["criterion"]], likely_only=True)
        else:
            do.compare(page, wanted.comparisons[step["criterion"]] if step["part"] == 3 else wanted.importance[None])
        do.is_saved(page)
        keep = page.get_by_role("button", name="Keep my answers")
        do.press(page, "Keep my answers and continue" if keep.count() else "Continue")
    assert percents == sorted(percents) and asked[0] == 30 > asked[-1]
    assert faults(page) == []

    do.follow(page, "See them, or bring any back")
    assert faults(page) == []
    name = page.locator(".rows bdi").first.inner_text()
    do.press(page, re.compile(f"^Bring back ?: {name}$"))
    expect(page.locator("#grown")).to_be_visible()
    assert weighpoint.next_step(exported(analyst), "Expert 1")["items"] == [name]
    do.press(page, re.compile("^Undo"))
    do.follow(page, "Continue")
    do.press(page, "Send my answers")
    do.follow(analyst, "Results")
    expect(analyst.get_by_text(re.compile("below the shortlist is rough")).first).to_be_visible()


def test_words_for_both_scales_from_the_analysts_page_to_the_result(device, analyst, server):
    link = do.open_project(analyst, server, OFFICE)[0]
    do.follow(analyst, "Settings")
    do.follow(analyst, "Words, scales and language")
    words = {"more important": "more urgent", "the most important": "the first", "the least important": "the last"}
    for usual, own in words.items():
        analyst.get_by_label(f"For “{usual}”").fill(own)
    analyst.get_by_label("In five words, from equally").check()
    expect(analyst.locator("#sample h2")).to_have_text("How much more urgent is Rent than …?")
    analyst.get_by_label("In words of my own").check()
    analyst.get_by_label("My words").fill("Bad: 0, 0, 4\nSo-so: 2, 5, 8\nFine: 6, 10, 10")
    analyst.get_by_label("Part II", exact=True).check()
    expect(analyst.locator("#sample").get_by_label("So-so")).to_have_count(3)
    do.press(analyst, "Save wording")

    page = device(do.PHONE, has_touch=True)
    page.goto(link)
    do.follow(page, "Start")
    do.end_choice(page, 0, "Rent").check()
    do.end_choice(page, 1, "Light").check()
    do.question(page, "Rent", "Light").get_by_label(re.compile("Very\\s+about 3 times more urgent")).tap()
    for steps in ([3, 1, 1], [1, 1, 3], [3], [5]):
        assert faults(page) == []
        go_on(page)
        tap_through(page, steps)
    expect(page.locator(".choices").first).to_contain_text("Your score: Fine")
    go_on(page)
    do.press(page, "Send my answers")

    project = exported(analyst)
    assert project["experts"][0]["ratings"]["Rent"] == {"North": [6, 10, 10], "South": [0, 0, 4], "East": [0, 0, 4]}
    # With middle values alone, Rent weighs 3/4; North has 2/3 on it and 1/5 on Light, times 2 references of 3.
    north = weighpoint.solve(project, method="crisp-linear").scores["North"]
    assert north == approx((3 / 4 * 2 / 3 + 1 / 4 * 1 / 5) * 2 / 3)


def test_a_questionnaire_in_persian_with_persian_digits(device, analyst, server):
    page = device(do.PHONE, locale="fa-IR", has_touch=True)
    page.goto(do.open_project(analyst, server, OFFICE)[0])
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    assert faults(page) == []
    do.follow(page, "شروع")
    do.end_choice(page, 0, "Rent").check()
    do.end_choice(page, 1, "Light").check()
    steps = page.locator(".question").get_by_role("radio")
    assert steps.nth(0).bounding_box()["x"] > steps.nth(1).bounding_box()["x"]
    page.locator("body").dispatch_event("keydown", {"key": "۴"})
    expect(steps.nth(3)).to_be_checked()
    for scores in (("۸۰", "۴۰٫۵", "۴۰/۵"), ("۱۰", "۱۰", "۹۰")):
        assert faults(page) == []
        go_on(page)
        for name, score in zip(OFFICE.alternative_names, scores, strict=True):
            do.box(page, name, "محتمل").fill(score)
        expect(page.locator("svg.drawn")).to_have_count(3)
        expect(page.locator("#save-state")).to_have_text("ذخیره شد")
    for step in (3, 5):
        go_on(page)
        tap_through(page, [step])
    go_on(page)
    assert faults(page) == []
    do.press(page, "ارسال پاسخ‌های من")
    answers = exported(analyst)["experts"][0]
    assert answers["ratings"]["Rent"] == {"North": [80] * 3, "South": [40.5] * 3, "East": [40.5] * 3}
    assert (answers["importance"][0]["best_to_others"]["Light"], answers["sent"]) == (4, True)

    page.locator(".languages summary").click()
    assert faults(page) == []
    do.press(page, "Deutsch")
    expect(page.get_by_role("heading", level=1)).to_have_text("Vielen Dank. Ihre Antworten sind abgeschickt.")


@pytest.mark.parametrize("locale", ["fa-IR", "en-GB"])
def test_an_arrow_key_moves_the_way_that_it_points(device, analyst, server, locale):
    page = device(do.DESKTOP, locale=locale)
    page.goto(do.open_project(analyst, server, replace(OFFICE, criteria=OFFICE.criteria[:1]))[0])
    page.locator("main a.primary").click()
    middle = page.locator(".rating input:visible").nth(1)
    for key, sign in (("ArrowLeft", -1), ("ArrowRight", 1)):
        middle.press(key)
        assert sign * (page.locator(":focus").bounding_box()["x"] - middle.bounding_box()["x"]) > 0
