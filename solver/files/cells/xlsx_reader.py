"""An .xlsx workbook's sheets, read within bounds of time and memory.

openpyxl's row iterator pads every gap and walks every formatted row, so its cell parser is used directly.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from defusedxml.ElementTree import iterparse
from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from solver.errors import InputError
from solver.files.cells.numbers import Unreadable
from solver.files.cells.sheet import Cell, Row, Sheet, date_cell, error_cell
from solver.project import limits

MOST_TEXTS = 100_000
LARGEST_TEXTS = 64 * 1024**2
LARGEST_OTHER_PART = 4 * 1024**2
BYTES_PER_CELL = 400  # far above any real sheet's
CHUNK = 4 * 1024**2
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_ENDINGS = (b"v>", b"is>", b"f>")  # of a value, an inline text and a formula

warnings.filterwarnings("ignore", module="openpyxl")  # it warns of styles and extensions that are not read here


def read_xlsx(data: bytes) -> list[Sheet]:
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.shared_strings = _shared_texts(reader)
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    sheets = []
    for entry, relation in reader.parser.find_sheets():
        if "chartsheet" not in relation.Type:
            sheet = Sheet(entry.name, hidden=entry.state != "visible")
            sheets.append(sheet.fill(_rows(reader, relation.target)))
    return sheets


def _shared_texts(reader: Any) -> list[str]:
    """As they are written. openpyxl undoes one escape of many, after which the rest cannot be told from text."""
    part = reader.package.find(SHARED_STRINGS)
    if part is None:
        return []
    texts = []
    with reader.archive.open(part.PartName[1:]) as stream:
        for _, element in iterparse(stream):
            if element.tag == f"{{{SHEET_MAIN_NS}}}si":
                texts.append(Text.from_tree(element).content)  # type: ignore[union-attr]
                element.clear()
    return texts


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
    for part in archive.infolist():
        if "sharedstrings" in part.filename.lower():
            enormous = part.file_size > LARGEST_TEXTS or archive.read(part).count(b"si>") > 2 * MOST_TEXTS
        else:
            is_read = re.search(r"styles|workbook|Content_Types", part.filename)
            enormous = bool(is_read) and part.file_size > LARGEST_OTHER_PART
        if enormous:
            raise InputError(
                f"The workbook holds far more text or formatting than the limit of {limits.ALTERNATIVES:,} "
                "alternatives needs. Copy the table into a new workbook."
            )


def _filled_length(archive: zipfile.ZipFile, path: str) -> int:
    """How many bytes of a sheet lead up to its last value. Formatting alone may follow for a million rows."""
    position = length = cells = 0
    with archive.open(path) as stream:
        tail = b""
        while chunk := stream.read(CHUNK):
            window = tail + chunk
            cells += window.count(b"v>") // 2 + window.count(b"is>") // 2
            if (last := max(window.rfind(ending) for ending in _ENDINGS)) >= 0:
                length = position - len(tail) + last
            position, tail = position + len(chunk), chunk[-2:]
    if cells > limits.CELLS or length > 16 * 1024**2 + BYTES_PER_CELL * cells:
        raise InputError(
            f"A sheet is far larger than the limit of {limits.RATINGS:,} ratings needs. "
            "Copy the table into a new workbook."
        )
    return length


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        if cell["value"] is None and element.get("t") != "str" and element.find(FORMULA_TAG) is not None:
            cell["value"] = Unreadable("this formula has no stored value; open the workbook in Excel and save it")
        return cell


def _rows(reader: Any, path: str) -> Iterator[Row]:
    # The parser reads ahead of the rows that it has yielded, by less than this.
    enough = _filled_length(reader.archive, path) + 1024**2
    book = reader.wb
    with reader.archive.open(path) as stream:
        parser = _Parser(stream, reader.shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        for number, cells in parser.parse():
            values = ((cell["column"], _value(cell)) for cell in cells if cell["value"] is not None)
            row = Row(number, {column: value for column, value in values if value != ""})
            yield row
            if not row.cells and stream.tell() > enough:
                return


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
