"""A block of a sheet, as the layouts see it while they guess."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice, takewhile
from math import isclose

from solver.files.cells.answers import rough_size
from solver.files.cells.ratings import is_rating
from solver.files.cells.sheet import HEADER_ROWS, Cell, Row, Sheet, looks_numeric
from solver.files.cells.vectors import vector_in
from solver.files.detection import keywords
from solver.files.detection.keywords import normalise_heading
from solver.files.plans.corrections import LayoutCorrections
from solver.files.plans.plan import Meaning
from solver.project.names import fold
from solver.project.value import Criterion

SAMPLE_ROWS = 200  # a guess looks at no more of a table's body
NAMES_COLUMN = keywords.ALTERNATIVE | keywords.KINDS_OF_ALTERNATIVE | keywords.NAME | keywords.ALTERNATIVE_CODE


@dataclass(frozen=True)
class KnownNames:
    """What is known before a table is looked at. Names are folded."""

    criteria: Mapping[str, Criterion] = field(default_factory=dict)
    alternatives: frozenset[str] = frozenset()
    parents: Mapping[str, str] = field(default_factory=dict)  # as the analyst gave them, by a block's title
    codes: Mapping[str, str] = field(default_factory=dict)  # the names in a list of criteria, by their codes
    undirected: frozenset[str] = frozenset()  # criteria in a list that says nothing of any direction
    renamed: frozenset[str] = frozenset()
    measured: bool = False  # the analyst says that new criteria hold measured values
    rated: bool = False  # the analyst says whose ratings they are

    def criterion(self, name: str) -> Criterion | None:
        return self.criteria.get(fold(name))

    def is_alternative(self, name: str) -> bool:
        return fold(name) in self.alternatives

    def names_for(self, headings: Sequence[str]) -> dict[str, str]:
        """The criteria that headings such as C1 stand for: by the same code, or by its number. Empty unless all do."""
        names = {}
        for heading in headings:
            number = re.sub(r"^\D+0*", "", heading) if keywords.is_code(heading) else ""
            name = self.codes.get(normalise_heading(heading)) or self.codes.get(number)
            if name is None or self.criterion(heading):
                return {}
            names[heading] = name
        return names

    def has(self, name: str) -> bool:
        return fold(name) in self.criteria or self.is_alternative(name)


@dataclass(frozen=True)
class InputTable:
    sheet: Sheet
    known: KnownNames = field(default_factory=KnownNames)
    shape: LayoutCorrections = field(default_factory=LayoutCorrections)
    given_rows: Mapping[int, Meaning] = field(default_factory=dict)
    other_blocks: Sequence[Sheet] = ()  # of the same sheet
    title: str = ""  # what stands over it

    @property
    def top(self) -> list[Row]:
        return self.sheet.rows[:HEADER_ROWS]

    def headers(self) -> list[Row]:
        """The rows that could be the header: the analyst's, or any near the top that has rows beneath it."""
        if self.shape.header is None:
            return self.sheet.rows[: min(HEADER_ROWS, len(self.sheet.rows) - 1)]
        return [row for row in self.sheet.rows[: self.shape.header] if row.number == self.shape.header]

    @cached_property
    def worded_headers(self) -> list[Row]:
        """The possible headers that have enough words to be worth a closer look."""
        return [row for row in self.headers() if 5 * sum(map(is_name, row.cells.values())) >= len(row.cells)]

    @cached_property
    def footer(self) -> dict[int, str]:
        """The labels of rows of sums or means at the foot, by row."""
        labels = {}
        for row in reversed(self.sheet.rows[2:][-HEADER_ROWS:]):
            label = row.text(min(row.cells))
            if normalise_heading(label) not in keywords.TOTAL or self.known.has(label):
                break
            labels[row.number] = label
        return labels

    @cached_property
    def titles(self) -> list[int]:
        """The short rows at the very top, for a table that has no header to mark where it starts."""
        short = takewhile(lambda row: len(row.cells) < min(3, self.usual_width), self.top)
        return [row.number for row in short]

    def beneath(self, header: Row) -> list[Row]:
        """A sample of the rows under a header."""
        sample: list[Row] = []
        for row in self.sheet.rows:
            if len(sample) == SAMPLE_ROWS:
                break
            left_out = row.number in self.footer or self.given_rows.get(row.number) is Meaning.UNUSED
            if row.number > (header.number or max(self.titles, default=0)) and not left_out:
                sample.append(row)
        return sample

    def above(self, row: Row) -> Row:
        earlier = [other for other in self.sheet.rows[: row.number] if other.number < row.number]
        return earlier[-1] if earlier else NO_ROW

    @cached_property
    def usual_width(self) -> int:
        widths = Counter(len(row.cells) for row in self.sheet.rows[-SAMPLE_ROWS:] if len(row.cells) > 1)
        return max(widths, key=lambda cells: cells * widths[cells], default=0)

    @cached_property
    def likeliest_header(self) -> Row:
        """The fullest row of words above the figures; a row with known words beats a title that is as full."""
        if self.shape.header is not None:
            return next(iter(self.headers()), NO_ROW)
        candidates = []
        for row in self.headers():
            if len(row.cells) == 1 and self.usual_width > 2:  # a title
                continue
            if _could_head(row):
                candidates.append(row)
            elif len(row.cells) >= self.usual_width and not is_about_the_columns(row):
                break
        if not candidates and len(self.top) > 1 and _could_be_criteria(self.top[0]):
            return self.top[0]
        return max(candidates, key=self._merit, default=NO_ROW)

    def _merit(self, row: Row) -> tuple[bool, bool, bool, bool, int]:
        texts = [row.text(place) for place in row.cells]
        width = heading_width(row)
        is_full = len(texts) > 1 and width > self.usual_width / 2
        is_known = any(normalise_heading(text) in NAMES_COLUMN or self.known.criterion(text) for text in texts)
        has_names = not mostly(keywords.is_code, texts)
        has_no_figures = not any(map(is_figure, row.cells.values()))
        return is_full, has_names, is_known and len(texts) > 1, has_no_figures, width


NO_ROW = Row(0, {})


def heading_width(row: Row) -> int:
    """How many columns a row of headings covers.

    A row that does not start at the left edge is taken to leave the column of names without a heading.
    """
    return len(row.cells) + 1 if min(row.cells) > 1 else len(row.cells)


def _could_head(row: Row) -> bool:
    if len(row.cells) > 1 and keywords.column_headed(row, NAMES_COLUMN):
        return True
    if is_about_the_columns(row):
        return False
    if keywords.column_headed(row, keywords.CRITERION) and not any(map(looks_numeric, row.cells.values())):
        return True
    figures = sum(is_figure(cell) or is_answer(cell) for cell in row.cells.values())
    return 2 * figures < len(row.cells)


def _could_be_criteria(row: Row) -> bool:
    """Whether a row could name the criteria.

    “Cost” and “Benefit” look like directions, but a table with no other header means them as names.
    """
    words = [row.word(place) for place in row.cells]
    is_labelled = normalise_heading(words[0]) in keywords.DIRECTION | keywords.UNIT
    return (
        not is_labelled and 1 < len(set(words)) == len(words) and all(is_name(word) and len(word) > 3 for word in words)
    )


def is_about_the_columns(row: Row) -> bool:
    """Whether a row holds weights, directions or units, which may stand above the header."""
    first, *others = (row.text(place) for place in islice(row.cells, 12))
    if keywords.mentions_weights(first):
        return any(map(is_figure, others[:1]))
    if normalise_heading(first) in keywords.DIRECTION:
        return any(map(keywords.direction_named, others[:1]))
    if normalise_heading(first) in keywords.UNIT:
        return True
    return are_directions(others) or are_directions([first, *others])


def are_directions(texts: Sequence[str]) -> bool:
    """Whether cells with no label are directions. “B” and “C” by themselves are more likely to be names, and 1 a
    number.
    """
    if len(texts) < 2 or not all(map(keywords.direction_named, texts)):
        return False
    words = list(map(fold, texts))
    return not set(words) <= {"b", "c", "1"} or ("1" not in words and len(words) > 2)


def mostly(test: Callable[..., object], things: Iterable[object]) -> bool:
    verdicts = [bool(test(thing)) for thing in things]
    return 2 * sum(verdicts) > len(verdicts)


def cells_of(rows: Iterable[Row], place: int) -> list[Cell]:
    return [row.cells[place] for row in rows if place in row.cells]


def texts_of(rows: Iterable[Row], place: int) -> list[str]:
    return [row.text(place) for row in rows if place in row.cells]


def places_in(rows: Iterable[Row]) -> list[int]:
    return sorted({place for row in rows for place in row.cells})


@lru_cache(maxsize=4096)
def is_figure(cell: Cell | None) -> bool:
    """Whether a cell is a rating or a measured value in any of its forms, or a slip that was meant as one."""
    return looks_numeric(cell) or is_rating(cell)


def is_answer(cell: Cell | None) -> bool:
    return rough_size(cell) is not None


def is_vector(cell: Cell | None) -> bool:
    """Whether a cell holds a whole row of answers. Two numbers with a comma between them are a decimal."""
    vector = vector_in(cell)
    return vector is not None and (len(vector.answers) > 2 or bool(vector.names)) and mostly(is_answer, vector.answers)


def is_name(cell: Cell | None) -> bool:
    return isinstance(cell, str) and not looks_numeric(cell)


def look_like_weights(row: Row, others: Sequence[Row], places: Sequence[int]) -> bool:
    """Whether this is the only row whose numbers add up to 1."""

    def adds_up(candidate: Row) -> bool:
        texts = [candidate.text(place).replace(",", ".") for place in places]
        is_share = all(text.replace(".", "", 1).isdecimal() for text in texts)
        return is_share and isclose(sum(map(float, texts)), 1, abs_tol=0.011)

    return len(places) > 1 and adds_up(row) and not any(adds_up(other) for other in others if other is not row)
