import json
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from solver.project.subsets import unanswered
from solver.project.value import Alternative, Criterion, Expert, Project
from tests.browser import driving as do
from tests.builders import flat_project

SMALL = Project(
    "Office",
    scale=(0, 10),
    criteria=(Criterion("Rent", "Per month"), Criterion("Light"), Criterion("Noise")),
    alternatives=tuple(map(Alternative, ("North", "South", "East"))),
    experts=(Expert("Expert"),),
)


@pytest.fixture
def link(analyst, server):
    return do.open_project(analyst, server, SMALL)[0]


def stored(analyst):
    address = re.match(r".*/projects/\d+/", analyst.url)[0]
    return json.loads(analyst.request.get(f"{address}files/?format=json").text())["experts"][0]


def open_ratings(page, link):
    page.goto(f"{link}review/")
    do.follow(page, re.compile("(Answer it|Change) ?: .*, Score the alternatives"))


def answer_inconsistently(page, link):
    page.goto(link)
    do.follow(page, "Start")
    do.end_choice(page, 0, "Rent").check()
    do.end_choice(page, 1, "Noise").check()
    for more, less, value in (("Rent", "Noise", 8), ("Rent", "Light", 3), ("Light", "Noise", 6)):
        do.answer(page, more, less, value)
    expect(page.get_by_text("Together that is a much wider gap than the 8 you gave Rent over Noise")).to_be_visible()


def test_a_revision_button_mends_the_answers_and_the_analyst_sees_the_first_ones(expert, analyst, link):
    answer_inconsistently(expert, link)
    do.press(expert, "Change Rent over Light from 3 to 2")
    expect(expert.get_by_text("Your answers fit together")).to_be_visible()
    do.follow(analyst, "Expert")
    expect(analyst.get_by_text(re.compile("First answered: .*Rent over Light 3"))).to_be_visible()
    assert stored(analyst)["importance"][0]["best_to_others"]["Light"] == 2


def test_answers_can_be_kept_with_a_reason(expert, analyst, link):
    answer_inconsistently(expert, link)
    do.press(expert, "Continue")
    expect(expert.get_by_role("heading", name="Some answers pull against each other")).to_be_in_viewport()
    expert.get_by_label("Would you like to say why?").fill("I mean it")
    do.press(expert, "Keep my answers and continue")
    expect(expert.get_by_role("heading", level=1)).to_have_text("How does each do on Rent?")
    do.follow(analyst, "Expert")
    expect(analyst.get_by_text("Reason given: I mean it")).to_be_visible()


def test_changing_the_best_keeps_what_still_applies(expert, link):
    answer_inconsistently(expert, link)
    do.end_choice(expert, 0, "Noise").check()
    expect(expert.get_by_text("Noise cannot be at both ends")).to_be_visible()
    do.end_choice(expert, 0, "Light").check()
    expect(do.question(expert, "Light", "Rent").get_by_role("radio", checked=True)).to_have_count(0)
    expect(do.question(expert, "Light", "Noise").get_by_role("radio", checked=True)).to_have_value("6")
    expect(do.question(expert, "Rent", "Noise").get_by_role("radio", checked=True)).to_have_value("8")


def test_part_one_by_keyboard_alone(expert, analyst, link):
    expert.goto(link)
    do.follow(expert, "Start")
    for key in ("Tab", "Tab", "Tab", "Tab", "Space", "Tab", "ArrowUp"):
        expert.keyboard.press(key)
    expect(do.question(expert, "Rent", "Noise")).to_be_visible()
    expert.keyboard.type("824")
    with expert.expect_navigation():
        expert.keyboard.press("Enter")
    assert stored(analyst)["importance"][0]["others_to_worst"] == {"Rent": 8, "Light": 4, "Noise": 1}


def test_typing_moving_and_drawing_in_the_grid(expert, analyst, link):
    open_ratings(expert, link)
    expert.get_by_label("To save typing").fill("1")
    expert.keyboard.type("\n7,5\n9.5")
    for key in ("ArrowLeft",) * 4 + ("ArrowUp",):
        expert.keyboard.press(key)
    expect(do.box(expert, "North", "Min")).to_be_focused()
    expert.keyboard.type("2")
    do.is_saved(expert)
    expect(do.box(expert, "North", "Min")).to_be_focused()
    expect(do.box(expert, "South", "Max")).to_have_attribute("placeholder", "10")
    expect(expert.locator("#progress")).to_have_text("9%")  # 2 of 3 + 9 + 9 questions
    expect(expert.locator(".rating .span").first).to_have_attribute("x1", "20%")
    assert stored(analyst)["ratings"]["Rent"] == {"North": [2, 7.5, 8.5], "South": [8.5, 9.5, 10]}


def test_bad_rows_are_explained_in_place_and_survive_a_reload(expert, link):
    open_ratings(expert, link)
    do.paste(expert, do.box(expert, "North", "Min"), "6\t5\t7\r\n1\t11\t12\r\n\tgood\t\r\n")
    do.press(expert, "Continue")
    for _ in range(2):
        for message in (
            "Min (6) is above Likely (5)",
            "Likely must be from 0 to 10, not 11",
            "must be a number, not “good”",
        ):
            expect(expert.get_by_text(message)).to_be_visible()
        expect(do.box(expert, "East")).to_have_value("good")
        expert.goto(expert.url)


def test_a_paste_with_names_goes_by_name(expert, analyst, link):
    open_ratings(expert, link)
    do.paste(expert, do.box(expert, "North"), "east\t(1, 2, 3)\nNorth\t(4, 5, 6)\nWest\t(7, 8, 9)")
    expect(expert.get_by_text("match no name in the list and were skipped: West")).to_be_visible()
    do.is_saved(expert)
    assert stored(analyst)["ratings"]["Rent"] == {"East": [1, 2, 3], "North": [4, 5, 6]}


def test_five_hundred_alternatives(expert, analyst, server):
    link = do.open_project(analyst, server, unanswered(flat_project(500, 1)))[0]
    open_ratings(expert, link)
    do.paste(expert, do.box(expert, "Option 1"), "\n".join("" if n == 333 else str(n % 90 + 1) for n in range(1, 501)))
    expect(expert.get_by_text("1 still to fill in", exact=True)).to_be_visible()
    do.press(expert, "Jump to what is missing")
    expect(do.box(expert, "Option 333")).to_be_focused()
    expert.keyboard.type("50")
    do.press(expert, "Next rows")
    assert len(stored(analyst)["ratings"]["Criterion 1"]) == 500


def test_going_offline_in_the_middle_of_part_two(expert, analyst, link):
    open_ratings(expert, link)
    do.box(expert, "North").fill("3")
    do.is_saved(expert)
    expert.context.set_offline(True)
    do.type_ratings(expert, {"South": (1, 2, 3), "East": (7, 8, 9)})
    expert.get_by_role("button", name="Continue").click()
    expect(expert.locator("#save-state")).to_contain_text("Not saved yet")
    expect(do.box(expert, "East")).to_have_value("8")
    assert list(stored(analyst)["ratings"]["Rent"]) == ["North"]
    expert.context.set_offline(False)
    do.is_saved(expert)
    assert stored(analyst)["ratings"]["Rent"] == {"North": [3, 3, 3], "South": [1, 2, 3], "East": [7, 8, 9]}


def test_answers_outlive_a_killed_server_and_a_closed_tab(device, analyst, server, link):
    page = device()
    open_ratings(page, link)
    server.kill()
    do.box(page, "North").fill("4")
    expect(page.locator("#save-state")).to_contain_text("Not saved yet")
    page.close()
    server.start()
    page = page.context.new_page()
    page.goto(f"{link}review/")
    expect(page.get_by_text("2 to answer")).to_be_visible()
    assert stored(analyst)["ratings"]["Rent"] == {"North": [4, 4, 4]}


def test_a_device_that_comes_back_late_does_not_overwrite_a_newer_answer(device, analyst, link):
    phone, laptop = device(do.PHONE), device()
    open_ratings(phone, link)
    phone.context.set_offline(True)
    do.type_ratings(phone, {"North": (1, 1, 1), "South": (2, 2, 2)}, likely_only=True)
    open_ratings(laptop, link)
    do.box(laptop, "North").fill("9")
    do.is_saved(laptop)
    phone.context.set_offline(False)
    expect(phone.locator("#save-state")).to_contain_text("A newer answer")
    assert stored(analyst)["ratings"]["Rent"] == {"North": [9, 9, 9], "South": [2, 2, 2]}


def test_back_and_a_second_tab_are_safe(expert, analyst, link):
    open_ratings(expert, link)
    second = expert.context.new_page()
    second.goto(expert.url)
    do.type_ratings(expert, {"North": (1, 2, 3), "South": (4, 5, 6), "East": (7, 8, 9)})
    do.press(expert, "Continue")
    do.box(second, "East").fill("6")
    do.press(second, "Continue")
    expert.go_back()
    expect(do.box(expert, "North")).to_have_value("2")
    expect(do.box(expert, "East")).to_have_value("6")
    assert stored(analyst)["ratings"]["Rent"]["South"] == [4, 5, 6]


def test_a_lost_cookie_does_not_lose_the_answer(expert, analyst, link):
    open_ratings(expert, link)
    expert.context.clear_cookies()
    do.box(expert, "North").fill("4")
    do.is_saved(expert)
    assert stored(analyst)["ratings"]["Rent"] == {"North": [4, 4, 4]}


def test_the_whole_questionnaire_without_javascript(device, analyst, server):
    link = do.open_project(analyst, server, replace(SMALL, criteria=SMALL.criteria[:2], show_own_result=True))[0]
    page = device(do.PHONE, java_script_enabled=False)
    page.goto(link)
    do.follow(page, "Start")
    do.end_choice(page, 0, "Rent").check()
    do.end_choice(page, 1, "Light").check()
    do.press(page, "Continue")
    do.answer(page, "Rent", "Light", 9)
    do.press(page, "Continue")
    for _ in range(2):
        for name, value in (("North", "2"), ("South", "5,5"), ("East", "8")):
            do.box(page, name).fill(value)
        do.press(page, "Continue")
    for _ in range(2):
        for more, less, value in (("East", "North", 4), ("East", "South", 2), ("South", "North", 2)):
            do.answer(page, more, less, value)
        do.press(page, "Continue")
    do.press(page, "Send my answers")
    expect(page.locator(".bars li").first).to_contain_text("East")
    expect(page.locator(".bars").last).to_contain_text("90%")


def test_a_tall_card_of_conflicts_keeps_its_heading_below_the_header(device, analyst, server):
    page = device({"width": 360, "height": 560}, has_touch=True)
    page.goto(do.open_project(analyst, server, unanswered(flat_project(3, 6, experts=1)))[0])
    do.follow(page, "Start")
    do.end_choice(page, 0, "Criterion 1").check()
    do.end_choice(page, 1, "Criterion 6").check()
    questions = page.locator(".question")
    expect(questions).to_have_count(9)
    for question in questions.all():
        question.get_by_role("radio").nth(7).check()
    heading = page.get_by_role("heading", name="Some answers pull against each other")
    expect(heading).to_be_visible()

    def is_clear():
        header, top = page.locator(".bar.sticky").bounding_box(), heading.bounding_box()["y"]
        return header["y"] + header["height"] <= top < 560

    questions.last.get_by_role("radio").nth(6).check()
    do.is_saved(page)
    assert is_clear()
    do.press(page, "Continue")
    expect(page.locator(".doubt:focus, .doubt :focus")).to_have_count(1)
    assert is_clear()
