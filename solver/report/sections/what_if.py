"""The ranking under other weights."""

from collections.abc import Iterator
from contextlib import suppress

from solver.analysis import Analysis
from solver.files.cells.numbers import Notation, NumberError
from solver.method.aggregation import weighted_sum
from solver.method.ranks import ranks
from solver.project.messages import message
from solver.report import values
from solver.report.columns import Column, columns
from solver.report.context import ReportContext
from solver.report.document import (
    Figure,
    Paragraph,
    ScoredAlternative,
    ScoreModel,
    Section,
    Table,
    WeightSlider,
    commentary,
    table_section,
)
from solver.report.section_builder import has_ranking, section
from solver.report.values import alternative_link, leaf_names, marked_rows, moved_places, ranking_columns, score_column
from solver.robustness.ranges import crossings, moved_weights
from solver.scoring.assumed_share import NEGLIGIBLE_SHARE
from solver.scoring.result import Result
from solver.scoring.scores import ranking_order

FOLLOWED_ALTERNATIVES = 8


def _can_move_a_weight(analysis: Analysis) -> bool:
    return has_ranking(analysis) and len(analysis.result.project.leaves) > 1


@section("what-if", _can_move_a_weight, parameters=["leaf", "weight-of", "weight"])
def what_if(context: ReportContext) -> Iterator[Section]:
    select = context.leaf_select()
    weight = _chosen_weight(context, select.chosen)
    table = _moved_ranking_table(context.result, select.chosen, weight)
    advice = Paragraph("Move one weight; the others keep their proportions. No stored answer changes.")
    yield Section(
        "What if a weight were different?",
        [advice, commentary(f"{table.title}:"), table],
        selects=[select],
        slider=WeightSlider(select.chosen, round(100 * weight, 1)),
    )


@section("order-changes", _can_move_a_weight, parameters=["leaf"])
def order_changes(context: ReportContext) -> Iterator[Section]:
    leaf = context.leaf_select().chosen
    chart = Figure("sensitivity", "Scores against the weight of one criterion", leaf)
    yield table_section(_order_changes_table(context.result, leaf), chart)


@section("score-model", has_ranking)
def score_model(context: ReportContext) -> Iterator[Section]:
    result = context.result
    leaves, alternatives = range(len(result.project.leaves)), []
    for index in result.panel.order:
        priorities = [values.priority(result, leaf, index) for leaf in leaves]
        name = result.project.alternative_names[index]
        alternatives.append(ScoredAlternative(name, int(result.panel.ranks[index]), priorities))
    weights = [values.weight(result, leaf) for leaf in leaves]
    has_assumed = result.assumed.share > NEGLIGIBLE_SHARE
    model = ScoreModel(leaf_names(result), weights, alternatives, has_assumed, score_column(result.project))
    yield Section("What if the weights were different?", [model], sheet_name="What if")


def _chosen_weight(context: ReportContext, leaf: int) -> float:
    """The weight on the slider, or else the result's. A slider that is left over from another leaf does not count."""
    if context.parameters.get("weight-of") == str(leaf):
        with suppress(NumberError):
            percent = Notation().number(context.parameters.get("weight"))
            return min(1, max(0, percent / 100))
    return float(context.result.panel.leaf_weights[leaf])


def _moved_ranking_table(result: Result, leaf: int, weight: float) -> Table:
    panel = result.panel
    scores = weighted_sum(moved_weights(panel.leaf_weights, leaf, weight), panel.crisp_priorities)
    places = ranks(scores)
    rows = []
    for index in ranking_order(result.project, places):
        move = moved_places(int(panel.ranks[index] - places[index]))
        rows.append([places[index], alternative_link(result, index), scores[index], move])
    title = message("Ranking with {name} at {weight:.1%}", name=result.project.leaves[leaf].name, weight=weight)
    heads = [*ranking_columns(result.project), Column("Change")]
    return Table(title, heads, rows, marked=marked_rows(result))


def followed(result: Result, leaf: int) -> list[int]:
    """The alternatives to show: the leaders now, and whoever would lead if this criterion alone counted."""
    leaders = result.panel.order[: FOLLOWED_ALTERNATIVES - 1]
    challenger = int(result.panel.crisp_priorities[leaf].argmax())
    return leaders if challenger in leaders else [*leaders, challenger]


def _order_changes_table(result: Result, leaf: int) -> Table:
    names = result.project.alternative_names
    return Table(
        "Where the order changes",
        columns("At weight:score", "Ahead above it", "Ahead below it"),
        [
            [at, names[above], names[below]]
            for at, above, below in crossings(result.panel, leaf, followed(result, leaf))
        ],
        "Among the alternatives in the chart.",
    )
