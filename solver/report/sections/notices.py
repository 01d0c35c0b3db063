"""What a result assumes, and its warnings."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.report.context import ReportContext
from solver.report.document import Notices, Paragraph, Section
from solver.report.links import where_to_mend
from solver.report.section_builder import section
from solver.scoring.notices import METHOD_NOTES
from solver.scoring.result import Notice, Result


def _has_assumptions(analysis: Analysis) -> bool:
    return bool(analysis.result.assumptions)


def _has_assumed_figures(analysis: Analysis) -> bool:
    return analysis.result.is_assumed


def _has_warnings(analysis: Analysis) -> bool:
    return bool(warnings_of(analysis.result))


@section("assumptions", _has_assumptions)
def assumptions(context: ReportContext) -> Iterator[Section]:
    messages = [notice.message for notice in context.result.assumptions]
    yield Section("What was assumed", [Notices.of("Assumption", messages)], sheet_name="Assumptions")


@section("assumed-figures", _has_assumed_figures)
def assumed_figures(context: ReportContext) -> Iterator[Section]:
    """The same list, but not where all it would say is that some alternatives are unrated."""
    yield from assumptions.build(context)


@section("warnings", _has_warnings)
def warnings(context: ReportContext) -> Iterator[Section]:
    entries = []
    for notice in warnings_of(context.result):
        link = where_to_mend(notice)
        entries.append(Paragraph(notice.message, links=[link] if link else []))
    yield Section("Warnings", [Notices("Warning", entries)])


def warnings_of(result: Result) -> list[Notice]:
    """The notices that someone can act on. Notes about the method stand with the table of consistency."""
    return [notice for notice in result.notices if notice.code not in METHOD_NOTES]
