"""An Excel 97-2003 workbook's sheets, read by xlrd one at a time and with no padding of rows."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc, CompDocError

from solver.errors import InputError
from solver.files.cells.numbers import Percentage, is_percent_format
from solver.files.cells.quota import Quota
from solver.files.cells.sheet import Cell, Row, Sheet, date_cell, error_cell
from solver.project import size_limits

UNREADABLE = "This old .xls workbook cannot be read. Open it in Excel or LibreOffice, save it as .xlsx, and use that."
LAST_DAY = 2_957_000  # about the year 9999, after which there are no dates
LARGEST_WITH_FORMATS = 4 * 1024**2  # bytes; with formats, xlrd also keeps every formatted empty cell
ROW_COST = 10  # an empty row takes xlrd as long as this many cells


def read_xls(data: bytes, quota: Quota) -> list[Sheet]:
    log = io.StringIO()  # xlrd would print to standard output
    try:
        _refuse_loops(CompDoc(data, logfile=log))
        with_formats = len(data) <= LARGEST_WITH_FORMATS
        book = xlrd.open_workbook(
            file_contents=data, logfile=log, on_demand=True, ragged_rows=True, formatting_info=with_formats
        )
        return list(_sheets(book, quota))
    except (xlrd.XLRDError, CompDocError) as error:
        if "encrypted" in str(error):
            raise InputError("The workbook is password-protected. Save a copy without the password.") from error
        raise InputError(UNREADABLE) from error


def _refuse_loops(container: Any) -> None:
    """Refuses a file whose chain of sectors is a loop.

    xlrd follows a small stream's chain of sectors without noticing that a damaged one is a loop.
    """
    chain = container.SSAT
    for entry in container.dirlist:
        if entry.name.lower() not in ("workbook", "book") or entry.tot_size >= container.min_size_std_stream:
            continue
        sector, seen = entry.first_SID, set()
        while sector >= 0:
            if sector in seen:
                raise InputError(UNREADABLE)
            seen.add(sector)
            sector = chain[sector]


def _sheets(book: Any, quota: Quota) -> Iterator[Sheet]:
    size_limits.refuse_above(book.nsheets, size_limits.SHEETS, "sheets in this workbook")
    size, percent_styles = 0, _percent_styles(book)
    for index in range(book.nsheets):
        source = book.sheet_by_index(index)
        size += sum(ROW_COST + source.row_len(number) for number in range(source.nrows))
        size_limits.refuse_above(size, size_limits.CELLS, "cells in this workbook, counting the gaps")
        sheet = Sheet(source.name, hidden=source.visibility != 0)
        sheet.hidden_rows = {number + 1 for number, row in source.rowinfo_map.items() if row.hidden}
        sheet.hidden_columns = {number + 1 for number, column in source.colinfo_map.items() if column.hidden}
        yield sheet.fill(_rows(source, book.datemode, percent_styles), quota)
        book.unload_sheet(index)


def _percent_styles(book: Any) -> set[int]:
    if not book.formatting_info:
        return set()
    formats = {key for key, entry in book.format_map.items() if is_percent_format(entry.format_str or "")}
    return {style.xf_index for style in book.xf_list if style.format_key in formats}


def _rows(source: Any, datemode: int, percent_styles: set[int]) -> Iterator[Row]:
    for number in range(source.nrows):
        pairs = enumerate(zip(source.row_types(number), source.row_values(number), strict=True), 1)
        cells = {column: _value(kind, value, datemode) for column, (kind, value) in pairs if value != ""}
        for column, cell in cells.items():
            if (
                percent_styles
                and isinstance(cell, float)
                and source.cell_xf_index(number, column - 1) in percent_styles
            ):
                cells[column] = Percentage(cell)
        yield Row(number + 1, {column: cell for column, cell in cells.items() if cell != ""})


def _value(kind: int, value: Any, datemode: int) -> Cell:
    if kind == xlrd.XL_CELL_TEXT:
        return "" if value.isspace() else str(value)
    if kind == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if value else "FALSE"
    if kind == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(value, "#N/A"))
    if kind == xlrd.XL_CELL_DATE and 0 <= value < LAST_DAY:
        return date_cell(str(xlrd.xldate_as_datetime(value, datemode)))
    return float(value)
