"""Pages that are left open while things change, and requests that fail."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import driving as do
from tests.browser.test_questionnaire import SMALL, open_ratings, stored
from tests.builders import flat_project


@pytest.fixture
def link(analyst, server):
    return do.open_project(analyst, server, SMALL)[0]


def second_tab(page):
    tab = page.context.new_page()
    tab.goto(page.url)
    return tab


def test_two_tabs_change_two_boxes_of_one_row(device, analyst, link):
    first = device()
    open_ratings(first, link)
    do.type_ratings(first, {"North": (2, 5, 8)})
    do.is_saved(first)
    second = second_tab(first)
    do.box(first, "North", "Min").fill("3")
    do.is_saved(first)
    do.box(second, "North").fill("6")
    do.is_saved(second)
    expect(do.box(second, "North", "Min")).to_have_value("3")
    assert stored(analyst)["ratings"]["Rent"]["North"] == [3, 6, 8]


def test_a_tab_left_on_part_one_moves_on_to_the_new_best(device, link):
    first = device()
    first.goto(link)
    do.follow(first, "Start")
    do.end_choice(first, 0, "Rent").check()
    do.end_choice(first, 1, "Noise").check()
    expect(do.question(first, "Rent", "Noise")).to_be_visible()
    second = second_tab(first)
    do.end_choice(second, 0, "Light").check()
    expect(do.question(second, "Light", "Rent")).to_be_visible()
    do.question(first, "Rent", "Noise").get_by_role("radio", name=re.compile("^4 ")).click()
    expect(first.get_by_text("so it is shown afresh")).to_be_visible()
    expect(do.end_choice(first, 0, "Light")).to_be_checked()
    expect(do.question(first, "Rent", "Noise").get_by_role("radio", checked=True)).to_have_value("4")


def change_settings(analyst, label, setting):
    do.follow(analyst, "Settings")
    control = analyst.get_by_label(label)
    control.set_checked(setting) if isinstance(setting, bool) else control.fill(setting)
    do.press(analyst, "Save settings")


def test_an_open_page_learns_of_a_new_scale(device, analyst, link):
    page = device()
    open_ratings(page, link)
    do.box(page, "North").fill("4")
    do.is_saved(page)
    change_settings(analyst, "Highest score", "100")
    do.press(analyst, "Convert the scores")
    page.evaluate("dispatchEvent(new Event('focus'))")
    expect(page.get_by_text("It now runs from 0 to 100")).to_be_visible()
    expect(do.box(page, "North")).to_have_value("40")


@pytest.mark.parametrize(("choice", "ratings"), [("Use them", {"Rent": {"North": [4, 4, 4]}}), ("Discard them", {})])
def test_an_edit_after_closing_is_never_applied_unasked(device, analyst, link, choice, ratings):
    page = device()
    open_ratings(page, link)
    page.context.set_offline(True)
    change_settings(analyst, "Close the questionnaire", True)
    do.box(page, "North").fill("4")
    page.context.set_offline(False)
    expect(page.locator("#save-state")).to_contain_text("Not saved: this page is no longer open")
    change_settings(analyst, "Close the questionnaire", False)
    page.goto(f"{link}review/")
    expect(page.locator("#save-state")).to_have_text("Some changes are not saved.")
    assert stored(analyst)["ratings"] == {}
    do.press(page, choice)
    assert stored(analyst)["ratings"] == ratings


def test_answers_that_wait_in_the_browser_follow_a_renewed_link(device, analyst, link):
    page = device()
    open_ratings(page, link)
    page.context.set_offline(True)
    do.box(page, "North").fill("4")
    do.follow(analyst, "Expert")
    do.press(analyst, re.compile("Renew|new link"))
    page.context.set_offline(False)
    expect(page.locator("#save-state")).to_contain_text("no longer open")
    do.follow(analyst, "Experts")
    page.goto(f"{do.links(analyst)[0]}review/")
    expect(page.get_by_text("2 to answer")).to_be_visible()
    assert stored(analyst)["ratings"] == {"Rent": {"North": [4, 4, 4]}}


def test_a_slow_press_on_continue_is_not_lost_to_a_message(expert, link):
    open_ratings(expert, link)
    do.box(expert, "North").fill("11")
    button = expert.get_by_role("button", name="Continue")
    place = button.bounding_box()
    expert.mouse.move(place["x"] + 10, place["y"] + 4)
    with expert.expect_response(re.compile("ratings")):
        expert.mouse.down()
    assert button.bounding_box() == place
    with expert.expect_navigation():
        expert.mouse.up()
    expect(expert.get_by_text("Likely must be from 0 to 10, not 11")).to_be_visible()


def test_blocked_cookies_are_named(device, link):
    page = device()

    def without_cookies(route):
        reply = route.fetch()
        page.context.clear_cookies()
        route.fulfill(response=reply, headers={k: v for k, v in reply.headers.items() if k != "set-cookie"})

    page.route("**/q/**", without_cookies)
    open_ratings(page, link)
    do.box(page, "North").fill("4")
    expect(page.locator("#save-state")).to_contain_text("blocks cookies")
    page.unroute_all(behavior="ignoreErrors")
    do.is_saved(page)


def test_a_chosen_answer_shows_where_has_is_unknown(device, link):
    page = device()
    page.route("**/*.css", lambda route: route.fulfill(content_type="text/css", body=unknown_has(route)))
    page.goto(link)
    do.follow(page, "Start")
    do.end_choice(page, 0, "Rent").check()
    do.end_choice(page, 1, "Noise").check()
    do.answer(page, "Rent", "Noise", 4)
    expect(page.locator(".scale input:checked")).to_have_css("opacity", "1")


def unknown_has(route):
    return route.fetch().text().replace(":has(", ":unknown(")


def open_what_if(analyst, server):
    do.open_example(analyst, server, "Open answered ?: Warehouse")
    do.follow(analyst, "What if")
    return analyst.get_by_label("Criterion", exact=True)


@pytest.mark.parametrize("fail", [lambda route: route.fulfill(status=500), lambda route: route.abort()])
def test_a_failed_request_leaves_no_old_figures_under_a_new_choice(analyst, server, fail):
    choice = open_what_if(analyst, server)
    analyst.route(re.compile(r"what-if/\?"), fail, times=1)
    choice.select_option(label="Transport")
    expect(analyst.get_by_text("could not be loaded")).to_be_visible()
    expect(analyst.locator("table:visible")).to_have_count(0)
    analyst.get_by_role("button", name="Try again").click()
    expect(analyst.get_by_text("Ranking with Transport at 9.9%")).to_be_visible()


def test_an_ended_sign_in_leads_to_signing_in(analyst, server):
    choice = open_what_if(analyst, server)
    analyst.context.clear_cookies()
    choice.select_option(label="Transport")
    expect(analyst.get_by_label("Password")).to_be_visible()


def test_slow_work_carries_on_after_an_error(analyst, server):
    do.open_project(analyst, server, flat_project(60, 6, experts=3, seed=17))
    analyst.route(re.compile("work="), lambda route: route.fulfill(status=500), times=1)
    analyst.goto(f"{analyst.url}results/certainty/")
    expect(analyst.get_by_role("heading", name="Decisive answers")).to_be_visible()
