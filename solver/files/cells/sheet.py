"""A table of cells, from a workbook, a text file or a paste alike."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from solver import limits
from solver.files.cells.numbers import Unreadable
from solver.names import clean_text, fold
from solver.validation import plain

Cell = str | float | Unreadable

HEADER_ROWS = 30  # how far down a header is looked for
WIDEST_ROW = 1_000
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


@dataclass
class Sheet:
    name: str | None  # None for a text file
    rows: list[Row] = field(default_factory=list)
    semicolons: bool = False
    hidden: bool = False
    too_large: str | None = None  # why reading stopped early

    def where(self, row: Row, column: int | None = None) -> str:
        place = f"cell {column_letters(column)}{row.number}" if column else f"row {row.number}"
        return f"Sheet “{self.name}”, {place}" if self.name else place[0].upper() + place[1:]

    def fill(self, rows: Iterable[Row]) -> "Sheet":
        """Take rows until they end, or until it is plain that no table within the limits is this large."""
        name_columns: dict[int, tuple[set[Cell], int, str]] = {}
        for row in rows:
            if not row.cells:
                continue
            self.rows.append(row)
            if len(row.cells) > WIDEST_ROW:
                self._stop(f"has {len(row.cells):,} columns; the limit is {limits.LEAF_CRITERIA} criteria")
            elif len(self.rows) == HEADER_ROWS:
                name_columns = self._long_table_columns()
            elif len(self.rows) > (limits.RATINGS if name_columns else limits.ALTERNATIVES) + HEADER_ROWS:
                self._stop(f"has too many rows; the limits are {_ROW_LIMITS}")
            for column, (seen, limit, kind) in name_columns.items():
                seen.add(row.cells.get(column, ""))
                if len(seen) > 2 * limit:  # spellings of one name may differ, so the exact count comes later
                    self._stop(f"names more than {limit:,} {kind}, which is the limit")
            if self.too_large:
                break
        return self

    def _stop(self, reason: str) -> None:
        self.too_large = f"{f'Sheet “{self.name}”' if self.name else 'The table'} {reason}."

    def _long_table_columns(self) -> dict[int, tuple[set[Cell], int, str]]:
        for row in self.rows:
            criterion, item = row.column_of(CRITERION_WORDS), row.column_of(ALTERNATIVE_WORDS | {"item"})
            if criterion and item:
                return {
                    criterion: (set(), limits.LEAF_CRITERIA * limits.CRITERIA_DEPTH, "criteria"),
                    item: (set(), limits.ALTERNATIVES, "alternatives"),
                }
            if criterion and row.column_of({"spread"}):
                return {criterion: (set(), limits.LEAF_CRITERIA, "criteria")}
        return {}


_ROW_LIMITS = f"{limits.ALTERNATIVES:,} alternatives, {limits.EXPERTS:,} experts and {limits.RATINGS:,} ratings"


def cell_text(cell: Cell | None) -> str:
    if isinstance(cell, Unreadable):
        return cell.text or ""
    return "" if cell is None else cell if isinstance(cell, str) else plain(cell)


def looks_numeric(cell: Cell | None) -> bool:
    return isinstance(cell, float | Unreadable) or (cell is not None and bool(_NUMERIC.fullmatch(cell)))


def holds_only_words(body: list[Row], column: int) -> bool:
    """A column of remarks, as opposed to one of numbers with a slip in it."""
    cells = [row.cells[column] for row in body if column in row.cells]
    return bool(cells) and not any(map(looks_numeric, cells))


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters
