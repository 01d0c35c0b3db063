"""Cuts a block at its empty columns, unless the cells on both sides are one table."""

from collections import Counter
from collections.abc import Sequence

from solver.files.cells.ratings import is_word
from solver.files.cells.sheet import Row, cropped
from solver.files.detection import keywords
from solver.files.detection.block import (
    MOST_BLOCKS,
    SEARCHED_ROWS,
    Block,
    bands_of,
    figure_places,
    label_of,
)
from solver.files.detection.table import (
    SAMPLE_ROWS,
    is_answer,
    mostly,
    places_in,
)

HEADING_ROWS = 4  # of titles, weights and headings, by which one side of a table may start earlier


def side_by_side(block: Block) -> list[Block]:
    spans = _spans(block.rows)
    if not 1 < len(spans) <= MOST_BLOCKS:
        return [block]
    joined = [spans[0]]
    for span in spans[1:]:
        left, right = _within(block.rows[:SEARCHED_ROWS], joined[-1]), _within(block.rows[:SEARCHED_ROWS], span)
        if left and right and _goes_on_to_the_right(left, right):
            joined[-1] = range(joined[-1].start, span.stop)
        else:
            joined.append(span)
    if len(joined) == 1:
        return [block]
    # A title in an empty column belongs to the table on its right.
    starts = [1, *(span.stop for span in joined[:-1])]
    strips = [_within(block.rows, range(start, span.stop)) for start, span in zip(starts, joined, strict=True)]
    return [Block(strips[0], block.titles), *map(Block, strips[1:])]


def _spans(rows: Sequence[Row]) -> list[range]:
    """The runs of columns between empty ones. A title or two do not fill a column."""
    filled: set[int] = set()
    lone: Counter[int] = Counter()
    for row in rows:
        if len(row.cells) > 1:
            filled.update(row.cells)
        else:
            lone.update(row.cells.keys())
    filled.update(place for place, count in lone.items() if count > 2)
    spans: list[range] = []
    for place in sorted(filled):
        if spans and spans[-1].stop == place:
            spans[-1] = range(spans[-1].start, place + 1)
        else:
            spans.append(range(place, place + 1))
    return spans


def _within(rows: Sequence[Row], span: range) -> list[Row]:
    return cropped(rows, lambda _, place: place in span)


def _goes_on_to_the_right(left: list[Row], right: list[Row]) -> bool:
    """Whether the cells on the right are more columns of the rows on the left."""
    piece = max(bands_of(right), key=len)
    numbers = {row.number for row in piece}
    both = sorted({row.number: row for row in (*left, *right)}.values(), key=lambda row: row.number)
    band = next(band for band in bands_of(both) if band[-1].number >= piece[0].number)
    beside = [row for row in left if band[0].number <= row.number <= band[-1].number]
    if not beside:
        return False
    own = {row.number for row in beside}
    names_some_rows = len(places_in(beside)) == 1 and len(own) > 1 and own <= numbers  # as under merged cells
    if _only_names(beside) and (own == numbers or names_some_rows):
        return True
    if _is_a_table_of_words(piece):
        return own == numbers
    is_level = abs(piece[0].number - beside[0].number) <= HEADING_ROWS
    if _has_own_names(piece) or _first_column(piece) == _first_column(beside) or not is_level:
        return False
    starts_alike = piece[0].number == beside[0].number
    return 2 * len(own & numbers) > max(len(own), len(numbers)) or (starts_alike and _only_names(beside))


def _first_column(rows: list[Row]) -> list[str]:
    first = min(places_in(rows))
    return [row.word(first) for row in rows[:SAMPLE_ROWS]]


def _only_names(rows: list[Row]) -> bool:
    """Whether these rows have no figures, but for a number or a timestamp at their start."""
    return all(set(figure_places(row)) <= {min(row.cells)} for row in rows[:SAMPLE_ROWS])


def _is_a_table_of_words(rows: list[Row]) -> bool:
    cells = [cell for row in rows[:SAMPLE_ROWS] for cell in row.cells.values()]
    return len(places_in(rows)) > 1 and all(map(is_word, cells)) and not mostly(is_answer, cells)


def _has_own_names(rows: list[Row]) -> bool:
    """Whether these rows start with a different name each, and go on with figures."""
    filled = [row for row in rows[:SAMPLE_ROWS] if figure_places(row)]
    first = min(places_in(rows))
    named = [row for row in filled if first in row.cells and first not in figure_places(row)]
    labels = set(map(label_of, named))
    return 2 * len(named) > len(filled) and len(labels) == len(named) and not mostly(_names_a_side, named)


def _names_a_side(row: Row) -> bool:
    return keywords.side_named(row.text(min(row.cells))) is not None
