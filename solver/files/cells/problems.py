"""What is wrong in a file, and where."""

from collections.abc import Callable
from typing import TypeVar

from solver.errors import InputError
from solver.files.cells.numbers import NumberError, Unreadable
from solver.files.cells.sheet import Row, Sheet, cell_text
from solver.names import NameIndex, clean_name, name_fault

T = TypeVar("T")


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
