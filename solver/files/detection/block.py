"""A block, which is one of the separate tables on a sheet, and the kinds of row that it has."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, pairwise

from solver.files.cells.ranges import CellRange
from solver.files.cells.ratings import is_blank, is_word
from solver.files.cells.sheet import Row
from solver.files.detection.corner_columns import is_corner_row
from solver.files.detection.table import (
    SAMPLE_ROWS,
    is_about_the_columns,
    is_answer,
    is_figure,
    is_vector,
    look_like_weights,
    places_in,
)

MOST_BLOCKS = 60  # the rest of a sheet stays with the last of them
SEARCHED_ROWS = 1_000  # further down, only an empty row starts a block
SEARCHED_COLUMNS = 40

RowLabel = tuple[str, ...]  # the words of a row that has figures


@dataclass(eq=False)
class Block:
    rows: list[Row]  # with only its own cells
    titles: list[Row] = field(default_factory=list)  # the lone cells above it
    _entries: list[Row] = field(default_factory=list, init=False)
    _sampled: int = field(default=0, init=False)

    @cached_property
    def area(self) -> CellRange:
        """The cells that the block covers. Ask for it only once the block is complete."""
        places = places_in(self.rows)
        return CellRange(self.rows[0].number, places[0], self.rows[-1].number, places[-1])

    @property
    def title(self) -> str:
        return self.titles[-1].text(min(self.titles[-1].cells)) if self.titles else ""

    @property
    def size(self) -> int:
        return sum(len(row.cells) for row in self.rows)

    @property
    def entries(self) -> list[Row]:
        """A sample of the rows that have figures, other than weights and directions."""
        sample = self.rows[:SAMPLE_ROWS]
        if len(sample) != self._sampled:  # it grows while the sheet is cut
            self._entries += filter(is_entry, sample[self._sampled :])
            self._sampled = len(sample)
        return self._entries

    @property
    def labels(self) -> list[RowLabel]:
        return list(map(label_of, self.entries))


def figure_places(row: Row) -> list[int]:
    """The columns of a row's figures. “L”, “M” and “High” are rating words, but not in a row of corners."""
    cells = islice(row.cells.items(), SEARCHED_COLUMNS)
    places = [place for place, cell in cells if is_figure(cell) or is_answer(cell) or is_vector(cell)]
    if places and is_word(row.cells[places[0]]) and is_corner_row(row):
        return []
    return places


def label_of(row: Row) -> RowLabel:
    figures = figure_places(row)
    places = [place for place in islice(row.cells, SEARCHED_COLUMNS) if place not in figures]
    return tuple(
        row.word(place) for place in places if place < max(figures, default=0) and not is_blank(row.cells[place])
    )


def is_entry(row: Row) -> bool:
    return len(row.cells) > 1 and bool(figure_places(row)) and not is_detail(row)


def is_detail(row: Row) -> bool:
    """Whether a row holds weights, directions or units. Weights may have no label."""
    if len(row.cells) < 2:
        return False
    are_fractions = all(row.text(place)[:2] in ("0.", "0,") for place in row.cells)
    return is_about_the_columns(row) or (are_fractions and look_like_weights(row, [], list(row.cells)))


def is_title(row: Row) -> bool:
    return len(row.cells) == 1 and not figure_places(row)


def bands_of(rows: Sequence[Row]) -> list[list[Row]]:
    """The runs of rows between empty ones. In a table that is spaced out, one empty row parts nothing."""
    steps = Counter(lower.number - upper.number for upper, lower in pairwise(rows[:SEARCHED_ROWS]))
    usual = 2 if steps[2] > 2 * steps[1] else 1
    bands: list[list[Row]] = []
    for row in rows:
        if not bands or row.number - bands[-1][-1].number > usual:
            bands.append([])
        bands[-1].append(row)
    return bands
