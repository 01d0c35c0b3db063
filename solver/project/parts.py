"""The three parts of a questionnaire."""

from enum import IntEnum
from typing import NamedTuple


class Part(IntEnum):
    """A part of the questionnaire. The numbers are stored, and are public in `next_step`."""

    IMPORTANCE = 1
    RATINGS = 2
    REFERENCES = 3

    @property
    def numeral(self) -> str:
        return "I" * self.value


class Page(NamedTuple):
    """One page of a questionnaire. `criterion` is the group's parent in Part I, and otherwise the leaf."""

    part: Part
    criterion: str | None
