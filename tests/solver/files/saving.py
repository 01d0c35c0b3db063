"""Tables in the forms in which people save them, and ways to read them back."""

import csv
import io
import unicodedata

from solver.files.opening import File, open_files
from solver.files.plans.corrections import settings_of
from solver.files.reading import ReadOptions, attempt_tables, read_opened
from tests.builders import workbook


def text(rows, delimiter=",", spell=str):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(
        [["" if cell is None else spell(cell) for cell in row] for row in rows]
    )
    return stream.getvalue()


def european(cell):
    return (
        f"{cell:,}".translate(str.maketrans(",.", ".,"))
        if isinstance(cell, float)
        else str(cell).replace(", ", "; ").replace(".", ",")
    )


FORMS = {
    **{code: lambda rows, code=code: text(rows).encode(code) for code in ("utf-8", "utf-8-sig", "utf-16", "cp1252")},
    "totals": lambda rows: text([*rows, ["Total", 99]]).encode(),
    "tabs": lambda rows: text(rows, "\t").encode(),
    "old line ends": lambda rows: text(rows).replace("\r\n", "\r").encode(),
    "semicolons": lambda rows: text(rows, ";", european).encode(),
    "thousands": lambda rows: text(rows, spell=lambda cell: f"{cell:,}" if isinstance(cell, float) else cell).encode(),
    "title": lambda rows: text([["Survey, spring"], ["Version", 2], [], *rows]).encode(),
    "gaps": lambda rows: text([[], *(line for row in rows for line in ([None, row[0], None, *row[1:]], []))]).encode(),
    "decomposed": lambda rows: unicodedata.normalize("NFD", text(rows)).encode(),
    "spaces": lambda rows: text(rows, spell=lambda cell: f" {cell}\xa0".replace("ë P", "ë\xa0 P")).encode(),
    "xlsx": lambda rows: workbook(Data=rows),
    "numbers as text": lambda rows: workbook(Data=[[cell and str(cell) for cell in row] for row in rows]),
    "cover sheet": lambda rows: workbook(Cover=[["Study"], ["Owner", "Finance"], ["Version", 3]], Data=rows),
}


def _opened(tables):
    """One table as bytes, text or rows, or several by their files' names."""
    files = []
    for name, table in (tables if isinstance(tables, dict) else {"table": tables}).items():
        table = text(table) if isinstance(table, list) else table
        files.append(File(name, table.encode() if isinstance(table, str) else table))
    return open_files(files)


def _request(into, corrections):
    return ReadOptions(into, settings=settings_of(corrections), overrides={"every_answer": True}, spare_answers=True)


def reading_of(tables, into=None, **corrections):
    return read_opened(_opened(tables), _request(into, corrections))


def attempt_at(tables, into=None, **corrections):
    return attempt_tables(_opened(tables), _request(into, corrections))
