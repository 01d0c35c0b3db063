"""Names, texts and numbers as people type them."""

import difflib
import re
import unicodedata
from collections.abc import Container, Iterable

from solver.project import size_limits

# Characters that a database or a workbook cannot hold, and marks that nobody can see.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_INVISIBLE = re.compile("[\u200b\u2060\ufeff\u00ad]")
SUGGESTIONS = 20  # a nearest-name search is slow, and a file with more wrong names has another fault


def clean_text(text: str) -> str:
    if text.isascii() and text.isprintable():
        return text.strip()
    lines = text.replace("\r\n", "\n").replace("\r", "\n")
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", _UNSTORABLE.sub(" ", lines))).strip()


def clean_name(text: str) -> str:
    return " ".join(clean_text(text).split())


def fold(text: str) -> str:
    """What two spellings of one name have in common."""
    return clean_name(text).casefold()


def with_range(figure: tuple[float, float, float]) -> str:
    """A rating or a value as “7”, or as “7 (6 to 9)” if it has a range."""
    low, likely, high = map(plain_number, figure)
    return likely if low == high else f"{likely} ({low} to {high})"


def plain_number(number: float) -> str:
    """A number as a person would type it, with no digit lost."""
    return repr(float(number) + 0.0).removesuffix(".0")


def name_fault(name: str) -> str | None:
    if not name:
        return "the name is empty"
    if len(name) > size_limits.NAME_LENGTH:
        return f"the name has {len(name):,} characters; the limit is {size_limits.NAME_LENGTH}"
    return None


def unused_name(name: str, taken: Container[str], others: Iterable[str] = ()) -> str:
    """The name of something that has been removed, marked if it is now among the folded names `taken` or `others`."""
    also_taken = set(map(fold, others))
    candidate, number = name, 1
    while fold(candidate) in taken or fold(candidate) in also_taken:
        mark = " (removed)" if number == 1 else f" (removed, {number})"
        candidate, number = name[: size_limits.NAME_LENGTH - len(mark)] + mark, number + 1
    return candidate


class NameIndex:
    """Finds a known name whatever its letter case, spacing or accent encoding."""

    def __init__(self, names: Iterable[str], kind: str) -> None:
        self._exact = set(names)
        self._by_fold = {fold(name): name for name in self._exact}
        self._kind = kind
        self._suggested: dict[str, list[str]] = {}

    def find(self, text: str) -> str | None:
        return text if text in self._exact else self._by_fold.get(fold(text))

    def unknown(self, text: str) -> str:
        key = fold(text)[: size_limits.NAME_LENGTH]
        if key not in self._suggested and len(self._suggested) < SUGGESTIONS:
            self._suggested[key] = difflib.get_close_matches(key, self._by_fold, n=1)
        hint = "".join(f" Did you mean “{self._by_fold[match]}”?" for match in self._suggested.get(key, []))
        return f"“{clean_name(text)[: size_limits.NAME_LENGTH]}” is not one of the {self._kind}.{hint}"


def shown_width(text: str) -> int:
    """How wide a text is, in Latin letters. A Chinese character takes two."""
    return len(text) if text.isascii() else len(text) + sum(character >= "\u2e80" for character in text)
