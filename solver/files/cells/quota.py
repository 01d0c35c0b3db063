"""How much time and memory reading may take. It stops the files that no single limit catches."""

import math
import time
from typing import IO

from solver.errors import InputError
from solver.project import size_limits

LEAST_SECONDS = 5
SECONDS_PER_MEGABYTE = 20  # several times what a real workbook takes
SECONDS_PER_MILLION_CELLS = 60  # likewise, for telling what tables hold
SECONDS_PER_SHEET = 0.05
LONG_TEXTS = 50_000_000  # characters, in the cells that are too long for a name
ADVICE = "Copy the table into a new workbook, and use that."


class Quota:
    """The time and memory that reading may still take.

    The time is this thread's use of the processor, so a busy machine refuses no more than an idle one.
    """

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._started = time.thread_time()
        self._cells = self._characters = 0

    @classmethod
    def for_opening(cls, size: int, files: int = 1) -> "Quota":
        return cls(LEAST_SECONDS + SECONDS_PER_MEGABYTE * size / 1024**2 + SECONDS_PER_SHEET * files)

    @classmethod
    def for_guessing(cls, cells: int, sheets: int) -> "Quota":
        return cls(LEAST_SECONDS + SECONDS_PER_MILLION_CELLS * cells / 1e6 + SECONDS_PER_SHEET * sheets)

    def check_time(self) -> None:
        if time.thread_time() - self._started > self._seconds:
            allowed = math.ceil(self._seconds)
            raise InputError(
                f"Reading takes longer than the limit of {allowed} seconds for this size of file. {ADVICE}"
            )

    def spend(self, cells: int, long_characters: int) -> None:
        """Counts what is kept in memory."""
        self._cells += cells
        self._characters += long_characters
        if self._cells > size_limits.CELLS:
            raise InputError(f"There are more than {size_limits.CELLS:,} cells, which is the limit.")
        if self._characters > LONG_TEXTS:
            raise InputError(f"The cells hold more than {LONG_TEXTS:,} characters of long text, which is the limit.")


class EndlessError(Exception):
    """A row or a text goes on for longer than any real one."""


class BoundedStream:
    """A stream for an XML parser, which would otherwise take in an endless element without ever handing back."""

    def __init__(self, stream: IO[bytes], quota: Quota, longest: float = math.inf) -> None:
        self._stream, self._quota, self._longest = stream, quota, longest
        self.marked = 0

    def mark(self) -> None:
        """Says that an element has ended."""
        self.marked = self._stream.tell()

    def read(self, size: int, /) -> bytes:
        self._quota.check_time()
        if self._stream.tell() - self.marked > self._longest:
            raise EndlessError
        return self._stream.read(size)
