"""A table of cells, from a workbook, a text file or a paste alike."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import islice

from solver.files.cells.numbers import POINT_UNLESS_SHOWN, Notation, Unreadable
from solver.files.cells.quota import Quota
from solver.files.cells.ranges import CellRange, column_letters
from solver.project import size_limits
from solver.project.names import clean_text, fold, plain_number

Cell = str | float | Unreadable

HEADER_ROWS = 30  # how far down a header is looked for
WIDEST_ROW = 1_000
ROWS_BETWEEN_CHECKS = 256
MOST_FORMULAS = 50_000  # that are remembered for one sheet
UNCALCULATED = Unreadable("this formula has no stored value; open the workbook in Excel and save it")
CRITERION_WORDS = {"criterion", "criteria", "attribute", "factor"}
ALTERNATIVE_WORDS = {"alternative", "alternatives", "option", "options", "candidate"}
EXPERT_WORDS = {"expert", "experts", "respondent", "participant", "decision maker", "dm"}
_NUMERIC = re.compile(r"[\s(\['+−-]*[.,]?\d[\d\s.,．，;'’eE+−)\]-]*")


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    cells: dict[int, Cell]  # by column from 1; empty cells are absent

    def word(self, column: int | None) -> str:
        return fold(cell_text(self.cells.get(column or 0))).rstrip(":")

    def text(self, column: int | None) -> str:
        return clean_text(cell_text(self.cells.get(column or 0)))

    def column_of(self, words: set[str]) -> int | None:
        return next((column for column in self.cells if self.word(column) in words), None)


def cropped(rows: Iterable[Row], keeps: Callable[[int, int], bool]) -> list[Row]:
    """The cells that `keeps` accepts by their row and column. Rows that are left empty are dropped."""
    kept = []
    for row in rows:
        cells = {column: cell for column, cell in row.cells.items() if keeps(row.number, column)}
        if cells:
            kept.append(Row(row.number, cells))
    return kept


@dataclass
class _Names:
    """A long table's column of names, counted while it is read."""

    kind: str
    limit: int
    levels: int = 1  # criteria are named with the groups above them
    seen: set[Cell] = field(default_factory=set)


@dataclass(eq=False)
class Sheet:
    name: str | None  # None for a text file
    rows: list[Row] = field(default_factory=list)
    delimiter: str = ""  # of a text file
    notation: Notation = POINT_UNLESS_SHOWN  # for the numbers that show none themselves
    hidden: bool = False
    too_large: str | None = None  # why reading stopped early
    file: str = ""  # the file's name, where several are read together
    turned: bool = False  # its rows are the file's columns
    hidden_rows: set[int] = field(default_factory=set)  # by hand or by a filter; this and the next two are never turned
    hidden_columns: set[int] = field(default_factory=set)
    formulas: dict[tuple[int, int], tuple[CellRange, ...]] = field(default_factory=dict)  # by row and column

    @property
    def key(self) -> str:
        """A key that tells this sheet from every other that is read with it."""
        return f"{self.file}/{self.name or ''}"

    @property
    def title(self) -> str:
        if self.file and self.name:
            return f"Sheet “{self.name}” of “{self.file}”"
        if self.file:
            return f"“{self.file}”"
        return f"Sheet “{self.name}”" if self.name else "The table"

    def row_label(self, number: int) -> str:
        """What the file calls this row."""
        return column_letters(number) if self.turned else str(number)

    def column_label(self, column: int) -> str:
        return str(column) if self.turned else column_letters(column)

    def row_name(self, number: int) -> str:
        return f"{'column' if self.turned else 'row'} {self.row_label(number)}"

    def column_name(self, column: int) -> str:
        return f"{'row' if self.turned else 'column'} {self.column_label(column)}"

    def address(self, number: int, column: int) -> str:
        if self.turned:
            return f"{column_letters(number)}{column}"
        return f"{column_letters(column)}{number}"

    def where(self, row: Row, column: int | None = None) -> str:
        return self.within(f"cell {self.address(row.number, column)}" if column else self.row_name(row.number))

    def within(self, place: str) -> str:
        if self.name or self.file:
            return f"{self.title}, {place}"
        return place[0].upper() + place[1:]

    def references(self, number: int, column: int) -> tuple[CellRange, ...] | None:
        """The cells of this sheet that a cell's formula refers to. None where the cell has no formula."""
        if not self.turned:
            return self.formulas.get((number, column))
        found = self.formulas.get((column, number))
        return None if found is None else tuple(reference.turned() for reference in found)

    def with_rows_as_columns(self) -> "Sheet":
        columns: dict[int, dict[int, Cell]] = {}
        for row in self.rows:
            for column, cell in row.cells.items():
                columns.setdefault(column, {})[row.number] = cell
        rows = [Row(column, columns[column]) for column in sorted(columns)]
        return replace(self, rows=rows, turned=not self.turned)

    def fill(self, rows: Iterable[Row], quota: Quota) -> "Sheet":
        """Take rows until they end, or until it is plain that no table within the limits is this large."""
        name_columns: dict[int, _Names] = {}
        columns: set[int] = set()
        for count, row in enumerate(rows):
            if not count % ROWS_BETWEEN_CHECKS:
                quota.check_time()
            if not row.cells:
                continue
            columns.update(row.cells)
            if len(columns) > WIDEST_ROW:
                self._stop(f"has more than {WIDEST_ROW:,} columns, which is the limit")
            quota.spend(len(row.cells), self._long_characters(row))
            self.rows.append(_abridged(row) if self.too_large else row)
            if len(self.rows) == HEADER_ROWS:
                name_columns = self._long_table_columns()
            elif len(self.rows) > (size_limits.RATINGS if name_columns else size_limits.ALTERNATIVES) + HEADER_ROWS:
                self._stop(f"has too many rows; the limits are {_ROW_LIMITS}")
            for column, names in name_columns.items():
                names.seen.add(row.cells.get(column, ""))
                if (
                    len(names.seen) > 2 * names.limit * names.levels
                ):  # spellings may differ, so the exact count comes later
                    self._stop(f"names more than {names.limit:,} {names.kind}, which is the limit")
            if self.too_large:
                break
        return self

    def _long_characters(self, row: Row) -> int:
        """How many characters the row has in cells that are too long for a name. It stops at one that is too long."""
        characters = 0
        for column, cell in row.cells.items():
            if isinstance(cell, str) and len(cell) > size_limits.NAME_LENGTH:
                if len(cell) > size_limits.CELL_LENGTH:
                    length = f"{len(cell):,} characters; the limit is {size_limits.CELL_LENGTH:,}"
                    self.too_large = f"{self.where(row, column)} has {length}."
                    break
                characters += len(cell)
        return characters

    def _stop(self, reason: str) -> None:
        self.too_large = f"{self.title} {reason}."

    def _long_table_columns(self) -> dict[int, _Names]:
        for row in self.rows:
            criterion, item = row.column_of(CRITERION_WORDS), row.column_of(ALTERNATIVE_WORDS | {"item"})
            if criterion and item:
                return {
                    criterion: _Names("leaf criteria", size_limits.LEAF_CRITERIA, levels=size_limits.CRITERIA_DEPTH),
                    item: _Names("alternatives", size_limits.ALTERNATIVES),
                }
            if criterion and (expert := row.column_of(EXPERT_WORDS)):
                return {
                    criterion: _Names("leaf criteria", size_limits.LEAF_CRITERIA, levels=size_limits.CRITERIA_DEPTH),
                    expert: _Names("experts", size_limits.EXPERTS),
                }
        return {}


_ROW_LIMITS = (
    f"{size_limits.ALTERNATIVES:,} alternatives, {size_limits.EXPERTS:,} experts and {size_limits.RATINGS:,} ratings"
)


def _abridged(row: Row) -> Row:
    """Enough of a row that is past a limit to tell whether its sheet is wanted."""
    cells = dict(islice(row.cells.items(), WIDEST_ROW))
    for column, cell in cells.items():
        if isinstance(cell, str):
            cells[column] = cell[: size_limits.NAME_LENGTH]
    return Row(row.number, cells)


def error_cell(shown: str) -> Unreadable:
    return Unreadable(f"the cell shows the error {shown}", shown)


def date_cell(moment: str) -> Unreadable:
    shown = moment.removesuffix(" 00:00:00")
    reason = f"Excel has turned this into a date ({shown}); set the cell's format and type it again"
    return Unreadable(reason, shown=shown)


def cell_text(cell: Cell | None) -> str:
    if isinstance(cell, Unreadable):
        return cell.text or ""
    if cell is None:
        return ""
    return cell if isinstance(cell, str) else plain_number(cell)


def looks_numeric(cell: Cell | None) -> bool:
    return isinstance(cell, float | Unreadable) or (cell is not None and bool(_NUMERIC.fullmatch(cell)))


@dataclass(frozen=True, slots=True)
class ValueCells:
    """Where one value stands: a cell, or three cells of a row that hold a triple."""

    row: Row
    column: int
    low: int = 0
    high: int = 0
    part: Cell | None = None  # where the cell holds a list: the one entry that is meant

    @property
    def value(self) -> Cell | None:
        if self.part is not None:
            return self.part
        middle = self.row.cells.get(self.column)
        if self.low not in self.row.cells and self.high not in self.row.cells:
            return middle
        corners = [self.row.cells.get(self.low, middle), middle, self.row.cells.get(self.high, middle)]
        for corner in corners:
            if isinstance(corner, Unreadable):
                return corner
        return f"({'; '.join(clean_text(cell_text(corner)) for corner in corners)})"

    @property
    def text(self) -> str:
        return clean_text(cell_text(self.value))
