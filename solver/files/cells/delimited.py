"""CSV, TSV and pasted cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice

from solver.errors import InputError
from solver.files.cells.numbers import Notation, is_plain_number
from solver.files.cells.quota import Quota
from solver.files.cells.ratings import is_rating, is_value
from solver.files.cells.sheet import (
    ALTERNATIVE_WORDS,
    CRITERION_WORDS,
    EXPERT_WORDS,
    HEADER_ROWS,
    WIDEST_ROW,
    Cell,
    Row,
    Sheet,
    cell_text,
)
from solver.project import size_limits
from solver.project.names import clean_name, fold

DELIMITERS = "\t;,|"
_BRACKETED = re.compile(r"\([^()\n]*\)")
MOST_FIELDS = 100_000  # in a row, counting the empty ones
_LINE = re.compile(r"[^\r\n]*+(?:\r{1,3}\n|[\r\n])|[^\r\n]+")
_MARKDOWN = re.compile(r"^(```\w*|\|?( ?:?-{3,}:? ?\|)+( ?:?-{3,}:? ?)?)(?=\r?$)", re.MULTILINE)  # fences, and rules
_LIST_HEADINGS = CRITERION_WORDS | ALTERNATIVE_WORDS | EXPERT_WORDS | {"name"}
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def read_delimited(text: str, quota: Quota | None = None) -> Sheet:
    if "```" in text[:1_000] or "|" in text[:1_000]:
        text = _MARKDOWN.sub("", text)  # an empty line is left, so that the rows keep their numbers
    if _are_numbers_between_spaces(text[:100_000].splitlines()[:HEADER_ROWS]):
        text = re.sub(r"(?<=\S) +(?=\S)", "\t", text)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)
    delimiter = declared[1] if declared else _likeliest_delimiter(text[:100_000])
    text = text.rstrip("\r\n")
    _refuse_too_many_lines(text)
    rows = _rows(text, delimiter)
    sheet = _empty_sheet(delimiter)
    return sheet.fill(islice(rows, 1, None) if declared else rows, quota or Quota.for_opening(len(text)))


def split_lines(sheet: Sheet, quota: Quota) -> Sheet | None:
    """The table whose lines of CSV stand whole in the cells of one column. None if the sheet is no such thing."""
    sample = sheet.rows[:HEADER_ROWS]
    if len(sample) < 2 or len({place for row in sample for place in row.cells}) > 1:
        return None
    lines = {row.number: cell_text(next(iter(row.cells.values()))) for row in sample}
    delimiter = _likeliest_delimiter("\n".join(lines.values()))
    if not _are_lines_of_a_table(list(lines.values()), delimiter) or any(len(row.cells) > 1 for row in sheet.rows):
        return None
    table = replace(_empty_sheet(delimiter), name=sheet.name, hidden=sheet.hidden, hidden_rows=sheet.hidden_rows)
    texts = ((row.number, cell_text(next(iter(row.cells.values())))) for row in sheet.rows)
    table.fill((Row(number, _fields(text, delimiter)) for number, text in texts), quota)
    table.too_large = table.too_large or sheet.too_large
    return table


def _fields(line: str, delimiter: str) -> dict[int, Cell]:
    return next((row.cells for row in _rows(" ".join(line.splitlines()), delimiter)), {})


def _are_lines_of_a_table(lines: list[str], delimiter: str) -> bool:
    """Whether these cells are lines of CSV. Names such as “Leeds, north” and numbers such as 7,5 have commas too."""
    rows = [list(_fields(line, delimiter).values()) for line in lines if not is_value(line)]
    width, count = Counter(map(len, rows)).most_common(1)[0] if rows else (0, 0)
    if width < 2 or count < 2 or 3 * count < 2 * len(lines) or fold(lines[0]) in _LIST_HEADINGS:
        return False
    is_headed = any(fold(cell_text(cell)) in _LIST_HEADINGS for cell in rows[0])
    return is_headed or 2 * sum(any(map(is_rating, row[1:])) for row in rows) >= count


def _are_numbers_between_spaces(lines: list[str]) -> bool:
    """Whether the lines are numbers between spaces, as MATLAB and R write a matrix. Fewer than four in a line may be
    one number or a triple.
    """
    rows = [line.split(" ") for line in map(clean_name, lines) if line]
    are_numbers = all(is_plain_number(part.removeprefix("-")) for row in rows for part in row)
    return are_numbers and len(rows) > 1 and min(map(len, rows)) > 3 and not any("\t" in line for line in lines)


def _empty_sheet(delimiter: str) -> Sheet:
    notation = Notation(None) if delimiter == ";" else Notation()  # semicolons mostly come with decimal commas
    return Sheet(None, delimiter=delimiter, notation=notation)


def _refuse_too_many_lines(text: str) -> None:
    lines = text.count("\n") + text.count("\r") - text.count("\r\n")
    has_blank_lines = any(blank in text for blank in ("\n\n", "\n\r\n", "\r\r"))
    most = size_limits.RATINGS + HEADER_ROWS
    if lines > (2 * most if has_blank_lines else most):
        raise InputError(
            f"The table has too many rows, counting blank ones; the limit is {size_limits.RATINGS:,} ratings."
        )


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
                for column, field in enumerate(_rejoin_brackets(fields), 1)
                if field and not field.isspace()
            }
            yield Row(number, cells)
    except csv.Error as error:
        is_too_long = "field limit" in str(error)
        reason = f"a cell is longer than the limit of {size_limits.CELL_LENGTH:,} characters" if is_too_long else error
        raise InputError(f"Line {reader.line_num} cannot be read: {reason}. Is a quotation mark unclosed?") from None


def _rejoin_brackets(fields: list[str]) -> Iterator[str]:
    """Joins the fields of a bracketed list again.

    A typed (78, 83, 89) or [2, 1, 4, 8] without quotation marks arrives as several fields.
    """
    place = 0
    while place < len(fields):
        count = _fields_in_brackets(fields, place) if fields[place][:1] in ("(", "[") else 1
        yield "; ".join(fields[place : place + count]) if count > 1 else fields[place]
        place += count


def _fields_in_brackets(fields: list[str], start: int) -> int:
    first = fields[start]
    if first[0] == "(":
        return 3 if ")" not in first and "".join(fields[start + 2 : start + 3]).rstrip()[-1:] == ")" else 1
    for count, field in enumerate(fields[start : start + size_limits.ITEMS_IN_COMPARISON], 1):
        if not field.strip("[] ").isdecimal():
            break
        if field.rstrip().endswith("]"):
            return count
    return 1


def _likeliest_delimiter(sample: str) -> str:
    """The delimiter that splits most rows evenly. Commas come last among equals: they may be decimal marks."""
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
        usual, evenly = widths.most_common(1)[0] if widths else (0, 0)
        splits_a_header = any(
            len(row) == usual > 2 and not re.search(r"\d", "".join(row)) for row in rows[:HEADER_ROWS]
        )
        return (evenly + widths.total()) * (0.7 if delimiter in ",|" and not splits_a_header else 1)

    return max(DELIMITERS, key=even_rows)


def _unguarded(field: str) -> str:
    return field[1:] if field[0] == "'" and field[1:].startswith(_FORMULA_STARTS) else field


def write_csv(rows: Iterable[Iterable[str | float]]) -> bytes:
    """Writes CSV, in UTF-8 with the mark that Excel needs. An apostrophe keeps a spreadsheet from running text as a
    formula.
    """
    stream = io.StringIO()
    csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in rows
    )
    return stream.getvalue().encode("utf-8-sig")
