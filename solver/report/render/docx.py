"""A paper as a Word document."""

import datetime
import io
from collections.abc import Sequence

from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.shared import Cm, Emu, Inches
from docx.table import Table as WordTable
from docx.table import _Row as WordRow
from docx.text.paragraph import Paragraph as WordParagraph

from solver.report import page_layout
from solver.report.charts.canvas import PRINTED_WIDTH
from solver.report.document import Bibliography, Notices, Paragraph, Report
from solver.report.page_layout import Band, Block, Heading, NumberedFigure, NumberedTable
from solver.report.render import docx_styles as styles
from solver.report.render.docx_styles import add_field, element
from solver.report.right_to_left import right_to_left_runs, starts_right_to_left

LONGEST_TITLE = 255  # in a document's properties
TALLEST_PICTURE = Cm(22)
MARKED_ROW = "EAF2FB"


def render(report: Report) -> bytes:
    document = styles.blank_document()
    _set_properties(document, report)
    writer = _Writer(document, report)
    writer.paragraph(report.title, "Title")
    writer.paragraph(page_layout.subtitle(report), "Subtitle")
    writer.paragraph(report.follows, styles.NOTE)
    for block in page_layout.blocks_of(report):
        writer.block(block)
    stream = io.BytesIO()
    document.save(stream)
    return stream.getvalue()


def _set_properties(document: Document, report: Report) -> None:
    properties = document.core_properties
    properties.title, properties.subject = report.title[:LONGEST_TITLE], report.kind
    properties.author = properties.last_modified_by = "Weighpoint"
    properties.comments, properties.language = "", "en-GB"
    properties.created = properties.modified = datetime.datetime.combine(report.date, datetime.time())


class _Writer:
    def __init__(self, document: Document, report: Report) -> None:
        self._document, self._report = document, report
        self._opening: WordParagraph | None = None  # the text just written, which may lead into a table or a figure
        self._cell_styles = {
            False: document.styles[styles.TABLE_TEXT].style_id,
            True: document.styles[styles.TABLE_NUMBER].style_id,
        }

    def block(self, block: Block) -> None:
        if self._opening and isinstance(block, NumberedFigure | NumberedTable):
            self._opening.paragraph_format.keep_with_next = True
        self._opening = None
        match block:
            case Heading(level, text):
                self.paragraph(text, f"Heading {level}")
            case Paragraph():
                self._text(block)
            case Notices():
                for text in block.messages:
                    self.paragraph(text, "List Bullet")
            case NumberedFigure():
                self._figure(block)
            case NumberedTable():
                self._table(block)
            case Bibliography():
                for work in block.works:
                    self.paragraph(work.reference, styles.REFERENCE)

    def paragraph(self, text: str, style: str) -> WordParagraph:
        paragraph = self._document.add_paragraph(style=style)
        self._write(paragraph, text)
        return paragraph

    def _write(self, paragraph: WordParagraph, text: str) -> None:
        """Adds text. Word needs to be told of a right-to-left name, or it puts its words in the wrong order."""
        for piece, is_right_to_left in right_to_left_runs(self._report.names.marked(text)):
            run = paragraph.add_run(piece)
            if is_right_to_left:
                run.font.rtl = True

    def _text(self, text: Paragraph) -> None:
        paragraph = self._opening = self.paragraph(text.text, "Normal")
        if text.is_own_text and starts_right_to_left(text.text):
            paragraph._p.get_or_add_pPr().append(element("bidi"))

    def _caption(self, label: str, number: int, text: str) -> WordParagraph:
        caption = self._document.add_paragraph(f"{label} ", "Caption")
        add_field(caption, f"SEQ {label} \\* ARABIC", str(number))
        caption.add_run(". ")
        self._write(caption, text)
        return caption

    def _figure(self, numbered: NumberedFigure) -> None:
        figure = numbered.figure
        image = io.BytesIO(self._report.draw(figure, "png"))
        picture = self._document.add_paragraph(style=styles.PICTURE).add_run().add_picture(image, Inches(PRINTED_WIDTH))
        if picture.height > TALLEST_PICTURE:
            picture.width, picture.height = Emu(picture.width * TALLEST_PICTURE // picture.height), TALLEST_PICTURE
        picture._inline.docPr.set("descr", figure.alternative_text)
        self._caption("Figure", numbered.number, figure.description).paragraph_format.space_before = 0

    def _table(self, numbered: NumberedTable) -> None:
        table = numbered.table
        self._caption("Table", numbered.number, table.title).paragraph_format.keep_with_next = True
        for place, band in enumerate(numbered.bands):
            if place:
                self.paragraph(
                    f"Table {numbered.number}, continued", styles.NOTE
                ).paragraph_format.keep_with_next = True
            self._band(band, table.marked, has_note=bool(table.full_note) and band is numbered.bands[-1])
        self.paragraph(table.full_note, styles.NOTE)  # even an empty one keeps what follows apart from the table

    def _band(self, band: Band, marked: int, has_note: bool) -> None:
        table = self._document.add_table(0, len(band.headings))
        table.autofit = False
        for column, width in zip(table.columns, band.centimetres, strict=True):
            column.width = Cm(width)
        _rule_and_pad(table)
        self._header(table.add_row(), band)
        for number, texts in enumerate(band.rows, 1):
            stays_with_next = band.stays_with_next(number) or (has_note and number == len(band.rows))
            row = table.add_row()
            self._fill(row, texts, band, stays_with_next)
            if number <= marked:
                for cell in row.cells:
                    cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=MARKED_ROW))

    def _header(self, row: WordRow, band: Band) -> None:
        self._fill(row, band.headings, band, stays_with_next=True)
        row._tr.get_or_add_trPr().append(element("tblHeader"))  # it is repeated on each page
        for cell in row.cells:
            borders = element("tcBorders")
            borders.append(element("bottom", val="single", sz=4, color=styles.INK))
            cell._tc.get_or_add_tcPr().append(borders)
            cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM

    def _fill(self, row: WordRow, texts: Sequence[str], band: Band, stays_with_next: bool) -> None:
        row._tr.get_or_add_trPr().append(element("cantSplit"))
        for cell, text, is_number in zip(row.cells, texts, band.is_number, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = self._cell_styles[is_number]  # by its id, as looking it up for each cell is slow
            if stays_with_next:
                paragraph.paragraph_format.keep_with_next = True
            self._write(paragraph, text)


def _rule_and_pad(table: WordTable) -> None:
    """Gives a table a rule above and below, as journals have it, and narrow margins within its cells."""
    borders, margins = element("tblBorders"), element("tblCellMar")
    for side in ("top", "bottom"):
        borders.append(element(side, val="single", sz=8, color=styles.INK))
    for side in ("left", "right"):
        margins.append(element(side, w=70, type="dxa"))
    (layout,) = table._tbl.xpath("w:tblPr/w:tblLayout")
    layout.addprevious(borders)  # Word is strict about the order
    layout.addnext(margins)
