"""What a change to a project would do to its result: the leading alternatives and the weights, before and after."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from solver.project.messages import listed, message
from solver.project.value import ListKind
from solver.report import values
from solver.report.columns import CellFormat, CellValue, Column, columns
from solver.report.document import Table
from solver.report.front_matter import how_provisional
from solver.scoring.result import Result

SHOWN_DIFFERENCE = 0.00005  # anything less rounds away in every table
FEWEST_LEADERS, MOST_LEADERS = 3, 10

Renamed = Mapping[ListKind, Mapping[str, str]]  # by list, then by the name before the change: the name after it


@dataclass(frozen=True)
class Forecast:
    sentences: list[str]
    tables: list[Table] = field(default_factory=list)  # only of what moves


class RankedScore(NamedTuple):
    rank: int
    score: float


@dataclass(frozen=True)
class _Figures:
    """One result's figures, by the names that things have after the change."""

    weights: dict[str, float]
    places: dict[str, RankedScore]  # best first
    shortlist: list[str]  # empty where it holds only the winner, or everyone
    scores: CellFormat = CellFormat.SCORE

    @classmethod
    def of(cls, result: Result | None, renamed: Renamed) -> "_Figures":
        if result is None:
            return cls({}, {}, [])
        criteria, alternatives = renamed.get(ListKind.CRITERIA, {}), renamed.get(ListKind.ALTERNATIVES, {})
        weights, places, panel = {}, {}, result.panel
        for at, leaf in enumerate(result.project.leaves):
            weights[criteria.get(leaf.name, leaf.name)] = values.weight(result, at)
        for at in panel.order:
            name = result.project.alternative_names[at]
            places[alternatives.get(name, name)] = RankedScore(int(panel.ranks[at]), float(panel.scores[at]))
        shortlist = list(places)[: len(result.shortlist)] if result.project.has_shortlist else []
        return cls(weights, places, shortlist, values.score_column(result.project).kind)

    @property
    def leaders(self) -> list[str]:
        count = min(max(len(self.shortlist), FEWEST_LEADERS), MOST_LEADERS)
        return list(self.places)[:count]

    @property
    def winners(self) -> list[str]:
        return [name for name, place in self.places.items() if place.rank == 1]


def forecast(before: Result | None, after: Result | None, renamed: Renamed) -> Forecast:
    """Compares the results before and after a change. None stands for no result."""
    then, now = _Figures.of(before, renamed), _Figures.of(after, {})
    tables = []
    if _leaders_move(then, now):
        tables.append(_leaders_table(then, now))
    if _weights_move(then, now):
        tables.append(_weights_table(then, now))
    if before is None or after is None:
        said = [whether_there_is_a_result(before is not None, after is not None)]
    elif tables or set(then.shortlist) != set(now.shortlist):
        said = [*_about_the_ranking(then, now), _about_the_weights(then, now)]
    else:
        said = [what_stands(bool(then.places))]
    caution = how_provisional(after) if after else ""
    if caution and (before is None or caution != how_provisional(before)):
        said.append(message("The results will say: “{caution}”", caution=caution))
    return Forecast(said, tables)


def whether_there_is_a_result(has_one: bool, will_have_one: bool) -> str:
    """The forecast's sentence for a change that has no result on one side of it, or on both."""
    if has_one:
        return "There will be no result, as too few answers will count."
    return "There will be a result, where now there is none." if will_have_one else "There is no result yet to change."


def what_stands(has_a_ranking: bool) -> str:
    return "The leading alternatives and the weights stand." if has_a_ranking else "The weights stand."


def _leaders_move(then: _Figures, now: _Figures) -> bool:
    if then.leaders != now.leaders:
        return True
    return any(abs(then.places[name].score - now.places[name].score) >= SHOWN_DIFFERENCE for name in now.leaders)


def _weights_move(then: _Figures, now: _Figures) -> bool:
    if then.weights.keys() != now.weights.keys():
        return True
    return any(abs(then.weights[name] - weight) >= SHOWN_DIFFERENCE for name, weight in now.weights.items())


def _about_the_ranking(then: _Figures, now: _Figures) -> Iterator[str]:
    if not then.places or not now.places:
        return
    if not _leaders_move(then, now):
        yield "The leading alternatives stand."
    elif then.winners == now.winners:
        yield message("{names} will still come first.", names=listed(now.winners))
    else:
        yield message("{new} will come first instead of {old}.", new=listed(now.winners), old=listed(then.winners))
    if not then.shortlist or not now.shortlist:
        return
    if joining := [name for name in now.shortlist if name not in then.shortlist]:
        yield message("{names} will join the shortlist.", names=listed(joining))
    if leaving := [name for name in then.shortlist if name not in now.shortlist]:
        yield message("{names} will leave the shortlist.", names=listed(leaving))


def _about_the_weights(then: _Figures, now: _Figures) -> str:
    if not _weights_move(then, now):
        return "The weights stand."
    if then.weights.keys() != now.weights.keys():
        return "The weight will be shared among the new list of criteria."
    most = max(now.weights, key=lambda name: abs(now.weights[name] - then.weights[name]))
    template = "Weights will move, none more than that of {name}: {old:.1%} to {new:.1%}."
    return message(template, name=most, old=then.weights[most], new=now.weights[most])


def _leaders_table(then: _Figures, now: _Figures) -> Table:
    rows: list[list[CellValue]] = []
    for name in dict.fromkeys([*now.leaders, *then.leaders]):
        old_rank, old_score = then.places.get(name) or (None, None)
        new_rank, new_score = now.places.get(name) or (None, None)
        rows.append([name, old_rank, new_rank, old_score, new_score])
    heads = columns("Alternative", "Rank now:whole", "Rank after:whole")
    heads += [Column("Score now", then.scores), Column("Score after", now.scores)]
    return Table("Leading alternatives", heads, rows)


def _weights_table(then: _Figures, now: _Figures) -> Table:
    names = dict.fromkeys([*then.weights, *now.weights])
    rows: list[list[CellValue]] = [[name, then.weights.get(name), now.weights.get(name)] for name in names]
    return Table("Weights", columns("Criterion", "Now:score", "After:score"), rows)
