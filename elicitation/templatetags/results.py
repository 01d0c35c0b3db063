"""Lays a report's tables and charts out for a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django import template
from django.core.paginator import Page, Paginator
from django.utils.html import format_html, format_html_join

from elicitation.results.blocks import Chart
from elicitation.results.sources import ResultSource
from solver.report.columns import Assumed, CellFormat, CellValue, Column, Link, Table
from solver.report.right_to_left import NameSplitter

register = template.Library()
ROWS_PER_PAGE = 50
WIDEST_TABLE, BAND_COLUMNS = 12, 8


@dataclass(frozen=True)
class Cell:
    text: str
    is_number: bool
    is_assumed: bool
    url: str


class Line(NamedTuple):
    is_marked: bool
    cells: list[Cell]


class Band(NamedTuple):
    columns: list[Column]
    lines: list[Line]


@register.inclusion_tag("solver/table.html", takes_context=True)
def result_table(context: template.Context, table: Table, number: int) -> dict[str, object]:
    query, key = context["query"].copy(), f"table-{number}"
    page = Paginator(table.rows, ROWS_PER_PAGE).get_page(query.get(key))

    def address(page_number: int) -> str:
        query[key] = page_number
        return f"?{query.urlencode()}#block-{number}"

    return {
        "table": table,
        "page": page,
        "bands": [_band(context["source"], table, page, places) for places in _places_by_band(table)],
        "earlier": address(page.number - 1) if page.has_previous() else "",
        "later": address(page.number + 1) if page.has_next() else "",
    }


def _band(source: ResultSource, table: Table, page: "Page[Sequence[CellValue]]", places: list[int]) -> Band:
    lines = []
    for number, row in enumerate(page, page.start_index()):
        cells = [_cell(source, table.columns[at], row[at]) for at in places]
        lines.append(Line(number <= table.marked, cells))
    return Band([table.columns[at] for at in places], lines)


def _cell(source: ResultSource, column: Column, value: CellValue) -> Cell:
    link = source.url(f"{value.page}/", **value.query) if isinstance(value, Link) else ""
    return Cell(column.show(value), column.kind is not CellFormat.TEXT, isinstance(value, Assumed), link)


def _places_by_band(table: Table) -> list[list[int]]:
    """A table too wide for a screen or a sheet of paper is cut into several that each repeat its first column."""
    if not table.rows:
        return []
    columns = len(table.columns)
    width = columns if columns <= WIDEST_TABLE else BAND_COLUMNS
    return [[0, *range(start, min(start + width, columns))] for start in range(1, columns, width)]


@register.inclusion_tag("solver/chart.html", takes_context=True)
def result_chart(context: template.Context, chart: Chart) -> dict[str, object]:
    source: ResultSource = context["source"]
    addresses = {
        kind: source.url(f"charts/{chart.name}.{kind}", leaf=chart.leaf, version=context["version"])
        for kind in ("svg", "png")
    }
    return {"chart": chart, **addresses}


@register.simple_tag
def source_url(source: ResultSource, path: str, **query: str) -> str:
    return source.url(path, **query)


@register.filter
def isolating(sentence: str, names: NameSplitter) -> str:
    """The sentence with each right-to-left name set apart, so that it keeps its place."""
    pieces = []
    for piece, is_name in names.pieces(sentence):
        pieces.append((format_html("<bdi>{}</bdi>", piece) if is_name else piece,))
    return format_html_join("", "{}", pieces)
