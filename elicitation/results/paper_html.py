"""A paper as HTML, to look at before it is downloaded, and to print."""

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join

from elicitation.results.copying import to_copy
from elicitation.results.html import HtmlRenderer, isolate_names
from solver.project.messages import message
from solver.report import page_layout
from solver.report.document import Bibliography, Notices, Paragraph, Report
from solver.report.page_layout import KEPT_TOGETHER, Block, Heading, NumberedFigure, NumberedTable


class PaperHtmlRenderer(HtmlRenderer):
    def render(self, report: Report) -> str:
        context = {
            "title": report.title,
            "subtitle": page_layout.subtitle(report),
            "note": self._plain(report.follows),
            "blocks": [self._block(block) for block in page_layout.blocks_of(report)],
        }
        return render_to_string("solver/paper.html", context)

    def _block(self, block: Block) -> str:
        match block:
            case Heading(level, text):
                return format_html("<h{level}>{text}</h{level}>", level=level + 2, text=self._plain(text))
            case Paragraph(is_own_text=True):
                return format_html('<p dir="auto">{}</p>', block.text)
            case Paragraph():
                return format_html("<p>{}</p>", self._plain(block.text))
            case Notices():
                items = format_html_join("", "<li>{}</li>", ((self._plain(text),) for text in block.messages))
                return format_html("<ul>{}</ul>", items)
            case NumberedFigure(number, figure):
                return self._figure(figure, message("Figure {number}. {text}", number=number, text=figure.description))
            case NumberedTable():
                return self._numbered_table(block)
            case Bibliography():
                return format_html_join("", '<p class="reference">{}</p>', ((work.reference,) for work in block.works))

    def _numbered_table(self, numbered: NumberedTable) -> str:
        table, bands = numbered.table, []
        for band in numbered.bands:
            rows = [list(zip(row, band.is_number, strict=True)) for row in band.rows]
            bands.append((list(zip(band.headings, band.is_number, strict=True)), rows))
        context = {
            "number": numbered.number,
            "table": table,
            "title": self._plain(table.title),
            "bands": bands,
            "is_short": len(table.rows) <= KEPT_TOGETHER,
            "note": self._plain(table.full_note),
            "copy": to_copy(table, table.rows),
        }
        return render_to_string("solver/paper_table.html", context)

    def _plain(self, text: str) -> str:
        """A text in which no term is marked, as it is to look as it will be printed."""
        return isolate_names(text, self._source.names)
