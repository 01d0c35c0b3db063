"""A room of 30 phones and one of 200, through a default `weighpoint serve`: `python -m benchmarks.room`.

Every phone asks for the stage as its page does, and so do the screen and the facilitator's page. Each phone also saves
a score every few seconds. Then the facilitator moves the room, and every phone loads its next page.
"""

import json
import random
import re
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from benchmarks.load import IDS
from benchmarks.measuring import percentile, report
from benchmarks.visitors import Analyst, Visitor
from solver.project.defaults import TEN_POINTS
from solver.project.value import Alternative, Criterion, Project, ProjectKind, Scoring
from tests.servers import Server

ROOM_SIZES, SECONDS = (30, 200), 40
POLL_SECONDS, SECONDS_A_SAVE = 1.5, 5
NAMES = [f"Option {number}" for number in range(1, 7)]
PROJECT = Project(
    kind=ProjectKind.WORKSHOP,
    scoring=Scoring.SCALE,
    scale=TEN_POINTS,
    criteria=tuple(Criterion(f"Criterion {number}") for number in range(1, 6)),
    alternatives=tuple(map(Alternative, NAMES)),
)
HTMX = {"HX-Request": "true"}


@dataclass
class Room:
    server: Server
    ids: dict[str, int]
    stop: threading.Event = field(default_factory=threading.Event)
    moved_at: float = 0.0
    saves: list[float] = field(default_factory=list)
    polls: list[float] = field(default_factory=list)
    followed: list[float] = field(default_factory=list)  # seconds from the move until a phone had its next page
    failures: list[int] = field(default_factory=list)


class Phone:
    def __init__(self, room: Room, code: str, number: int) -> None:
        self.room, self.random = room, random.Random(number)
        self.browser, self.poller = Visitor(room.server.port), Visitor(room.server.port)
        self.browser.send(f"/r/{code}/")
        self.home = self.browser.send(f"/r/{code}/", {"name": f"Person {number}"}).headers["Location"]
        self.poll_address = self._open_page()

    def _open_page(self) -> str:
        """Loads the stage's page, and returns the address that it polls."""
        reply = self.browser.send(self.home)
        if reply.status == 302:
            reply = self.browser.send(reply.headers["Location"])
        return re.findall(r'hx-get="([^"]*follow/[^"]*)"', reply.text)[0]

    def keep_polling(self) -> None:
        due = time.monotonic() + self.random.uniform(0, POLL_SECONDS)
        while True:
            time.sleep(max(0, due - time.monotonic()))
            start = time.monotonic()
            reply = self.poller.send(self.poll_address, **HTMX)
            if reply.status != 204:
                self.room.failures.append(reply.status)
                return
            if reply.headers.get("HX-Trigger"):
                break
            self.room.polls.append(time.monotonic() - start)
            due += POLL_SECONDS
        self._open_page()
        self.room.followed.append(time.monotonic() - self.room.moved_at)

    def keep_saving(self) -> None:
        """Saves are due by the clock, so a slow server is not given less to do."""
        due = time.monotonic() + self.random.uniform(0, SECONDS_A_SAVE)
        while not self.room.stop.wait(max(0, due - time.monotonic())):
            unit = f"rate-{self.room.ids[self.random.choice(NAMES)]}"
            form: dict[str, object] = {f"{unit}.1": self.random.randint(0, 10), f"at.{unit}": time.time_ns() // 10**6}
            page = f"{self.home}ratings/{self.room.ids[self.random.choice(PROJECT.criteria).name]}/"
            start = time.monotonic()
            reply = self.browser.send(page, form, **HTMX)
            self.room.saves.append(time.monotonic() - start)
            if not reply.headers.get("Weighpoint-Saved"):
                self.room.failures.append(reply.status)
            due += SECONDS_A_SAVE


def keep_watching(room: Room, viewer: Visitor, address: str, seconds: float) -> None:
    while not room.stop.wait(seconds):
        if (status := viewer.send(address, **HTMX).status) != 200:
            room.failures.append(status)


def measure(server: Server, size: int) -> Room:
    analyst = Analyst(server)
    page = f"{analyst.bring_in(PROJECT)}room/"
    analyst.send(f"{page}act/", {"open": "1"})
    analyst.send(f"{page}act/", {"stage": "score"})
    shown = analyst.send(page).text
    code, screen = re.findall('room-code">(\\w+)', shown)[0], re.findall('href="(/s/[^"]+)"', shown)[0]
    room = Room(server, json.loads(server.command("manage", "shell", "-v", "0", "-c", IDS).stdout))
    phones = [Phone(room, code, number) for number in range(size)]
    with ThreadPoolExecutor(2 * size + 2) as pool:
        polling = [pool.submit(phone.keep_polling) for phone in phones]
        working = [pool.submit(phone.keep_saving) for phone in phones]
        working.append(pool.submit(keep_watching, room, Visitor(server.port), screen, POLL_SECONDS))
        working.append(pool.submit(keep_watching, room, analyst, page, 2 * POLL_SECONDS))
        time.sleep(SECONDS)
        room.stop.set()
        for task in working:
            task.result()
        room.moved_at = time.monotonic()
        analyst.send(f"{page}act/", {"stage": "weigh"})
        for task in polling:
            task.result()
    return room


def main(size: int) -> None:
    with tempfile.TemporaryDirectory() as folder, Server(folder, database_url="") as server:
        room = measure(server.start(), size)
    slow = percentile(room.saves)
    figures = f"{1000 * slow:.0f} ms, {len(room.failures)} errors"
    report(
        f"{size} phones: {len(room.saves):,} saves, 95th percentile",
        figures,
        "under 300 ms",
        slow < 0.3 and not room.failures,
    )
    report(f"  {len(room.polls):,} polls, 95th percentile", f"{1000 * percentile(room.polls):.0f} ms")
    last = max(room.followed)
    report("  after a move, until the last phone has its next page", f"{last:.1f} s", "2 s", last <= 2)


if __name__ == "__main__":
    for phones_in_the_room in ROOM_SIZES:
        main(phones_in_the_room)
