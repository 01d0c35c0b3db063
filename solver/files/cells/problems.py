"""What is wrong in a file, and where."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TypeVar

from solver.errors import InputError
from solver.files.cells.numbers import AmbiguousNumberError, NumberError, Unreadable
from solver.files.cells.sheet import Row, Sheet, ValueCells, cell_text
from solver.project.names import NameIndex, clean_name, name_fault

T = TypeVar("T")

SHOWN_FOR_AN_EXPERT = 5
_PARTICULARS = re.compile(r" Did you mean.*|“[^“”]*”|[\d.,]+")


@dataclass(frozen=True)
class Problem:
    message: str
    expert: str | None = None  # whose answer it is; None for a fault of the whole file
    sheet: Sheet | None = None
    spots: tuple[ValueCells, ...] = ()  # the cells to mend
    cause: str = ""  # the same for faults that differ only in their cells
    unclear: AmbiguousNumberError | None = None  # where a number could be a decimal or thousands

    @property
    def address(self) -> str:
        """The address of the problem's first cell; empty where it has none."""
        if self.sheet is None or not self.spots:
            return ""
        return self.sheet.address(self.spots[0].row.number, self.spots[0].column)


class Problems:
    """Collects what is wrong, so that all of it can be listed at once."""

    def __init__(self) -> None:
        self.found: list[Problem] = []
        self._by_expert: dict[str, list[str]] = {}

    def add(
        self,
        where: str,
        why: str,
        expert: str | None = None,
        sheet: Sheet | None = None,
        spots: Iterable[ValueCells] = (),
    ) -> None:
        message = f"{where}: {why}" if why.endswith((".", "?")) else f"{where}: {why}."
        self.found.append(Problem(message, expert, sheet, tuple(spots), _PARTICULARS.sub("", why)))
        if expert is not None:
            self._by_expert.setdefault(expert, []).append(message)

    def at(self, sheet: Sheet, spot: ValueCells, why: str, expert: str | None = None) -> None:
        self.add(sheet.where(spot.row, spot.column), why, expert, sheet, [spot])

    def of(self, expert: str) -> tuple[str, ...]:
        return tuple(self._by_expert.get(expert, [])[:SHOWN_FOR_AN_EXPERT])

    @property
    def experts(self) -> list[str]:
        return list(self._by_expert)

    @property
    def messages(self) -> list[str]:
        return list(dict.fromkeys(problem.message for problem in self.found))

    def refuse(self, spare_answers: bool = False) -> None:
        """Raise if anything is wrong. With `spare_answers`, not if it is only in experts' answers."""
        if any(problem.expert is None or not spare_answers for problem in self.found):
            raise InputError(*self.messages)

    def parsed(
        self, parse: Callable[[object], T], sheet: Sheet, row: Row, column: int | None, expert: str | None = None
    ) -> T | None:
        """The cell's value; None if it is empty or wrong."""
        if column not in row.cells:
            return None
        try:
            return parse(row.cells[column])
        except NumberError as error:
            self.at(sheet, ValueCells(row, column), str(error), expert)
            if isinstance(error, AmbiguousNumberError):
                self.found[-1] = replace(self.found[-1], unclear=error)
            return None

    def name(
        self, sheet: Sheet, row: Row, column: int, known: NameIndex | None = None, expert: str | None = None
    ) -> str | None:
        """The name in a cell, in its known spelling where `known` is given."""
        cell = row.cells.get(column)
        if isinstance(cell, Unreadable) and cell.text is None:
            self.at(sheet, ValueCells(row, column), cell.reason, expert)
            return None
        if known and (name := known.find(cell_text(cell))):
            return name
        name = clean_name(cell_text(cell))
        fault = name_fault(name)
        if known and not fault:
            fault = known.unknown(name)
        if fault:
            self.at(sheet, ValueCells(row, column), fault, expert)
            return None
        return name
