"""A long table's rows as sheet XML, which takes a tenth of the time that openpyxl's cell objects do."""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping
from functools import lru_cache
from xml.sax.saxutils import escape

from solver.project.names import clean_text

END_OF_ROWS = b"</sheetData>"
PACKING = 3  # twice as fast as the usual 6, and a fifth larger


def stored_text(text: str) -> str:
    """Text as a workbook stores it.

    Spreadsheets read _x0041_ as an escaped letter unless its underscore is itself escaped.
    """
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", clean_text(text))


def stored_number(number: float) -> str:
    return repr(float(number)).removesuffix(".0")  # openpyxl itself would drop the 17th digit


@lru_cache(maxsize=20_000)
def cell_ending(value: str | float | None, style_id: int) -> str:
    """All of a cell that follows its address. Names and ratings recur, so it is remembered."""
    if isinstance(value, str) and (text := stored_text(value)):
        return f' s="{style_id}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'
    if value is None or isinstance(value, str):
        return f' s="{style_id}"/>'
    return f' s="{style_id}"><v>{stored_number(value + 0.0)}</v></c>'


def row_xml(number: int, letters: Iterable[str], endings: Iterable[str], height: float | None) -> str:
    cells = "".join([f'<c r="{letter}{number}"{ending}' for letter, ending in zip(letters, endings, strict=False)])
    tall = f' ht="{height}" customHeight="1"' if height else ""
    return f'<row r="{number}"{tall}>{cells}</row>'


def with_rows(workbook: bytes, rows: Mapping[str, list[str]]) -> bytes:
    """The workbook with more rows at the end of some sheets, which are named by their paths inside it."""
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as source,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=PACKING) as target,
    ):
        for path in source.namelist():
            before, end, after = source.read(path).partition(END_OF_ROWS)
            with target.open(path, "w") as part:
                part.write(before)
                more = rows.get(path, [])
                for start in range(0, len(more), 1_000):
                    part.write("".join(more[start : start + 1_000]).encode())
                part.write(end + after)
    return stream.getvalue()
