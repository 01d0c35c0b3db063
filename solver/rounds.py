"""The rounds of a Delphi study side by side, and where the others stood in the last."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from solver.errors import InputError
from solver.method.fuzzy import Array, crisp_all
from solver.method.weights import Memo
from solver.project.rating_scale_conversion import ScaleConversion
from solver.project.value import Expert, ListKind, Project, Round
from solver.scoring.result import Result
from solver.solve import solve

FEWEST_OTHERS = 3  # with fewer, an expert could work out who said what


@dataclass(frozen=True)
class SolvedRound:
    """One round's result, with its entries under today's names."""

    number: int
    result: Result | None  # None where too few of the answers count
    earlier: Round | None = None  # None for the round that is open

    @property
    def closed(self) -> datetime | None:
        return self.earlier.closed if self.earlier else None

    def today(self, kind: ListKind, name: str) -> str | None:
        return self.earlier.today(kind, name) if self.earlier else name

    def places(self, kind: ListKind) -> dict[str | None, int]:
        """Where each leaf or ranked alternative is in this round's arrays, by its name today."""
        if self.result is None:
            return {}
        project = self.result.project
        names = [leaf.name for leaf in project.leaves] if kind is ListKind.CRITERIA else project.alternative_names
        return {self.today(kind, name): place for place, name in enumerate(names)}


def solve_round(earlier: Round, number: int, memo: Memo) -> SolvedRound:
    try:
        return SolvedRound(number, solve(earlier.project, memo), earlier)
    except InputError:
        return SolvedRound(number, None, earlier)


def solve_rounds(result: Result, memo: Memo) -> list[SolvedRound]:
    project = result.project
    solved_rounds = [solve_round(earlier, number, memo) for number, earlier in enumerate(project.rounds, 1)]
    if not project.round_closed:
        solved_rounds.append(SolvedRound(project.round_number, result))
    return solved_rounds


@dataclass(frozen=True)
class PanelPosition:
    """Where the other experts stood on one figure."""

    count: int
    low: float  # the middle half of them lie between this and `high`
    median: float
    high: float
    own: float | None


Positions = Mapping[str, PanelPosition]


@dataclass(frozen=True)
class OthersPositions:
    """Where the others stood, by today's names. A figure that too few others gave is not here."""

    round: int
    weights: Positions = field(default_factory=dict)  # by criterion: its share within its group
    ratings: Mapping[str, Positions] = field(default_factory=dict)  # by leaf, then alternative: Likely
    shares: Mapping[str, Positions] = field(default_factory=dict)  # the same on a compared leaf: its share


def others_for(
    solved_round: SolvedRound, name: str, leaves: Sequence[str], conversion: ScaleConversion
) -> OthersPositions:
    """Where the others stood on these leaves, for the expert who has this name today. `conversion` leads to today's
    rating scale.
    """
    if solved_round.result is None or solved_round.earlier is None:
        return OthersPositions(solved_round.number)
    then = solved_round.earlier.project
    ratings, shares = {}, {}
    for place, leaf in enumerate(then.rated_leaves):
        today = solved_round.today(ListKind.CRITERIA, leaf.name)
        if today is None or today not in leaves:
            continue
        if leaf.rated:
            given = {expert.name: _likely(then, expert, leaf.name, conversion) for expert in then.experts}
            ratings[today] = _positions(solved_round, name, ListKind.ALTERNATIVES, then.alternative_names, given)
        elif leaf.compared:
            given = {solved.expert.name: _as_shares(solved.cells[place]) for solved in solved_round.result.experts}
            shares[today] = _positions(
                solved_round, name, ListKind.ALTERNATIVES, solved_round.result.project.alternative_names, given
            )
    given = {solved.expert.name: crisp_all(solved.local) for solved in solved_round.result.experts}
    weights = _positions(solved_round, name, ListKind.CRITERIA, list(then.criterion), given)
    return OthersPositions(solved_round.number, weights, ratings, shares)


def _likely(project: Project, expert: Expert, leaf: str, conversion: ScaleConversion) -> Array:
    """An expert's likely ratings by [alternative], NaN where there is no rating that counts."""
    criterion = project.criterion[leaf]
    counts = expert.included and project.is_assigned(expert, criterion)
    ratings = project.ratings(expert, criterion) if counts else {}
    names = project.alternative_names
    return np.array([conversion.score(ratings[name][1]) if name in ratings else np.nan for name in names])


def _as_shares(cells: Array) -> Array:
    priorities = crisp_all(cells)
    return np.asarray(priorities / (np.nansum(priorities) or 1))


def _positions(
    solved_round: SolvedRound, reader: str, kind: ListKind, names: Sequence[str], given: Mapping[str, Array]
) -> Positions:
    """The others' position on each figure. `given` has each expert's figures in the order of `names`."""
    own, others = np.full(len(names), np.nan), []
    for expert, figures in given.items():
        if solved_round.today(ListKind.EXPERTS, expert) == reader:
            own = figures
        else:
            others.append(figures)
    positions = {}
    for name, mine, column in zip(names, own, np.reshape(others, (len(others), len(names))).T, strict=True):
        values, today = column[~np.isnan(column)], solved_round.today(kind, name)
        if today and len(values) >= FEWEST_OTHERS:
            low, median, high = np.quantile(values, [0.25, 0.5, 0.75]).tolist()
            positions[today] = PanelPosition(len(values), low, median, high, None if np.isnan(mine) else float(mine))
    return positions
