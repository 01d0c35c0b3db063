"""Cuts a block at its empty rows and its further headings, unless the rows beneath go on with the table above."""

from functools import cached_property
from itertools import islice, pairwise

from solver.files.cells.ratings import is_blank
from solver.files.cells.sheet import Row
from solver.files.detection import keywords
from solver.files.detection.block import (
    MOST_BLOCKS,
    SEARCHED_COLUMNS,
    SEARCHED_ROWS,
    Block,
    bands_of,
    figure_places,
    is_detail,
    is_entry,
    is_title,
    label_of,
)
from solver.files.detection.keywords import normalise_heading
from solver.files.detection.table import (
    SAMPLE_ROWS,
    places_in,
)

MOST_PIECES = 200  # a sheet with more is one long table with empty rows in it
SENTENCE = 5  # words
LIST_HEADINGS = keywords.CRITERION | keywords.ALTERNATIVE | keywords.EXPERT


def one_above_another(block: Block) -> list[Block]:
    bands = bands_of(block.rows)
    if all(len(row.cells) == 1 for row in block.rows):
        return [_without_notes(block, bands)]
    blocks: list[Block] = []
    titles = list(block.titles)
    pieces = [rows for band in bands[:MOST_PIECES] for rows in _split_at_headings(band)] + bands[MOST_PIECES:]
    for count, rows in enumerate(pieces):
        if len(blocks) == MOST_BLOCKS or (blocks and count >= MOST_PIECES):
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
    """A list of one column without the notes beneath it."""
    while len(bands) > 1 and all(map(_is_a_note, bands[-1])) and not any(map(_is_a_note, bands[-2])):
        bands.pop()
    return Block([row for band in bands for row in band], block.titles)


def _is_a_note(row: Row) -> bool:
    text = row.text(min(row.cells))
    return ":" in text or text.endswith(".") or len(text.split()) >= SENTENCE


def _split_at_headings(band: list[Row]) -> list[list[Row]]:
    """Splits rows where a new table starts.

    A table may start right beneath another: under a title, or with the same headings again.
    """
    starts, first_entry = [0], None
    for index, row in enumerate(band[: min(SEARCHED_ROWS, len(band) - 1)]):
        if first_entry is None:
            first_entry = index if is_entry(row) else None
        elif _starts_again(band[starts[-1] : first_entry + 1], row, band[index + 1 : index + 5]):
            starts.append(index)
            first_entry = None
    return [band[start:end] for start, end in pairwise([*starts, len(band)])]


def _starts_again(top: list[Row], row: Row, below: list[Row]) -> bool:
    """Whether a new table starts here. `top` is the table above, down to its first entry."""
    if is_title(row):
        piece = _Piece([row, *below])
        return piece.has_a_heading or (bool(piece.entries) and label_of(piece.entries[0]) == label_of(top[-1]) != ())
    if figure_places(row) or is_detail(row):
        return False
    return any(_has_the_same_headings(row, heading) for heading in top[:-1])


def _has_the_same_headings(row: Row, heading: Row) -> bool:
    same = [place for place in row.cells if row.word(place) == heading.word(place)]
    return len(same) > 1 and len(same) >= len(heading.cells) - 1


class _Piece:
    """Rows that stand together, and may start a table or go on with one."""

    def __init__(self, rows: list[Row]) -> None:
        start = next((index for index, row in enumerate(rows) if not is_title(row)), len(rows))
        if start == len(rows) > 1 and normalise_heading(rows[0].text(min(rows[0].cells))) in LIST_HEADINGS:
            start = 0
        self.titles, self.body = rows[:start], rows[start:]

    @cached_property
    def entries(self) -> list[Row]:
        return Block(self.body).entries

    @cached_property
    def has_a_heading(self) -> bool:
        """Whether it has words over the figures of its first entry, or over its weights."""
        sample = self.body[:SAMPLE_ROWS]
        figures = next(iter(self.entries), None) or next(filter(is_detail, sample), None)
        if figures is None:
            return False
        places = figure_places(figures) or list(figures.cells)[1:]
        for row in sample[: sample.index(figures)]:
            words = [place for place in places if place in row.cells and not is_blank(row.cells[place])]
            if words and not is_detail(row):
                return True
        return False

    def goes_on_from(self, above: Block) -> bool:
        places, places_above = set(places_in(self.body[:SAMPLE_ROWS])), set(places_in(above.rows[:SAMPLE_ROWS]))
        entries_above = above.entries
        if self.has_a_heading:
            is_an_upper_heading = len(above.rows) == 1 and not self.titles and not entries_above
            return is_an_upper_heading or all(map(is_detail, above.rows))
        if not entries_above or not self.entries:  # names and labels need have no heading over them
            places = {place for place in places if place >= min(places_above)}
        if not places <= places_above:
            is_a_lower_heading = not self.entries and not self.titles
            is_mostly_headed = 2 * len(places - places_above) < len(places)
            return not entries_above and len(above.rows) == 1 and (is_a_lower_heading or is_mostly_headed)
        if not self.entries:
            is_a_new_list = any(
                normalise_heading(self.body[0].text(place)) in LIST_HEADINGS for place in self.body[0].cells
            )
            return all(map(is_detail, self.body)) or not (entries_above or is_a_new_list)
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
        first = _words_in(self.entries[0])
        if not first or not first <= _words_in(entries[0]):
            return False
        own, theirs = list(map(_words_in, self.entries)), list(map(_words_in, entries))
        repeated = [words for words in theirs if any(each and each <= words for each in own)]
        return 2 * len(repeated) > len(theirs)


def _words_in(row: Row) -> set[str]:
    figures = figure_places(row)
    return {row.word(place) for place in islice(row.cells, SEARCHED_COLUMNS) if place not in figures}
