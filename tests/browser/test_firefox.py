"""The expert's whole path in Firefox. Playwright drives only its own build, so Mozilla's Marionette is used."""

import json
import shutil

import pytest
from marionette_driver import By, Wait, expected
from marionette_driver.keys import Keys
from marionette_driver.marionette import Marionette

from tests.browser import driving as do
from tests.browser.test_questionnaire import SMALL
from tests.conftest import require
from tests.servers import free_port

PATIENCE = 30  # seconds


@pytest.fixture
def firefox(tmp_path):
    program = require(shutil.which("firefox-esr") or shutil.which("firefox"), "Firefox")
    driver = Marionette(bin=program, port=free_port(), headless=True, gecko_log=str(tmp_path / "firefox.log"))
    driver.start_session()
    driver.timeout.implicit = PATIENCE
    yield driver
    driver.quit(in_app=False, clean=True)
    driver.cleanup()


def find(firefox, selector):
    return firefox.find_element(By.CSS_SELECTOR, selector)


def go_on(firefox):
    """Press the page's main button, and wait for the next page."""
    page = find(firefox, "html")
    find(firefox, "main .primary").click()
    Wait(firefox, PATIENCE).until(expected.element_stale(page))
    Wait(firefox, PATIENCE).until(lambda _: firefox.execute_script("return document.readyState") == "complete")


def type_in(firefox, keys):
    keyboard = firefox.actions.sequence("key", "keyboard")
    keyboard.send_keys(keys).perform()


def test_the_questionnaire_in_firefox(analyst, server, firefox):
    firefox.navigate(do.open_project(analyst, server, SMALL)[0])
    go_on(firefox)
    find(firefox, ".choices:first-child label:first-of-type input").click()
    find(firefox, ".choices:last-child label:last-of-type input").click()
    find(firefox, ".question")
    type_in(firefox, "824")
    go_on(firefox)
    for _ in SMALL.criteria:
        find(firefox, ".rating input").click()
        type_in(firefox, Keys.ENTER.join("123456789"))
        go_on(firefox)
    for _ in SMALL.criteria:
        type_in(firefox, "422")
        go_on(firefox)
    go_on(firefox)
    (expert,) = json.loads(analyst.request.get(f"{analyst.url}files/?format=json").text())["experts"]
    assert expert["sent"] and expert["importance"][0]["others_to_worst"] == {"Rent": 8, "Light": 4, "Noise": 1}
    assert expert["ratings"]["Noise"]["South"] == [4, 5, 6]
