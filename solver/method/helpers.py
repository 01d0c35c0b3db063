"""Shares work out among this process and helpers on other cores, where that pays.

Helpers are plain subprocesses. `multiprocessing` would fork a threaded server, or import the caller's script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Generic, TypeVar

from solver.progress import ProgressCallback, say_nothing

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

SECONDS_WORTH_A_HELPER = 0.7  # a helper takes about half of this to start
SECONDS_IN_A_BATCH = 0.04
MOST_HELPERS = 3


class SharedWork(Generic[Task, Outcome]):
    """Tasks that this thread and its helpers take in batches from one queue.

    `work` gives a batch's outcomes in its order, and must be something that pickle can send. `seconds` is roughly how
    long all the tasks take on one core.
    """

    def __init__(self, work: Callable[[Sequence[Task]], list[Outcome]], tasks: Sequence[Task], seconds: float) -> None:
        self._work, self._seconds = work, seconds
        size = max(1, round(len(tasks) * SECONDS_IN_A_BATCH / max(seconds, SECONDS_IN_A_BATCH)))
        self._batches = [tasks[start : start + size] for start in range(0, len(tasks), size)]
        self._waiting = deque(range(len(self._batches)))
        self._outcomes: dict[int, list[Outcome]] = {}  # by the batch's number
        self._total = len(tasks)

    def run(self, progress: ProgressCallback | None = None) -> list[Outcome]:
        """Each task's outcome, in the order of the tasks."""
        if not self._total:
            return []
        progress = progress or say_nothing
        with self.helpers_at_work() as helpers:
            progress(0, self._total)
            while (number := self._take()) is not None:
                self._outcomes[number] = self._work(self._batches[number])
                progress(sum(map(len, list(self._outcomes.values()))), self._total)
        outcomes = []
        for number, batch in enumerate(self._batches):
            outcomes += self._outcomes.get(number) or self._work(batch)  # a helper that failed leaves its batch undone
        if helpers:
            progress(self._total, self._total)
        return outcomes

    @contextmanager
    def helpers_at_work(self) -> Iterator[int]:
        """Has helpers take batches until the block ends, and gives their number. It may be 0."""
        feeders = [threading.Thread(target=self._feed_a_helper, daemon=True) for _ in range(_helpers(self._seconds))]
        for feeder in feeders:
            feeder.start()
        try:
            yield len(feeders)
        finally:
            self._waiting.clear()
            for feeder in feeders:
                feeder.join()

    def finished(self) -> Iterator[tuple[Task, Outcome]]:
        """The tasks that are done, each with its outcome."""
        for number, outcomes in self._outcomes.items():
            yield from zip(self._batches[number], outcomes, strict=True)

    def _take(self) -> int | None:
        try:
            return self._waiting.popleft()
        except IndexError:
            return None

    def _feed_a_helper(self) -> None:
        command, environment = own_module(__name__)
        pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
        with (
            suppress(OSError, EOFError, pickle.UnpicklingError),
            subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=nowhere, env=environment) as helper,
        ):
            assert helper.stdin and helper.stdout
            while (number := self._take()) is not None:
                pickle.dump((self._work, self._batches[number]), helper.stdin)
                helper.stdin.flush()
                self._outcomes[number] = pickle.load(helper.stdout)
            helper.kill()  # its work is done, and an orderly exit would only keep the caller waiting


def _helpers(seconds: float) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores - 1, MOST_HELPERS, int(seconds / SECONDS_WORTH_A_HELPER))


def own_module(name: str) -> tuple[list[str], dict[str, str]]:
    """The command and the environment that run a module of ours, whatever files the current folder holds."""
    others = sys.path if sys.flags.safe_path else sys.path[1:]  # the first is the script's folder, or the current one
    paths = [str(Path(__file__).parents[2]), *others]
    return [sys.executable, "-P", "-m", name], {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}


def _help() -> None:
    """Works on the batches that arrive on standard input, as a helper process, until the pipe closes."""
    with suppress(EOFError):
        while True:
            work, batch = pickle.load(sys.stdin.buffer)
            pickle.dump(work(batch), sys.stdout.buffer)
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    _help()
