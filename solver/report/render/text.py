"""A report as readable text for the terminal: its summary, and then its lists and tables without their notes."""

from collections.abc import Iterator

from solver.project.names import shown_width
from solver.report.columns import ASSUMED_NOTE, CellFormat, Column
from solver.report.document import Notices, Report, Section, Table


def render(report: Report) -> str:
    opening = [report.caution]
    for part in report.summary:
        opening += part.statements
    opening += [report.basis, report.effort]
    blocks = [report.title, "\n".join(filter(None, opening))]
    for part in report.sections:
        blocks += _section_blocks(part)
    return "\n\n".join(blocks)


def _section_blocks(part: Section) -> Iterator[str]:
    lines = part.statements
    for notices in part.all_of(Notices):
        lines += notices.messages
    if lines:
        yield "\n".join([part.title, *lines])
    for table in part.all_of(Table):
        if table.rows:
            yield table_text(table)


def table_text(table: Table) -> str:
    """A table under its title, with text to the left and numbers to the right of each column."""
    cells = [[column.title for column in table.columns], *table.shown_rows()]
    widths = [max(map(shown_width, column)) for column in zip(*cells, strict=True)]
    lines = ["  ".join(map(_padded, row, table.columns, widths)).rstrip() for row in cells]
    if table.has_assumed:
        lines.append(ASSUMED_NOTE)
    return "\n".join([table.title, *lines])


def _padded(text: str, column: Column, width: int) -> str:
    space = " " * (width - shown_width(text))
    return text + space if column.kind is CellFormat.TEXT else space + text
