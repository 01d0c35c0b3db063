"""A project's limits, each as a sentence and as rules on the ranked alternatives."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf

import numpy as np

from solver.choosing.facts import Facts
from solver.errors import InputError
from solver.method.fuzzy import Array
from solver.method.selection import Rule
from solver.project.choice import Bounds, BoundsKind
from solver.project.messages import quoted
from solver.scoring.result import Result

GROUPED_FROM = 10_000  # a smaller number may be a year


def format_amount(number: float) -> str:
    return f"{number:,.12g}" if abs(number) >= GROUPED_FROM else f"{number:.12g}"


@dataclass(frozen=True)
class LimitEnd:
    """One end of a limit."""

    is_upper: bool
    figure: float

    def __str__(self) -> str:
        return f"at {'most' if self.is_upper else 'least'} {format_amount(self.figure)}"

    @property
    def span(self) -> tuple[float, float]:
        return (-inf, self.figure) if self.is_upper else (self.figure, inf)


def sides_of(bounds: Bounds) -> Iterator[LimitEnd]:
    if bounds.at_least is not None:
        yield LimitEnd(False, bounds.at_least)
    if bounds.at_most is not None:
        yield LimitEnd(True, bounds.at_most)


SENTENCES = {
    BoundsKind.TOTALS: "Total {of} {side}",
    BoundsKind.EACH: "From each {of} {side}",
    BoundsKind.NEEDS: "Only those with {of} {side}",
}


@dataclass(frozen=True, eq=False)
class Limit:
    text: str
    rows: range  # of its rules, among all


@dataclass(frozen=True, eq=False)
class Budget:
    """A limit on how large a total may be."""

    limit: Limit
    of: str
    at_most: float


class Limits:
    """A project's limits, as rules on one result's ranking.

    Raises `InputError` with every limit that cannot be applied.
    """

    def __init__(self, result: Result) -> None:
        self.facts = Facts(result.project, result.panel.order)
        self.names = self.facts.names
        self.all: list[Limit] = []
        self.rules: list[Rule] = []
        self.ruled_out: dict[int, Limit] = {}
        self.totalled: dict[str, Array] = {}  # the values of each fact whose total is limited
        self.budgets: list[Budget] = []
        self.facts_used: list[str] = []
        self._problems: list[str] = []
        self._add_all(result)
        if self._problems:
            raise InputError(*dict.fromkeys(self._problems))

    def _add_all(self, result: Result) -> None:
        choice = result.project.choice
        if choice.count is not None:
            self._add(f"Choose at most {choice.count}", [Rule.counting(range(len(self.names)), upper=choice.count)])
        self._by_name(choice.include, choice.exclude, result.project.out_names)
        self._on_facts(
            BoundsKind.NEEDS, choice.needs, self._need
        )  # first, as those that it rules out need no other fact
        self._on_facts(BoundsKind.TOTALS, choice.totals, self._total)
        self._on_facts(BoundsKind.EACH, choice.each, self._each)

    def _add(self, text: str, rules: list[Rule]) -> Limit:
        limit = Limit(text, range(len(self.rules), len(self.rules) + len(rules)))
        self.all.append(limit)
        self.rules += rules
        return limit

    def _rule_out(self, text: str, places: list[int]) -> None:
        limit = self._add(text, [Rule.counting(places, upper=0)] if places else [])
        for place in places:
            self.ruled_out.setdefault(place, limit)

    def _by_name(self, include: tuple[str, ...], exclude: tuple[str, ...], out: frozenset[str]) -> None:
        places = {name: place for place, name in enumerate(self.names)}
        if both := [name for name in include if name in exclude]:
            self._problems.append(f"{quoted(both)} cannot be both included and excluded.")
        for name in include:
            if name in places:
                self._add(f"Always take {name}", [Rule.counting([places[name]], lower=1)])
            elif name in out:
                self._problems.append(f"“{name}” is included, but it is out of the running.")
            else:
                self._problems.append(f"“{name}” is included, but it is not yet rated, so it has no score.")
        for name in exclude:
            if name in places:
                self._rule_out(f"Never take {name}", [places[name]])

    def _on_facts(self, kind: BoundsKind, given: tuple[Bounds, ...], add: Callable[[str, str, LimitEnd], None]) -> None:
        for bounds in given:
            for side in sides_of(bounds):
                text = SENTENCES[kind].format(of=bounds.of, side=side)
                try:
                    name = self.facts.name_of(bounds.of)
                    add(text, name, side)
                except InputError as error:
                    self._problems.append(f"The limit “{text}” cannot be applied. {error}")
                    continue
                if name not in self.facts_used:
                    self.facts_used.append(name)

    @property
    def eligible(self) -> Array:
        marks = np.ones(len(self.names), dtype=bool)
        marks[list(self.ruled_out)] = False
        return marks

    def _need(self, text: str, name: str, side: LimitEnd) -> None:
        values, (lower, upper) = self.facts.numbers(name, self.eligible), side.span
        self._rule_out(text, np.flatnonzero((values < lower) | (values > upper)).tolist())

    def _total(self, text: str, name: str, side: LimitEnd) -> None:
        self.totalled[name] = self.facts.numbers(name, self.eligible)
        limit = self._add(text, [Rule.totalling(np.nan_to_num(self.totalled[name]), *side.span)])
        if side.is_upper:
            self.budgets.append(Budget(limit, name, side.figure))

    def _each(self, text: str, name: str, side: LimitEnd) -> None:
        groups = self.facts.groups(name, self.eligible)
        self._add(text, [Rule.counting(members, *side.span) for members in groups.values()])
