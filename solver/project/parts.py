"""The three parts of a questionnaire."""

from enum import IntEnum


class Part(IntEnum):
    """The numbers are stored, and are public in `next_step`."""

    IMPORTANCE = 1
    RATINGS = 2
    REFERENCES = 3

    @property
    def numeral(self) -> str:
        return "I" * self.value
