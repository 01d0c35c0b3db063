"""Numbers as people type and read them where they live.

What is typed into a questionnaire is stored, and read again later by people elsewhere. So the few forms that depend
on the place are rewritten, as they come in, to one that means the same everywhere, and back again when they are shown.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from elicitation.questionnaire.language import active_language, browsers_decimal_mark, decimal_mark
from elicitation.questionnaire.submission import SubmittedChange
from solver.files.cells.columns import NumberReader
from solver.files.cells.numbers import AmbiguousNumberError, Notation, NotationSource, NumberError, ambiguous_in
from solver.files.cells.ratings import quantity_of
from solver.project.languages import ENGLISH
from solver.project.names import plain_number
from solver.project.rating_scale_conversion import Span

_WITH_A_SLASH = re.compile(r"[-−]?\d+/\d+")  # Persian writes its decimal mark so
_STORED_DECIMAL = re.compile(r"-?[0-9]+\.[0-9]+|-?[1-9][0-9]{0,2},[0-9]{3}0")  # format 2 stored 1,125 as 1,1250


def experts_notation() -> Notation:
    """The notation that an expert's language implies. English is used everywhere, so it tells nothing."""
    if active_language() is ENGLISH:
        return Notation()
    return Notation(decimal_mark(), NotationSource.LANGUAGE)


def analysts_notation() -> Notation:
    """The notation in which an analyst's numbers are read.

    The analyst's pages are in English. Where their browser writes a decimal comma, 4.000 could be either.
    """
    if browsers_decimal_mark() == ".":
        return Notation(".", NotationSource.LANGUAGE)
    return Notation(None)


def shown_number(number: float) -> str:
    return plain_number(number).replace(".", decimal_mark())


def shown_typed(text: str) -> str:
    """What is stored for a box, with the reader's decimal mark."""
    if not _STORED_DECIMAL.fullmatch(text):
        return text
    if "," in text:
        return shown_number(float(text.replace(",", ".")))
    return text.replace(".", decimal_mark())


@dataclass
class LocalNumbers:
    """Reads what one person types or pastes into one grid."""

    notation: Notation
    scale: Span | None = None
    unit: str = ""
    as_typed: dict[str, str] = field(default_factory=dict)  # by what each was rewritten to

    def reader(self, cells: Sequence[object]) -> NumberReader:
        return NumberReader.for_column(cells, self._on_the_scale(cells) or self.notation, self.unit)

    def _on_the_scale(self, cells: Sequence[object]) -> Notation | None:
        """Settles an unclear number by the rating scale. 1,234 is a decimal where 1234 is off the scale."""
        if self.scale is None or self.notation.source is NotationSource.NOTHING:
            return None
        for text in (cell for cell in cells if isinstance(cell, str)):
            for number in map(AmbiguousNumberError, ambiguous_in(text)):
                if not self.scale[0] <= float(number.whole) <= self.scale[1]:
                    return Notation(number.mark, NotationSource.ANSWER)
        return None

    def with_a_point(self, text: str) -> str:
        """The text with a slash between digits as a decimal mark, which in Persian it is.

        In Persian, a slash is the decimal mark between digits of any script.
        """
        if active_language().code == "fa" and _WITH_A_SLASH.fullmatch(text.strip()):
            return text.replace("/", "٫")
        return text

    def in_changes(self, changes: Sequence[SubmittedChange]) -> list[SubmittedChange]:
        """The changes with each typed number in one notation. Pasted cells and rating words are not typed numbers."""
        rewritten = []
        for change in changes:
            if change.unit == "spread" or change.ids("rate"):
                change = replace(change, values=tuple(map(self.universal, change.values)))
            rewritten.append(change)
        return rewritten

    def universal(self, text: str) -> str:
        rewritten = self._rewritten(self.with_a_point(text))
        self.as_typed[rewritten] = text
        return rewritten

    def _rewritten(self, text: str) -> str:
        if not ambiguous_in(text) and not quantity_of(text):
            return text
        try:
            return plain_number(self.reader([text]).number(text))
        except NumberError:
            return text


def measured_numbers(unit: str) -> LocalNumbers:
    """The reader for typed measured values.

    The grid shows decimal points, so a point that is typed into it is one too.
    """
    notation = analysts_notation()
    return LocalNumbers(notation if notation.mark else Notation(), unit=unit)
