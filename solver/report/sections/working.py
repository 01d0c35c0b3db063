"""Each other method's working, step by step, as a reviewer asks for it."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.crosschecks.checks import OTHER_METHODS, ranks_by, work
from solver.crosschecks.matrix import Method, NotAllowedError
from solver.method.fuzzy import Array
from solver.project.messages import message
from solver.report.columns import CellFormat, CellValue, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section, Table, table_section
from solver.report.section_builder import has_two_alternatives, section
from solver.report.values import leaf_names
from solver.scoring.result import Result

CORNERS = ("l", "m", "u")
MATRIX_NOTE = "x is the pooled rating, the measured value, or a direct comparison's result. A gap takes the mean."


@section("working", has_two_alternatives, parameters=["method"])
def working(context: ReportContext) -> Iterator[Section]:
    """One method's, which the reader of a page chooses."""
    titles = [method.title for method in OTHER_METHODS]
    select = context.select("method", "Method", titles, range(len(titles)))
    opening, *steps = _steps(context.analysis, OTHER_METHODS[select.chosen])
    yield Section("The working of another method", opening.contents, selects=[select])
    yield from _inputs(context.analysis)
    yield from steps


@section("every-working", has_two_alternatives)
def every_working(context: ReportContext) -> Iterator[Section]:
    yield from _inputs(context.analysis)
    for method in OTHER_METHODS:
        steps = list(_steps(context.analysis, method))
        yield Section(method.title, [content for step in steps for content in step.contents])


def _inputs(analysis: Analysis) -> Iterator[Section]:
    matrix, rows = analysis.decision_matrix, []
    for at, name in enumerate(matrix.criteria):
        better = "Lower" if matrix.is_cost[at] else "Higher"
        rows.append([name, better, matrix.weights[at], *matrix.fuzzy_weights[at]])
    heads = columns("Criterion", "Better") + named_columns(["Weight, w", *CORNERS], CellFormat.SCORE)
    yield table_section(Table("Weights and directions", heads, rows))
    yield table_section(_matrix_table(analysis.result, "The decision matrix, x", matrix.x, MATRIX_NOTE))


def _steps(analysis: Analysis, method: Method) -> Iterator[Section]:
    """The formula, and then a section for each table. A method that the data does not allow has only its reason."""
    result, formula = analysis.result, Paragraph(method.formula)
    try:
        steps = work(method, analysis.decision_matrix)
    except NotAllowedError as error:
        reason = message("{method} is left out. {why_not}", method=method.title, why_not=error)
        yield Section(method.title, [formula, Paragraph(reason)])
        return
    yield Section(method.title, [formula])
    for step, figures in steps.matrices.items():
        yield table_section(_matrix_table(result, _title(method, step), figures))
    places, names = ranks_by(method, steps.scores), result.project.alternative_names
    rows = []
    for index in result.panel.order:
        sums = [figures[index] for figures in steps.sums.values()]
        rows.append([names[index], *sums, steps.scores[index], places[index]])
    heads = columns("Alternative") + named_columns([*steps.sums, "Result"], CellFormat.SCORE) + columns("Rank:whole")
    yield table_section(Table(_title(method, "Result"), heads, rows, steps.remark))


def _title(method: Method, step: str) -> str:
    return message("{method}: {step}", method=method.title, step=step)


def _matrix_table(result: Result, title: str, figures: Array, note: str = "") -> Table:
    """Alternatives by criteria. Fuzzy figures take a row for each corner."""
    names, heads = result.project.alternative_names, named_columns(leaf_names(result), CellFormat.SCORE)
    if figures.ndim == 2:
        plain = [[names[index], *figures[index].tolist()] for index in result.panel.order]
        return Table(title, columns("Alternative") + heads, plain, note)
    rows: list[list[CellValue]] = []
    for index in result.panel.order:
        rows += [[names[index], corner, *figures[index, :, at].tolist()] for at, corner in enumerate(CORNERS)]
    return Table(title, columns("Alternative", "Corner") + heads, rows, note, key_columns=2)
