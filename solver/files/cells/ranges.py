"""Columns' letters, and rectangles of cells such as B3:H12."""

import re
from dataclasses import dataclass

LAST_ROW, LAST_COLUMN = 2**31, 16_384
_CORNER = r"\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})"
_RANGE = re.compile(rf"{_CORNER}(?:\s*(?::|-|\.\.)\s*{_CORNER})?")
_WHOLE_COLUMNS = re.compile(r"\$?([A-Za-z]{1,3}):\$?([A-Za-z]{1,3})")
_WHOLE_ROWS = re.compile(r"\$?([1-9]\d{0,6}):\$?([1-9]\d{0,6})")
_REFERENCE = re.compile(rf"(?<![\w!$:.]){_CORNER}(?::{_CORNER})?(?![\w(!])")
MOST_REFERENCES = 100  # of one formula
LONGEST_FORMULA = 2_000


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


@dataclass(frozen=True, slots=True)
class CellRange:
    """A rectangle of cells, with its edges included. Rows and columns count from 1."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        first, last = f"{column_letters(self.left)}{self.top}", f"{column_letters(self.right)}{self.bottom}"
        return first if first == last else f"{first}:{last}"

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def overlaps(self, other: "CellRange") -> bool:
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right

    def joined(self, other: "CellRange") -> "CellRange":
        """The smallest range that holds both."""
        top, left = min(self.top, other.top), min(self.left, other.left)
        return CellRange(top, left, max(self.bottom, other.bottom), max(self.right, other.right))

    def turned(self) -> "CellRange":
        """The same cells on a sheet whose rows and columns are exchanged."""
        return CellRange(self.left, self.top, self.right, self.bottom)

    def moved(self, down: int, right: int) -> "CellRange":
        return CellRange(self.top + down, self.left + right, self.bottom + down, self.right + right)


def parse_range(text: str) -> CellRange | None:
    """Reads B3:H12, $B$3:$H$12, B:H or 3:12. None if the text is no range."""
    text = text.strip()
    if corners := _RANGE.fullmatch(text):
        return _between(corners)
    if letters := _WHOLE_COLUMNS.fullmatch(text):
        left, right = sorted(map(column_number, letters.groups()))
        return CellRange(1, left, LAST_ROW, right)
    if numbers := _WHOLE_ROWS.fullmatch(text):
        top, bottom = sorted(map(int, numbers.groups()))
        return CellRange(top, 1, bottom, LAST_COLUMN)
    return None


def references_in(formula: str) -> tuple[CellRange, ...]:
    """The cells of its own sheet that a formula refers to."""
    found = [_between(corners) for corners in _REFERENCE.finditer(formula[:LONGEST_FORMULA])]
    return tuple(found[:MOST_REFERENCES])


def _between(corners: re.Match[str]) -> CellRange:
    first_letters, first_number, last_letters, last_number = corners.groups()
    top, bottom = sorted((int(first_number), int(last_number or first_number)))
    left, right = sorted((column_number(first_letters), column_number(last_letters or first_letters)))
    return CellRange(top, left, bottom, right)
