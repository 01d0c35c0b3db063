"""What one table is taken for. Guessing only ever makes a plan, and reading only ever follows one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum
from functools import cached_property

from solver.files.cells.ranges import CellRange
from solver.files.cells.sheet import Row, Sheet, ValueCells, looks_numeric
from solver.files.cells.vectors import vector_in
from solver.files.plans.questions import Question
from solver.project.names import fold


class Meaning(StrEnum):
    """What a column or a row holds."""

    UNUSED = "unused"
    HEADING = "heading"
    ENTRY = "entry"  # an ordinary row of the table
    EXPERT = "expert"
    GROUP = "group"
    EXPERT_AND_GROUP = "expert-and-group"  # the name in the BO row, and the group beneath it
    EMAIL = "email"
    ABOUT = "about"  # the reply to a question about the expert, such as their role
    CRITERION = "criterion"
    PARENT = "parent"
    ALTERNATIVE = "alternative"
    DESCRIPTION = "description"
    FACT = "fact"
    UNIT = "unit"
    DIRECTION = "direction"
    WEIGHT = "weight"
    BEST = "best"
    WORST = "worst"
    LABEL = "label"  # says whether its row is BO or OW
    ANSWER = "answer"  # BO or OW, as its row is
    BO = "bo"
    BO_MIN = "bo-min"
    BO_MAX = "bo-max"
    OW = "ow"
    OW_MIN = "ow-min"
    OW_MAX = "ow-max"
    BO_LIST = "bo-list"  # all of a respondent's best-to-others answers in one cell
    OW_LIST = "ow-list"
    ITEM_LIST = "item-list"  # the names that go with such lists
    MORE = "more"  # of a pair, the item that matters more
    LESS = "less"
    RATING = "rating"
    HIGHER = "higher"  # measured, and higher is better
    LOWER = "lower"
    MIN = "min"
    MAX = "max"

    @property
    def is_figure(self) -> bool:
        """Whether it is an answer or a value, as opposed to a name or a detail."""
        return any(self in (middle, *ends) for middle, ends in CORNERS.items())


VALUES = (Meaning.RATING, Meaning.HIGHER, Meaning.LOWER)
DETAILS = (Meaning.DIRECTION, Meaning.WEIGHT, Meaning.UNIT)
ABOUT_A_RESPONDENT = (Meaning.EXPERT, Meaning.EMAIL, Meaning.GROUP, Meaning.ABOUT)
CORNERS = {
    Meaning.BO: (Meaning.BO_MIN, Meaning.BO_MAX),
    Meaning.OW: (Meaning.OW_MIN, Meaning.OW_MAX),
    **dict.fromkeys((*VALUES, Meaning.ANSWER), (Meaning.MIN, Meaning.MAX)),
}
SHOWN_TITLE = 40


class Confidence(IntEnum):
    NO = 0
    UNSURE = 1  # it could be read this way, but nothing says so
    LIKELY = 2  # its shape or its numbers say so
    SURE = 3  # its headings say so


@dataclass(frozen=True)
class ColumnPlan:
    """A column's meaning, and what it is about where a heading has to say so."""

    meaning: Meaning
    criterion: str = ""
    alternative: str = ""
    parent: str = ""
    expert: str = ""
    section: str = ""  # in a form that branches: the best or the worst for which this question is asked

    @property
    def subject(self) -> tuple[str, ...]:
        return tuple(map(fold, (self.criterion, self.alternative, self.parent, self.expert)))


@dataclass(frozen=True)
class ValueColumns:
    """A column of values, with the two that hold their Min and Max; 0 where there is none."""

    place: int
    column: ColumnPlan
    low: int = 0
    high: int = 0

    def spot(self, row: Row) -> ValueCells:
        return ValueCells(row, self.place, self.low, self.high)


@dataclass(frozen=True)
class Detail:
    """A criterion's weight, direction or unit. Its block may be turned another way than the matrix."""

    sheet: Sheet
    spot: ValueCells

    @property
    def address(self) -> str:
        return self.sheet.address(self.spot.row.number, self.spot.column)

    @property
    def place(self) -> tuple[int, int]:
        """Its row and column as the file has them."""
        number, column = self.spot.row.number, self.spot.column
        return (column, number) if self.sheet.turned else (number, column)


@dataclass(frozen=True)
class Area:
    """Where a block is on its sheet, as the file has it."""

    cells: CellRange
    title: str = ""

    def __str__(self) -> str:
        if not self.title:
            return str(self.cells)
        cut = "…" if len(self.title) > SHOWN_TITLE else ""
        return f"{self.cells} (“{self.title[:SHOWN_TITLE]}{cut}”)"


@dataclass(frozen=True)
class TableLocation:
    """Where a table lies on its sheet."""

    sheet: Sheet  # all of it, with the analyst's mends, and never turned
    blocks: tuple[Area, ...]
    area: CellRange | None  # what is read; None for all of the sheet


@dataclass(frozen=True)
class SolverBlock:
    """One comparison that stands anywhere on a sheet. The lists run item by item."""

    names: list[ValueCells]
    bo: list[ValueCells]
    ow: list[ValueCells]
    best: ValueCells | None
    worst: ValueCells | None
    weights: list[ValueCells]  # as another tool worked them out
    labels: list[ValueCells]
    lone: list[ValueCells]  # names that have an answer in one of the two lists and are missing from the other

    def meanings(self) -> Iterator[tuple[ValueCells, Meaning]]:
        lists = {
            Meaning.HEADING: self.labels,
            Meaning.CRITERION: self.names,
            Meaning.BO: self.bo,
            Meaning.OW: self.ow,
            Meaning.WEIGHT: self.weights,
        }
        for meaning, spots in lists.items():
            for spot in spots:
                yield spot, meaning
        if self.best:
            yield self.best, Meaning.BEST
        if self.worst:
            yield self.worst, Meaning.WORST


@dataclass(frozen=True)
class TablePart:
    """A table or block that may be one of several: one expert's, or one group's of sub-criteria."""

    title: str
    criteria: tuple[str, ...]
    expert: str = ""  # whose answers they are, where no cell says so
    parent: str = ""
    leaf: str = ""  # the criterion, where the items are alternatives
    block: SolverBlock | None = None


@dataclass(frozen=True)
class Plan:
    sheet: Sheet
    layout: str
    confidence: Confidence
    header: int = 0  # the row's number; 0 where there is none
    columns: Mapping[int, ColumnPlan] = field(default_factory=dict)  # any other column is still in question
    rows: Mapping[int, Meaning] = field(default_factory=dict)  # those that are not ordinary entries
    parts: tuple[TablePart, ...] = ()
    questions: tuple[Question, ...] = ()
    notes: tuple[str, ...] = ()
    unfilled: bool = False  # a blank form of this layout
    details: Mapping[Meaning, Mapping[int, Detail]] = field(default_factory=dict)  # from other blocks, by column
    on_sheet: TableLocation | None = None  # a layout knows only the block that it is given, and leaves this open

    def row_meaning(self, row: Row) -> Meaning:
        if row.number in self.rows:
            return self.rows[row.number]
        if row.number == self.header:
            return Meaning.HEADING
        return Meaning.ENTRY if row.number > self.header else Meaning.UNUSED

    def rows_that_are(self, *meanings: Meaning) -> list[Row]:
        return [row for row in self.sheet.rows if self.row_meaning(row) in meanings]

    @cached_property
    def body(self) -> list[Row]:
        return self.rows_that_are(Meaning.ENTRY, Meaning.BO, Meaning.OW)

    @cached_property
    def header_row(self) -> Row:
        """The row of headings, or without one, an empty row where the table starts."""
        for row in self.sheet.rows:
            if row.number == self.header:
                return row
        return Row(self.sheet.rows[0].number, {})

    def places(self, *meanings: Meaning) -> list[int]:
        return sorted(place for place, column in self.columns.items() if column.meaning in meanings)

    def place(self, meaning: Meaning) -> int:
        """The first column with this meaning; 0, which no row has, if there is none."""
        return min(self.places(meaning), default=0)

    def fields(self, *meanings: Meaning) -> list[ValueColumns]:
        by_subject = {(column.meaning, column.subject): place for place, column in self.columns.items()}
        found = []
        for place in self.places(*meanings):
            column = self.columns[place]
            ends = [by_subject.get((corner, column.subject), 0) for corner in CORNERS.get(column.meaning, ())]
            found.append(ValueColumns(place, column, *ends))
        return found

    def detail(self, meaning: Meaning, of: ValueColumns) -> Detail | None:
        """A criterion's weight, direction or unit, in any of its columns of the first such row, or from elsewhere."""
        for row in self._detail_rows.get(meaning, ()):
            for place in (of.place, of.low, of.high):
                if place in row.cells:
                    return Detail(self.sheet, ValueCells(row, place))
        return self.details.get(meaning, {}).get(of.place)

    @cached_property
    def _detail_rows(self) -> dict[Meaning, list[Row]]:
        return {meaning: self.rows_that_are(meaning) for meaning in DETAILS}

    @property
    def figure_places(self) -> list[int]:
        """The columns that are taken for answers or values, from the left."""
        return sorted(place for place, column in self.columns.items() if column.meaning.is_figure)

    @cached_property
    def figure_count(self) -> int:
        """How many cells are taken for answers or values."""
        places = self.figure_places
        return sum(place in row.cells for row in self.body for place in places)

    @cached_property
    def dropped(self) -> list[int]:
        """The columns that hold something and have been given no meaning."""
        if self.solver_blocks:
            return []
        return sorted({place for row in self.body for place in row.cells}.difference(self.columns))

    @cached_property
    def strays(self) -> dict[int, ValueCells]:
        """By row, any number right beside the table with no heading of its own, as when a row has slipped."""
        header = self.header_row
        headings = {"", *(header.word(place) for place in self.columns)}
        found: dict[int, ValueCells] = {}
        for place in reversed(self.dropped):
            if header.cells and header.word(place) in headings and place - 1 in header.cells:
                found |= {
                    row.number: ValueCells(row, place) for row in self.body if looks_numeric(row.cells.get(place))
                }
        return found

    @property
    def why_stray(self) -> str:
        """The likely cause of a stray number.

        Only in a file whose cells are separated by commas can a decimal comma make two cells of one.
        """
        if self.sheet.delimiter == ",":
            return "this column has no heading of its own; a decimal comma may have split a number"
        return "this column has no heading of its own; give it one, or leave it out"

    def slipped(self, row: Row) -> ValueCells | None:
        """The number that has slipped out beside a row, if any.

        A stray number that most rows have is a column, and no fault of one respondent.
        """
        return self.strays.get(row.number) if 2 * len(self.strays) <= len(self.body) else None

    @property
    def solver_blocks(self) -> list[SolverBlock]:
        return [part.block for part in self.parts if part.block]

    @property
    def part(self) -> TablePart:
        """The plan's only part, for a layout that has one table on a sheet."""
        return self.parts[0] if self.parts else TablePart("", ())

    def answer_spots(self) -> Iterator[ValueCells]:
        """Every cell that is taken for the answer of a comparison."""
        for block in self.solver_blocks:
            yield from (*block.bo, *block.ow)
        for found in self.fields(Meaning.BO, Meaning.OW, Meaning.ANSWER):
            yield from map(found.spot, self.body)
        for place in self.places(Meaning.BO_LIST, Meaning.OW_LIST):
            for row in self.body:
                vector = vector_in(row.cells.get(place))
                yield from (ValueCells(row, place, part=answer) for answer in (vector.answers if vector else ()))
