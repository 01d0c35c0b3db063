"""How good each alternative is on each criterion, and the lines that those priorities are read off."""

from collections.abc import Callable, Iterable, Iterator

from solver.analysis import Analysis
from solver.method.fuzzy import crisp_all
from solver.project.messages import message
from solver.project.value import Criterion
from solver.report import values
from solver.report.columns import CellFormat, CellValue, Column, columns, marked_if_assumed, named_columns
from solver.report.context import ReportContext
from solver.report.document import Content, Figure, Paragraph, Section, Table, table_section
from solver.report.section_builder import has_ranking, section
from solver.report.values import alternative_link, leaf_names, marked_rows, score_column
from solver.scoring.result import Result


def _by_references(analysis: Analysis) -> bool:
    return has_ranking(analysis) and not analysis.result.project.on_fixed_scale


@section("priorities", has_ranking)
def priorities(context: ReportContext) -> Iterator[Section]:
    yield table_section(priorities_table(context.result))


@section("contributions", has_ranking)
def contributions(context: ReportContext) -> Iterator[Section]:
    chart = Figure("contributions", "Each score split by criterion")
    yield table_section(contributions_table(context.result), chart)


@section("references", _by_references)
def references(context: ReportContext) -> Iterator[Section]:
    table = _references_table(context.result, range(len(context.result.project.leaves)))
    if table.rows:
        yield table_section(table, sheet_name="References")


@section("priority-line", _by_references, parameters=["leaf"])
def priority_line(context: ReportContext) -> Iterator[Section]:
    result, select = context.result, context.leaf_select()
    criterion = result.project.leaves[select.chosen]
    table = _references_table(result, [select.chosen])
    contents: list[Content] = [Paragraph(_why_no_line(criterion))]
    if table.rows:
        description = message("The line from rating to priority for {name}", name=criterion.name)
        contents = [Figure("curve", description, select.chosen), table]
    yield Section("From rating to priority", contents, selects=[select])


def _why_no_line(criterion: Criterion) -> str:
    if criterion.compared:
        template = "On {name} the alternatives are compared directly, so there are no ratings and no line."
    else:
        template = "Nothing is scored on {name} yet, so there is no line."
    return message(template, name=criterion.name)


def priorities_table(result: Result) -> Table:
    if result.project.on_fixed_scale:
        title = "Worths"
        note = "A worth is how good an alternative is on one criterion, from 0 to 1. The score is their weighted sum."
    else:
        title = "Priorities"
        note = "A priority is how good an alternative is on one criterion. The score is their weighted sum."
    return _by_criterion(result, title, values.priority, CellFormat.SCORE, note)


def contributions_table(result: Result) -> Table:
    note = "Each part is the criterion's weight times the priority."
    if result.project.on_fixed_scale:
        note = "Each part is the criterion's weight times the worth, out of 100."
    kind = score_column(result.project).kind
    return _by_criterion(result, "Scores split by criterion", values.contribution, kind, note)


def _by_criterion(
    result: Result, title: str, figure: Callable[[Result, int, int], float], kind: CellFormat, note: str
) -> Table:
    """A table with each alternative's score, and its `figure` on each leaf."""
    rows = []
    for index in result.panel.order:
        cells = [figure(result, leaf, index) for leaf in range(len(result.project.leaves))]
        rows.append([alternative_link(result, index), result.panel.scores[index], *cells])
    heads = [Column("Alternative"), score_column(result.project), *named_columns(leaf_names(result), kind)]
    return Table(title, heads, rows, note, marked_rows(result))


def _references_table(result: Result, leaves: Iterable[int]) -> Table:
    heads = columns("Expert", "Criterion", "Reference", "Rating:number", "Priority:score")
    heads += columns("Low:score", "Middle:score", "High:score")
    rows: list[list[CellValue]] = []
    present = {entry.name for entry in result.every_alternative}
    for leaf in leaves:
        for expert, curve in result.curves_of(leaf):
            lead = [expert.name if expert else "(measured)", result.project.leaves[leaf].name]
            for name, likely, priority in zip(curve.references, curve.likely, curve.priorities, strict=True):
                label = message("{name} (assumed)", name=name) if curve.assumed else name
                if name not in present:
                    label = message("{name} (removed)", name=name)
                heights = [
                    marked_if_assumed(height, curve.assumed) for height in (float(crisp_all(priority)), *priority)
                ]
                rows.append([*lead, label, likely, *heights])
    note = "Every alternative is read off the line through these, by its rating."
    return Table("Reference alternatives", heads, rows, note)
