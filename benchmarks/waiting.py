"""What a person waits for, through a real server: `python -m benchmarks.waiting [CHECKOUT]`.

Given the folder of another checkout, it measures that one too, and gives the ratios.
"""

import re
import statistics
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.measuring import medians, report, timed
from benchmarks.visitors import Analyst, Visitor
from solver.examples import example_path
from solver.files.formats.project_json import write_json
from solver.files.reading import read_path
from solver.project.subsets import unanswered
from solver.project.value import Project
from tests.browser.driving import QUIET, find_chromium
from tests.builders import flat_project
from tests.servers import ROOT, Server

WAREHOUSE = read_path(example_path("warehouse")).project
PANELS = {"30 × 20 × 200": flat_project(200, 20, 30), "500 × 20 × 5": flat_project(5, 20, 500)}
SETTLING_SECONDS = 4  # for the worker to start

Figures = dict[str, float]


def in_a_browser(server: Server, analyst: Analyst, project: str) -> list[float]:
    """Seconds until the results, and a plain page, have loaded."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(playwright), args=QUIET)
        context = browser.new_context()
        context.add_cookies(
            [{"name": name, "value": value, "url": server.url} for name, value in analyst.cookies.items()]
        )
        page = context.new_page()
        visits = (lambda path=path: page.goto(f"{server.url}{project}{path}") for path in ("results/", "criteria/"))
        return medians(*visits, rounds=15)


def warehouse(server: Server, analyst: Analyst) -> Figures:
    project = analyst.bring_in(WAREHOUSE)
    (again,) = medians(lambda: analyst.view(f"{project}results/"))
    results, plain = in_a_browser(server, analyst, project)
    return {
        "warehouse results again, server": again,
        "warehouse results again, browser": results,
        "a plain page, browser": plain,
    }


def longest_save_during(work: Callable[[], object], server: Server, link: str) -> tuple[float, float]:
    """Seconds for the work, and for the slowest save of an expert who keeps answering meanwhile."""
    expert, done, waits = Visitor(server.port), threading.Event(), []
    page = re.search(f"{link}ratings/\\d+/", expert.send(f"{link}review/").text)[0]
    unit = re.search('data-unit="(rate-\\d+)"', expert.send(page).text)[1]

    def keep_saving() -> None:
        while not done.wait(0.1):
            form = {f"{unit}.1": 50, f"at.{unit}": time.time_ns() // 10**6}
            waits.append(timed(lambda form=form: expert.send(page, form, **{"HX-Request": "true"})))

    saver = threading.Thread(target=keep_saving)
    saver.start()
    seconds = timed(work)
    done.set()
    saver.join()
    return seconds, max(waits, default=0)


def ratings_as_a_table(project: Project) -> bytes:
    lines = ["Expert,Criterion,Alternative,Min,Likely,Max"]
    for expert in project.experts:
        for leaf, ratings in expert.ratings.items():
            lines += [",".join(map(str, (expert.name, leaf, name, *rating))) for name, rating in ratings.items()]
    return "\n".join(lines).encode()


def panel(server: Server, analyst: Analyst, size: str, project: Project) -> Figures:
    link = analyst.links(analyst.bring_in(unanswered(WAREHOUSE)))[0]
    waiting, made = analyst.preview("project.json", write_json(project).encode()), []
    figures = {}
    figures["import"], figures["slowest save during it"] = longest_save_during(
        lambda: made.append(analyst.confirm(*waiting)), server, link
    )
    results = f"{made[0]}results/"
    figures["results, cold"] = timed(lambda: analyst.view(results))
    figures["results again"] = statistics.median(timed(lambda: analyst.view(results)) for _ in range(3))
    figures["How sure"] = timed(lambda: analyst.view(f"{results}certainty/"))
    figures["workbook"] = timed(lambda: analyst.open(f"{results}workbook.xlsx"))
    if len(project.alternatives) > len(project.experts):
        blank = analyst.bring_in(replace(unanswered(project), title="Blank"))
        waiting = analyst.preview("ratings.csv", ratings_as_a_table(project), blank)
        figures["import into a project"], figures["slowest save during that"] = longest_save_during(
            lambda: analyst.confirm(*waiting), server, link
        )
    return {f"{size}: {what}": seconds for what, seconds in figures.items()}


def measure(checkout: Path) -> Figures:
    figures: Figures = {}
    for size, project in PANELS.items():
        with tempfile.TemporaryDirectory() as folder, Server(folder, database_url="", checkout=checkout) as server:
            analyst = Analyst(server.start())
            time.sleep(SETTLING_SECONDS)
            if not figures:
                figures = warehouse(server, analyst)
            figures |= panel(server, analyst, size, project)
            assert not analyst.failures, analyst.failures
    return figures


if __name__ == "__main__":
    own = measure(ROOT)
    other = measure(Path(sys.argv[1]).resolve()) if sys.argv[1:] else {}
    for name, taken in own.items():
        ratio = f"the other: {other[name]:.3f} s, {other[name] / taken:.1f}× as long" if other else ""
        report(name, f"{taken:.3f} s", ratio)
