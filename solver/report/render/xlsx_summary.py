"""The workbook's first sheet: the whole result on one printed page."""

import datetime
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.chart import BarChart, Reference
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.text import RichText
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RichTextProperties

from solver.analysis import Analysis
from solver.files.cells.xlsx_writer import ACCENT, LINE_HEIGHT, SheetWriter, Styled, WorkbookWriter, lines_needed
from solver.report import sentences, values
from solver.report.columns import CellFormat, CellValue, Column, columns
from solver.report.result_tables import leaf_names, leaves_by_weight
from solver.report.right_to_left import NameSplitter
from solver.scoring.result import Notice

WIDTHS = (8, 26, 10, 10, 13, 1, 46)
MOST_ROWS, MOST_WARNINGS = 10, 4
CHART_ROWS = 7  # the least height of a chart
NAME, FIGURE = 1, 2  # the columns of a charted table that its bars show


class Bar(NamedTuple):
    name: str
    length: float


def write_summary(book: WorkbookWriter, analysis: Analysis, date: datetime.date) -> None:
    result, project = analysis.result, analysis.result.project
    page = book.sheet("Summary", WIDTHS)
    page.sheet.page_setup.orientation, page.sheet.page_setup.fitToHeight = "portrait", 1
    page.paragraph(_cut(project.title, 200), "main")
    if project.description:
        page.paragraph(_cut(project.description, 500))
    marked = NameSplitter(project).marked
    basis = f"{date.day} {date:%B %Y}. {sentences.who_counts(result)} {sentences.effort_saved(result)}"
    page.paragraph(_cut(marked(basis), 500), "aside")
    _heading(page, "In brief")
    caution = sentences.caution(result)
    for sentence in sentences.summary(analysis):
        page.paragraph(_cut(marked(sentence), 700), "caution" if sentence == caution else "prose")
    panel, names = result.panel, leaf_names(result)
    if project.alternatives:
        chances = analysis.simulation
        rows = [
            [
                panel.ranks[at],
                project.alternative_names[at],
                panel.scores[at],
                chances.first[at],
                chances.in_shortlist[at],
            ]
            for at in result.shortlist
        ]
        heads = columns("Rank:whole", "Alternative", "Score:score", "Chance first:chance", "Chance on shortlist:chance")
        _charted_table(page, "Shortlist", heads, rows, "Ranking")
    rows = [
        [place, names[at], values.weight(result, at), *values.fuzzy_weight(result, at)[::2]]
        for place, at in enumerate(leaves_by_weight(result), 1)
    ]
    heads = columns("No.:whole", "Criterion", "Weight:percent", "Low:percent", "High:percent")
    _charted_table(page, "Weights", heads, rows, "Weights")
    _first_notices(page, "What was assumed", result.assumptions, "Assumptions")
    _first_notices(page, "Warnings", result.notices, "Warnings")
    page.sheet.print_area = f"A1:G{page.row}"


def _first_notices(page: SheetWriter, title: str, notices: Sequence[Notice], full_sheet: str) -> None:
    if notices:
        _heading(page, title)
        for notice in notices[:MOST_WARNINGS]:
            page.paragraph(_cut(notice.message, 320))
        _more(page, len(notices) - MOST_WARNINGS, full_sheet)


def _cut(text: str, length: int) -> str:
    return textwrap.shorten(text, length, placeholder="…") if " " in text[:length] else text[:length]


def _heading(page: SheetWriter, text: str) -> None:
    page.append(height=8)
    page.append([Styled(text, "section")], height=22)


def _more(page: SheetWriter, count: int, sheet: str) -> None:
    if count > 0:
        page.paragraph(f"{count:,} more on the sheet “{sheet}”.", "aside")


def _charted_table(
    page: SheetWriter, title: str, heads: list[Column], rows: Sequence[Sequence[CellValue]], full_sheet: str
) -> None:
    _heading(page, title)
    tall = max(len(head.title) for head in heads[2:]) > 9
    top = page.append([Styled(h.title, h.header_style) for h in heads], 32 if tall else 18)
    for row in rows[:MOST_ROWS]:
        cells = (Styled(v, h.style_of(v)) for v, h in zip(row, heads, strict=True))
        page.append(cells, LINE_HEIGHT * min(3, lines_needed(str(row[NAME]), WIDTHS[NAME] - 2)) + 8)
    bars = [Bar(str(row[NAME]), float(row[FIGURE] or 0)) for row in rows[:MOST_ROWS]]
    chart = _bar_chart(page, top, bars, "0.0%" if heads[2].kind is CellFormat.PERCENT else "0.0000")
    while page.row < top + CHART_ROWS - 1:
        page.append()
    chart.anchor = TwoCellAnchor(_from=AnchorMarker(col=6, row=top - 1), to=AnchorMarker(col=7, row=page.row))
    page.sheet.add_chart(chart)
    _more(page, len(rows) - MOST_ROWS, full_sheet)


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
    chart.x_axis.txPr = RichText(RichTextProperties(rot=0), p=[Paragraph(small)])  # level, or labels get skipped
    chart.y_axis.scaling.min, chart.y_axis.scaling.max = 0, 1.3 * bars[0].length  # room for the longest label
    chart.roundedCorners = False
    return chart
