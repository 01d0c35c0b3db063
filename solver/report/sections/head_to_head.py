"""Two alternatives side by side."""

from collections.abc import Iterator

import numpy as np

from solver.method.ranks import EQUAL_SCORES
from solver.project.messages import message
from solver.report import values
from solver.report.columns import CellFormat, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Content, Paragraph, Section, Table
from solver.report.section_builder import has_two_alternatives, section
from solver.report.slow_analyses import RANKING_SIMULATION
from solver.report.values import as_chance, as_score, score_column
from solver.robustness.simulation import Simulation
from solver.scoring.result import Result


@section("head-to-head", has_two_alternatives, uses=[RANKING_SIMULATION], parameters=["first", "second"])
def head_to_head(context: ReportContext) -> Iterator[Section]:
    """Compares the chosen two. They go by their places in the whole list, which stay the same whoever is shown."""
    result = context.result
    names = context.listed_alternatives or result.project.alternative_names
    places = {name: place for place, name in enumerate(names)}
    ranked = {places[result.project.alternative_names[index]]: index for index in result.panel.order}
    first = context.select("first", "Compare", names, list(ranked))
    second = context.select("second", "with", names, [place for place in ranked if place != first.chosen])
    one, other = ranked[first.chosen], ranked[second.chosen]
    contents: list[Content] = []
    if simulation := context.simulation:
        contents.append(Paragraph(_who_is_ahead(result, simulation, one, other)))
    contents.append(_gains_table(result, one, other))
    yield Section("Head to head", contents, selects=[first, second])


def _who_is_ahead(result: Result, simulation: Simulation, first: int, second: int) -> str:
    names, scores = result.project.alternative_names, result.panel.scores
    return message(
        "{first} scores {first_score} and {second} {second_score}. "
        "{first} is ahead in {chance} of the simulated draws.",
        first=names[first],
        first_score=as_score(result.project, scores[first]),
        second=names[second],
        second_score=as_score(result.project, scores[second]),
        chance=as_chance(simulation.beats(first, second)),
    )


def _gains_table(result: Result, first: int, second: int) -> Table:
    panel, names = result.panel, result.project.alternative_names
    gains = panel.contributions[:, first] - panel.contributions[:, second]
    heads = [*columns("Criterion", "Better"), score_column(result.project, "Gain in score")]
    heads += named_columns([names[first], names[second]], CellFormat.SCORE)
    note = "The last two columns are their priorities."
    if result.project.on_fixed_scale:
        note = "The last two columns are their worths."
    return Table(
        "Where each gains",
        heads,
        [
            [
                result.project.leaves[leaf].name,
                _ahead(gains[leaf], names[first], names[second]),
                abs(gains[leaf]),
                values.priority(result, leaf, first),
                values.priority(result, leaf, second),
            ]
            for leaf in np.argsort(-gains, kind="stable")
        ],
        note,
    )


def _ahead(gain: float, first: str, second: str) -> str:
    if abs(gain) < EQUAL_SCORES:
        return "Level"
    return first if gain > 0 else second
