"""Decides which parts of a page are worked out now, and says how far they have got."""

from collections.abc import Iterable
from dataclasses import dataclass

from elicitation.jobs.runs import JobRun
from elicitation.store.solutions import load_or_solve
from solver.analysis import Analysis
from solver.method.weights import Memo, WeightProblem
from solver.robustness.decisive import is_quick
from solver.robustness.simulation import draws_for, ratings_per_draw

QUICK_DRAWN_RATINGS = 3_000_000
QUICK_PROBLEMS = 10


@dataclass
class Work:
    run: JobRun | None = None  # None where a request does the work itself
    only_quick: bool = False  # for a first look at a page
    put_off: str = ""  # the first thing that was too slow for that

    def begin(self, label: str) -> None:
        if self.run:
            self.run.begin(label)

    def count(self, done: int, total: int) -> None:
        if self.run:
            self.run.count(done, total)

    def may(self, label: str, is_quick: bool) -> bool:
        """Whether to do a piece of work now."""
        if self.only_quick and not is_quick:
            self.put_off = self.put_off or label
            return False
        self.begin(label)
        return True

    def simulated(self, analysis: Analysis) -> bool:
        drawn = ratings_per_draw(analysis.result) * draws_for(analysis.result)
        if not self.may("Simulating how sure the result is", analysis.simulated or drawn <= QUICK_DRAWN_RATINGS):
            return False
        analysis.simulate(self.count)
        return True

    def decided(self, analysis: Analysis) -> bool:
        if not self.may("Trying each answer one step up and down", analysis.decided or is_quick(analysis.result)):
            return False
        analysis.find_decisive(self.count)
        return True

    def solved(self, problems: Iterable[WeightProblem], memo: Memo, label: str) -> bool:
        unknown = [problem for problem in problems if problem.key not in memo]
        if not self.may(label, len(unknown) <= QUICK_PROBLEMS):
            return False
        load_or_solve(unknown, memo, self.count)
        return True
