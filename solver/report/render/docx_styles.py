"""A blank Word document with a paper's page, styles and footer, and what python-docx has no method for."""

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Cm, Pt, RGBColor
from docx.styles.style import ParagraphStyle
from docx.text.paragraph import Paragraph

from solver.report.page_layout import TEXT_CENTIMETRES

FONT = "Arial"
INK, ACCENT, MUTED = "1B2430", "1F5FA8", "566070"
A4_WIDTH, A4_HEIGHT = 21.0, 29.7
TABLE_TEXT, TABLE_NUMBER, NOTE, PICTURE, REFERENCE = "Table Text", "Table Number", "Note", "Picture", "Reference"


def element(tag: str, **attributes: object) -> BaseOxmlElement:
    """An element of Word's own XML. Both the tag and the attributes are in its main namespace."""
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def add_field(paragraph: Paragraph, instruction: str, shown: str) -> None:
    """Adds something that Word keeps up to date, such as a caption's number. `shown` is what it is now."""
    field = element("fldSimple", instr=instruction)
    field.append(paragraph.add_run(shown).element)
    paragraph._p.append(field)


def blank_document() -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Cm(A4_WIDTH), Cm(A4_HEIGHT)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Cm((A4_WIDTH - TEXT_CENTIMETRES) / 2)
    _set_styles(document)
    for mode in document.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        mode.set(qn("w:val"), "15")  # or Word opens it as a file from 2010
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    add_field(footer, "PAGE", "1")
    return document


def _set_styles(document: Document) -> None:
    _style(document, "Normal", 10.5, after=7).paragraph_format.line_spacing = 1.12
    title = _style(document, "Title", 21, after=4, is_bold=True)
    for border in title.element.xpath("w:pPr/w:pBdr"):
        border.getparent().remove(border)
    _style(document, "Subtitle", 11.5, after=6, colour=MUTED).font.italic = False
    _style(document, "Heading 1", 14, before=16, after=6, colour=ACCENT, is_bold=True)
    _style(document, "Heading 2", 11.5, before=12, after=4, is_bold=True)
    _style(document, "Caption", 9.5, before=10, after=4, is_bold=True)
    _style(document, "Footer", 9, colour=MUTED)
    _style(document, NOTE, 8.5, before=4, after=8, colour=MUTED)
    _style(document, PICTURE, 10.5, before=6).paragraph_format.keep_with_next = True
    _style(document, TABLE_TEXT, 8.5, before=2, after=2).paragraph_format.line_spacing = 1
    number = _style(document, TABLE_NUMBER, 8.5, before=2, after=2).paragraph_format
    number.line_spacing, number.alignment = 1, WD_ALIGN_PARAGRAPH.RIGHT
    reference = _style(document, REFERENCE, 9.5, after=4).paragraph_format
    reference.left_indent, reference.first_line_indent = Cm(0.8), Cm(-0.8)
    for language in document.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), "en-GB")


def _style(
    document: Document,
    name: str,
    points: float,
    before: float = 0,
    after: float = 0,
    colour: str = INK,
    is_bold: bool = False,
) -> ParagraphStyle:
    if name not in document.styles:
        document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
    style: ParagraphStyle = document.styles[name]
    for theme_font in style.element.xpath("w:rPr/w:rFonts"):  # which would overrule ours
        theme_font.getparent().remove(theme_font)
    style.font.name, style.font.size, style.font.bold = FONT, Pt(points), is_bold
    style.font.color.rgb = RGBColor.from_string(colour)
    for old_size in style.element.xpath("w:rPr/w:szCs"):
        old_size.getparent().remove(old_size)
    style.element.xpath("w:rPr/w:sz")[0].addnext(element("szCs", val=round(2 * points)))  # for Arabic and the like
    style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
    return style
