"""A table of cells, from a workbook, a text file or a paste alike."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

from solver import limits
from solver.errors import InputError
from solver.files.cells.numbers import NumberError, Unreadable
from solver.names import NameIndex, clean_name, clean_text, fold, name_fault
from solver.validation import plain

Cell = str | float | Unreadable
T = TypeVar("T")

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


class Problems:
    """Collects what is wrong, so that all of it can be listed at once."""

    def __init__(self) -> None:
        self.found: list[tuple[str | None, str]] = []  # (the expert whose answer it is, the message)

    def add(self, where: str, why: str, expert: str | None = None) -> None:
        self.found.append((expert, f"{where}: {why.removesuffix('.')}{'' if why.endswith('?') else '.'}"))

    def of(self, expert: str) -> tuple[str, ...]:
        return tuple(message for owner, message in self.found if owner == expert)[:5]

    def refuse(self, spare_answers: bool = False) -> None:
        """Raise if anything is wrong. With `spare_answers`, not if it is only in experts' answers."""
        if any(owner is None or not spare_answers for owner, _ in self.found):
            raise InputError(*dict.fromkeys(message for _, message in self.found))

    def parsed(
        self, parse: Callable[[object], T], sheet: Sheet, row: Row, column: int | None, expert: str | None = None
    ) -> T | None:
        """The cell's value; None if it is empty or wrong."""
        if column not in row.cells:
            return None
        try:
            return parse(row.cells[column])
        except NumberError as error:
            self.add(sheet.where(row, column), str(error), expert)
            return None

    def name(self, sheet: Sheet, row: Row, column: int, known: NameIndex | None = None) -> str | None:
        """The name in a cell, in its known spelling where `known` is given."""
        cell = row.cells.get(column)
        if isinstance(cell, Unreadable) and cell.text is None:
            self.add(sheet.where(row, column), cell.reason)
            return None
        name = (known and known.find(cell_text(cell))) or clean_name(cell_text(cell))
        if fault := name_fault(name) or (known and not known.find(name) and known.unknown(name)):
            self.add(sheet.where(row, column), fault)
            return None
        return name
