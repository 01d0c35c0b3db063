"""Numbers and ratings as people type them. What could mean two things is refused."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto

from solver.method.fuzzy import Tfn
from solver.project import size_limits
from solver.project.names import clean_name, plain_number
from solver.project.validation import usable

_PLAIN = re.compile(r"[0-9]+[.,][0-9]+")
_SIMPLE = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?")
_COULD_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<group>[., '’])(\d{2,3}(?P=group))*\d{3}((?!(?P=group))(?P<mark>[.,])\d+)?")
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}(\1\d{1,4})?( .*)?|\d{1,2}[-. ]+[^\W\d]{3,9}\.?([- ]\d+)?|[^\W\d]{3}-\d+")
_OTHER_SIGNS = str.maketrans("−－．。，،٫٬", "--..,,.'", "\u200e\u200f\u061c")  # the last are marks of direction
_OTHER_DIGITS = re.compile(r"(?![0-9])\d")
_PERSIAN_DECIMAL = re.compile("(?<![/\\d])([۰-۹]+)/([۰-۹]+)(?![/\\d])")  # Persian writes its decimal mark as a slash
OTHER_MARK = {".": ",", ",": "."}


class NumberError(ValueError):
    """Why a value cannot be read; the caller says where."""


class AmbiguousNumberError(NumberError):
    def __init__(self, text: str) -> None:
        self.text, self.mark = text, text[-4]
        self.whole, self.fraction = re.sub("[.,]", "", text), text + "0"
        super().__init__(f"“{text}” could be a decimal or thousands; write {self.whole} or {self.fraction}")


class Percentage(float):
    """A workbook's number that is formatted as a percentage. Its value is the fraction: 0.8 for 80%."""

    @property
    def points(self) -> float:
        return float(Decimal(repr(float(self))) * 100)  # 0.07 * 100 is not quite 7


def is_percent_format(code: str) -> bool:
    """Whether a number format shows a hundred times the value. A % in quotation marks is only a label."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", code)


@dataclass(frozen=True)
class Unreadable:
    """A cell that holds something other than text or a number."""

    reason: str
    text: str | None = None  # what it shows, where that can serve as a name
    shown: str = field(default="=…", compare=False)  # otherwise, what stands for it in a preview


class NotationSource(Enum):
    """How a notation is known."""

    NOTHING = auto()
    LANGUAGE = auto()  # of the person who types
    CELLS = auto()  # some number among them can be read in only one way
    ANSWER = auto()  # the analyst was asked


@dataclass(frozen=True)
class Notation:
    """Which mark is the decimal one. With nothing known, 1.234 is a decimal and 1,234 is refused."""

    mark: str | None = "."
    source: NotationSource = NotationSource.NOTHING

    @classmethod
    def of(cls, values: Iterable[object], otherwise: "Notation | None" = None) -> "Notation":
        """The notation that these values prove, if they prove one."""
        otherwise = otherwise or cls()
        texts = {value for value in values if isinstance(value, str) and not value.isdecimal()}
        marks = {_mark_shown(part) for text in texts for part in split_numbers(text)} - {None}
        if len(marks) == 1:
            return cls(marks.pop(), NotationSource.CELLS)
        if marks and otherwise.source is not NotationSource.ANSWER:
            return cls(None)
        return otherwise

    def number(self, value: object) -> float:
        if (type(value) is float or type(value) is int) and abs(value) <= size_limits.MAGNITUDE:  # the usual case
            return float(value)
        if isinstance(value, Unreadable):
            raise NumberError(value.reason)
        if value is None:
            raise NumberError("a number is missing")
        if isinstance(value, bool) or not isinstance(value, int | float | str):
            raise NumberError(f"“{str(value)[:40]}” is not a number")
        number = self._for(value)._from_text(_tidy(value)) if isinstance(value, str) else value
        if not abs(number) < 1e300 or not usable(number):
            raise NumberError(f"“{str(value)[:40]}” is not a usable number")
        return float(number)

    def rating(self, value: object) -> Tfn:
        """Reads a rating: one number for all three, a list of three, or text such as (78, 83, 89)."""
        parts = _parts_of(value)
        if len(parts) not in (1, 3):
            raise NumberError(f"a rating is one number or three (Min, Likely, Max), not {len(parts)}")
        notation = self._for(value) if isinstance(value, str) else self
        numbers = [notation.number(part) for part in parts]
        return numbers[0], numbers[len(numbers) // 2], numbers[-1]

    def written(self, number: float) -> str:
        """A number as it is typed in this notation, so that it reads back the same."""
        text = plain_number(number).replace(".", self.mark or ".")
        if self.mark is None and _COULD_BE_THOUSANDS.fullmatch(text):
            return text + "0"
        return text

    def _for(self, text: str) -> "Notation":
        return Notation(".", NotationSource.CELLS) if _is_proof(text) else self

    def _from_text(self, text: str) -> float:
        if _COULD_BE_THOUSANDS.fullmatch(text):
            if text[-4] == self.mark:
                return float(text.replace(",", "."))
            if self.mark and self.source is not NotationSource.NOTHING:
                return float(text.replace(text[-4], ""))
            raise AmbiguousNumberError(text)
        if _SIMPLE.fullmatch(text):
            return float(text.replace(",", "."))
        if grouped := _GROUPED.fullmatch(text):
            return float(text.replace(grouped["group"], "").replace(",", "."))
        if _DATE.fullmatch(text):
            raise NumberError(f"“{text}” is not a number; it looks like a date, which Excel may have made of one")
        raise NumberError(f"“{text[:40]}” is not a number")


POINT_UNLESS_SHOWN = Notation()


def _parts_of(value: object) -> Sequence[object]:
    if isinstance(value, str):
        return split_numbers(value)
    return value if isinstance(value, list | tuple) else [value]


def is_plain_number(text: str) -> bool:
    """Whether it is only digits and at most one mark. Nearly every cell is, so this saves much time."""
    return text.isdecimal() or bool(_PLAIN.fullmatch(text))


def _tidy(text: str) -> str:
    if is_plain_number(text):
        return text
    marked = _PERSIAN_DECIMAL.sub(r"\1.\2", clean_name(text))
    return with_latin_digits(marked.translate(_OTHER_SIGNS).removeprefix("'"))


def with_latin_digits(text: str) -> str:
    return _OTHER_DIGITS.sub(lambda digit: str(int(digit[0])), text)


def ambiguous_in(text: str) -> list[str]:
    """The numbers in a cell that could be decimals or thousands, such as 1,250."""
    if _is_proof(text):
        return []
    return list(filter(_COULD_BE_THOUSANDS.fullmatch, split_numbers(text)))


def _is_proof(text: str) -> bool:
    """Whether a number has the Arabic or the Persian decimal mark, neither of which ever separates thousands."""
    return not text.isascii() and ("٫" in text or bool(_PERSIAN_DECIMAL.search(text)))


def split_numbers(text: str) -> list[str]:
    """The numbers in one cell."""
    if is_plain_number(text):
        return [text]
    text = _tidy(text)
    bracketed = text[:1] + text[-1:] in ("()", "[]")
    inner = text[1:-1].strip() if bracketed else text
    if not bracketed and (_SIMPLE.fullmatch(text) or _GROUPED.fullmatch(text)):
        return [text]
    for separator in (";", ", ", ",", " "):
        if len(parts := inner.split(separator)) == 3 and all(re.search(r"\d", part) for part in parts):
            return [part.strip() for part in parts]
    return [text]


def _mark_shown(text: str) -> str | None:
    """The decimal mark that this one number proves, if it proves any."""
    if _COULD_BE_THOUSANDS.fullmatch(text):
        return None
    if _SIMPLE.fullmatch(text):
        return next((mark for mark in ",." if mark in text), None)
    grouped = _GROUPED.fullmatch(text)
    if grouped is None:
        return None
    return grouped["mark"] or OTHER_MARK.get(grouped["group"])


def parse_id(text: str) -> int:
    """Reads an id or a position from a form or an address. Anything but a few plain digits gives 0."""
    if text.isascii() and text.isdecimal() and len(text) < 18:
        return int(text)
    return 0
