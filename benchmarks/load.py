"""Fifty experts saving at once, calmly and then under faults: `python -m benchmarks.load [sqlite|postgresql]`.

All traffic stays on loopback. Each save is one request that sets two rows to the same new value, so a
half-applied change shows as two rows that differ. Like the page's script, an expert retries until the save
is acknowledged. Rows are never reused in a run, so a lost answer cannot be hidden by a later one.
"""

import html
import http.client
import json
import random
import re
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

from benchmarks.measuring import percentile, report
from solver.files.formats.project_json import write_json
from tests.builders import flat_project
from tests.postgres import Cluster
from tests.servers import PASSWORD, Server

EXPERTS, CALM_SECONDS, KILLS = 50, 40, 20
ALTERNATIVES, CRITERIA = 60, 6
SET_UP = """
import json
from pathlib import Path
from django.contrib.auth.models import User
from elicitation.store.saving import create_project
from solver.files.reading import read_path
owner = User.objects.create_user("analyst", password={password!r})
row = create_project(owner, read_path(Path("project.json")).project)
print(json.dumps([list(row.experts.values_list("name", "token")), dict(row.items.values_list("name", "pk"))]))
"""


class Visitor:
    def __init__(self, port: int) -> None:
        self.connection, self.cookies = http.client.HTTPConnection("127.0.0.1", port, timeout=30), {}
        self.last_used = 0.0

    def send(self, path: str, form: dict[str, object] | None = None, **headers: str) -> tuple[int, bytes, bool]:
        """The status (0 with no reply), the body, and whether a save was acknowledged."""
        headers |= {
            "Cookie": "; ".join(map("=".join, self.cookies.items())),
            "X-CSRFToken": self.cookies.get("csrftoken", ""),
        }
        headers["Content-Type"] = "application/x-www-form-urlencoded"
        if time.monotonic() - self.last_used > 1.5:  # a browser would notice that the server closed an idle line
            self.connection.close()
        self.last_used = time.monotonic()
        try:
            self.connection.request("POST" if form else "GET", path, form and urlencode(form), headers)
            reply = self.connection.getresponse()
            self.cookies |= dict(
                re.match("(.*?)=([^;]*)", cookie).groups() for cookie in reply.headers.get_all("Set-Cookie", [])
            )
            return reply.status, reply.read(), bool(reply.getheader("Weighpoint-Saved"))
        except (OSError, http.client.HTTPException):
            self.connection.close()
            return 0, b"", False


class Run:
    def __init__(self, server: Server) -> None:
        self.server, self.stop = server, threading.Event()
        self.project = flat_project(ALTERNATIVES, CRITERIA, EXPERTS)
        (server.folder / "project.json").write_text(write_json(self.project))
        server.start()
        made = server.command("manage", "shell", "-v", "0", "-c", SET_UP.format(password=PASSWORD))
        self.experts, self.ids = json.loads(made.stdout)
        self.analyst = Visitor(server.port)
        self.analyst.send("/sign-in/")
        self.analyst.send("/sign-in/", {"username": "analyst", "password": PASSWORD})
        self.times, self.failures, self.reloads, self.acknowledged, self.attempted = [], [], 0, set(), set()

    def answer(self, name: str, token: str) -> None:
        rng, visitor = random.Random(name), Visitor(self.server.port)
        visitor.send(f"/q/{token}/review/")
        answers = next(expert for expert in self.project.experts if expert.name == name)
        places = [
            (leaf, *free[at : at + 2])
            for leaf, given in answers.comparisons.items()
            for free in [[other for other in self.project.alternative_names if other not in given.items]]
            for at in range(0, len(free) - 1, 2)
        ]
        for leaf, *pair in places:
            if self.stop.wait(rng.uniform(0.5, 1.5)):
                return
            value = round(rng.uniform(45, 55), 1) + 0.0123
            form = {f"rate-{self.ids[row]}.1": value for row in pair} | {
                f"at.rate-{self.ids[row]}": time.time_ns() // 10**6 for row in pair
            }
            self.attempted.add(change := (name, leaf, *pair, value))
            while not self.stop.is_set():
                start = time.perf_counter()
                status, _, saved = visitor.send(f"/q/{token}/ratings/{self.ids[leaf]}/", form, **{"HX-Request": "true"})
                if saved:
                    self.times.append(time.perf_counter() - start)
                    self.acknowledged.add(change)
                    break
                self.failures.append(status)
                time.sleep(0.5)

    def watch(self) -> None:
        """Reloads the results, with the simulation and the charts that the page goes on to ask for."""
        while not self.stop.wait(2):
            page = self.open("/projects/1/results/")
            while pending := re.search('id="pending".*? hx-get="(.*?)"', page):
                page = self.open(pending[1])
            for chart in re.findall('<img src="(.*?)"', page):
                self.open(chart)
            self.reloads += 1

    def open(self, address: str) -> str:
        status, body, _ = self.analyst.send(html.unescape(address))
        self.failures += [status] * (status != 200)
        return body.decode()

    def audit(self) -> tuple[int, int]:
        """(acknowledged changes that are lost, changes that are half applied)"""
        self.analyst.connection.close()  # it may date from a killed server
        stored = {
            e["name"]: e["ratings"]
            for e in json.loads(self.analyst.send("/projects/1/files/?format=json")[1])["experts"]
        }
        applied = {c: sum(stored[c[0]][c[1]][row][1] == c[4] for row in c[2:4]) for c in self.attempted}
        return sum(applied[change] != 2 for change in self.acknowledged), sum(count == 1 for count in applied.values())

    def disturb(self, cluster: Cluster | None) -> None:
        rng = random.Random(0)
        for number in range(KILLS):
            time.sleep(rng.uniform(1, 3))
            if cluster and number == KILLS // 2:
                cluster.control("restart")
                before = len(self.acknowledged)
                time.sleep(5)
                assert len(self.acknowledged) > before, "the server did not reconnect"
            self.server.kill()
            self.server.start()


def measure(name: str, cluster: Cluster | None, workers: int, faults: bool) -> None:
    url = cluster.url if cluster else ""
    with tempfile.TemporaryDirectory() as folder, Server(folder, "--workers", str(workers), database_url=url) as server:
        run = Run(server)
        with ThreadPoolExecutor(EXPERTS + 1) as pool:
            tasks = [pool.submit(run.watch), *(pool.submit(run.answer, *expert) for expert in run.experts)]
            try:
                run.disturb(cluster) if faults else time.sleep(CALM_SECONDS)
            finally:
                run.stop.set()
        for task in tasks:
            task.result()
        summarise(f"{name} × {workers}", run, faults)


def main(database: str) -> None:
    if database == "sqlite":
        for workers, faults in ((1, False), (4, False), (1, True)):
            measure(database, None, workers, faults)
    else:
        with Cluster() as cluster:
            for faults in (False, True):
                measure(database, cluster, 4, faults)


def summarise(database: str, run: Run, faults: bool) -> None:
    lost, halves = run.audit()
    locked = run.server.log.read_text().count("database is locked")
    what = (
        f"{database}, killed {KILLS} times"
        if faults
        else f"{database}, {CALM_SECONDS} s, {run.reloads} reloads of results"
    )
    report(
        f"{what}: {len(run.acknowledged):,} saves",
        f"{lost} lost, {halves} half-applied, {locked} locked",
        "none",
        not lost + halves + locked,
    )
    if not faults:
        slow = percentile(run.times)
        report(
            "  95th percentile",
            f"{1000 * slow:.0f} ms, {len(run.failures)} errors",
            "under 300 ms, none",
            slow < 0.3 and not run.failures,
        )


if __name__ == "__main__":
    for name in sys.argv[1:] or ("sqlite", "postgresql"):
        main(name)
