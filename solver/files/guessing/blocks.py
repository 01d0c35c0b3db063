"""Cuts a sheet into blocks: the separate tables on it.

Empty columns and empty rows propose the cuts. A cut is taken back where the two sides are plainly one table, as
when a spacer column follows the names, or a blank line parts two groups of alternatives.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, pairwise

from solver.files.cells.ranges import CellRange
from solver.files.cells.ratings import is_blank, is_word
from solver.files.cells.sheet import Row
from solver.files.guessing import vocabulary
from solver.files.guessing.corner_columns import is_corner_row
from solver.files.guessing.table import (
    SAMPLE_ROWS,
    is_about_the_columns,
    is_answer,
    is_figure,
    is_vector,
    look_like_weights,
    mostly,
    places_in,
)
from solver.files.guessing.vocabulary import bare

MOST_BLOCKS = 60  # the rest of a sheet stays with the last of them
SEARCHED_ROWS = 1_000  # further down, only an empty row starts a block
SEARCHED_COLUMNS = 40
DEEPEST = 3  # cuts within cuts
HEADING_ROWS = 4  # of titles, weights and headings, by which one side of a table may start earlier
SENTENCE = 5  # words
LIST_HEADINGS = vocabulary.CRITERION | vocabulary.ALTERNATIVE | vocabulary.EXPERT

Label = tuple[str, ...]  # the words of a row that has figures


@dataclass(eq=False)
class Block:
    rows: list[Row]  # with only its own cells
    titles: list[Row] = field(default_factory=list)  # the lone cells above it
    _entries: list[Row] = field(default_factory=list, init=False)
    _sampled: int = field(default=0, init=False)

    @cached_property
    def area(self) -> CellRange:
        """Ask for it only once the block is complete."""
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
            self._entries += filter(_is_entry, sample[self._sampled :])
            self._sampled = len(sample)
        return self._entries

    @property
    def labels(self) -> list[Label]:
        return list(map(label_of, self.entries))


def blocks_of(rows: list[Row]) -> list[Block]:
    """From the top left, in reading order."""
    blocks = _cut(Block(rows), DEEPEST) if rows else []
    return sorted(blocks, key=lambda block: (block.rows[0].number, min(block.rows[0].cells)))


def _cut(block: Block, depth: int) -> list[Block]:
    parts = _side_by_side(block)
    if len(parts) < 2:
        parts = _one_above_another(parts[0] if parts else block)
    if len(parts) < 2 or not depth:
        return parts
    return [inner for part in parts for inner in _cut(part, depth - 1)]


def figure_places(row: Row) -> list[int]:
    """The columns of a row's figures. “L”, “M” and “High” are rating words, but not in a row of corners."""
    cells = islice(row.cells.items(), SEARCHED_COLUMNS)
    places = [place for place, cell in cells if is_figure(cell) or is_answer(cell) or is_vector(cell)]
    if places and is_word(row.cells[places[0]]) and is_corner_row(row):
        return []
    return places


def label_of(row: Row) -> Label:
    figures = figure_places(row)
    places = [place for place in islice(row.cells, SEARCHED_COLUMNS) if place not in figures]
    return tuple(
        row.word(place) for place in places if place < max(figures, default=0) and not is_blank(row.cells[place])
    )


def _is_entry(row: Row) -> bool:
    return len(row.cells) > 1 and bool(figure_places(row)) and not _is_detail(row)


def _is_detail(row: Row) -> bool:
    """Whether a row holds weights, directions or units. Weights may have no label."""
    if len(row.cells) < 2:
        return False
    are_fractions = all(row.text(place)[:2] in ("0.", "0,") for place in row.cells)
    return is_about_the_columns(row) or (are_fractions and look_like_weights(row, [], list(row.cells)))


def _is_title(row: Row) -> bool:
    return len(row.cells) == 1 and not figure_places(row)


def _bands(rows: Sequence[Row]) -> list[list[Row]]:
    """The runs of rows between empty ones. In a table that is spaced out, one empty row parts nothing."""
    steps = Counter(lower.number - upper.number for upper, lower in pairwise(rows[:SEARCHED_ROWS]))
    usual = 2 if steps[2] > 2 * steps[1] else 1
    bands: list[list[Row]] = []
    for row in rows:
        if not bands or row.number - bands[-1][-1].number > usual:
            bands.append([])
        bands[-1].append(row)
    return bands


# Side by side


def _side_by_side(block: Block) -> list[Block]:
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
    kept = []
    for row in rows:
        if cells := {place: cell for place, cell in row.cells.items() if place in span}:
            kept.append(Row(row.number, cells))
    return kept


def _goes_on_to_the_right(left: list[Row], right: list[Row]) -> bool:
    """Whether the cells on the right are more columns of the rows on the left."""
    piece = max(_bands(right), key=len)
    numbers = {row.number for row in piece}
    both = sorted({row.number: row for row in (*left, *right)}.values(), key=lambda row: row.number)
    band = next(band for band in _bands(both) if band[-1].number >= piece[0].number)
    beside = [row for row in left if band[0].number <= row.number <= band[-1].number]
    if not beside:
        return False
    own = {row.number for row in beside}
    if _only_names(beside) and (own == numbers or (len(places_in(beside)) == 1 and len(own) > 1 and own <= numbers)):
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
    return vocabulary.side(row.text(min(row.cells))) is not None


# One above another


def _one_above_another(block: Block) -> list[Block]:
    bands = _bands(block.rows)
    if all(len(row.cells) == 1 for row in block.rows):
        return [_without_notes(block, bands)]
    blocks: list[Block] = []
    titles = list(block.titles)
    for rows in (rows for band in bands for rows in _split_at_headings(band)):
        if len(blocks) == MOST_BLOCKS:
            blocks[-1].rows += rows
            continue
        piece = _Piece(rows)
        titles += piece.titles
        if not piece.body:
            continue
        if blocks and piece.goes_on_from(blocks[-1]):
            blocks[-1].rows += [*titles, *piece.body]
        else:
            blocks.append(Block(list(piece.body), titles))
        titles = []
    if blocks and not blocks[-1].entries:  # a list may end with names that have no details
        blocks[-1].rows += [row for row in titles if not _is_a_note(row)]
    return blocks or [block]


def _without_notes(block: Block, bands: list[list[Row]]) -> Block:
    """For a list of one column."""
    while len(bands) > 1 and all(map(_is_a_note, bands[-1])) and not any(map(_is_a_note, bands[-2])):
        bands.pop()
    return Block([row for band in bands for row in band], block.titles)


def _is_a_note(row: Row) -> bool:
    text = row.text(min(row.cells))
    return ":" in text or text.endswith(".") or len(text.split()) >= SENTENCE


def _split_at_headings(band: list[Row]) -> list[list[Row]]:
    """A table may start right beneath another: under a title, or with the same headings again."""
    starts, first_entry = [0], None
    for index, row in enumerate(band[: min(SEARCHED_ROWS, len(band) - 1)]):
        if first_entry is None:
            first_entry = index if _is_entry(row) else None
        elif _starts_again(band[starts[-1] : first_entry + 1], row, band[index + 1 : index + 5]):
            starts.append(index)
            first_entry = None
    return [band[start:end] for start, end in pairwise([*starts, len(band)])]


def _starts_again(top: list[Row], row: Row, below: list[Row]) -> bool:
    """`top` is the table above, down to its first entry."""
    if _is_title(row):
        piece = _Piece([row, *below])
        return piece.has_a_heading or (bool(piece.entries) and label_of(piece.entries[0]) == label_of(top[-1]) != ())
    if figure_places(row) or _is_detail(row):
        return False
    return any(_has_the_same_headings(row, heading) for heading in top[:-1])


def _has_the_same_headings(row: Row, heading: Row) -> bool:
    same = [place for place in row.cells if row.word(place) == heading.word(place)]
    return len(same) > 1 and len(same) >= len(heading.cells) - 1


class _Piece:
    """Rows that stand together, and may start a table or go on with one."""

    def __init__(self, rows: list[Row]) -> None:
        start = next((index for index, row in enumerate(rows) if not _is_title(row)), len(rows))
        if start == len(rows) > 1 and bare(rows[0].text(min(rows[0].cells))) in LIST_HEADINGS:
            start = 0
        self.titles, self.body = rows[:start], rows[start:]

    @cached_property
    def entries(self) -> list[Row]:
        return Block(self.body).entries

    @cached_property
    def has_a_heading(self) -> bool:
        """Whether it has words over the figures of its first entry, or over its weights."""
        sample = self.body[:SAMPLE_ROWS]
        figures = next(iter(self.entries), None) or next(filter(_is_detail, sample), None)
        if figures is None:
            return False
        places = figure_places(figures) or list(figures.cells)[1:]
        for row in sample[: sample.index(figures)]:
            words = [place for place in places if place in row.cells and not is_blank(row.cells[place])]
            if words and not _is_detail(row):
                return True
        return False

    def goes_on_from(self, above: Block) -> bool:
        places, places_above = set(places_in(self.body[:SAMPLE_ROWS])), set(places_in(above.rows[:SAMPLE_ROWS]))
        entries_above = above.entries
        if self.has_a_heading:
            is_an_upper_heading = len(above.rows) == 1 and not self.titles and not entries_above
            return is_an_upper_heading or all(map(_is_detail, above.rows))
        if not entries_above or not self.entries:  # names and labels need have no heading over them
            places = {place for place in places if place >= min(places_above)}
        if not places <= places_above:
            is_a_lower_heading = not self.entries and not self.titles
            is_mostly_headed = 2 * len(places - places_above) < len(places)
            return not entries_above and len(above.rows) == 1 and (is_a_lower_heading or is_mostly_headed)
        if not self.entries:
            is_a_new_list = any(bare(self.body[0].text(place)) in LIST_HEADINGS for place in self.body[0].cells)
            return all(map(_is_detail, self.body)) or not (entries_above or is_a_new_list)
        if not entries_above:
            return True
        return self._has_the_columns_of(entries_above) and not self._repeats(entries_above)

    def _has_the_columns_of(self, entries: list[Row]) -> bool:
        """Whether its fullest row is about as full as theirs, with its figures where they have figures."""
        own, theirs = (max(rows, key=lambda row: len(row.cells)) for rows in (self.entries, entries))
        places = {place for row in entries for place in figure_places(row)}
        figures = places.intersection(figure_places(own))
        return 2 * len(own.cells) > len(theirs.cells) and 2 * len(figures) > len(figure_places(theirs))

    def _repeats(self, entries: list[Row]) -> bool:
        """Whether it goes through the same names again, as a matrix's working does."""
        own, theirs = list(map(_words_in, self.entries)), list(map(_words_in, entries))
        if not own[0] or not own[0] <= theirs[0]:
            return False
        repeated = [words for words in theirs if any(each and each <= words for each in own)]
        return 2 * len(repeated) > len(theirs)


def _words_in(row: Row) -> set[str]:
    figures = figure_places(row)
    return {row.word(place) for place in islice(row.cells, SEARCHED_COLUMNS) if place not in figures}
