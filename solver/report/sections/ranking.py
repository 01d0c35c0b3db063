"""The ranking."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.project.messages import message, paragraph
from solver.report.columns import CellFormat, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Content, Figure, Section, Table, commentary, table_section
from solver.report.front_matter import effort_saved
from solver.report.section_builder import has_ranking, section
from solver.report.slow_analyses import RANKING_SIMULATION
from solver.report.values import alternative_link, chances_by_title, marked_rows, ranking_columns, score_column
from solver.robustness.simulation import Simulation
from solver.scoring.result import Result


def _lists_alternatives(analysis: Analysis) -> bool:
    return has_ranking(analysis) or bool(analysis.result.unrated)


@section("ranking", has_ranking, uses=[RANKING_SIMULATION])
def ranking(context: ReportContext) -> Iterator[Section]:
    contents: list[Content] = [commentary(effort_saved(context.result))]
    if context.simulation:
        contents.append(Figure("ranking", "Each alternative's score with its uncertainty"))
    yield table_section(ranking_table(context.result, context.simulation), *contents)


@section("ranking-or-unrated", _lists_alternatives, uses=[RANKING_SIMULATION])
def ranking_or_unrated(context: ReportContext) -> Iterator[Section]:
    """The same table, even while every alternative in it is still unrated."""
    yield from ranking.build(context)


@section("ranking-with-fuzzy-scores", has_ranking, uses=[RANKING_SIMULATION])
def ranking_with_fuzzy_scores(context: ReportContext) -> Iterator[Section]:
    yield table_section(ranking_table(context.result, context.simulation, fuzzy=True))


def ranking_table(result: Result, simulation: Simulation | None = None, fuzzy: bool = False) -> Table:
    panel = result.panel
    heads = ranking_columns(result.project)
    rows = [[panel.ranks[index], alternative_link(result, index), panel.scores[index]] for index in panel.order]
    notes = list(_notes(result))
    if simulation:
        chances = chances_by_title(result, simulation, "First", "On the shortlist")
        heads += named_columns(chances, CellFormat.CHANCE)
        heads += [score_column(result.project, title) for title in ("From", "To")]
        notes.append("From and To enclose the middle 90% of the simulated scores.")
        for row, index in zip(rows, panel.order, strict=True):
            row += [*(each[index] for each in chances.values()), *simulation.intervals[index]]
    if not result.has_cell.all():
        heads += columns("Known:percent")
        notes.append("Known is the share of the weight on which an alternative is rated.")
        for row, index in zip(rows, panel.order, strict=True):
            row.append(result.known[index])
    if fuzzy:
        heads += [score_column(result.project, title) for title in ("Fuzzy low", "Fuzzy middle", "Fuzzy high")]
        for row, index in zip(rows, panel.order, strict=True):
            row += list(panel.fuzzy_scores[index])
    blanks = [None] * (len(heads) - 3)
    rows += [[None, name, "Not yet rated", *blanks] for name in result.unrated]
    return Table("Ranking", heads, rows, paragraph(*notes), marked_rows(result))


def _notes(result: Result) -> Iterator[str]:
    project = result.project
    if project.on_fixed_scale:
        yield "Scores are out of 100."
    if project.has_shortlist:
        yield message("The shortlist is the first {size}.", size=project.shortlist)
    if result.is_rough:
        yield "The order below it is rough." if project.has_shortlist else "The order below the first is rough."
