"""Recent results in this process, by the version of the project that they came from."""

import threading
from collections import OrderedDict
from dataclasses import dataclass

from elicitation.results.sources import LoadedProject, ResultSource
from elicitation.results.work import Work
from elicitation.store.solutions import load_or_solve
from elicitation.store.transactions import consistent_read
from solver.analysis import Analysis
from solver.robustness.simulation import draws_for, ratings_per_draw
from solver.solve import problems_of, solve

REMEMBERED_RESULTS = 8
REMEMBERED_NUMBERS = 8_000_000


@dataclass(frozen=True)
class Solved:
    version: str
    whole: LoadedProject
    analysis: Analysis

    @property
    def numbers(self) -> int:
        result = self.analysis.result
        return 30 * ratings_per_draw(result) + 2 * draws_for(result) * len(result.project.alternatives)


_recent: OrderedDict[tuple[str, str], Solved] = OrderedDict()
_lock = threading.Lock()


def solved_at(source: ResultSource, work: Work, wanted: str = "") -> Solved:
    """A page's charts name the `wanted` version, so they match it while answers go on arriving."""
    with consistent_read():
        place = f"{source.erasures()}:{source.url('')}"
        version = source.version()
        if known := _remembered(place, wanted) or _remembered(place, version):
            source.known = known.whole
            return known
        work.begin("Reading the answers")
        whole, memo = source.loaded(), source.frozen_solutions()
    project = source.project
    work.begin("Solving the comparisons")
    load_or_solve(problems_of(project), memo, work.count)
    analysis = Analysis(solve(project, memo), memo)
    analysis.frozen_choice = source.frozen_choice
    solved = Solved(version, whole, analysis)
    _remember(place, solved)
    return solved


def forget() -> None:
    with _lock:
        _recent.clear()


def _remembered(place: str, version: str) -> Solved | None:
    with _lock:
        if (place, version) in _recent:
            _recent.move_to_end((place, version))
        return _recent.get((place, version))


def _remember(place: str, solved: Solved) -> None:
    with _lock:
        _recent[place, solved.version] = solved
        while len(_recent) > 1 and _is_overfull():
            _recent.popitem(last=False)


def _is_overfull() -> bool:
    return len(_recent) > REMEMBERED_RESULTS or sum(entry.numbers for entry in _recent.values()) > REMEMBERED_NUMBERS
