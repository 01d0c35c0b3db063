"""Reading the entries of a project file that go by names, and saying where one is wrong."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.problems import Problems
from solver.files.cells.ratings import rating_of_word
from solver.files.formats.paths import Locator, Path, in_words
from solver.method.fuzzy import Tfn
from solver.method.scales import Scale
from solver.project.names import NameIndex
from solver.project.validation import rating_fault

Value = TypeVar("Value")


@dataclass
class EntryReader:
    """Reads entries by name, and notes their faults.

    An `owner` is the expert whose answer an entry is, and None for a part of the project itself.
    """

    document: dict[str, object]
    locate: Locator | None
    problems: Problems
    notes: list[str] = field(default_factory=list)

    def where(self, path: Path) -> str:
        if self.locate and (cell := self.locate(path)):
            return cell
        return in_words(self.document, path)

    def fault(self, path: Path, why: str, owner: str | None = None) -> None:
        self.problems.add(self.where(path), why, owner)

    def named(
        self, entries: Mapping[str, Value | None], known: NameIndex, path: Path, owner: str | None
    ) -> Iterator[tuple[str, str, Value]]:
        """(known name, key as written, value) of each entry that has a value."""
        seen = set()
        for key, value in entries.items():
            name = known.find(key)
            if name is None or name in seen:
                why = f"“{name}” is given twice" if name else known.unknown(key)
                self.fault((*path, key), why, owner)
            elif value is not None:
                seen.add(name)
                yield name, key, value

    def by_name(
        self, entries: Mapping[str, Value | None], known: NameIndex, path: Path, owner: str | None
    ) -> dict[str, Value]:
        return {name: value for name, _, value in self.named(entries, known, path, owner)}

    def names(self, texts: list[str], known: NameIndex, path: Path, owner: str | None) -> tuple[str, ...]:
        return tuple(self.by_name(dict.fromkeys(texts, True), known, path, owner))

    def name(self, text: str, known: NameIndex, path: Path, owner: str) -> str | None:
        names = self.names([text], known, path, owner) if text else ()
        return names[0] if names else None


@dataclass(frozen=True)
class RatingsReader:
    """Reads an expert's ratings and a measured criterion's values alike."""

    entries: EntryReader
    alternatives: NameIndex
    words: Scale | None

    def read(
        self, given: Mapping[str, object], path: Path, scale: tuple[float, float] | None, owner: str | None
    ) -> dict[str, Tfn]:
        ratings = {}
        notation = Notation.of(given.values())
        for name, key, value in self.entries.named(given, self.alternatives, path, owner):
            try:
                rating = self._rating_word(value) or notation.rating(value)
                if fault := rating_fault(rating, scale):
                    raise NumberError(fault)
                ratings[name] = rating
            except NumberError as error:
                self.entries.fault((*path, key), str(error), owner)
        return ratings

    def likely(self, given: object, path: Path) -> float | None:
        """Reads one figure, which may be written as any rating is. None if there is none."""
        if given is None:
            return None
        try:
            return (self._rating_word(given) or Notation.of([given]).rating(given))[1]
        except NumberError as error:
            self.entries.fault(path, str(error))
            return None

    def _rating_word(self, value: object) -> Tfn | None:
        if self.words is None or not isinstance(value, str):
            return None
        return rating_of_word(value, self.words)
