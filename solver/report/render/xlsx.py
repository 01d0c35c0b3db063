"""A report as the management workbook: its summary on the first sheet, and then a sheet for each section."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.files.cells.xlsx_writer import ROWS_PER_SHEET, Styled, WorkbookWriter, fitted_width
from solver.project.messages import paragraph
from solver.project.names import clean_name
from solver.report.columns import CellFormat, CellValue, Column, columns
from solver.report.document import Notices, Report, ScoreModel, Section, Table
from solver.report.render.xlsx_score_model import write_score_model
from solver.report.render.xlsx_summary import write_summary
from solver.report.right_to_left import NameSplitter

LONE_COLUMN = 72  # LibreOffice does not shrink a sheet of one column to fit the page


def render(report: Report) -> bytes:
    book = WorkbookWriter()
    book.workbook.properties.title = clean_name(report.title)[:250]
    write_summary(book, report)
    used_names: Counter[str] = Counter()
    for part in report.sections:
        name = part.sheet_name or part.title
        for table in _tables_of(part, report):
            used_names[name] += 1
            _write_sheet(book, name if used_names[name] == 1 else f"{name} {used_names[name]}", table)
        for model in part.all_of(ScoreModel):
            write_score_model(book, part, model, report.subset)
    return book.to_bytes()


def table_workbook(table: Table) -> bytes:
    """A workbook of one table, in the same style."""
    book = WorkbookWriter()
    _write_sheet(book, table.title, table)
    return book.to_bytes()


def _tables_of(part: Section, report: Report) -> Iterator[Table]:
    """One table for each sheet that the section takes. What the section says goes into the note above it."""
    tables = [_as_table(part.title, notices, report.names) for notices in part.all_of(Notices)]
    tables += [table for table in part.all_of(Table) if table.rows or table.note]
    if not tables and part.statements:
        tables.append(Table(part.title, columns(""), []))
    for table in tables:
        note = report.names.marked(paragraph(report.subset, *part.statements, table.note))
        for start in range(0, max(1, len(table.rows)), ROWS_PER_SHEET):
            yield replace(table, note=note, rows=table.rows[start : start + ROWS_PER_SHEET])


def _as_table(title: str, notices: Notices, names: NameSplitter) -> Table:
    return Table(title, [Column(notices.heading)], [[names.marked(text)] for text in notices.messages])


def _write_sheet(book: WorkbookWriter, title: str, table: Table) -> None:
    most = 48 if len(table.columns) > 2 else 90
    widths = [
        max(
            fitted_width((column.show(row[at]) for row in table.rows[:5000]), 9, most),
            fitted_width([column.title], 9, 18),
        )
        for at, column in enumerate(table.columns)
    ]
    names_stay = len(widths) > 8 and table.columns[0].kind is CellFormat.TEXT
    sheet = book.sheet(title, widths if len(widths) > 1 else [LONE_COLUMN], "B4" if names_stay else "A4")
    sheet.append([Styled(table.title, "section")], height=22)
    sheet.paragraph(table.full_note, "aside")
    if table.rows:
        sheet.header([column.title for column in table.columns], [column.header_style for column in table.columns])
    sheet.end_with(_with_styles(table))


def _with_styles(table: Table) -> Iterator[tuple[Sequence[CellValue], Sequence[str]]]:
    styles = [column.cell_style for column in table.columns]
    differ_by_row = table.has_assumed or any(column.kind is CellFormat.AMOUNT for column in table.columns)
    is_rescaled = any(column.factor != 1 for column in table.columns)
    for values in table.rows:
        if differ_by_row:
            styles = [column.style_of(value) for column, value in zip(table.columns, values, strict=True)]
        if is_rescaled:
            values = [column.written(value) for column, value in zip(table.columns, values, strict=True)]
        yield values, styles
