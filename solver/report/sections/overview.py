"""The top of the ranking and of the weights, in a size that does not grow with the study."""

from collections.abc import Iterator

from solver.project.messages import message
from solver.report import values
from solver.report.columns import CellValue, Link, columns
from solver.report.context import ReportContext
from solver.report.document import Bars, Paragraph, Section, Table
from solver.report.section_builder import has_ranking, section
from solver.report.slow_analyses import RANKING_SIMULATION
from solver.report.values import alternative_link, leaf_names, leaves_by_weight, marked_rows, ranking_columns

SHOWN_ROWS = 10
FIGURE_COLUMN = 2
FULL_TABLES = "figures"  # the page


@section("top-of-ranking", has_ranking, uses=[RANKING_SIMULATION])
def top_of_ranking(context: ReportContext) -> Iterator[Section]:
    result, project, panel = context.result, context.result.project, context.result.panel
    heads = ranking_columns(project)
    shown = panel.order[:SHOWN_ROWS]
    rows = [[panel.ranks[index], alternative_link(result, index), panel.scores[index]] for index in shown]
    if simulation := context.simulation:
        heads += columns("First:chance")
        for row, index in zip(rows, shown, strict=True):
            row.append(simulation.first[index])
    longest = 1.0 if project.on_fixed_scale else float(panel.scores.max())
    table = Table("Ranking", heads, rows, marked=marked_rows(result), bars=Bars(FIGURE_COLUMN, longest))
    yield Section(table.title, [table, *_link_to_the_rest("All {count:,} alternatives", len(panel.order))])


@section("top-of-weights")
def top_of_weights(context: ReportContext) -> Iterator[Section]:
    result, names = context.result, leaf_names(context.result)
    rows: list[list[CellValue]] = []
    for leaf in leaves_by_weight(result)[:SHOWN_ROWS]:
        rows.append([result.panel.weight_ranks[leaf], names[leaf], values.weight(result, leaf)])
    heads = columns("Rank:whole", "Criterion", "Weight:percent")
    table = Table("Weights", heads, rows, bars=Bars(FIGURE_COLUMN, float(result.panel.leaf_weights.max())))
    yield Section(table.title, [table, *_link_to_the_rest("All {count:,} criteria", len(names))])


def _link_to_the_rest(template: str, count: int) -> Iterator[Paragraph]:
    if count > SHOWN_ROWS:
        yield Paragraph("", links=[Link.to(message(template, count=count), FULL_TABLES)])
