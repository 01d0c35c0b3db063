"""A table as the Copy button takes it: whole, where a page shows it in bands and a few rows at a time."""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.report.columns import CellFormat, CellValue
from solver.report.document import Table

MOST_CELLS = 20_000  # a page carries them all, whether or not anyone copies them


class TableToCopy(NamedTuple):
    label: str
    json: str


def to_copy(table: Table, shown: Sequence[Sequence[CellValue]]) -> TableToCopy | None:
    """Of a very large table, only the rows that are `shown` are copied."""
    if not table.rows:
        return None
    label = "Copy the table"
    if len(table.rows) * len(table.columns) > MOST_CELLS:
        label, table = "Copy these rows", replace(table, rows=shown)
    content = {
        "headings": [column.title for column in table.columns],
        "isNumber": [column.kind is not CellFormat.TEXT for column in table.columns],
        "rows": table.shown_rows(),
    }
    return TableToCopy(label, json.dumps(content, ensure_ascii=False, separators=(",", ":")))
