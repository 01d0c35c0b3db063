"""Gets a project solved within a request's time, and remembers recent results by their content."""

import hashlib
import pickle
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from elicitation.results.solutions import advance
from solver.method.weights import Memo, Problem
from solver.project import Project
from solver.robustness.analysis import Analysis
from solver.robustness.decisive import is_quick, step_problems
from solver.robustness.simulation import draws_for, ratings_per_draw
from solver.solve import problems_of, solve

FIRST_LOOK_SECONDS = 0.6
QUICK_DRAWN_RATINGS = 3_000_000
REMEMBERED_RESULTS = 8
REMEMBERED_NUMBERS = 8_000_000

_recent: OrderedDict[str, Analysis] = OrderedDict()
_recent_lock = threading.Lock()


@dataclass(frozen=True)
class Pending:
    label: str
    done: int = 0
    total: int = 0  # 0 where the work cannot be counted


class Work:
    """`seconds` is None on a first look at a page, when only quick work is done and the rest is left pending."""

    def __init__(self, seconds: float | None, place: str = "", frozen: Memo | None = None) -> None:
        self.seconds, self.place, self.frozen = seconds, place, frozen or {}
        self.version = ""  # of the content last analysed
        self.pending: Pending | None = None

    def analysis(self, get_project: Callable[[], Project], version: str = "") -> Analysis | None:
        """A page's charts and later parts name its `version`, so they match it while answers go on arriving."""
        self.version = version
        if known := _remembered(f"{self.place}:{version}"):
            return known
        project = get_project()
        self.version = hashlib.blake2b(pickle.dumps((replace(project), self.frozen)), digest_size=16).hexdigest()
        key = f"{self.place}:{self.version}"
        if known := _remembered(key):
            return known
        memo = dict(self.frozen)
        if not self.solved(problems_of(project), memo, "Solving the comparisons"):
            return None
        analysis = Analysis(solve(project, memo), memo)
        _remember(key, analysis)
        return analysis

    def simulated(self, analysis: Analysis) -> bool:
        quick = ratings_per_draw(analysis.result) * draws_for(analysis.result) <= QUICK_DRAWN_RATINGS
        if quick or analysis.simulated or self.seconds is not None:
            return True
        self.pending = self.pending or Pending("Simulating how sure the result is")
        return False

    def may(self, label: str, is_quick: bool) -> bool:
        """Whether to do a piece of work now."""
        if is_quick or self.seconds is not None:
            return True
        self.pending = self.pending or Pending(label)
        return False

    def decided(self, analysis: Analysis) -> bool:
        if analysis.decided:
            return True
        label = "Trying each answer one step up and down"
        if self.seconds is None and not is_quick(analysis.result):
            self.pending = self.pending or Pending(label)
            return False
        return self.solved(step_problems(analysis.result), analysis.memo, label)

    def solved(self, problems: Iterable[Problem], memo: Memo, label: str) -> bool:
        done, total = advance(problems, memo, FIRST_LOOK_SECONDS if self.seconds is None else self.seconds)
        if done < total:
            self.pending = Pending(label, done, total)
        return done == total


def _remembered(key: str) -> Analysis | None:
    with _recent_lock:
        if key in _recent:
            _recent.move_to_end(key)
        return _recent.get(key)


def _remember(key: str, analysis: Analysis) -> None:
    def numbers(entry: Analysis) -> int:
        result = entry.result
        return 30 * ratings_per_draw(result) + 2 * draws_for(result) * len(result.project.alternatives)

    with _recent_lock:
        _recent[key] = analysis
        while len(_recent) > REMEMBERED_RESULTS or (
            len(_recent) > 1 and sum(map(numbers, _recent.values())) > REMEMBERED_NUMBERS
        ):
            _recent.popitem(last=False)
