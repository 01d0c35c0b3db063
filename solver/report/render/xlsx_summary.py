"""The workbook's first sheet: the whole result on one printed page."""

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.chart import BarChart, Reference
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.text import RichText
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    ParagraphProperties,
    RichTextProperties,
)
from openpyxl.drawing.text import Paragraph as DrawingParagraph

from solver.files.cells.xlsx_writer import (
    ACCENT,
    LINE_HEIGHT,
    NUMBER_FORMATS,
    SheetWriter,
    Styled,
    WorkbookWriter,
    lines_needed,
)
from solver.project.messages import message, paragraph
from solver.report.columns import CellValue, Column
from solver.report.document import Notices, Report, Section, Table

WIDTHS = (8, 26, 10, 10, 13, 1, 46)
MOST_ROWS, MOST_WARNINGS = 10, 4
CHART_ROWS = 7  # the least height of a chart
NAME, FIGURE = 1, 2  # the columns of a charted table that its bars show


class Bar(NamedTuple):
    name: str
    length: float


def write_summary(book: WorkbookWriter, report: Report) -> None:
    page = book.sheet("Summary", WIDTHS)
    page.sheet.page_setup.orientation, page.sheet.page_setup.fitToHeight = "portrait", 1
    page.paragraph(_cut(report.title, 200), "main")
    if report.description:
        page.paragraph(_cut(report.description, 500))
    basis = paragraph(f"{report.date.day} {report.date:%B %Y}.", report.basis, report.effort)
    page.paragraph(_cut(report.names.marked(basis), 500), "aside")
    for part in report.summary:
        _write_section(page, part, report)
    page.sheet.print_area = f"A1:G{page.row}"


def _write_section(page: SheetWriter, part: Section, report: Report) -> None:
    """Writes the start of a section, and names the sheet that has the rest."""
    _heading(page, part.title)
    if part.is_lead and report.caution:
        page.paragraph(_cut(report.names.marked(report.caution), 700), "caution")
    for statement in part.statements:
        page.paragraph(_cut(report.names.marked(statement), 700))
    full_sheet = part.sheet_name or part.title
    for notices in part.all_of(Notices):
        for text in notices.messages[:MOST_WARNINGS]:
            page.paragraph(_cut(text, 320))
        _more(page, len(notices.messages) - MOST_WARNINGS, full_sheet)
    for table in part.all_of(Table):
        _charted_table(page, table.columns, table.rows[:MOST_ROWS])
        _more(page, len(table.rows) - MOST_ROWS, full_sheet)


def _cut(text: str, length: int) -> str:
    return textwrap.shorten(text, length, placeholder="…") if " " in text[:length] else text[:length]


def _heading(page: SheetWriter, text: str) -> None:
    page.append(height=8)
    page.append([Styled(text, "section")], height=22)


def _more(page: SheetWriter, count: int, sheet: str) -> None:
    if count > 0:
        page.paragraph(message("{count:,} more on the sheet “{sheet}”.", count=count, sheet=sheet), "aside")


def _charted_table(page: SheetWriter, heads: list[Column], rows: Sequence[Sequence[CellValue]]) -> None:
    """Writes a table whose columns start with a place, a name and a figure, with bars of that figure beside it."""
    tall = max(len(head.title) for head in heads[2:]) > 9
    top = page.append([Styled(h.title, h.header_style) for h in heads], 32 if tall else 18)
    for row in rows:
        cells = (Styled(h.written(v), h.style_of(v)) for v, h in zip(row, heads, strict=True))
        page.append(cells, LINE_HEIGHT * min(3, lines_needed(str(row[NAME]), WIDTHS[NAME] - 2)) + 8)
    bars = [Bar(str(row[NAME]), float(row[FIGURE] or 0) * heads[FIGURE].factor) for row in rows]
    chart = _bar_chart(page, top, bars, NUMBER_FORMATS[heads[FIGURE].kind])
    while page.row < top + CHART_ROWS - 1:
        page.append()
    chart.anchor = TwoCellAnchor(_from=AnchorMarker(col=6, row=top - 1), to=AnchorMarker(col=7, row=page.row))
    page.sheet.add_chart(chart)


def _bar_chart(page: SheetWriter, top: int, bars: Sequence[Bar], number_format: str) -> Any:
    chart: Any = BarChart(barDir="bar", gapWidth=45, varyColors=False)
    chart.add_data(Reference(page.sheet, 3, top + 1, 3, top + len(bars)))
    series = chart.series[0]
    # Previews draw a chart from the values stored in it, not from the cells.
    names = StrData(pt=[StrVal(at, bar.name) for at, bar in enumerate(bars)], ptCount=len(bars))
    series.cat = AxDataSource(strRef=StrRef(str(Reference(page.sheet, 2, top + 1, 2, top + len(bars))), strCache=names))
    series.val.numRef.numCache = NumData(
        number_format, pt=[NumVal(at, v=bar.length) for at, bar in enumerate(bars)], ptCount=len(bars)
    )
    series.graphicalProperties.solidFill = ACCENT
    hidden = dict.fromkeys(("showSerName", "showCatName", "showLegendKey", "showPercent"), False)
    series.dLbls = DataLabelList(showVal=True, **hidden)
    chart.legend = chart.y_axis.majorGridlines = None
    chart.x_axis.scaling.orientation = "maxMin"
    chart.x_axis.delete, chart.y_axis.delete = False, True
    chart.x_axis.tickLblSkip = 1
    small = ParagraphProperties(defRPr=CharacterProperties(sz=900))
    chart.x_axis.txPr = RichText(RichTextProperties(rot=0), p=[DrawingParagraph(small)])  # level, or labels get skipped
    chart.y_axis.scaling.min, chart.y_axis.scaling.max = 0, 1.3 * (bars[0].length or 1)  # room for the longest label
    chart.roundedCorners = False
    return chart
