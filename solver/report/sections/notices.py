"""What a result assumes, and its warnings."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.report.context import ReportContext
from solver.report.document import Notices, Section
from solver.report.section_builder import section


def _has_assumptions(analysis: Analysis) -> bool:
    return bool(analysis.result.assumptions)


def _has_assumed_figures(analysis: Analysis) -> bool:
    return analysis.result.is_assumed


def _has_warnings(analysis: Analysis) -> bool:
    return bool(analysis.result.notices)


@section("assumptions", _has_assumptions)
def assumptions(context: ReportContext) -> Iterator[Section]:
    messages = [notice.message for notice in context.result.assumptions]
    yield Section("What was assumed", [Notices("Assumption", messages)], sheet_name="Assumptions")


@section("assumed-figures", _has_assumed_figures)
def assumed_figures(context: ReportContext) -> Iterator[Section]:
    """The same list, but not where all it would say is that some alternatives are unrated."""
    yield from assumptions.build(context)


@section("warnings", _has_warnings)
def warnings(context: ReportContext) -> Iterator[Section]:
    messages = [notice.message for notice in context.result.notices]
    yield Section("Warnings", [Notices("Warning", messages)])
