"""The one reader of numbers: it settles a column's notation and unit, and then reads each cell whole or not at all.

A number that is typed by itself is a column of one cell.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.files.cells.numbers import (
    OTHER_MARK,
    POINT_UNLESS_SHOWN,
    Notation,
    NotationSource,
    NumberError,
    Percentage,
    ambiguous_in,
    is_plain_number,
)
from solver.files.cells.ratings import is_currency, is_value, quantity_of, without_words
from solver.files.cells.units import (
    MULTIPLIERS,
    PERCENT,
    WITH_COMMAS_FOR_THOUSANDS,
    are_other_units,
    is_same_unit,
    is_usual_unit,
)
from solver.method.fuzzy import Tfn
from solver.project.names import clean_name, fold, plain_number


@dataclass(frozen=True)
class NumberReader:
    """Reads the cells of one column."""

    notation: Notation = POINT_UNLESS_SHOWN
    unit: str = ""  # the one that a cell may have
    has_percent_points: bool = False  # a workbook's 80% is 80 here, and not 0.8
    has_lone_shares: bool = False  # its plain numbers are all below 1, beside others that are written with %
    assumed_decimal: str = ""  # a number such as 1.250 that is read as a decimal, though nothing shows that it is one

    @classmethod
    def for_column(cls, cells: Iterable[object], otherwise: Notation | None = None, unit: str = "") -> "NumberReader":
        """The reader for these cells.

        `otherwise` holds where the cells show no notation. `unit` is what they are known to be measured in.
        """
        column = _Column(cells)
        unit = column.unit(unit)
        notation = column.notation(otherwise or Notation(), unit)
        if unit == PERCENT:
            return cls(notation, unit, has_percent_points=True, has_lone_shares=column.has_lone_shares)
        assumed = [number for number in column.unclear if notation == POINT_UNLESS_SHOWN and number[-4] == "."]
        return cls(
            notation, unit, has_percent_points=column.is_in_points, assumed_decimal=assumed[0] if assumed else ""
        )

    def number(self, cell: object) -> float:
        return self.notation.number(self._figure(cell))

    def rating(self, cell: object) -> Tfn:
        """Reads a rating: one number for all three, or a triple."""
        return self.notation.rating(self._figure(cell))

    def _figure(self, cell: object) -> object:
        if isinstance(cell, str) and is_plain_number(cell) and not self.has_lone_shares:
            return cell
        if isinstance(cell, Percentage):
            return cell.points if self.has_percent_points else float(cell)
        quantity = quantity_of(cell)
        if quantity and not is_same_unit(quantity.unit, self.unit):
            raise NumberError(self._about_the_unit(clean_name(str(cell)), quantity.unit))
        if self.has_lone_shares and not quantity and 0 < (share := _size(cell)) < 1:
            shown, points = plain_number(share), plain_number(Percentage(share).points)
            raise NumberError(f"“{shown}” stands among percentages; write {shown}% or {points}%")
        return without_words(cell)

    def _about_the_unit(self, text: str, unit: str) -> str:
        if self.unit:
            return f"“{text}” is in {unit}, but its column is in {self.unit}; use one unit"
        return f"“{text}” is not a number; write it with digits alone"


def read_typed(text: object, notation: Notation | None = None, unit: str = "") -> float:
    """Reads a number that stands by itself, as in a form's box."""
    return NumberReader.for_column([text], notation, unit).number(text)


class _Column:
    """What a column's cells show about how they are written."""

    def __init__(self, cells: Iterable[object]) -> None:
        self.units: Counter[str] = Counter()
        self.figures: list[str] = []  # the texts, without their units
        self.plain: list[object] = []  # the numbers that have no unit
        texts: Counter[str] = Counter()
        for cell in cells:
            if isinstance(cell, str):
                texts[cell] += 1
            elif isinstance(cell, float) and not isinstance(cell, Percentage):
                self.plain.append(cell)
        self.count = len(self.plain)  # of all its numbers
        for text, times in texts.items():
            self._take(text, times)

    def _take(self, text: str, times: int) -> None:
        if quantity := quantity_of(text):
            self.units[quantity.unit] += times
        elif is_plain_number(text) or is_value(text):
            self.plain.append(text)
        else:
            return
        self.count += times
        self.figures.append(str(without_words(text)))

    def unit(self, known: str) -> str:
        """The commonest unit, if it can be believed. A stray word after one number is none."""
        if not self.units or any(is_same_unit(unit, known) for unit in self.units):
            return known
        ((commonest, times),) = self.units.most_common(1)
        if fold(commonest) in MULTIPLIERS and (self.plain or known or self.count == 1):
            return known
        if known and are_other_units(known, commonest):
            return known
        is_shared = self.count > 1 and (2 * times > self.count or not self.plain)
        return commonest if is_usual_unit(commonest) or is_shared else known

    def notation(self, otherwise: Notation, unit: str) -> Notation:
        """The column's notation, by its own evidence or else as given. It has no mark where the given one would be a
        guess.
        """
        notation = Notation.of(self.figures, otherwise)
        marks = {number[-4] for number in self.unclear}
        if (
            len(marks) != 1
            or notation.source is NotationSource.ANSWER
            or Notation.of(self.figures).source is NotationSource.CELLS
        ):
            return notation
        mark, is_money = marks.pop(), is_currency(unit) and bool(self.units)
        if is_money and (self._has_hundreds or (mark == "," and unit in WITH_COMMAS_FOR_THOUSANDS)):
            return Notation(OTHER_MARK[mark], NotationSource.CELLS)
        if mark == notation.mark and notation.source is not NotationSource.CELLS and (is_money or self._has_hundreds):
            return Notation(None)
        return notation

    @cached_property
    def unclear(self) -> list[str]:
        """Its numbers that could be decimals or thousands."""
        return [number for figure in self.figures for number in ambiguous_in(figure)]

    @property
    def _has_hundreds(self) -> bool:
        """Whether it holds a number such as 950, beside which 1.220 is hardly a decimal."""
        whole = [figure for figure in self.figures if figure.strip().isdecimal()]
        stored = [cell for cell in self.plain if isinstance(cell, float) and cell.is_integer()]
        return any(100 <= _size(cell) < 1000 for cell in (*whole, *stored))

    @property
    def is_in_points(self) -> bool:
        """Whether its plain numbers are like 70, and not like 0.7 or 1.2."""
        return any(_size(cell) > 2 for cell in self.plain)

    @property
    def has_lone_shares(self) -> bool:
        return bool(self.units) and _all_within_one(self.plain) and not _all_within_one(self.figures)


def _all_within_one(cells: Sequence[object]) -> bool:
    return all(_size(cell) <= 1 for cell in cells)


def _size(cell: object) -> float:
    """Roughly how large a number is, before its notation is known; 0 for what is none."""
    try:
        return abs(Notation(".", NotationSource.CELLS).number(cell))
    except NumberError:
        return 0
