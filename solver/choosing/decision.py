"""The best set for a result under its project's limits."""

import time
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from solver.choosing.conflicts import smallest_conflict
from solver.choosing.limits import Limits
from solver.choosing.tie_breaking import with_better_ranks
from solver.errors import InputError, OutOfTimeError
from solver.method.ranks import EQUAL_SCORES
from solver.method.selection import FoundSet, Members, Rule, SetSelector, exact_sum
from solver.project import size_limits as size_limits
from solver.project.messages import quoted
from solver.scoring.result import Notice, Result

NO_COUNT = Notice(
    "choice_without_count",
    "There is no limit on how many are chosen. "
    "A sum of scores then favours many modest alternatives over a few good ones.",
)


@dataclass(frozen=True, eq=False)
class Decision:
    result: Result
    limits: Limits
    selector: SetSelector
    found: FoundSet

    @property
    def chosen(self) -> Members:
        """The chosen alternatives, by their places in the ranking."""
        return self.found.chosen

    @property
    def score(self) -> float:
        return self.selector.total(self.chosen)

    @property
    def is_optimal(self) -> bool:
        return self.found.bound is None

    @property
    def gap(self) -> float:
        """How much higher the best total score could be, as a share of that highest."""
        bound = self.found.bound
        return max(0.0, 1 - self.score / bound) if bound else 0.0

    @property
    def notices(self) -> list[Notice]:
        notices = [NO_COUNT] if self.result.project.choice.count is None else []
        if not self.is_optimal:
            text = f"The search reached its time limit. This is the best set found, with a gap of {self.gap:.3%}."
            notices.append(Notice("choice_time_limit", text))
        if self.result.set_aside[:, self.indices(self.chosen)].any():
            text = "Some of the chosen were set aside by the short questionnaire, so their scores are rough."
            notices.append(Notice("choice_rough", text))
        return notices

    def names(self, members: Members | list[int]) -> list[str]:
        return [self.limits.names[place] for place in members]

    def indices(self, members: Members) -> list[int]:
        """The members' positions in the project's list of alternatives."""
        return [self.result.panel.order[place] for place in members]

    def totals(self, members: Members) -> dict[str, float]:
        return {name: float(exact_sum(values[list(members)])) for name, values in self.limits.totalled.items()}


def decide(result: Result, frozen: FoundSet | None = None) -> Decision:
    """Finds the best set under the project's limits.

    Raises `InputError` for limits that cannot be applied, or that no set meets.
    """
    if result.is_everyone_out:
        raise InputError("Every alternative is out of the running, so nothing can be chosen.")
    if not result.project.alternatives:
        raise InputError("There is no ranking yet, so nothing can be chosen.")
    limits = Limits(result)
    selector = SetSelector(np.asarray(result.panel.scores[result.panel.order]), limits.rules)
    found = frozen or _search(selector)
    if found is None:
        conflict = [limit.text for limit in smallest_conflict(selector, limits)]
        together = "this limit" if len(conflict) == 1 else "these limits together"
        raise InputError(f"No set of alternatives meets {together}: {quoted(conflict, 20)}.")
    return Decision(result, limits, selector, found)


def _search(selector: SetSelector) -> FoundSet | None:
    deadline = time.monotonic() + size_limits.CHOOSING_SECONDS
    found = selector.best(size_limits.CHOOSING_SECONDS)
    if found is None or found.bound is not None:
        return found
    with suppress(OutOfTimeError):
        second = selector.best(deadline - time.monotonic(), [Rule.other_than(found.chosen, len(selector.scores))])
        if second and selector.total(second.chosen) >= selector.total(found.chosen) - EQUAL_SCORES:
            return FoundSet(with_better_ranks(selector, found.chosen, deadline))
    return found
