"""A paper as a run of headings, text, and numbered tables and figures that fit an A4 page.

Word, LaTeX and the browser's preview all follow it, so they have the same headings and the same numbers.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count, groupby
from math import ceil, floor
from typing import NamedTuple

from solver.project.messages import long_date, message, paragraph
from solver.project.names import shown_width
from solver.report.columns import CellFormat, Column
from solver.report.document import Bibliography, Figure, Notices, Paragraph, Report, Section, Table

TEXT_CENTIMETRES = 16.4  # between the margins
LINE_WIDTH = 97.0  # of that, in digits of a table's type
PADDING = 1.7
SLACK = 1.2  # where there is room, in case the reader has a wider font
LONGEST_WORD, LONGEST_TEXT = 18.0, 44.0  # a column is not widened beyond these for one word, or for one text
SHORT_TEXT = 12.0  # it stays on one line
NARROWEST_TABLE = 0.6  # of the line
MOST_ROWS, MOST_CELLS, FEWEST_ROWS = 200, 6_000, 20
KEPT_TOGETHER = 18  # a table with no more rows stays on one page


class Heading(NamedTuple):
    level: int
    text: str


class NumberedFigure(NamedTuple):
    number: int
    figure: Figure


class ColumnWidth(NamedTuple):
    least: float
    wanted: float  # at which nothing of a usual length wraps


class Band(NamedTuple):
    """As many of a table's columns as fit the page, with their text."""

    headings: list[str]
    is_number: list[bool]
    centimetres: list[float]
    rows: list[list[str]]

    def stays_with_next(self, number: int) -> bool:
        """Whether no page may break after this row, counting from 1. A long table leaves no row or two alone."""
        is_near_an_end = number < 3 or number > len(self.rows) - 3
        return number < len(self.rows) and (len(self.rows) <= KEPT_TOGETHER or is_near_an_end)


class NumberedTable(NamedTuple):
    number: int
    table: Table  # with only the rows that are printed
    bands: list[Band]


Block = Heading | Paragraph | Notices | NumberedFigure | NumberedTable | Bibliography


def subtitle(report: Report) -> str:
    return message("{kind}, {day}", kind=report.kind, day=long_date(report.date))


def blocks_of(report: Report) -> Iterator[Block]:
    tables, figures = count(1), count(1)
    if caution := report.caution.removeprefix(report.subset).strip():  # `report.follows` has named the subset
        yield Paragraph(caution)
    for chapter, of_the_chapter in groupby(report.sections, key=lambda section: section.chapter):
        yield Heading(1, chapter)
        sections = list(of_the_chapter)
        for section in sections:
            captions = [table.title for table in section.all_of(Table)]
            is_one_of_many = len(sections) > 1 or section.is_always_headed
            if is_one_of_many and section.title not in (chapter, *captions):
                yield Heading(2, section.title)
            yield from _contents(section, tables, figures)


def _contents(section: Section, tables: Iterator[int], figures: Iterator[int]) -> Iterator[Block]:
    for content in section.contents:
        match content:
            case Paragraph() if content.text and not content.is_for_pages:
                yield content
            case Notices() | Bibliography():
                yield content
            case Figure():
                yield NumberedFigure(next(figures), content)
            case Table() if content.rows:
                table = _shortened(content.without_empty_columns())
                yield NumberedTable(next(tables), table, bands_of(table))
            case Table() if content.note:
                yield Paragraph(content.note)


def _shortened(table: Table) -> Table:
    most = min(MOST_ROWS, max(FEWEST_ROWS, MOST_CELLS // len(table.columns)))
    if len(table.rows) <= most:
        return table
    note = message("These are the first {most} of {count:,} rows.", most=most, count=len(table.rows))
    return replace(table, rows=table.rows[:most], note=paragraph(table.note, note))


def bands_of(table: Table) -> list[Band]:
    """Cuts a table that is too wide into several, which each repeat the columns that name a row."""
    cells = table.shown_rows()
    widths = [_column_width(column, [row[at] for row in cells]) for at, column in enumerate(table.columns)]
    bands = []
    for places in _places_by_band([width.least for width in widths], table.key_columns):
        heads = [table.columns[at] for at in places]
        bands.append(
            Band(
                headings=[column.title for column in heads],
                is_number=[column.kind is not CellFormat.TEXT for column in heads],
                centimetres=list(map(_in_centimetres, _fitted([widths[at] for at in places]))),
                rows=[[row[at] for at in places] for row in cells],
            )
        )
    return bands


def _column_width(column: Column, texts: Sequence[str]) -> ColumnWidth:
    """A number takes one line, a long text may take two or three, and a heading four."""
    longest, heading = min(LONGEST_TEXT, max(map(_width, texts))), _width(column.title)
    words = " ".join([column.title, *texts]).split()
    longest_word = min(LONGEST_WORD, max(map(_width, words), default=1))
    needed = longest
    if column.kind is CellFormat.TEXT and longest > SHORT_TEXT:
        needed = max(SHORT_TEXT, longest / 2.5)
    least = max(longest_word, needed, min(LONGEST_WORD, heading / 3.5))
    return ColumnWidth(PADDING + least, PADDING + max(least, longest, min(LONGEST_WORD, heading)))


def _in_centimetres(width: float) -> float:
    """Rounded down, so that a table's columns never add up to more than the line."""
    return floor(100 * width * TEXT_CENTIMETRES / LINE_WIDTH) / 100


def _width(text: str) -> float:
    """Roughly how many digits wide a text is."""
    capitals = sum(letter.isupper() or letter in "mw%" for letter in text)
    thin = sum(letter in " .,:;'ijltfr" for letter in text)
    return shown_width(text) + 0.4 * capitals - 0.35 * thin


def _places_by_band(least: Sequence[float], key_columns: int) -> list[list[int]]:
    """As few bands as fit, with about as many columns in each."""
    keys, others = list(range(key_columns)), range(key_columns, len(least))
    for band_count in range(1, len(others)):
        size = ceil(len(others) / band_count)
        bands = [[*keys, *others[start : start + size]] for start in range(0, len(others), size)]
        if all(sum(least[at] for at in band) <= LINE_WIDTH for band in bands):
            return bands
    return [[*keys, at] for at in others] or [keys]


def _fitted(widths: Sequence[ColumnWidth]) -> list[float]:
    """Widths that fit the line. Room to spare goes to the columns that would otherwise wrap."""
    least, wanted = zip(*widths, strict=True)
    if sum(wanted) <= LINE_WIDTH:
        stretch = min(LINE_WIDTH, max(SLACK * sum(wanted), NARROWEST_TABLE * LINE_WIDTH)) / sum(wanted)
        return [stretch * width for width in wanted]
    share = (LINE_WIDTH - sum(least)) / (sum(wanted) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
