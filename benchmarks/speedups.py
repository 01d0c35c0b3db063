"""The long waits, beside an earlier release in one run: `python -m benchmarks.speedups [NAME ...]`.

Sizes are experts × criteria × alternatives. Each measurement has a new process or a new server, so nothing is cached.
The two sides take turns, and their results are compared.
"""

import html
import json
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from benchmarks.measuring import report
from benchmarks.releases import FIRST_RELEASE, LAST_RELEASE, checked_out
from benchmarks.visitors import Analyst
from solver.examples import example_path
from solver.files.formats.project_json import write_json
from solver.files.formats.workbook_writer import write_project_workbook
from solver.files.reading import read_path
from solver.method.options import Options
from solver.project.value import Project
from tests.builders import flat_project
from tests.servers import ROOT, Server

SETTLING_SECONDS = 3  # for the worker to start
RANKING = 'aria-label="Table: Ranking"'
METHOD_TABLES = ("Weights", "Rankings", "Errors", "Ordinal preference violation (OPV)")


@dataclass
class Run:
    """One measurement."""

    seconds: float
    figures: object  # which both sides must give alike
    first_seen: dict[str, float] = field(default_factory=dict)  # seconds until each watched text was on the page
    upload_seconds: float = 0  # of the upload before it, where that does some of the work


Work = Callable[[Path], Run]  # it is given the checkout to measure


def panel(experts: int, criteria: int, alternatives: int, method: str = "fuzzy-linear") -> Project:
    return replace(flat_project(alternatives, criteria, experts), options=Options(method))


@contextmanager
def signed_in(checkout: Path) -> Iterator[Analyst]:
    with tempfile.TemporaryDirectory() as folder, Server(folder, database_url="", checkout=checkout) as server:
        analyst = Analyst(server.start())
        time.sleep(SETTLING_SECONDS)
        yield analyst
        assert not analyst.failures, analyst.failures


def texts_of_cells(markup: str) -> list[str]:
    return [html.unescape(re.sub("<.*?>", "", cell)) for cell in re.findall("<td.*?</td>", markup)]


def cells_of(page: str, titles: Sequence[str]) -> list[list[str]]:
    """The text of each cell, for each table of these titles."""
    tables = []
    for title in titles:
        bands = re.findall(f'aria-label="Table: {re.escape(title)}[",].*?</table>', page, re.DOTALL)
        cells = texts_of_cells("".join(bands))
        assert cells, f"The page has no table “{title}”."
        tables.append(cells)
    return tables


def timed_page(analyst: Analyst, address: str, tables: Sequence[str], watched: Sequence[str] = ()) -> Run:
    start, first_seen = time.perf_counter(), {}

    def note_what_is_shown(page: str) -> None:
        for text in watched:
            if text in page:
                first_seen.setdefault(text, time.perf_counter() - start)

    page = analyst.view(address, note_what_is_shown)
    return Run(time.perf_counter() - start, cells_of(page, tables), first_seen)


def later_page(project: Project, slug: str, tables: Sequence[str], watched: Sequence[str], checkout: Path) -> Run:
    """A results page that is opened once the overview has its ranking."""
    with signed_in(checkout) as analyst:
        results = f"{analyst.bring_in(project)}results/"
        analyst.view(results)
        return timed_page(analyst, f"{results}{slug}/", tables, watched)


def first_results(project: Project, checkout: Path) -> Run:
    with signed_in(checkout) as analyst:
        start = time.perf_counter()
        results = f"{analyst.bring_in(project)}results/"
        upload_seconds = time.perf_counter() - start
        run = timed_page(analyst, results, (), [RANKING])
        return Run(run.seconds, leaders_in(analyst.view(results)), run.first_seen, upload_seconds)


def leaders_in(page: str) -> list[list[str]]:
    """The rank, name and score of the first five alternatives. The releases differ in the other columns."""
    table = re.findall(f"{RANKING}.*?</table>", page, re.DOTALL)[0]
    rows = table.partition("<tbody>")[2].split("</tr>")
    return [texts_of_cells(row)[:3] for row in rows[:5]]


def solve_command(project: Project, flags: Sequence[str], checkout: Path) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "project.json")
        path.write_text(write_json(project))
        line = [sys.executable, "-m", "weighpoint", "solve", path, "--json", *flags]
        start = time.perf_counter()
        done = subprocess.run(line, cwd=checkout, capture_output=True, check=True)
        seconds = time.perf_counter() - start
    output = json.loads(done.stdout, parse_float=lambda text: round(float(text), 12))
    ranking = [(entry["name"], entry["score"], entry["fuzzy"]) for entry in output["ranking"]]
    return Run(seconds, (ranking, output["criteria"], output.get("decisive_answers")))


def upload(name: str, data: bytes, checkout: Path) -> Run:
    with signed_in(checkout) as analyst:
        start = time.perf_counter()
        project = analyst.confirm(*analyst.preview(name, data))
        analyst.open(project)
        seconds = time.perf_counter() - start
        return Run(seconds, leaders_in(analyst.view(f"{project}results/")))


def compare(what: str, work: Work, target: float, rounds: int = 3, release: str = LAST_RELEASE) -> Run:
    """Reports the ratio of the median times, and gives this checkout's median run."""
    with checked_out(release) as earlier:
        pairs = [(work(ROOT), work(earlier)) for _ in range(rounds)]
    for own, other in pairs:
        assert own.figures == other.figures, f"{what}: the results differ from those of {release}."
    own = sorted((own for own, _ in pairs), key=lambda run: run.seconds)[rounds // 2]
    before = statistics.median(other.seconds for _, other in pairs)
    figure = f"{own.seconds:.2f} s, {before / own.seconds:.1f}× ({before:.2f} s)"
    report(
        f"{what}, against {release}", figure, f"at least {target}×" if target else "", before >= target * own.seconds
    )
    if own.upload_seconds:
        now, then = (_median_with_upload(runs) for runs in zip(*pairs, strict=True))
        report("  with the upload before it", f"{now:.2f} s, {then / now:.1f}× ({then:.2f} s)")
    return own


def _median_with_upload(runs: Sequence[Run]) -> float:
    return statistics.median(run.upload_seconds + run.seconds for run in runs)


def at_most(what: str, seconds: float, limit: float) -> None:
    report(f"  {what}", f"{seconds:.2f} s", f"under {limit} s", seconds < limit)


def how_sure() -> None:
    tables, chances = ("Stable ranges", "Decisive answers"), "Table: The chance of each rank"
    own = compare("How sure, 30 × 20 × 200", partial(later_page, panel(30, 20, 200), "certainty", tables, [chances]), 5)
    at_most("until the chances are shown", own.first_seen[chances], 2)


def robustness() -> None:
    compare("solve --robustness, 20 × 12 × 100", partial(solve_command, panel(20, 12, 100), ["--robustness"]), 3)


def how_sure_by_ratio() -> None:
    work = partial(later_page, panel(10, 10, 20, "fuzzy-ratio"), "certainty", ["Decisive answers"], [])
    at_most("in all", compare("How sure, fuzzy-ratio, 10 × 10 × 20", work, 0, rounds=1).seconds, 15)


def methods() -> None:
    headings = [f"Rank, {method}" for method in ("crisp-linear", "crisp-ratio", "fuzzy-ratio")]
    for size, rounds in (((20, 12, 100), 3), ((30, 20, 200), 1), ((1000, 5, 5), 1)):
        work = partial(later_page, panel(*size), "methods", METHOD_TABLES, headings)
        own = compare("Compare methods, {} × {} × {}".format(*size), work, 3, rounds)
        for heading, seconds in own.first_seen.items():
            report(f"  until “{heading}” is shown", f"{seconds:.2f} s")


def large_panels() -> None:
    for size in ((300, 10, 10), (500, 20, 5)):
        project = panel(*size)
        own = compare("First results, {} × {} × {}".format(*size), partial(first_results, project), 2)
        report("  until the ranking is shown", f"{own.first_seen[RANKING]:.2f} s")
        compare("solve, {} × {} × {}".format(*size), partial(solve_command, project, []), 2)


def results_after_a_restart(project: Project, checkout: Path) -> Run:
    with tempfile.TemporaryDirectory() as folder, Server(folder, database_url="", checkout=checkout) as server:
        analyst = Analyst(server.start())
        results = f"{analyst.bring_in(project)}results/"
        server.kill()
        server.start()
        analyst.connection.close()
        seconds = timed_page(analyst, results, ()).seconds
        return Run(seconds, leaders_in(analyst.view(results)))


def after_the_start() -> None:
    """The results are opened as soon as the server answers. Those of a panel have to wait for its worker."""
    for name in ("warehouse", "suppliers"):
        work = partial(results_after_a_restart, read_path(example_path(name)).project)
        at_most("in all", compare(f"First results of {name} after a start", work, 0).seconds, 2)


def uploads() -> None:
    project = panel(15, 5, 400)
    for name, data in (
        ("project.json", write_json(project).encode()),
        ("project.xlsx", write_project_workbook(project)),
    ):
        compare(f"Uploading {name}, 15 × 5 × 400", partial(upload, name, data), 3, release=FIRST_RELEASE)


BENCHMARKS = (how_sure, robustness, how_sure_by_ratio, methods, large_panels, after_the_start, uploads)

if __name__ == "__main__":
    for benchmark in BENCHMARKS:
        if not sys.argv[1:] or benchmark.__name__ in sys.argv[1:]:
            benchmark()
