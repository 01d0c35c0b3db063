"""Reads the tables and the text back out of a Word file and a zip of LaTeX."""

import io
import re
import zipfile

import docx
from docx.table import Table


def word_tables(data):
    """Each table by its caption, as a list of {heading: text}. The bands of a wide one are joined again."""
    tables, title = {}, None
    for block in docx.Document(io.BytesIO(data)).iter_inner_content():
        if isinstance(block, Table):
            _add_band(tables, title, [[cell.text for cell in row.cells] for row in block.rows])
        elif block.style.name == "Caption" and block.text.startswith("Table"):
            title = block.text.partition(". ")[2]
    return tables


def word_text(data):
    return "\n".join(paragraph.text for paragraph in docx.Document(io.BytesIO(data)).paragraphs)


def latex_tables(data):
    """The same for LaTeX."""
    tables = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        sources = [archive.read(name).decode() for name in archive.namelist() if name.startswith("tables/")]
    for source in sources:
        title = _unescaped(re.search(r"\\caption\{(.*)\}\\label", source)[1])
        for band in source.split(r"\begin{longtable}")[1:]:
            heading = re.search(r"\\toprule\n(.*)\n", band)[1]
            body = re.split(r"\\end(?:last)?foot\n", band)[-1].partition(r"\end{longtable}")[0]
            lines = [re.sub(r" \\\\\*?$", "", line) for line in [heading, *body.splitlines()]]
            _add_band(tables, title, [[_unescaped(cell) for cell in line.split(" & ")] for line in lines])
    return tables


def _unescaped(text):
    for command, sign in {r"\%": "%", r"\textless{}": "<", r"\textgreater{}": ">", r"$\approx$": "≈"}.items():
        text = text.replace(command, sign)
    return text.replace(r"\quad{}", "└").replace(r"$\xi$", "ξ")


def _add_band(tables, title, lines):
    headings, *rows = lines
    joined = tables.setdefault(title, [{} for _ in rows])
    for so_far, row in zip(joined, rows, strict=True):
        for heading, text in zip(headings, row, strict=True):
            so_far[f"{heading} again" if heading == "to" and heading in so_far else heading] = text
