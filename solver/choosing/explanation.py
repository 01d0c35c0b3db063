"""Around the best set: why others are left out, the sets that come next, and what another budget would buy."""

import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solver.choosing.conflicts import smallest_conflict
from solver.choosing.decision import Decision
from solver.choosing.limits import Budget, Limit
from solver.errors import OutOfTimeError
from solver.method.fuzzy import Array
from solver.method.selection import FoundSet, Members, Rule, exact_sum

SECONDS = 2  # for each of these searches
SECONDS_FOR_A_CURVE = 20
NEXT_BEST = 3
BUDGET_STEPS = 20
A_LITTLE = 1e-6  # of a rule's largest coefficient: well above the solver's tolerance


@dataclass(frozen=True)
class ExclusionReason:
    """Why an alternative is left out. With neither field, the search ran out of time."""

    barred_by: list[Limit] = field(default_factory=list)
    instead: FoundSet | None = None  # the best set that has it


@dataclass(frozen=True)
class BudgetPoint:
    cost: float
    score: float
    found: FoundSet


class Explanation:
    """What explains a decision. Each part is worked out when it is first asked for."""

    def __init__(self, decision: Decision) -> None:
        self.decision = decision
        self._why_not: dict[int, ExclusionReason] = {}
        self._curves: dict[Budget, list[BudgetPoint]] = {}
        self._next_steps: dict[Budget, BudgetPoint | None] = {}

    def why_not(self, place: int) -> ExclusionReason:
        if place not in self._why_not:
            self._why_not[place] = self._find_why_not(place)
        return self._why_not[place]

    def _find_why_not(self, place: int) -> ExclusionReason:
        limits, selector = self.decision.limits, self.decision.selector
        if place in limits.ruled_out:
            return ExclusionReason([limits.ruled_out[place]])
        taking = [Rule.counting([place], lower=1)]
        try:
            found = selector.best(SECONDS, taking)
        except OutOfTimeError:
            return ExclusionReason()
        return ExclusionReason(instead=found) if found else ExclusionReason(smallest_conflict(selector, limits, taking))

    @cached_property
    def next_best(self) -> list[FoundSet]:
        count = len(self.decision.limits.names)
        sets: list[FoundSet] = []
        for _ in range(NEXT_BEST):
            found = self._best([Rule.other_than(other.chosen, count) for other in (self.decision.found, *sets)])
            if found is None:
                break
            sets.append(found)
        return sets

    def next_step(self, budget: Budget) -> BudgetPoint | None:
        """The cheapest set that scores more. None if no budget buys one."""
        if budget not in self._next_steps:
            self._next_steps[budget] = self._find_next_step(budget)
        return self._next_steps[budget]

    def _find_next_step(self, budget: Budget) -> BudgetPoint | None:
        scores, costs = self.decision.selector.scores, self._costs(budget)
        better = Rule.totalling(scores, lower=self.decision.score + A_LITTLE * scores.max())
        cheapest = self._best([better], budget.limit.rows, -costs)
        return self._at(budget, self._purchase(budget, cheapest).cost) if cheapest else None

    def curve(self, budget: Budget) -> list[BudgetPoint]:
        """The best sets by rising cost, up to twice the budget. Of those that lie close, only some are sought."""
        if budget not in self._curves:
            self._curves[budget] = self._find_curve(budget)
        return self._curves[budget]

    def _find_curve(self, budget: Budget) -> list[BudgetPoint]:
        costs, deadline = self._costs(budget), time.monotonic() + SECONDS_FOR_A_CURVE
        purchases = [self._purchase(budget, self.decision.found), self.next_step(budget)]
        purchase = self._at(budget, budget.at_most + abs(budget.at_most))
        cheapest = self._best([], budget.limit.rows, -costs)
        span = purchase.cost - self._purchase(budget, cheapest).cost if purchase and cheapest else 0
        allowed = purchase.cost if purchase else 0
        while purchase and time.monotonic() < deadline:
            purchases.append(purchase)
            allowed = min(purchase.cost - A_LITTLE * (np.abs(costs).max() or 1), allowed - span / BUDGET_STEPS)
            purchase = self._at(budget, allowed)
        return _rising([entry for entry in purchases if entry], self.decision.chosen)

    def _at(self, budget: Budget, allowed: float) -> BudgetPoint | None:
        found = self._best([Rule.totalling(self._costs(budget), upper=allowed)], budget.limit.rows)
        return self._purchase(budget, found) if found else None

    def _costs(self, budget: Budget) -> Array:
        return np.asarray(np.nan_to_num(self.decision.limits.totalled[budget.of]))

    def _purchase(self, budget: Budget, found: FoundSet) -> BudgetPoint:
        cost = float(exact_sum(self._costs(budget)[list(found.chosen)]))
        return BudgetPoint(cost, self.decision.selector.total(found.chosen), found)

    def _best(
        self, added: Sequence[Rule], dropped: Collection[int] = (), gains: Array | None = None
    ) -> FoundSet | None:
        try:
            return self.decision.selector.best(SECONDS, added, dropped, gains)
        except OutOfTimeError:
            return None


def _rising(purchases: list[BudgetPoint], chosen: Members) -> list[BudgetPoint]:
    """The points that no cheaper one matches, and the chosen set in any case."""
    kept: list[BudgetPoint] = []
    by_members = {purchase.found.chosen: purchase for purchase in purchases}
    for purchase in sorted(by_members.values(), key=lambda entry: (entry.cost, -entry.score)):
        if not kept or purchase.score > kept[-1].score or purchase.found.chosen == chosen:
            kept.append(purchase)
    return kept
