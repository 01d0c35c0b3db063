"""A report's sections as HTML."""

from collections.abc import Callable, Sequence
from typing import NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator
from django.template.loader import render_to_string
from django.utils.html import escape, format_html, format_html_join
from django.utils.safestring import SafeString

from elicitation.help.terms import TermMarker
from elicitation.results.artifacts import Artifact
from elicitation.results.copying import to_copy
from elicitation.results.project_links import ProjectAddresses
from elicitation.results.sources import ResultSource
from solver.report.columns import Assumed, CellFormat, CellValue, Column, Link
from solver.report.document import Content, Downloads, Figure, Notices, Paragraph, Report, Section, Table
from solver.report.links import ProjectLink
from solver.report.right_to_left import NameSplitter

ROWS_PER_PAGE = 50
SHOWN_NOTICES = 100
WIDEST_TABLE, BAND_COLUMNS = 12, 8


class HtmlCell(NamedTuple):
    text: str
    is_number: bool
    is_assumed: bool
    url: str
    bar: str  # its length, as a percentage; empty for none


class HtmlHeading(NamedTuple):
    html: str
    is_number: bool


class HtmlLink(NamedTuple):
    text: str
    url: str
    is_for_editors: bool


class HtmlRow(NamedTuple):
    is_marked: bool
    cells: list[HtmlCell]


class Band(NamedTuple):
    """Some of a wide table's columns, shown as a table of their own."""

    headings: list[HtmlHeading]
    rows: list[HtmlRow]


class HtmlRenderer:
    """Renders the report of one page. Its charts are asked for at the same `version` of the project."""

    def __init__(self, source: ResultSource, page: Artifact, version: str) -> None:
        self._source, self._page, self._version = source, page, version
        self._addresses = ProjectAddresses(source)
        whole = source.whole
        self._terms = TermMarker([*whole.criterion, *whole.alternative_names, *(e.name for e in whole.experts)])

    def render(self, report: Report) -> str:
        sections = [*report.summary, *report.sections]
        return "".join(self._section(section, number) for number, section in enumerate(sections, 1))

    def _section(self, section: Section, number: int) -> str:
        context = {
            "section": section,
            "number": number,
            "title": isolate_names(section.title, self._source.names),
            "contents": [self._content(content, number) for content in section.contents],
            "path": self._source.base_url + (f"{self._page.name}/" if self._page.name else ""),
            "scope": self._source.scope,
        }
        return render_to_string("solver/section.html", context)

    def _content(self, content: Content, number: int) -> str:
        match content:
            case Paragraph() if html := self._paragraph(content):
                return format_html("<p>{}</p>", html)
            case Notices():
                return self._notices(content)
            case Figure():
                return self._figure(content)
            case Table():
                return self._table(content, number)
            case Downloads(files):
                links = [(self._source.url("model.lp", **file.query), file.label) for file in files]
                return format_html("<ul>{}</ul>", format_html_join("", '<li><a href="{}">{}</a></li>', links))
        return ""

    def sentence(self, text: str) -> SafeString:
        """A sentence as HTML, in which terms explain themselves."""
        return isolate_names(text, self._source.names, self._terms.in_sentence)

    def _paragraph(self, paragraph: Paragraph) -> SafeString:
        links = [link for link in map(self._link, paragraph.links) if link.url]
        if not links:
            return self.sentence(paragraph.text)
        return render_to_string("solver/linked_text.html", {"text": self.sentence(paragraph.text), "links": links})

    def _link(self, link: Link | ProjectLink) -> HtmlLink:
        if isinstance(link, ProjectLink):
            return HtmlLink(link.text, self._addresses.of(link), is_for_editors=True)
        return HtmlLink(str(link), self._page_address(link), is_for_editors=False)

    def _page_address(self, link: Link) -> str:
        return self._source.url(f"{link.page}/", **link.query)

    def _notices(self, notices: Notices) -> str:
        shown = [self._paragraph(entry) for entry in notices.entries[:SHOWN_NOTICES]]
        return render_to_string("solver/notices.html", {"shown": shown, "count": len(notices.entries)})

    def _figure(self, figure: Figure, caption: str = "") -> str:
        context: dict[str, object] = {"chart": figure, "caption": caption}
        for kind in ("svg", "png", "pdf"):
            context[kind] = self._source.url(f"charts/{figure.id}.{kind}", leaf=figure.subject, version=self._version)
        return render_to_string("solver/chart.html", context)

    def _table(self, table: Table, number: int) -> str:
        parameters, key = self._page.parameters, f"table-{number}"
        page = Paginator(table.rows, ROWS_PER_PAGE).get_page(parameters.get(key))

        def address(page_number: int) -> str:
            return f"?{urlencode({**parameters, key: page_number})}#block-{number}"

        context = {
            "table": table,
            "page": page,
            "note": self.sentence(table.full_note),
            "bands": [self._band(table, page, places) for places in _places_by_band(table)],
            "copy": None if table.bars else to_copy(table, list(page)),
            "earlier": address(page.number - 1) if page.has_previous() else "",
            "later": address(page.number + 1) if page.has_next() else "",
        }
        return render_to_string("solver/table.html", context)

    def _band(self, table: Table, page: "Page[Sequence[CellValue]]", places: list[int]) -> Band:
        rows = []
        for number, row in enumerate(page, page.start_index()):
            cells = [self._cell(table, at, row[at]) for at in places]
            rows.append(HtmlRow(number <= table.marked, cells))
        return Band([self._heading(table.columns[at]) for at in places], rows)

    def _heading(self, column: Column) -> HtmlHeading:
        return HtmlHeading(self._terms.in_heading(column.title), column.kind is not CellFormat.TEXT)

    def _cell(self, table: Table, place: int, value: CellValue) -> HtmlCell:
        column, link, bar = table.columns[place], "", ""
        if isinstance(value, Link):
            link = self._page_address(value)
        if table.bars and table.bars.column == place and isinstance(value, float):
            bar = f"{value / table.bars.longest:.1%}"
        return HtmlCell(column.show(value), column.kind is not CellFormat.TEXT, isinstance(value, Assumed), link, bar)


def _places_by_band(table: Table) -> list[list[int]]:
    """Cuts a table that is too wide for a screen or a sheet of paper into several that each name its rows."""
    if not table.rows:
        return []
    count, keys = len(table.columns), table.key_columns
    width = count if count <= WIDEST_TABLE else BAND_COLUMNS
    return [[*range(keys), *range(start, min(start + width, count))] for start in range(keys, count, width)]


def isolate_names(sentence: str, names: NameSplitter, as_html: Callable[[str], str] = escape) -> SafeString:
    """The sentence as HTML, with each right-to-left name set apart so that it keeps its place."""
    pieces = []
    for piece, is_name in names.pieces(sentence):
        pieces.append((format_html("<bdi>{}</bdi>", piece) if is_name else as_html(piece),))
    return format_html_join("", "{}", pieces)
