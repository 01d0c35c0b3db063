"""Timing and memory, the same way in every benchmark."""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

from tests.servers import ROOT

# As pip does when it installs. Where Python is told to keep no bytecode, each start would compile the source again.
for _package in ("elicitation", "solver", "weighpoint"):
    compileall.compile_dir(ROOT / _package, quiet=1)

# A child's peak memory, as the system reports it, starts from its parent's. So a small process starts it.
_METER = """import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, status)"""


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*works: Callable[[], object], rounds: int = 9) -> list[float]:
    """Seconds for each, after a warm-up. They take turns, so a busy moment slows them all alike."""
    times = [[timed(work) for work in works] for _ in range(rounds + 1)][1:]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def percentile(times: list[float], share: float = 0.95) -> float:
    return sorted(times)[int(share * (len(times) - 1))]


def command(*words: object) -> tuple[float, float, str]:
    """Seconds, peak MB and, if it failed, the last line that `weighpoint` printed, in a process of its own."""
    line = [sys.executable, "-c", _METER, sys.executable, "-m", "weighpoint", *map(str, words)]
    done = subprocess.run(line, cwd=ROOT, capture_output=True, text=True, check=True)
    seconds, peak, status = map(float, done.stdout.split())
    return (
        seconds,
        peak / (1024**2 if sys.platform == "darwin" else 1024),
        done.stderr.splitlines()[-1] if status else "",
    )


def report(what: str, figure: str, target: str = "", met: bool = True) -> None:
    print(f"{what:<62} {figure:<34} {target}{'' if met else '  MISSED'}", flush=True)


def within(what: str, seconds: float, limit: float) -> None:
    report(what, f"{1000 * seconds:,.1f} ms", f"under {1000 * limit:,.0f} ms", seconds < limit)


def scratch_installation() -> tempfile.TemporaryDirectory[str]:
    """Sets Django up on an empty SQLite database."""
    import django

    folder = tempfile.TemporaryDirectory()
    os.environ.update(WEIGHPOINT_DATA=folder.name, DATABASE_URL="", DJANGO_SETTINGS_MODULE="weighpoint.settings")
    os.environ["WEIGHPOINT_ALLOWED_HOSTS"] = "testserver"
    django.setup()
    from elicitation.upkeep.startup import migrate

    migrate()
    return folder
