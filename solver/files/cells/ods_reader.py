"""An OpenDocument spreadsheet's sheets, read as a stream.

The format writes “this cell, a million times” in a few bytes, and libraries that expand that can exhaust memory.
Here an empty run costs nothing, and a filled one counts against the limits.
"""

import re
import zipfile
from collections.abc import Iterator
from itertools import islice
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from solver.errors import InputError
from solver.files.cells.numbers import Percentage
from solver.files.cells.quota import BoundedStream, Quota
from solver.files.cells.ranges import LAST_COLUMN, references_in
from solver.files.cells.sheet import MOST_FORMULAS, UNCALCULATED, WIDEST_ROW, Cell, Row, Sheet, date_cell, error_cell
from solver.project import size_limits

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
LARGEST_CONTENT = 100 * 1024**2
MOST_CELLS = 1_000_000
MOST_ELEMENTS = 3_000_000
MOST_IN_A_ROW = 100_000  # elements
TOO_LARGE = "This .ods file is too large to read as it is. Open it, save it as .xlsx, and use that."

HIDDEN = ("collapse", "filter")
_OWN_REFERENCE = re.compile(r"\[\.([$\w]{2,12})(?::\.([$\w]{2,12}))?\]")  # [.B2] or [.B2:.B9]

Events = Iterator[tuple[str, Element]]


def is_ods(archive: zipfile.ZipFile) -> bool:
    if "mimetype" not in archive.namelist():
        return False
    with archive.open("mimetype") as stream:
        return stream.read(len(MEDIA_TYPE)) == MEDIA_TYPE


def read_ods(archive: zipfile.ZipFile, quota: Quota) -> list[Sheet]:
    if "content.xml" not in archive.namelist() or _is_encrypted(archive):
        raise InputError("The workbook is password-protected. Save a copy without the password and use that.")
    if archive.getinfo("content.xml").file_size > LARGEST_CONTENT:
        raise InputError(TOO_LARGE)
    with archive.open("content.xml") as stream:
        events = _forgetting(iterparse(BoundedStream(stream, quota), events=("start", "end")))
        sheets = list(islice(_Reader(events, quota).sheets(), size_limits.SHEETS + 1))
    if len(sheets) > size_limits.SHEETS:
        raise InputError(f"There are more than {size_limits.SHEETS:,} sheets in this workbook, which is the limit.")
    return sheets


def _is_encrypted(archive: zipfile.ZipFile) -> bool:
    if "META-INF/manifest.xml" not in archive.namelist():
        return False
    with archive.open("META-INF/manifest.xml") as stream:
        return b"encryption-data" in stream.read(1024**2)


def _forgetting(events: Events) -> Events:
    """Drops each element once it has been seen, except while its row is still being read."""
    open_elements: list[Element] = []
    in_row = 0
    for count, (event, element) in enumerate(events):
        is_row = element.tag == f"{TABLE}table-row"
        if in_row or is_row:
            in_row += 1
        if count > 2 * MOST_ELEMENTS or in_row > 2 * MOST_IN_A_ROW:
            raise InputError(TOO_LARGE)
        yield event, element
        if event == "start":
            open_elements.append(element)
            continue
        open_elements.pop()
        if is_row:
            in_row = 0
        if open_elements and not in_row:
            open_elements[-1].remove(element)


class _Reader:
    def __init__(self, events: Events, quota: Quota) -> None:
        self.events, self.quota = events, quota
        self.cells = 0

    def sheets(self) -> Iterator[Sheet]:
        hidden_styles, style = set(), ""
        for event, element in self.events:
            if event != "start":
                continue
            if element.tag == f"{STYLE}style":
                style = element.get(f"{STYLE}name", "")
            elif element.tag == f"{STYLE}table-properties" and element.get(f"{TABLE}display") == "false":
                hidden_styles.add(style)
            elif element.tag == f"{TABLE}table":
                is_hidden = element.get(f"{TABLE}style-name") in hidden_styles
                sheet = Sheet(element.get(f"{TABLE}name", "Sheet"), hidden=is_hidden)
                yield sheet.fill(self._rows(element, sheet), self.quota)

    def _rows(self, table: Element, sheet: Sheet) -> Iterator[Row]:
        number = column = 1
        for event, element in self.events:
            if element is table:
                return
            if event == "end" and element.tag == f"{TABLE}table-column":
                column = _after_columns(element, column, sheet)
            if event != "end" or element.tag != f"{TABLE}table-row":
                continue
            cells = _cells(element, number, sheet)
            repeats = _count(element, f"{TABLE}number-rows-repeated")
            self.cells += len(cells) * repeats
            if self.cells > MOST_CELLS:
                raise InputError(TOO_LARGE)
            if cells and element.get(f"{TABLE}visibility") in HIDDEN:
                sheet.hidden_rows.update(range(number, number + repeats))
            if cells:
                yield from (Row(number + more, cells) for more in range(repeats))
            number += repeats


def _count(element: Element, attribute: str) -> int:
    return max(1, int(element.get(attribute, 1)))


def _after_columns(columns: Element, first: int, sheet: Sheet) -> int:
    """Notes a run of columns if it is hidden, and gives the number of the next."""
    following = first + _count(columns, f"{TABLE}number-columns-repeated")
    if columns.get(f"{TABLE}visibility") in HIDDEN:
        sheet.hidden_columns.update(range(first, min(following, LAST_COLUMN)))
    return following


def _cells(row: Element, number: int, sheet: Sheet) -> dict[int, Cell]:
    cells: dict[int, Cell] = {}
    column = 1
    for element in row:
        repeats = _count(element, f"{TABLE}number-columns-repeated")
        value = _value(element)
        if value != "" and len(cells) <= WIDEST_ROW:
            cells |= dict.fromkeys(range(column, column + min(repeats, WIDEST_ROW + 1)), value)
        formula = element.get(f"{TABLE}formula")
        if formula and len(sheet.formulas) < MOST_FORMULAS:
            as_in_excel = " ".join(f"{first}:{last or first}" for first, last in _OWN_REFERENCE.findall(formula))
            sheet.formulas[number, column] = references_in(as_in_excel)
        column += repeats
    return cells


def _value(cell: Element) -> Cell:
    kind = cell.get(f"{OFFICE}value-type")
    if cell.get(f"{CALC}value-type") == "error":
        return error_cell(_text(cell))
    if f"{TABLE}formula" in cell.attrib and not _has_a_result(cell):
        return UNCALCULATED
    if kind == "percentage":
        return Percentage(cell.get(f"{OFFICE}value", ""))
    if kind in ("float", "currency"):
        return float(cell.get(f"{OFFICE}value", ""))
    if kind == "date":
        return date_cell(cell.get(f"{OFFICE}date-value", "").replace("T", " "))
    if kind == "time":
        return date_cell(_text(cell))
    if kind == "boolean":
        return cell.get(f"{OFFICE}boolean-value", "").upper()
    text = _text(cell) or cell.get(f"{OFFICE}string-value", "")
    return "" if text.isspace() else text


def _has_a_result(cell: Element) -> bool:
    """Whether a formula's cell stores its result, which may be an empty text."""
    has_a_value = any(name.startswith(OFFICE) and name.endswith("value") for name in cell.attrib)
    return has_a_value or cell.find(f"{TEXT}p") is not None


def _text(cell: Element) -> str:
    """A cell's text, from its own paragraphs and not from a comment on it."""
    paragraphs = cell.findall(f"{TEXT}p")
    for paragraph in paragraphs:
        for inner in paragraph.iter():
            if inner.tag in (f"{TEXT}s", f"{TEXT}tab", f"{TEXT}line-break"):
                inner.text = " "
    return "\n".join("".join(paragraph.itertext()) for paragraph in paragraphs)
