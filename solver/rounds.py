"""The rounds of a Delphi study side by side, and where the others stood in the last."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

import numpy as np

from solver.errors import InputError
from solver.method.fuzzy import Array, crisp_all
from solver.method.weights import Memo
from solver.project.rating_scale_conversion import Conversion
from solver.project.value import Expert, ListKind, Project, Round
from solver.scoring.result import Result
from solver.solve import solve

FEWEST_OTHERS = 3  # with fewer, an expert could work out who said what


@dataclass(frozen=True)
class Stage:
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


def stage_of(earlier: Round, number: int, memo: Memo) -> Stage:
    try:
        return Stage(number, solve(earlier.project, memo), earlier)
    except InputError:
        return Stage(number, None, earlier)


def stages_of(result: Result, memo: Memo) -> list[Stage]:
    project = result.project
    stages = [stage_of(earlier, number, memo) for number, earlier in enumerate(project.rounds, 1)]
    if not project.round_closed:
        stages.append(Stage(project.round_number, result))
    return stages


@dataclass(frozen=True)
class Position:
    """Where the other experts stood on one figure."""

    count: int
    low: float  # the middle half of them lie between this and `high`
    median: float
    high: float
    own: float | None


Positions = Mapping[str, Position]


@dataclass(frozen=True)
class Others:
    """By today's names. A figure that too few others gave is not here."""

    round: int
    weights: Positions = field(default_factory=dict)  # by criterion: its share within its group
    ratings: Mapping[str, Positions] = field(default_factory=dict)  # by leaf, then alternative: Likely
    shares: Mapping[str, Positions] = field(default_factory=dict)  # the same on a compared leaf: its share


def others_for(stage: Stage, name: str, leaves: Sequence[str], conversion: Conversion) -> Others:
    """For the expert who has this name today, on these leaves. `conversion` leads to today's rating scale."""
    if stage.result is None or stage.earlier is None:
        return Others(stage.number)
    then = stage.earlier.project
    ratings, shares = {}, {}
    for place, leaf in enumerate(then.rated_leaves):
        today = stage.today(ListKind.CRITERIA, leaf.name)
        if today is None or today not in leaves:
            continue
        if leaf.rated:
            given = {expert.name: _likely(then, expert, leaf.name, conversion) for expert in then.experts}
            ratings[today] = _positions(stage, name, ListKind.ALTERNATIVES, then.alternative_names, given)
        elif leaf.compared:
            given = {solved.expert.name: _as_shares(solved.cells[place]) for solved in stage.result.experts}
            shares[today] = _positions(
                stage, name, ListKind.ALTERNATIVES, stage.result.project.alternative_names, given
            )
    given = {solved.expert.name: crisp_all(solved.local) for solved in stage.result.experts}
    weights = _positions(stage, name, ListKind.CRITERIA, list(then.criterion), given)
    return Others(stage.number, weights, ratings, shares)


def _likely(project: Project, expert: Expert, leaf: str, conversion: Conversion) -> Array:
    """[alternative], NaN where there is no rating that counts."""
    criterion = project.criterion[leaf]
    counts = expert.included and project.is_assigned(expert, criterion)
    ratings = project.ratings(expert, criterion) if counts else {}
    names = project.alternative_names
    return np.array([conversion.score(ratings[name][1]) if name in ratings else np.nan for name in names])


def _as_shares(cells: Array) -> Array:
    priorities = crisp_all(cells)
    return np.asarray(priorities / (np.nansum(priorities) or 1))


def _positions(
    stage: Stage, reader: str, kind: ListKind, names: Sequence[str], given: Mapping[str, Array]
) -> Positions:
    """`given` has each expert's figures in the order of `names`."""
    own, others = np.full(len(names), np.nan), []
    for expert, figures in given.items():
        if stage.today(ListKind.EXPERTS, expert) == reader:
            own = figures
        else:
            others.append(figures)
    positions = {}
    for name, mine, column in zip(names, own, np.reshape(others, (len(others), len(names))).T, strict=True):
        values, today = column[~np.isnan(column)], stage.today(kind, name)
        if today and len(values) >= FEWEST_OTHERS:
            low, median, high = np.quantile(values, [0.25, 0.5, 0.75]).tolist()
            positions[today] = Position(len(values), low, median, high, None if np.isnan(mine) else float(mine))
    return positions
