"""Many experts saving at once, calmly and under faults: `python -m benchmarks.load [calm|kills] [sqlite|postgresql]`.

All traffic stays on loopback. Each save is one request that sets two rows to the same new value, so a
half-applied change shows as two rows that differ. Like the page's script, an expert retries until the save
is acknowledged. Rows are never reused in a run, so a lost answer cannot be hidden by a later one.
"""

import itertools
import json
import random
import re
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, nullcontext
from dataclasses import replace
from typing import NamedTuple

from benchmarks.measuring import percentile, report
from benchmarks.visitors import PATIENCE, Analyst, Visitor
from solver.files.formats.project_json import write_json
from solver.project.value import Expert
from tests.builders import flat_project
from tests.postgres import Cluster
from tests.servers import Server

ALTERNATIVES, CRITERIA = 60, 6
CALM_EXPERTS, CALM_SECONDS, SECONDS_A_SAVE = 500, 60, 5
KILLS, KILLED_EXPERTS = 200, 50
KILLED_ALTERNATIVES = 200  # rows enough for 45 minutes of saves
AIMED_EVERY = 4  # kills; left to chance, hardly any would fall within an import
IMPORTED = flat_project(100, 10, 10)
RATINGS_IMPORTED = 100 * 10 * 10
IDS = (
    "import json; from elicitation.models import Item; print(json.dumps(dict(Item.objects.values_list('name', 'pk'))))"
)
COUNTS = """
import json
from django.urls import reverse
from elicitation.jobs.worker import MOST_INTERRUPTIONS
from elicitation.models import Answer, Job, Project, Rating
imports = Job.objects.filter(arguments__form__has_key="confirm")
jobs = list(imports.values_list("token", "state", "interruptions"))
given_up = [token for token, state, interruptions in jobs if state == "failed" and interruptions >= MOST_INTERRUPTIONS]
# Projects are counted second: an import that ended in between would otherwise seem to have left none.
rows = list(Project.objects.filter(title__startswith="Imported", deleted=None))
sizes = [
    (Rating.objects.filter(expert__project=row).count(), Answer.objects.filter(comparison__expert__project=row).count())
    for row in rows
]
print(json.dumps({
    "titles": [row.title for row in rows],
    "sizes": sizes,
    "states": [state for _, state, _ in jobs],
    "resumed": sum(interruptions > 0 for _, _, interruptions in jobs),
    "given_up": [reverse("job", args=[token]) for token in given_up],
}))
"""


class Imports(NamedTuple):
    """What `COUNTS` finds in the database."""

    titles: list[str]  # of the projects that were made
    sizes: list[list[int]]  # each project's numbers of ratings and of answers
    states: list[str]  # of the jobs that are still kept
    resumed: int
    given_up: list[str]  # the addresses of their pages

    @property
    def unfinished(self) -> int:
        return self.states.count("queued") + self.states.count("running")


class Change(NamedTuple):
    expert: str
    leaf: str
    alternatives: tuple[str, ...]
    value: float


class Run:
    def __init__(self, server: Server, experts: int, alternatives: int = ALTERNATIVES) -> None:
        self.server, self.stop = server, threading.Event()
        self.project = flat_project(alternatives, CRITERIA, experts)
        self.analyst = Analyst(server)
        self.address = self.analyst.bring_in(self.project)
        self.links = self.analyst.links(self.address)
        self.ids = json.loads(self.shell(IDS))
        self.times: list[float] = []
        self.failures: list[int] = []
        self.attempted: set[Change] = set()
        self.acknowledged: set[Change] = set()
        self.reloads = 0
        self.import_confirmed = threading.Event()
        self.imported: set[str] = set()  # the titles whose confirmation was acknowledged
        self.visitors = [Visitor(server.port, timeout=30) for _ in self.links]
        for visitor, link in zip(self.visitors, self.links, strict=True):
            visitor.send(f"{link}welcome/")
            visitor.send(f"{link}ratings/{self.ids['Criterion 1']}/")

    def shell(self, code: str) -> str:
        return self.server.command("manage", "shell", "-v", "0", "-c", code).stdout

    def changes(self, expert: Expert, rng: random.Random) -> Iterator[Change]:
        for leaf, given in expert.comparisons.items():
            free = [name for name in self.project.alternative_names if name not in given.items]
            for at in range(0, len(free) - 1, 2):
                yield Change(expert.name, leaf, tuple(free[at : at + 2]), round(rng.uniform(45, 55), 1) + 0.0123)

    def answer(self, expert: Expert, link: str, visitor: Visitor) -> None:
        """Saves are due by the clock, so a slow server is not given less to do."""
        rng = random.Random(expert.name)
        due = time.monotonic() + rng.uniform(0, SECONDS_A_SAVE)
        for change in self.changes(expert, rng):
            if self.stop.wait(max(0, due - time.monotonic())):
                return
            self.save(change, link, visitor)
            due += SECONDS_A_SAVE
        raise RuntimeError("An expert ran out of rows, so the rest of the run had less load.")

    def save(self, change: Change, link: str, visitor: Visitor) -> None:
        form: dict[str, object] = {}
        for name in change.alternatives:
            form |= {f"rate-{self.ids[name]}.1": change.value, f"at.rate-{self.ids[name]}": time.time_ns() // 10**6}
        self.attempted.add(change)
        while not self.stop.is_set():
            start = time.perf_counter()
            reply = visitor.send(f"{link}ratings/{self.ids[change.leaf]}/", form, **{"HX-Request": "true"})
            if reply.headers.get("Weighpoint-Saved"):
                self.times.append(time.perf_counter() - start)
                self.acknowledged.add(change)
                return
            self.failures.append(reply.status)
            time.sleep(0.3)

    def watch(self) -> None:
        while not self.stop.wait(2):
            self.analyst.view(f"{self.address}results/")
            self.reloads += 1

    def keep_importing(self) -> None:
        """Each file is confirmed as a browser does it, which does not wait for the end."""
        importer = Visitor(self.server.port, timeout=30)
        importer.cookies = self.analyst.cookies
        titles, title, address = (f"Imported {number}" for number in itertools.count()), "", ""
        while not self.stop.wait(0.2):
            if not address:
                title = next(titles)
                address = importer.upload("project.json", write_json(replace(IMPORTED, title=title)).encode())
            if address and (button := re.search('name="confirm" value="(.*?)"', importer.send(address).text)):
                if importer.send(address, {"confirm": button[1], "progress": 1}).status == 302:
                    self.imported.add(title)
                address = ""
                self.import_confirmed.set()

    def wait_for_an_import(self) -> None:
        self.import_confirmed.clear()
        if not self.import_confirmed.wait(PATIENCE):
            raise RuntimeError("No file could be confirmed.")

    def during(self, event: Callable[[], object], *analysts: Callable[[], None]) -> None:
        experts = zip(self.project.experts, self.links, self.visitors, strict=True)
        with ThreadPoolExecutor(len(self.links) + len(analysts)) as pool:
            tasks = [*map(pool.submit, analysts), *(pool.submit(self.answer, *expert) for expert in experts)]
            try:
                event()
            finally:
                self.stop.set()
        for task in tasks:
            task.result()

    def report_saves(self, what: str) -> None:
        self.analyst.connection.close()  # it may date from a killed server
        exported = json.loads(self.analyst.send(f"{self.address}files/?format=json").body)
        stored = {expert["name"]: expert["ratings"] for expert in exported["experts"]}
        applied = {
            change: sum(stored[change.expert][change.leaf][name][1] == change.value for name in change.alternatives)
            for change in self.attempted
        }
        lost = sum(applied[change] != 2 for change in self.acknowledged)
        halves = sum(count == 1 for count in applied.values())
        locked = self.server.log.read_text().count("database is locked")
        figures = f"{lost} lost, {halves} half-applied, {locked} locked"
        report(f"{what}: {len(self.acknowledged):,} saves", figures, "none", not lost + halves + locked)


def calm(name: str, server: Server) -> None:
    run = Run(server, CALM_EXPERTS)
    run.during(lambda: time.sleep(CALM_SECONDS), run.watch)
    run.report_saves(f"{name}, {run.reloads} reloads of results")
    slow, errors = percentile(run.times), len(run.failures) + len(run.analyst.failures)
    figures = f"{1000 * slow:.0f} ms, {errors} errors"
    report("  95th percentile", figures, "under 300 ms, none", slow < 0.3 and not errors)


def kills(name: str, server: Server, cluster: Cluster | None) -> None:
    """The server and its worker are killed together, without warning."""
    run, rng = Run(server, KILLED_EXPERTS, KILLED_ALTERNATIVES), random.Random(0)

    def disturb() -> None:
        for number in range(KILLS):
            if number % AIMED_EVERY == 0:
                run.wait_for_an_import()
                time.sleep(rng.uniform(0, 0.8))
            else:
                time.sleep(rng.uniform(0.2, 3))
            if cluster and number == KILLS // 2:
                cluster.control("restart")
                before = len(run.acknowledged)
                time.sleep(6)
                assert len(run.acknowledged) > before, "the server did not reconnect"
            server.kill()
            server.start()

    run.during(disturb, run.keep_importing)
    run.report_saves(f"{name}, killed {KILLS} times")
    report_imports(run)


def imports_once_the_queue_is_empty(run: Run) -> Imports:
    deadline = time.monotonic() + 90
    while True:
        imports = Imports(**json.loads(run.shell(COUNTS)))
        if not imports.unfinished or time.monotonic() > deadline:
            return imports


def report_imports(run: Run) -> None:
    """Checks that each import has left one whole project. Old jobs are gone, so titles tell.

    Where an import was given up, the analyst first presses Try again.
    """
    at_first = imports_once_the_queue_is_empty(run)
    for address in at_first.given_up:
        run.analyst.send(address, {"progress": 1})
    imports = imports_once_the_queue_is_empty(run)
    answers = sum(
        len(given.pairs) for e in IMPORTED.experts for given in (*e.importance.values(), *e.comparisons.values())
    )
    faults = {
        "partial": sum(size != [RATINGS_IMPORTED, answers] for size in imports.sizes),
        "twice": len(imports.titles) - len(set(imports.titles)),
        "missing": len(run.imported.difference(imports.titles)),
        "stuck": at_first.unfinished + imports.unfinished,
        "failed": imports.states.count("failed"),
    }
    what = f"  {len(imports.titles)} imports, at least {at_first.resumed} taken up after a kill"
    what += f", {len(at_first.given_up)} given up and tried again"
    figures = ", ".join(f"{count} {fault}" for fault, count in faults.items())
    report(what, figures, "none", at_first.resumed > 0 and not any(faults.values()))


def main(scenario: str, database: str) -> None:
    """Calm on PostgreSQL has two web processes and two workers; the others are the default `serve`."""
    is_spread = scenario == "calm" and database == "postgresql"
    with ExitStack() as stack:
        cluster = stack.enter_context(Cluster() if database == "postgresql" else nullcontext())
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        options = ("--workers", "2", "--no-worker") if is_spread else ()
        server = stack.enter_context(Server(folder, *options, database_url=cluster.url if cluster else "")).start()
        if scenario == "kills":
            kills(database, server, cluster)
            return
        for _ in range(2 if is_spread else 0):
            server.add_worker()
        calm(f"{database}, 2 web processes and 2 workers" if is_spread else database, server)


if __name__ == "__main__":
    for chosen in [word for word in sys.argv[1:] if word in ("calm", "kills")] or ["calm", "kills"]:
        for kind in [word for word in sys.argv[1:] if word in ("sqlite", "postgresql")] or ["sqlite", "postgresql"]:
            main(chosen, kind)
