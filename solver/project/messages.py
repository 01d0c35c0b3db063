"""Sentences as whole templates with named blanks, and the plurals and lists that go into them.

Babel decides which form a count takes and how a list is joined, so that no caller builds either from fragments.
"""

import datetime
from collections.abc import Iterable

from babel import Locale
from babel.lists import format_list

LOCALE = Locale("en", "GB")  # of the analyst's pages; it puts no comma before the “and” of a list
SMALL_NUMBERS = ("none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def message(template: str, **blanks: object) -> str:
    """Fills a template's named blanks. Braces in a user's own text stay as they are."""
    return template.format(**blanks)


def plural(count: int, one: str, other: str, **blanks: object) -> str:
    """Fills the template whose form suits the count. Either template may have the blank `count`."""
    template = one if _is_singular(count) else other
    return message(template, count=count, **blanks)


def counted(count: int, singular: str, plural_form: str = "") -> str:
    """A count with its noun, such as “1 expert” or “1,200 ratings”."""
    if _is_singular(count):
        return f"{count} {singular}"
    return f"{count:,} {plural_form or singular + 's'}"


def listed(parts: Iterable[str], most: int = 6) -> str:
    """Joins words as “A, B and C”, or past `most` of them, as “A, B and 3 more”."""
    words = list(parts)
    if len(words) > most:
        rest = message("{count:,} more", count=len(words) - most + 1)
        words = [*words[: most - 1], rest]
    return format_list(words, locale=LOCALE)


def quoted(names: Iterable[str], most: int = 6) -> str:
    """Joins names as `listed` does, each in quotation marks."""
    return listed([f"“{name}”" for name in names], most)


def paragraph(*sentences: str) -> str:
    """Joins whole sentences, leaving out any that is empty."""
    return " ".join(filter(None, sentences))


def count_in_words(count: int) -> str:
    """A count as a sentence has it: in letters up to nine."""
    return SMALL_NUMBERS[count] if count < len(SMALL_NUMBERS) else f"{count:,}"


def long_date(day: datetime.date) -> str:
    """Such as “3 May 2027”, whatever the computer's own language."""
    return f"{day.day} {LOCALE.months['format']['wide'][day.month]} {day.year}"


def _is_singular(count: int) -> bool:
    return LOCALE.plural_form(count) == "one"
