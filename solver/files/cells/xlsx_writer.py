"""Writes sheets in one house style. Text always stays text: only `Formula` makes a formula."""

import io
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation

from solver.files.cells.ranges import column_letters
from solver.files.cells.xlsx_rows import cell_ending, row_xml, stored_number, stored_text, with_rows
from solver.project.names import shown_width

ACCENT, INK, MUTED, CAUTION = "1F5FA8", "1B2430", "566070", "7A4F00"
CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LINE_HEIGHT = 15
TALLEST_ROW = 409
ROWS_PER_SHEET = 1_000_000  # a sheet holds 1,048,576
NUMBER_FORMATS = {"score": "0.0000", "percent": "0.0%", "whole": "0", "change": "+0.0000;-0.0000;0.0000"}
NUMBER_FORMATS |= {
    "points": "0.0",
    "points-change": "+0.0;-0.0;0.0",
    "chance": '[>=0.995]">99%";[<0.005]"<1%";0%',
    "number": "General",
    "amount": "#,##0",
    "amount-with-fraction": "#,##0.0######",
    "tiny": "0.0E+00",
    "error": "0.000000",
}


@dataclass(frozen=True)
class Formula:
    text: str


@dataclass(frozen=True)
class Styled:
    value: str | float | Formula | None
    style: str


Value = str | float | Formula | Styled | None


def _styles(right_to_left: bool) -> Iterable[NamedStyle]:
    def style(name: str, font: dict[str, Any], horizontal: str = "left", **parts: Any) -> NamedStyle:
        wraps, indent = name not in ("label", "section"), int(name in ("text", "header", "result"))
        alignment = Alignment(horizontal=horizontal, vertical="top", wrap_text=wraps, indent=indent)
        if right_to_left:  # or a Latin word in a sentence would exchange the halves around it
            alignment.readingOrder = 2
        if right_to_left and horizontal == "left":
            alignment.horizontal = "right"
        return NamedStyle(
            name, Font(**{"name": "Calibri", "size": 11, "color": INK, **font}), alignment=alignment, **parts
        )

    line = Side(style="thin", color="D5DAE1")
    rule, box = Border(bottom=line), Border(left=line, right=line, top=line, bottom=line)
    band, typed = PatternFill("solid", fgColor=ACCENT), PatternFill("solid", fgColor="FFF8DC")
    yield style("main", {"size": 18, "bold": True})
    yield style("section", {"size": 13, "bold": True, "color": ACCENT})
    yield style("label", {"bold": True})
    yield style("prose", {})
    yield style("aside", {"color": MUTED, "size": 10})
    yield style("text", {}, border=rule, number_format="@")
    yield style("result", {}, border=rule)
    for name, horizontal in (("header", "left"), ("header-right", "right"), ("header-centre", "center")):
        yield style(name, {"bold": True, "color": "FFFFFF"}, horizontal, fill=band)
    yield style("entry", {}, fill=typed, border=box)
    yield style("entry-text", {}, fill=typed, border=box, number_format="@")
    yield style("entry-score", {}, "right", fill=typed, border=box, number_format="0.0000")
    for name, number_format in NUMBER_FORMATS.items():
        yield style(f"as-{name}", {}, "right", border=rule, number_format=number_format)
    for name in ("score", "points", "percent"):
        slanted = {"italic": True, "color": CAUTION}
        yield style(f"assumed-{name}", slanted, "right", border=rule, number_format=f'"≈"{NUMBER_FORMATS[name]}')
    yield style("caution", {"bold": True, "color": CAUTION})


class WorkbookWriter:
    def __init__(self, right_to_left: bool = False) -> None:
        self.right_to_left = right_to_left
        self.workbook = Workbook(write_only=True)
        self.workbook.properties.creator = "Weighpoint"
        self._pages: list[SheetWriter] = []
        for style in _styles(right_to_left):
            self.workbook.add_named_style(style)

    def sheet(self, title: str, widths: Sequence[float], freeze: str | None = None) -> "SheetWriter":
        sheet = self.workbook.create_sheet(title)
        sheet.sheet_view.rightToLeft = self.right_to_left or None
        self._pages.append(SheetWriter(sheet, widths, freeze))
        return self._pages[-1]

    def to_bytes(self) -> bytes:
        stream = io.BytesIO()
        self.workbook.save(stream)
        last_rows = {page.sheet.path.lstrip("/"): page.last_rows for page in self._pages if page.last_rows}
        return with_rows(stream.getvalue(), last_rows) if last_rows else stream.getvalue()


class SheetWriter:
    """A sheet written from top to bottom, printed one page wide."""

    def __init__(self, sheet: Any, widths: Sequence[float], freeze: str | None) -> None:
        self.sheet, self.widths, self.row = sheet, widths, 0
        self.last_rows: list[str] = []
        for column, width in enumerate(widths, 1):
            sheet.column_dimensions[column_letters(column)].width = width
            sheet.column_dimensions[column_letters(column)].hidden = width == 0
        sheet.freeze_panes = freeze
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.paperSize = 9  # A4
        sheet.page_setup.orientation = "landscape" if sum(widths) > 105 else "portrait"
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = max(1, round(sum(widths) / 190)), 0
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.page_margins.top = sheet.page_margins.bottom = 0.7
        sheet.oddFooter.center.text = "&A · &P"

    def append(self, values: Iterable[Value] = (), height: float | None = None) -> int:
        """Adds a row, and returns its number.

        Without a height, the row is as tall as its wrapped text; not every spreadsheet fits it on opening.
        """
        self.row += 1
        values = list(values)
        if not height and (lines := self._lines(values)) > 1:
            height = lines * LINE_HEIGHT + 3
        if height:
            self.sheet.row_dimensions[self.row].height = min(height, TALLEST_ROW)
        self.sheet.append([self._cell(value) for value in values])
        return self.row

    def end_with(self, rows: Iterable[tuple[Sequence[str | float | None], Sequence[str]]]) -> None:
        """Ends the sheet with rows of values and their styles, which are written quickly. Nothing can be appended after
        them.
        """
        letters = [column_letters(column) for column in range(1, len(self.widths) + 1)]
        style_id, lines_in = cache(self._style_id), cache(lines_needed)
        for values, styles in rows:
            self.row += 1
            texts = zip(values, self.widths, strict=False)
            lines = max([lines_in(text, width - 1) for text, width in texts if isinstance(text, str)], default=1)
            height = min(lines * LINE_HEIGHT + 3, TALLEST_ROW) if lines > 1 else None
            self.last_rows.append(row_xml(self.row, letters, map(cell_ending, values, map(style_id, styles)), height))

    def _style_id(self, style: str) -> int:
        return int(self._cell(Styled(None, style)).style_id)

    def header(self, titles: Sequence[str], styles: Sequence[str] = ()) -> int:
        row = self.append(Styled(title, styles[at] if styles else "header") for at, title in enumerate(titles))
        self.sheet.print_title_rows = f"{row}:{row}"
        return row

    def paragraph(self, text: str, style: str = "prose", lead: Sequence[Value] = ()) -> None:
        """Adds a row of text across all columns after `lead`. Spreadsheets do not fit the height of merged cells, so it
        is set here.
        """
        scale = 1.75 if style == "main" else 1
        lines = lines_needed(text, sum(self.widths[len(lead) :]) / scale)
        row = self.append([*lead, Styled(text, style)], lines * LINE_HEIGHT * scale + 3)
        self.merge(row, len(lead) + 1, len(self.widths))

    def merge(self, row: int, first: int, last: int) -> None:
        if last > first:
            self.sheet.merged_cells.add(f"{column_letters(first)}{row}:{column_letters(last)}{row}")

    def validate(self, cells: str, error: str, **rule: Any) -> None:
        validation = DataValidation(allow_blank=True, showErrorMessage=True, error=error, sqref=cells, **rule)
        self.sheet.data_validations.append(validation)

    def _lines(self, values: Sequence[Value]) -> int:
        texts = (
            lines_needed(given.value, width - 1)
            for given, width in zip(values, self.widths, strict=False)
            if isinstance(given, Styled) and isinstance(given.value, str) and given.style not in ("label", "section")
        )
        return max(texts, default=1)

    def _cell(self, given: Value) -> Any:
        value, style = (given.value, given.style) if isinstance(given, Styled) else (given, None)
        cell = WriteOnlyCell(self.sheet)
        if isinstance(value, Formula):
            cell.value = f"={value.text}"
        elif isinstance(value, str):
            cell.value = stored_text(value) or None
            cell.data_type = "s"
        elif value is not None:
            cell.value = stored_number(value)
            cell.data_type = "n"
        if style:
            cell.style = style
        return cell


def lines_needed(text: str, width: float) -> int:
    return sum(int(shown_width(line) / (width * 1.02)) + 1 for line in text.split("\n"))


def fitted_width(texts: Iterable[str], least: float = 10, most: float = 48) -> float:
    return min(most, max(least, max(map(shown_width, texts), default=0) * 1.1 + 3))
