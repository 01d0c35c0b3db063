"""One project's saves and pages while others load the server: `python -m benchmarks.sharing [checkout]`.

It uses the default `serve` on SQLite, of this checkout or of the one named. All traffic stays on loopback.
"""

import html
import random
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from benchmarks.load import Change, Run
from benchmarks.measuring import percentile, report, timed
from benchmarks.visitors import Analyst, Visitor
from solver.method.options import Options
from tests.builders import flat_project
from tests.servers import PASSWORD, ROOT, Server
from tests.solver.files import oversized

SECONDS_A_SAVE, SECONDS_A_PAGE, TAPPING_SECONDS, SECONDS_A_TAP = 0.1, 1, 30, 2
HTMX = {"HX-Request": "true"}
OTHER_ACCOUNT = f"from django.contrib.auth.models import User; User.objects.create_user('other', password='{PASSWORD}')"
FILES = (
    oversized.wide_workbook,
    oversized.endless_row,
    oversized.blank_lines_in_a_table,
    oversized.many_ods_sheets,
    oversized.empty_objects,
    oversized.long_inline_text,
    oversized.empty_rows,
)
Load = Callable[[], object]


class Bystander:
    """A project of 60 × 6 × 10, whose experts save and whose analyst reloads the results, which are never cached."""

    def __init__(self, server: Server) -> None:
        self.run = Run(server, experts=10)

    def _changes(self) -> Iterator[tuple[Change, str, Visitor]]:
        run, rng = self.run, random.Random(0)
        while True:
            for expert, link, visitor in zip(run.project.experts, run.links, run.visitors, strict=True):
                yield from ((change, link, visitor) for change in run.changes(expert, rng))

    def _keep_saving(self) -> list[float]:
        """A save counts from when it was due, so one that holds up others is not counted just once."""
        times, due = [], time.monotonic()
        for change in self._changes():
            if self.run.stop.wait(max(0, due - time.monotonic())):
                break
            self.run.save(*change)
            times.append(time.monotonic() - due)
            due += SECONDS_A_SAVE
        return times

    def _keep_viewing(self) -> list[float]:
        times = []
        while not self.run.stop.wait(SECONDS_A_PAGE):
            times.append(timed(self._view))
        return times

    def _view(self) -> None:
        """Until the ranking is there. How sure it is, and the charts, follow."""
        page = self.run.analyst.open(f"{self.run.address}results/").text
        while "<table" not in page and (pending := re.search('id="pending"[^>]* hx-get="(.*?)"', page)):
            page = self.run.analyst.open(pending[1], **HTMX).text
        if "<table" not in page:
            self.run.failures.append(0)

    def under(self, title: str, load: Load) -> None:
        self.run.stop.clear()
        self.run.failures.clear()
        with ThreadPoolExecutor(2) as pool:
            saving, viewing = pool.submit(self._keep_saving), pool.submit(self._keep_viewing)
            try:
                time.sleep(SECONDS_A_PAGE)
                seconds = timed(load)
                time.sleep(SECONDS_A_PAGE)
            finally:
                self.run.stop.set()
        saves, page, errors = saving.result(), max(viewing.result()), len(self.run.failures)
        figures = f"saves {1000 * percentile(saves):,.0f} ms (longest {max(saves):.1f} s), pages {page:.1f} s"
        is_met = percentile(saves) < 0.3 and page < 3 and not errors
        report(f"{title}, {seconds:.0f} s", f"{figures}, {errors} errors", "under 300 ms and 3 s", is_met)


def together(tasks: list[Load]) -> None:
    with ThreadPoolExecutor(len(tasks)) as pool:
        for task in [pool.submit(task) for task in tasks]:
            task.result()


def expect(is_so: object, what: str) -> None:
    if not is_so:
        raise RuntimeError(f"The load did not run as meant: {what}.")


class Other:
    """Another analyst. Each method sets a load up, and returns it."""

    def __init__(self, run: Run) -> None:
        self.run, self.port = run, run.server.port
        run.shell(OTHER_ACCOUNT)
        self.analyst = Analyst(run.server, username="other")

    def _tab(self) -> Analyst:
        return Analyst(self.run.server, username="other")

    def shared_link(self) -> Load:
        address = self.analyst.bring_in(flat_project(200, 20, 5, seed=1))
        self.analyst.send(f"{address}snapshots/", {"name": "Frozen"})
        act = re.findall(r'action="(.*?/snapshots/\d+/.*?)"', self.analyst.open(f"{address}snapshots/").text)[0]
        self.analyst.send(act, {"action": "share"})
        link = re.findall("/shared/[0-9a-f]+/", self.analyst.open(f"{address}snapshots/").text)[0]

        def fetch(number: int) -> Load:
            return lambda: expect(Visitor(self.port).send(f"{link}workbook.xlsx?x={number}").status == 200, "workbook")

        return lambda: together([fetch(number) for number in range(40)])

    def oversized_files(self) -> Load:
        files = [make() for make in FILES]

        def upload_all() -> None:
            for name, data in files:
                expect("limit" in self.analyst.open(self.analyst.upload(name, data)).text, name)

        return upload_all

    def slow_comparisons(self) -> Load:
        project = replace(flat_project(0, 30, 30, seed=2), options=Options("fuzzy-ratio"))
        links = self.analyst.links(self.analyst.bring_in(project))
        return lambda: together([self._tapping(link) for link in links])

    def _tapping(self, link: str) -> Load:
        """An expert who changes an answer to a complete comparison again and again, and fetches its bars."""
        visitor, page, rng = Visitor(self.port), f"{link}importance/0/", random.Random(link)
        units = re.findall('name="was.(pair-.*?)"', visitor.send(page).text)

        def tap() -> None:
            end = time.monotonic() + TAPPING_SECONDS
            while time.monotonic() < end:
                time.sleep(rng.uniform(0, 2 * SECONDS_A_TAP))
                unit = rng.choice(units)
                form: dict[str, object] = {f"{unit}.0": rng.randint(1, 9), f"at.{unit}": time.time_ns() // 10**6}
                reply = visitor.send(page, form, **HTMX)
                expect(reply.headers.get("Weighpoint-Saved"), "a tap")
                if bars := re.search('id="solving"[^>]* hx-get="(.*?)"', reply.text):
                    visitor.send(html.unescape(bars[1]), **HTMX)

        return tap

    def heavy_pages(self) -> Load:
        addresses = [self.analyst.bring_in(flat_project(200, 20, 30, seed=seed)) for seed in (3, 4)]

        def view(address: str) -> Load:
            tab = self._tab()
            return lambda: expect("<table" in tab.view(f"{address}results/certainty/"), "a heavy page")

        loads = [view(address) for address in addresses]
        return lambda: together(loads)

    def closing(self, address: str) -> Load:
        def close() -> None:
            self.analyst.send(f"{address}experts/rounds/", {"close": 1, "confirmed": "yes"})
            expect("Open round 2" in self.analyst.open(f"{address}experts/rounds/").text, "closing")

        return close

    def project_workbook(self, address: str) -> Load:
        return lambda: expect(self.analyst.open(f"{address}files/?format=xlsx").body[:2] == b"PK", "the workbook")


def main(checkout: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, Server(folder, database_url="", checkout=checkout) as server:
        bystander = Bystander(server.start())
        other = Other(bystander.run)
        bystander.run.analyst.view(f"{bystander.run.address}results/")  # the worker loads its libraries
        bystander.under("No other load", lambda: time.sleep(10))
        bystander.under("40 requests for a shared workbook", other.shared_link())
        bystander.under("30 experts on 30 items by fuzzy-ratio", other.slow_comparisons())
        large = other.analyst.bring_in(flat_project(5_000, 10, 5, seed=5))
        bystander.under("Closing a round of 5,000 × 10 × 5", other.closing(large))
        bystander.under("Its project workbook", other.project_workbook(large))
        bystander.under("Two pages of How sure at 200 × 20 × 30", other.heavy_pages())
        bystander.under("Seven oversized files", other.oversized_files())


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT)
