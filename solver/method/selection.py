"""The best set of alternatives under limits: a MILP with a binary x for each, a multidimensional knapsack.

    maximise Σ score_i x_i    subject to    lower <= Σ a_i x_i <= upper    for each rule

Alternatives are numbered by their rank here, the best as 0.
"""

import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf

import numpy as np
from pyomo.core import Binary, ConcreteModel, ConstraintList, Objective, Var, maximize
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from solver.method.binary import BinarySession
from solver.method.fuzzy import Array
from solver.method.highs import Matrices, PyomoExpression, PyomoModel

COST_SCALE = 1_000  # of the largest cost, which puts HiGHS's gap well below a tie

Members = tuple[int, ...]  # ascending, so the better of two sets by rank is the lesser at their first difference


@dataclass(frozen=True, eq=False)
class Rule:
    """lower <= Σ coefficients · x[members] <= upper"""

    members: Array
    coefficients: Array
    lower: float = -inf
    upper: float = inf

    @classmethod
    def counting(cls, members: Sequence[int] | Array, lower: float = -inf, upper: float = inf) -> "Rule":
        return cls(np.array(members, dtype=np.int32), np.ones(len(members)), lower, upper)

    @classmethod
    def totalling(cls, values: Array, lower: float = -inf, upper: float = inf) -> "Rule":
        return cls(np.arange(len(values), dtype=np.int32), values, lower, upper)

    @classmethod
    def other_than(cls, chosen: Members, count: int) -> "Rule":
        """The rule that allows any set but this one."""
        signs = np.ones(count)
        signs[list(chosen)] = -1
        return cls.totalling(signs, lower=1 - len(chosen))

    @property
    def scale(self) -> float:
        return float(np.abs(self.coefficients).max(initial=0)) or 1.0

    def holds(self, chosen: Members) -> bool:
        total = exact_sum(self.coefficients[np.isin(self.members, chosen)])
        if self.lower != -inf and total < _exact(self.lower):
            return False
        return self.upper == inf or total <= _exact(self.upper)


def _exact(number: float) -> Fraction:
    return Fraction(repr(float(number)))


def exact_sum(numbers: Array) -> Fraction:
    """The sum of the numbers as they were typed, so that 0.1 and 0.2 fit within 0.3."""
    return sum(map(_exact, numbers.tolist()), Fraction())


@dataclass(frozen=True)
class FoundSet:
    chosen: Members
    bound: float | None = None  # the most that any set could reach, where this one is not proved the best


def selection_model(scores: Array, rules: Sequence[Rule], scaled: bool = False) -> PyomoModel:
    """The choice as a Pyomo model.

    With `scaled`, each rule is divided by its largest coefficient, as the solver's tolerances are absolute.
    """
    model = ConcreteModel("choice")
    model.take = Var(range(1, len(scores) + 1), domain=Binary)
    take = list(model.take.values())
    model.total_score = Objective(expr=_sum(scores, take), sense=maximize)
    model.limit = ConstraintList()
    for rule in rules:
        scale = rule.scale if scaled else 1
        total = _sum(rule.coefficients / scale, [take[member] for member in rule.members])
        lower, upper = (None if abs(end) == inf else end / scale for end in (rule.lower, rule.upper))
        model.limit.add((lower, total, upper))
    return model


def _sum(coefficients: Array, variables: list[PyomoExpression]) -> PyomoExpression:
    terms = zip(coefficients.tolist(), variables, strict=True)
    return LinearExpression([MonomialTermExpression(term) for term in terms])


class SetSelector:
    """One model, to be solved again with other gains, or with rules added or dropped."""

    def __init__(self, scores: Array, rules: Sequence[Rule]) -> None:
        self.scores, self.rules = scores, rules
        self._model = Matrices(selection_model(scores, rules, scaled=True))

    def total(self, chosen: Members) -> float:
        return float(self.scores[list(chosen)].sum())

    def best(
        self, seconds: float, added: Sequence[Rule] = (), dropped: Collection[int] = (), gains: Array | None = None
    ) -> FoundSet | None:
        """The set with the largest sum of `gains`, by default the scores. None where no set fits."""
        gains = self.scores if gains is None else gains
        factor = COST_SCALE / (np.abs(gains).max() or 1)
        session = BinarySession(self._model)
        session.minimise(-factor * gains)
        for row in dropped:
            session.free_row(row)
        for rule in added:
            _add(session, rule)
        binding = [*(rule for row, rule in enumerate(self.rules) if row not in dropped), *added]
        deadline = time.monotonic() + seconds
        while incumbent := session.search(deadline - time.monotonic()):
            chosen = tuple(np.flatnonzero(incumbent.x > 0.5).tolist())
            if all(rule.holds(chosen) for rule in binding):
                return FoundSet(chosen, _bound(incumbent.bound, factor, gains))
            _add(session, Rule.other_than(chosen, len(gains)))  # it fitted only within the solver's tolerance
        return None


def _bound(least_cost: float | None, factor: float, gains: Array) -> float | None:
    if least_cost is None:
        return None
    return float(min(-least_cost / factor, gains.clip(min=0).sum()))


def _add(session: BinarySession, rule: Rule) -> None:
    session.add_row(rule.members, rule.coefficients / rule.scale, rule.lower / rule.scale, rule.upper / rule.scale)
