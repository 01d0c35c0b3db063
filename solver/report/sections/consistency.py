"""How well each expert's comparisons fit together."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.project.messages import message, paragraph
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Notices, Section, Table, table_section
from solver.report.section_builder import has_comparisons, section
from solver.report.values import check_link
from solver.scoring.notices import METHOD_NOTES
from solver.scoring.result import Check, ExpertResult, Result

NOTE = (
    "CR is the input-based consistency ratio. {error} is the model's largest miss of any answer. OPV is how far the "
    "order of the weights goes against the answers."
)
GRID_ERROR = "The grid error is the largest miss over all α levels, less the model's error."
BOUNDED_GRID_ERROR = (
    "The grid error is the largest miss over all α levels, less the model's error; the paper bounds it by "
    "11/(k − 1) = {bound:.4f}."
)


def _has_method_notes(analysis: Analysis) -> bool:
    return any(notice.code in METHOD_NOTES for notice in analysis.result.notices)


@section("threshold-notes", _has_method_notes)
def threshold_notes(context: ReportContext) -> Iterator[Section]:
    messages = [notice.message for notice in context.result.notices if notice.code in METHOD_NOTES]
    yield Section("About the thresholds", [Notices.of("Note", messages)], sheet_name="Thresholds")


@section("consistency", has_comparisons)
def consistency(context: ReportContext) -> Iterator[Section]:
    result, options = context.result, context.result.project.options
    rows = [_row(result, solved, check) for solved in result.experts for check in solved.checks]
    error = "ε" if options.ratio else "η"
    grid_error = message(BOUNDED_GRID_ERROR, bound=options.grid_bound) if options.grid_bound else GRID_ERROR
    heads = columns("Expert", "Comparison", "Verdict", "CR:score", "Threshold:score")
    heads += columns(f"Error {error}:error", "OPV:percent", "Grid error:tiny")
    yield table_section(Table("Consistency", heads, rows, paragraph(message(NOTE, error=error), grid_error)))


def _row(result: Result, solved: ExpertResult, check: Check) -> list[CellValue]:
    return [
        solved.expert.name,
        check_link(result, solved, check),
        verdict(check),
        check.consistency.cr,
        check.consistency.threshold,
        check.weights.error,
        check.opv,
        check.weights.grid_error,
    ]


def verdict(check: Check) -> str:
    if not check.consistency.consistent:
        return "Over the threshold"
    return "Passes, with a contradiction" if check.consistency.contradictory else "Passes"
