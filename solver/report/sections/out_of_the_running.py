"""The alternatives that are out of the running, and the requirements."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.project.messages import listed, message
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Notices, Section, Table, table_section
from solver.report.section_builder import section
from solver.report.values import alternative_column
from solver.scoring.result import Result

MOST_NAMES = 30


def has_any_out(analysis: Analysis) -> bool:
    return bool(analysis.result.out)


def has_requirements(analysis: Analysis) -> bool:
    return bool(analysis.result.project.requirements)


@section("out-of-the-running", has_any_out)
def out_of_the_running(context: ReportContext) -> Iterator[Section]:
    lines = [message("{name}: {reasons}", name=name, reasons=" ".join(reasons)) for name, reasons in context.result.out]
    yield Section("Out of the running", [Notices.of("Which, and why", lines)])


@section("requirements", has_requirements)
def requirements(context: ReportContext) -> Iterator[Section]:
    rows: list[list[CellValue]] = []
    for requirement in context.result.project.requirements:
        failing = [entry.name for entry in context.result.every_alternative if requirement.name in entry.fails]
        rows.append([requirement.name, requirement.description, listed(failing, MOST_NAMES) or "None"])
    note = "Whatever fails a requirement is out of the running, however well it scores."
    table = Table("Requirements", columns("Requirement", "Description", "Failed by"), rows, note)
    yield table_section(table.without_empty_columns())


def everyone_out_in_words(result: Result) -> str:
    if not result.is_everyone_out:
        return ""
    template = "Every {alternative} is out of the running, so there is no ranking and no winner."
    return message(template, alternative=alternative_column(result.project).title.lower())
