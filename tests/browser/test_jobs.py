"""A server whose worker is started only once the page shows that it waits for one."""

import io
import re
from contextlib import contextmanager
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from solver.files.formats.project_json import write_json
from solver.method.options import Options
from solver.project.choice import Choice
from solver.project.subsets import unanswered
from tests.browser import driving as do
from tests.browser.test_choosing import sentence
from tests.browser.test_pages import faults
from tests.builders import flat_project
from tests.servers import Server

pytestmark = pytest.mark.database


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), "--no-worker") as running:
        yield running.start()


@contextmanager
def a_worker(server):
    server.add_worker()
    yield
    server.workers[-1].kill()
    server.workers[-1].wait()


def is_waiting(page):
    expect(page.get_by_role("progressbar", name="Waiting for a worker")).to_be_visible()
    return faults(page) == []


def test_a_large_project_from_its_file_to_its_workbook(analyst, server):
    data = write_json(flat_project(60, 6, experts=3)).encode() + b" " * 100_000
    analyst.goto(f"{server.url}/uploads/")
    analyst.get_by_label("File", exact=True).set_input_files(
        {"name": "a.json", "mimeType": "text/plain", "buffer": data}
    )
    analyst.get_by_role("button", name="Preview").click()
    assert is_waiting(analyst)
    with a_worker(server):
        do.settle(analyst)
        do.press(analyst, "Confirm")
        expect(analyst.get_by_text("The file is brought in")).to_be_visible()
        do.follow(analyst, "Results")
        analyst.wait_for_load_state("networkidle")  # or the worker would be killed with a chart in hand
    analyst.get_by_role("link", name="How sure").click()
    assert is_waiting(analyst)
    with a_worker(server):
        do.settle(analyst)
        expect(analyst.get_by_role("heading", name="Decisive answers")).to_be_visible()
    analyst.get_by_role("link", name="Download the workbook").click()
    assert is_waiting(analyst)
    with a_worker(server), analyst.expect_download(timeout=120_000) as download:
        pass
    assert "Ranking" in load_workbook(io.BytesIO(download.value.path().read_bytes())).sheetnames
    expect(analyst.get_by_text("It is ready")).to_be_visible()


def test_a_large_projects_forecast_arrives_in_the_confirmation_and_in_the_preview(analyst, server):
    do.open_project(analyst, server, replace(flat_project(12, 8, experts=12, seed=31), every_answer=True))
    project = analyst.url
    do.follow(analyst, "Criteria")
    analyst.get_by_role("textbox").fill("Flood risk")
    do.press(analyst, "Add")
    expect(analyst.get_by_text("Working out what it does to the result")).to_be_visible()
    newcomer = ["Flood risk", "–", "≈0.1111"]
    with a_worker(server):
        assert newcomer in do.table(analyst, "Weights")
        analyst.goto(f"{project}upload/")
        do.upload(analyst, "more.csv", b"Criterion\nFlood risk")
        assert newcomer in do.table(analyst, "Weights")
        analyst.get_by_label("Add criteria and alternatives").click()
        expect(analyst.locator("#preview-state")).to_contain_text("Updated")
        assert newcomer in do.table(analyst, "Weights")
        do.press(analyst, "Confirm")
        expect(analyst.get_by_text("The file is brought in.")).to_be_visible()


def test_a_slow_methods_bars_follow_the_save(analyst, server, device):
    project = replace(unanswered(flat_project(0, 2)), options=Options("crisp-ratio"))
    page = device(do.PHONE)
    page.goto(do.open_project(analyst, server, project)[0])
    do.follow(page, "Start")
    do.end_choice(page, 0, "Criterion 1").check()
    do.end_choice(page, 1, "Criterion 2").check()
    do.answer(page, "Criterion 1", "Criterion 2", 3)
    do.is_saved(page)
    expect(page.locator("#solving")).to_be_visible()
    assert faults(page) == []
    with a_worker(server):
        expect(page.locator("#feedback")).to_contain_text("75%", timeout=60_000)
    expect(page.locator("#solving")).to_have_count(0)


def test_closing_a_round_and_taking_a_project_out_show_their_progress(analyst, server):
    do.open_project(analyst, server, flat_project(60, 6, experts=4))
    project = analyst.url
    analyst.goto(f"{project}experts/rounds/")
    do.press(analyst, "Close round 1…")
    analyst.get_by_role("button", name="Close round 1").click()
    assert is_waiting(analyst)
    with a_worker(server):
        expect(analyst.get_by_text("Round 1 is closed.")).to_be_visible(timeout=60_000)
    analyst.goto(f"{project}files/")
    analyst.get_by_role("button", name="Project workbook").click()
    assert is_waiting(analyst)
    with a_worker(server), analyst.expect_download(timeout=60_000) as download:
        pass
    assert download.value.suggested_filename == "Made-up project - project.xlsx"


def hold_the_first(page, pattern):
    """Returns a function that lets the first such request go, once it has been made."""
    held = []
    page.route(re.compile(pattern), lambda route: route.continue_() if held else held.append(route))

    def let_go():
        for _ in range(600):
            if held:
                break
            page.wait_for_timeout(50)
        held[0].continue_()

    return let_go


def open_choose_before_its_job(analyst, server, seed):
    """Returns a function that lets the page ask about the job."""
    with a_worker(server):
        do.open_project(analyst, server, replace(flat_project(200, 12, experts=6, seed=seed), choice=Choice(3)))
    let_it_poll = hold_the_first(analyst, "work=")
    analyst.goto(f"{analyst.url}results/choose/")
    return let_it_poll


def test_a_job_that_ends_leaves_what_is_being_typed(analyst, server):
    let_it_poll = open_choose_before_its_job(analyst, server, seed=23)
    analyst.evaluate("document.querySelector('h1').id = 'as-first-drawn'")
    analyst.route(re.compile("limits"), lambda route: None)  # what is typed stays unsaved
    name = sentence(analyst, "Always take").get_by_label("Alternative")
    name.fill("Opti")
    expect(analyst.locator("#pending")).to_have_count(1)
    with a_worker(server):
        let_it_poll()
        do.settle(analyst)
    expect(analyst.locator("#as-first-drawn")).to_have_count(0)
    expect(name).to_have_value("Opti")
    expect(name).to_be_focused()


def test_limits_that_are_typed_while_a_job_runs_get_their_own_answer(analyst, server):
    let_it_poll = open_choose_before_its_job(analyst, server, seed=24)
    let_it_reload = hold_the_first(analyst, "choose/$")
    with analyst.expect_request(re.compile("choose/$")):
        analyst.get_by_label("Choose at most").fill("2")
    with a_worker(server):
        let_it_poll()
        expect(analyst.get_by_text("That is the top")).to_be_visible(timeout=60_000)
        let_it_reload()
        expect(analyst.get_by_text("That is the top 2 of the ranking.")).to_be_visible(timeout=60_000)
