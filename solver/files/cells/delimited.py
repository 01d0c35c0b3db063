"""CSV, TSV and pasted cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from solver.errors import InputError
from solver.files.cells.budget import Budget
from solver.files.cells.numbers import Notation
from solver.files.cells.sheet import (
    ALTERNATIVE_WORDS,
    CRITERION_WORDS,
    EXPERT_WORDS,
    HEADER_ROWS,
    WIDEST_ROW,
    Cell,
    Row,
    Sheet,
)
from solver.project import limits
from solver.project.names import fold

DELIMITERS = "\t;,|"
_BRACKETED = re.compile(r"\([^()\n]*\)")
MOST_FIELDS = 100_000  # in a row, counting the empty ones
_LINE = re.compile(r"[^\r\n]*+(?:\r{1,3}\n|[\r\n])|[^\r\n]+")
_LIST_HEADINGS = CRITERION_WORDS | ALTERNATIVE_WORDS | EXPERT_WORDS | {"name"}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def read_delimited(text: str, budget: Budget | None = None) -> Sheet:
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _likeliest_delimiter(text[:100_000])
    text = text.rstrip("\r\n")
    _refuse_too_many_lines(text)
    rows = _rows(text, delimiter)
    notation = Notation(None) if delimiter == ";" else Notation()  # semicolons mostly come with decimal commas
    sheet = Sheet(None, delimiter=delimiter, notation=notation)
    return sheet.fill(islice(rows, 1, None) if declared else rows, budget or Budget.for_opening(len(text)))


def _refuse_too_many_lines(text: str) -> None:
    lines = text.count("\n") + text.count("\r") - text.count("\r\n")
    has_blank_lines = any(blank in text for blank in ("\n\n", "\n\r\n", "\r\r"))
    most = limits.RATINGS + HEADER_ROWS
    if lines > (2 * most if has_blank_lines else most):
        raise InputError(f"The table has too many rows, counting blank ones; the limit is {limits.RATINGS:,} ratings.")


def _lines(text: str) -> Iterator[str]:
    return (match[0] for match in _LINE.finditer(text))


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for number, fields in enumerate(reader, 1):
            if len(fields) > MOST_FIELDS:
                raise InputError(f"Row {number:,} has {len(fields):,} columns; the limit is {WIDEST_ROW:,}.")
            cells: dict[int, Cell] = {
                column: _unguarded(field)
                for column, field in enumerate(_rejoin_triples(fields), 1)
                if field and not field.isspace()
            }
            yield Row(number, cells)
    except csv.Error as error:
        is_too_long = "field limit" in str(error)
        reason = f"a cell is longer than the limit of {limits.CELL_LENGTH:,} characters" if is_too_long else error
        raise InputError(f"Line {reader.line_num} cannot be read: {reason}. Is a quotation mark unclosed?") from None


def _rejoin_triples(fields: list[str]) -> Iterator[str]:
    """A typed (78, 83, 89) without quotation marks arrives as three fields."""
    place = 0
    while place < len(fields):
        field = fields[place]
        split = field[:1] == "(" and ")" not in field and "".join(fields[place + 2 : place + 3]).rstrip()[-1:] == ")"
        yield "; ".join(fields[place : place + 3]) if split else field
        place += 3 if split else 1


def _likeliest_delimiter(sample: str) -> str:
    """The one that splits most rows evenly. Commas come last among equals: they may be decimal marks."""
    plain = _BRACKETED.sub("x", sample)
    heading, *entries = [line for line in plain.splitlines() if line.strip()] or [""]
    if fold(heading) in _LIST_HEADINGS and not all(re.search("[,;]", line) for line in entries[:-1]):
        return "\t"  # a list of one column, in which a comma is part of a name

    def even_rows(delimiter: str) -> float:
        try:
            rows = list(islice(csv.reader(_lines(plain), delimiter=delimiter, skipinitialspace=True), 200))
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return (max(widths.values(), default=0) + widths.total()) * (0.7 if delimiter in ",|" else 1)

    return max(DELIMITERS, key=even_rows)


def _unguarded(field: str) -> str:
    return field[1:] if field[0] == "'" and field[1:].startswith(_FORMULA_STARTS) else field


def write_csv(rows: Iterable[Iterable[str | float]]) -> bytes:
    """UTF-8 with the mark that Excel needs. An apostrophe keeps a spreadsheet from running text as a formula."""
    stream = io.StringIO()
    csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in rows
    )
    return stream.getvalue().encode("utf-8-sig")
