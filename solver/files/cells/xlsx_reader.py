"""An .xlsx workbook's sheets, read within bounds of time and memory.

openpyxl's row iterator pads every gap and walks every formatted row, so its cell parser is used directly.
"""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Generator, Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree

from defusedxml.ElementTree import iterparse
from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.worksheet._reader import COL_TAG, FORMULA_TAG, INLINE_STRING, ROW_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from solver.errors import InputError
from solver.files.cells.numbers import Percentage, Unreadable, is_percent_format
from solver.files.cells.quota import ADVICE, BoundedStream, EndlessError, Quota
from solver.files.cells.ranges import LAST_COLUMN, CellRange, references_in
from solver.files.cells.sheet import MOST_FORMULAS, UNCALCULATED, WIDEST_ROW, Cell, Row, Sheet, date_cell, error_cell
from solver.project import size_limits

MOST_TEXTS = 100_000
LARGEST_TEXTS = 64 * 1024**2
LARGEST_OTHER_PART = 4 * 1024**2
BYTES_PER_CELL = 400  # far above any real sheet's
CHUNK = 4 * 1024**2
LONGEST_ELEMENT = 2 * 1024**2  # a row that is formatted in all its 16,384 columns takes a quarter of this
ROW_LIMITS = f"the limits of {WIDEST_ROW:,} columns and of {size_limits.CELL_LENGTH:,} characters in a cell"
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_CALCULATED_ON_LOAD = re.compile(rb"""fullCalcOnLoad=["'](1|true)""")
EAST_ASIAN_DATES = {*range(27, 37), *range(50, 59)}  # built-in formats that openpyxl does not know
TRUE = ("1", "true")
TEXT_TAG = f"{{{SHEET_MAIN_NS}}}t"
_ENDINGS = (b"v>", b"is>", b"f>")  # of a value, an inline text and a formula

warnings.filterwarnings("ignore", module="openpyxl")  # it warns of styles and extensions that are not read here


class _Archive(zipfile.ZipFile):
    """A workbook's zip file, which bounds what is read from it.

    openpyxl reads every part but the sheets whole, whatever the workbook calls it.
    """

    def read(self, name: str | zipfile.ZipInfo, pwd: bytes | None = None) -> bytes:
        part = self.getinfo(name) if isinstance(name, str) else name
        if part.file_size > LARGEST_OTHER_PART:
            most = LARGEST_OTHER_PART // 1024**2
            raise InputError(f"The workbook holds more than the limit of {most} MB of styles or names. {ADVICE}")
        return super().read(name, pwd)


def read_xlsx(data: bytes, quota: Quota) -> list[Sheet]:
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    reader.archive = _Archive(io.BytesIO(data))
    reader.read_manifest()
    reader.read_workbook()
    size_limits.refuse_above(len(reader.parser.sheets), size_limits.SHEETS, "sheets in this workbook")
    reader.shared_strings = _shared_texts(reader, quota)
    apply_stylesheet(reader.archive, reader.wb)
    conventions = _conventions(reader)
    sheets = []
    for entry, relation in reader.parser.find_sheets():
        if "chartsheet" not in relation.Type:
            sheet = Sheet(entry.name, hidden=entry.state != "visible")
            sheets.append(sheet.fill(_rows(reader, relation.target, sheet, conventions, quota), quota))
    return sheets


class _Conventions(NamedTuple):
    """What the workbook as a whole says about its cells."""

    date_styles: set[int]
    percent_styles: set[int]
    is_uncalculated: bool  # its writer left the formulas to Excel, and may have stored 0 for each


def _conventions(reader: Any) -> _Conventions:
    book = reader.wb
    formats = BUILTIN_FORMATS | dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
    dates, percentages = set(book._date_formats), set()
    for number, style in enumerate(book._cell_styles):
        if style.numFmtId in EAST_ASIAN_DATES:
            dates.add(number)
        elif is_percent_format(formats.get(style.numFmtId, "")):
            percentages.add(number)
    # openpyxl takes the flag to be set where the file does not mention it.
    settings = reader.archive.read(reader.parser.workbook_part_name)
    return _Conventions(dates, percentages, bool(_CALCULATED_ON_LOAD.search(settings)))


def _shared_texts(reader: Any, quota: Quota) -> list[str]:
    """The workbook's shared texts, as they are written. openpyxl undoes one escape of many, after which the rest cannot
    be told from text.
    """
    part = reader.package.find(SHARED_STRINGS)
    if part is None:
        return []
    path, texts = part.PartName[1:], []
    _refuse_too_many_texts(reader.archive, path)
    with reader.archive.open(path) as stream:
        metered = BoundedStream(stream, quota, LONGEST_ELEMENT)
        try:
            for _, element in iterparse(metered):
                if element.tag == f"{{{SHEET_MAIN_NS}}}si":
                    texts.append(Text.from_tree(element).content)  # type: ignore[union-attr]
                    element.clear()
                    metered.mark()
        except EndlessError:
            raise InputError(f"A cell is longer than the limit of {size_limits.CELL_LENGTH:,} characters.") from None
    return texts


def _refuse_too_many_texts(archive: zipfile.ZipFile, path: str) -> None:
    if archive.getinfo(path).file_size > LARGEST_TEXTS:
        raise InputError(f"The workbook holds more than the limit of {LARGEST_TEXTS // 1024**2} MB of text. {ADVICE}")
    with archive.open(path) as stream:
        if stream.read().count(b"si>") > 2 * MOST_TEXTS:
            raise InputError(f"The workbook holds more than the limit of {MOST_TEXTS:,} different texts. {ADVICE}")


def _unescaped(text: str) -> str:
    """The text with the workbook's escapes undone.

    A control character is written as _x000B_, and the underscore of such a text as _x005F_.
    """
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
    # The escapes are UTF-16 units, and a rare character takes two of them.
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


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
    if cells > size_limits.CELLS or last_value > 16 * 1024**2 + BYTES_PER_CELL * cells:
        raise InputError(f"A sheet is far larger than the limit of {size_limits.RATINGS:,} ratings needs. {ADVICE}")
    return _Extent(last_value, last_row)


class _Parser(WorkSheetParser):
    """Reads cells as openpyxl does, and notes the formulas and the hidden columns on the sheet."""

    def __init__(self, stream: Any, reader: Any, sheet: Sheet, conventions: _Conventions) -> None:
        book = reader.wb
        super().__init__(
            stream, reader.shared_strings, True, book.epoch, conventions.date_styles, book._timedelta_formats
        )
        self.sheet, self.conventions = sheet, conventions
        self.is_hidden = False  # the row that was read last
        self._shared: dict[str, tuple[CellRange, ...]] = {}  # by a shared formula's number, relative to its first cell

    def parse(self) -> Generator[Any, None, None]:
        """Each row's number and cells. The standard library's parser is several times faster than defusedxml's."""
        for _, element in ElementTree.iterparse(self.source):
            if element.tag == ROW_TAG:
                row = self.parse_row(element)
                element.clear()
                yield row
            elif element.tag == COL_TAG:
                self.parse_column_dimensions(element)

    def parse_column_dimensions(self, col: Any) -> None:
        if col.get("hidden") in TRUE:
            first = max(1, int(col.get("min", 1)))
            last = min(int(col.get("max", first)), first + WIDEST_ROW, LAST_COLUMN)
            self.sheet.hidden_columns.update(range(first, last + 1))

    def parse_row(self, row: Any) -> Any:
        self.is_hidden = row.get("hidden") in TRUE
        return super().parse_row(row)

    def parse_cell(self, element: Any) -> Any:
        text = _take_plain_text(element)
        cell: Any = super().parse_cell(element)
        if text is not None:
            cell["value"], cell["data_type"] = text, "s"
        formula = element.find(FORMULA_TAG)
        if formula is not None:
            self._note_formula(formula, cell["row"], cell["column"])
            if element.get("t") != "str" and self._is_uncalculated(element.findtext(VALUE_TAG)):
                cell["value"], cell["data_type"] = UNCALCULATED, "f"
        if cell["data_type"] == "n" and cell["value"] and cell["style_id"] in self.conventions.percent_styles:
            cell["value"] = Percentage(cell["value"])
        return cell

    def _is_uncalculated(self, stored: str | None) -> bool:
        return not stored or (stored == "0" and self.conventions.is_uncalculated)

    def _note_formula(self, formula: Any, number: int, column: int) -> None:
        """Notes the cells that a formula refers to.

        A formula that was filled down or across is written only in its first cell.
        """
        if len(self.sheet.formulas) >= MOST_FORMULAS:
            return
        references = references_in(formula.text or "")
        key = formula.get("si")
        if key and formula.text:
            self._shared[key] = tuple(reference.moved(-number, -column) for reference in references)
        elif key:
            references = tuple(reference.moved(number, column) for reference in self._shared.get(key, ()))
        self.sheet.formulas[number, column] = references


def _take_plain_text(cell: Any) -> str | None:
    """Takes an inline text with no formatting out of its cell. openpyxl is slow to read one, as it builds objects."""
    if cell.get("t") != "inlineStr" or len(cell) != 1:
        return None
    inline = cell[0]
    if inline.tag != INLINE_STRING or len(inline) != 1 or inline[0].tag != TEXT_TAG:
        return None
    cell.remove(inline)
    return inline[0].text or ""


def _refuse_entities(archive: zipfile.ZipFile, path: str, quota: Quota) -> None:
    """Has defusedxml read a sheet up to its first element. Entities can be declared only before that."""
    with archive.open(path) as stream:
        next(iterparse(BoundedStream(stream, quota, LONGEST_ELEMENT), events=("start",)))


def _rows(reader: Any, path: str, sheet: Sheet, conventions: _Conventions, quota: Quota) -> Iterator[Row]:
    extent = _extent(reader.archive, path)
    enough = extent.last_value + 1024**2  # the parser reads ahead of the rows that it has yielded, by less than this
    with reader.archive.open(path) as stream:
        metered: Any = BoundedStream(stream, quota, LONGEST_ELEMENT)
        parser = _Parser(metered, reader, sheet, conventions)
        try:
            _refuse_entities(reader.archive, path, quota)
            for number, cells in parser.parse():
                metered.mark()
                values = ((cell["column"], _value(cell)) for cell in cells if cell["value"] is not None)
                row = Row(number, {column: value for column, value in values if value != ""})
                if row.cells and parser.is_hidden:
                    sheet.hidden_rows.add(number)
                yield row
                if not row.cells and metered.marked > enough:
                    return
        except EndlessError:
            if metered.marked < extent.last_row:  # otherwise only links and formatting were left
                raise InputError(f"{sheet.title} has a row far larger than {ROW_LIMITS} need. {ADVICE}") from None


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
    return value if isinstance(value, Unreadable | Percentage) else float(value)
