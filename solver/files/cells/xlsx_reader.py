"""An .xlsx workbook's sheets, read within bounds of time and memory.

openpyxl's row iterator pads every gap and walks every formatted row, so its cell parser is used directly.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from defusedxml.ElementTree import iterparse
from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from solver.errors import InputError
from solver.files.cells.budget import ADVICE, Budget, EndlessError, Metered
from solver.files.cells.numbers import Unreadable
from solver.files.cells.sheet import WIDEST_ROW, Cell, Row, Sheet, date_cell, error_cell
from solver.project import limits

MOST_TEXTS = 100_000
LARGEST_TEXTS = 64 * 1024**2
LARGEST_OTHER_PART = 4 * 1024**2
BYTES_PER_CELL = 400  # far above any real sheet's
CHUNK = 4 * 1024**2
LONGEST_ELEMENT = 2 * 1024**2  # a row that is formatted in all its 16,384 columns takes a quarter of this
ROW_LIMITS = f"the limits of {WIDEST_ROW:,} columns and of {limits.CELL_LENGTH:,} characters in a cell"
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_ENDINGS = (b"v>", b"is>", b"f>")  # of a value, an inline text and a formula

warnings.filterwarnings("ignore", module="openpyxl")  # it warns of styles and extensions that are not read here


class _Archive(zipfile.ZipFile):
    """openpyxl reads every part but the sheets whole, whatever the workbook calls it."""

    def read(self, name: str | zipfile.ZipInfo, pwd: bytes | None = None) -> bytes:
        part = self.getinfo(name) if isinstance(name, str) else name
        if part.file_size > LARGEST_OTHER_PART:
            most = LARGEST_OTHER_PART // 1024**2
            raise InputError(f"The workbook holds more than the limit of {most} MB of styles or names. {ADVICE}")
        return super().read(name, pwd)


def read_xlsx(data: bytes, budget: Budget) -> list[Sheet]:
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.archive = _Archive(io.BytesIO(data))
    reader.read_manifest()
    reader.read_workbook()
    limits.refuse_above(len(reader.parser.sheets), limits.SHEETS, "sheets in this workbook")
    reader.shared_strings = _shared_texts(reader, budget)
    apply_stylesheet(reader.archive, reader.wb)
    sheets = []
    for entry, relation in reader.parser.find_sheets():
        if "chartsheet" not in relation.Type:
            sheet = Sheet(entry.name, hidden=entry.state != "visible")
            sheets.append(sheet.fill(_rows(reader, relation.target, sheet.title, budget), budget))
    return sheets


def _shared_texts(reader: Any, budget: Budget) -> list[str]:
    """As they are written. openpyxl undoes one escape of many, after which the rest cannot be told from text."""
    part = reader.package.find(SHARED_STRINGS)
    if part is None:
        return []
    path, texts = part.PartName[1:], []
    _refuse_too_many_texts(reader.archive, path)
    with reader.archive.open(path) as stream:
        metered = Metered(stream, budget, LONGEST_ELEMENT)
        try:
            for _, element in iterparse(metered):
                if element.tag == f"{{{SHEET_MAIN_NS}}}si":
                    texts.append(Text.from_tree(element).content)  # type: ignore[union-attr]
                    element.clear()
                    metered.mark()
        except EndlessError:
            raise InputError(f"A cell is longer than the limit of {limits.CELL_LENGTH:,} characters.") from None
    return texts


def _refuse_too_many_texts(archive: zipfile.ZipFile, path: str) -> None:
    if archive.getinfo(path).file_size > LARGEST_TEXTS:
        raise InputError(f"The workbook holds more than the limit of {LARGEST_TEXTS // 1024**2} MB of text. {ADVICE}")
    with archive.open(path) as stream:
        if stream.read().count(b"si>") > 2 * MOST_TEXTS:
            raise InputError(f"The workbook holds more than the limit of {MOST_TEXTS:,} different texts. {ADVICE}")


def _unescaped(text: str) -> str:
    """A control character is written as _x000B_, and the underscore of such a text as _x005F_."""
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text) if "_x" in text else text


def check_xlsx(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    if "xl/workbook.bin" in names:
        raise InputError("This is a binary .xlsb workbook. Open it in Excel and save it as .xlsx.")
    if "Index/Document.iwa" in names:
        raise InputError("This is an Apple Numbers or Pages file. Export it from there as .xlsx.")
    if "[Content_Types].xml" not in names or "word/document.xml" in names:
        raise InputError("This file is not an .xlsx workbook. Open it in a spreadsheet and save it as .xlsx.")


class _Extent(NamedTuple):
    """How many bytes of a sheet lead up to the end of each. Formatting alone may follow for a million rows."""

    last_value: int
    last_row: int


def _extent(archive: zipfile.ZipFile, path: str) -> _Extent:
    position = last_value = last_row = cells = 0
    with archive.open(path) as stream:
        tail = b""
        while chunk := stream.read(CHUNK):
            window, start = tail + chunk, position - len(tail)
            cells += window.count(b"v>") // 2 + window.count(b"is>") // 2
            if (found := max(window.rfind(ending) for ending in _ENDINGS)) >= 0:
                last_value = start + found
            if (found := window.rfind(b"row>")) >= 0:
                last_row = start + found
            position, tail = position + len(chunk), chunk[-3:]
    if cells > limits.CELLS or last_value > 16 * 1024**2 + BYTES_PER_CELL * cells:
        raise InputError(f"A sheet is far larger than the limit of {limits.RATINGS:,} ratings needs. {ADVICE}")
    return _Extent(last_value, last_row)


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        if cell["value"] is None and element.get("t") != "str" and element.find(FORMULA_TAG) is not None:
            cell["value"] = Unreadable("this formula has no stored value; open the workbook in Excel and save it")
        return cell


def _rows(reader: Any, path: str, title: str, budget: Budget) -> Iterator[Row]:
    extent, book = _extent(reader.archive, path), reader.wb
    enough = extent.last_value + 1024**2  # the parser reads ahead of the rows that it has yielded, by less than this
    with reader.archive.open(path) as stream:
        metered: Any = Metered(stream, budget, LONGEST_ELEMENT)
        parser = _Parser(metered, reader.shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        try:
            for number, cells in parser.parse():
                metered.mark()
                values = ((cell["column"], _value(cell)) for cell in cells if cell["value"] is not None)
                row = Row(number, {column: value for column, value in values if value != ""})
                yield row
                if not row.cells and metered.marked > enough:
                    return
        except EndlessError:
            if metered.marked < extent.last_row:  # otherwise only links and formatting were left
                raise InputError(f"{title} has a row far larger than {ROW_LIMITS} need. {ADVICE}") from None


def _value(cell: dict[str, Any]) -> Cell:
    value = cell["value"]
    if cell["data_type"] == "e":
        return error_cell(str(value))
    if isinstance(value, str):
        text = _unescaped(value)
        return "" if text.isspace() else text
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return date_cell(str(value))
    return value if isinstance(value, Unreadable) else float(value)
