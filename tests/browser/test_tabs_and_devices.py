"""One expert in two tabs and on a second device, with and without a connection."""

import random
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from solver.project.value import Answers, Criterion, Expert
from tests.browser import driving as do
from tests.browser.test_late_and_stale import second_tab
from tests.browser.test_questionnaire import SMALL, open_ratings, stored

pytestmark = pytest.mark.database

PAIRS = {("Rent", "Noise"): 4, ("Rent", "Light"): 2, ("Light", "Noise"): 2}
ANSWERED = Expert(
    "Expert",
    importance={None: Answers(("Rent", "Light", "Noise"), "Rent", "Noise", PAIRS)},
    ratings={"Rent": dict.fromkeys(SMALL.alternative_names, (20, 50, 80))},
)
STUDY = replace(SMALL, scale=(0, 100), experts=(ANSWERED,))
NEEDS_A_CONNECTION = "This step needs a connection"


@pytest.fixture
def link(analyst, server):
    return do.open_project(analyst, server, STUDY)[0]


def return_to(page):
    """A headless browser has every tab in focus, so it reports no return by itself."""
    page.evaluate("dispatchEvent(new Event('focus'))")


def ticked(page, more, less):
    return do.question(page, more, less).get_by_role("radio", checked=True)


def is_waiting(page):
    expect(page.locator("#save-state")).to_contain_text("Not saved yet")


def test_two_offline_tabs_that_are_closed_both_get_their_box_saved(device, analyst, link):
    first = device()
    open_ratings(first, link)
    second, address, context = second_tab(first), first.url, first.context
    context.set_offline(True)
    for tab, corner, typed in ((first, "Likely", "40"), (second, "Max", "90")):
        do.box(tab, "North", corner).fill(typed)
        is_waiting(tab)
    first.close()
    second.close()
    context.set_offline(False)
    again = context.new_page()
    again.goto(address)
    do.is_saved(again)
    expect(do.box(again, "North")).to_have_value("40")
    assert stored(analyst)["ratings"]["Rent"]["North"] == [20, 40, 90]


def test_a_tap_on_what_a_stale_tab_still_shows_is_an_answer(device, analyst, link):
    first = device()
    first.goto(f"{link}importance/0/")
    second = second_tab(first)
    do.answer(second, "Rent", "Light", 3)
    do.is_saved(second)
    ticked(first, "Rent", "Light").click()
    do.press(first, "Continue")
    assert stored(analyst)["importance"][0]["best_to_others"]["Light"] == 2


def test_a_tab_that_is_returned_to_catches_up(device, link):
    first = device()
    first.goto(f"{link}importance/0/")
    second = second_tab(first)
    do.answer(second, "Rent", "Light", 9)
    do.is_saved(second)
    return_to(first)
    expect(ticked(first, "Rent", "Light")).to_have_value("9")
    expect(first.get_by_text("Some answers pull against each other")).to_be_visible()


def test_so_does_the_page_on_which_the_answers_are_checked(device, link):
    first = device()
    first.goto(f"{link}review/")
    second = first.context.new_page()
    second.goto(f"{link}importance/0/")
    do.answer(second, "Rent", "Light", 9)
    do.is_saved(second)
    return_to(first)
    expect(first.get_by_text("Some answers pull apart")).to_be_visible()


def test_offline_a_new_best_says_that_it_needs_a_connection_and_asks_no_old_question(expert, link):
    expert.goto(f"{link}importance/0/")
    expert.context.set_offline(True)
    do.end_choice(expert, 0, "Light").check()
    expect(expert.get_by_text(NEEDS_A_CONNECTION)).to_be_visible()
    expect(expert.locator(".question:visible")).to_have_count(0)
    do.end_choice(expert, 0, "Rent").check()
    expect(do.question(expert, "Rent", "Light")).to_be_visible()
    do.end_choice(expert, 0, "Light").check()
    expert.context.set_offline(False)
    expect(do.question(expert, "Light", "Rent")).to_be_visible()
    expect(expert.get_by_text(NEEDS_A_CONNECTION)).to_be_hidden()
    expect(expert.get_by_text("Your earlier answers go on counting")).to_be_visible()


def test_offline_continue_says_that_it_needs_a_connection(device, link):
    page = device()
    open_ratings(page, link)
    page.context.set_offline(True)
    do.box(page, "North").fill("40")
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_text(NEEDS_A_CONNECTION)).to_be_visible()


def test_a_refused_margin_is_not_called_saved_and_continue_stops_at_it(device, link):
    page = device()
    open_ratings(page, link)
    page.get_by_label("To save typing").fill("lots")
    expect(page.locator("#save-state")).to_have_text("Not saved: put right what is marked.")
    do.press(page, "Continue")
    expect(page.get_by_text("The margin must be a number")).to_be_visible()
    page.get_by_label("To save typing").fill("5")
    do.is_saved(page)


def test_a_refused_measured_value_is_not_called_saved(analyst, server):
    price = Criterion("Price", better="lower", values={"North": (1200,) * 3})
    do.open_project(analyst, server, replace(SMALL, criteria=(price,)))
    do.follow(analyst, "Criteria")
    do.follow(analyst, re.compile("Values"))
    do.box(analyst, "North").fill("12oo")
    expect(analyst.locator("#save-state")).to_have_text("Not saved: put right what is marked.")
    expect(analyst.get_by_text("Until it is put right, 1200 counts.")).to_be_visible()


class Screens:
    """Two tabs of one browser and a second device, all on one page. The last thing entered in each field must count."""

    def __init__(self, device, address, rng):
        laptop, phone = device(), device(do.PHONE)
        laptop.goto(address)
        phone.goto(address)
        self.pages, self.address, self.rng = [laptop, second_tab(laptop), phone], address, rng
        self.offline = set()

    def step(self, enter):
        page = self.rng.choice(self.pages)
        act = self.rng.choices([enter, self.switch_connection, self.reopen, return_to], [6, 2, 1, 1])[0]
        print(act.__name__, self.pages.index(page))
        act(page)
        if act is enter:
            is_offline = page.context in self.offline
            expect(page.locator("#save-state")).to_have_class("offline" if is_offline else re.compile("saved|outdated"))
            # A page knows the server's clock only to within the time that it took to load.
            page.wait_for_timeout(max(map(clock_lag, self.pages)))

    def switch_connection(self, page):
        self.offline ^= {page.context}
        page.context.set_offline(page.context in self.offline)

    def reopen(self, page):
        """Whatever the tab had not sent is left in the browser's storage."""
        context, place = page.context, self.pages.index(page)
        page.close()
        self.offline.discard(context)
        context.set_offline(False)
        self.pages[place] = context.new_page()
        self.pages[place].goto(self.address)

    def reconnect(self):
        for page in self.pages:
            page.context.set_offline(False)
        for page in self.pages:
            page.wait_for_function("() => autosave.isIdle() && !localStorage.length")
        for page in self.pages:
            return_to(page)


def clock_lag(page):
    return page.evaluate("performance.getEntriesByType('navigation')[0].domContentLoadedEventEnd")


@pytest.mark.parametrize("seed", range(2))
def test_the_last_entry_in_each_box_counts_whatever_goes_off_line(device, analyst, link, seed):
    rng, first = random.Random(seed), device()
    open_ratings(first, link)
    screens = Screens(device, first.url, rng)
    expected = {name: [20, 50, 80] for name in ("North", "South")}

    def type_a_box(page):
        name, corner = rng.choice(list(expected)), rng.randrange(3)
        expected[name][corner] = 30 * corner + rng.randint(5, 30)
        do.box(page, name, ("Min", "Likely", "Max")[corner]).fill(str(expected[name][corner]))
        page.keyboard.press("Tab")

    for _ in range(24):
        screens.step(type_a_box)
    screens.reconnect()
    assert stored(analyst)["ratings"]["Rent"] == expected | {"East": [20, 50, 80]}
    for page in screens.pages:
        for name, boxes in expected.items():
            for corner, typed in zip(("Min", "Likely", "Max"), boxes, strict=True):
                expect(do.box(page, name, corner)).to_have_value(str(typed))


@pytest.mark.parametrize("seed", range(2, 4))
def test_the_last_tap_on_each_question_counts_whatever_goes_off_line(device, analyst, link, seed):
    rng, expected = random.Random(seed), dict(PAIRS)
    screens = Screens(device, f"{link}importance/0/", rng)

    def tap(page):
        pair = rng.choice(list(expected))
        expected[pair] = rng.randint(2, 4)
        do.question(page, *pair).get_by_role("radio").nth(expected[pair] - 1).click()

    for _ in range(24):
        screens.step(tap)
    screens.reconnect()
    given = stored(analyst)["importance"][0]
    kept = [given["best_to_others"]["Noise"], given["best_to_others"]["Light"], given["others_to_worst"]["Light"]]
    assert kept == list(expected.values())
    for page in screens.pages:
        for pair, step in expected.items():
            expect(ticked(page, *pair)).to_have_value(str(step))
