"""Ratings and measured values that are more than a bare number: words, and numbers with a unit."""

import re
from dataclasses import dataclass

from solver.files.cells.numbers import Notation, NotationSource, NumberError, is_plain_number
from solver.method.fuzzy import Tfn
from solver.method.scales import FIVE_RATINGS, SEVEN_RATINGS, Scale
from solver.project.names import clean_name, fold

SPELT_OUT = {
    FIVE_RATINGS: {"very low": "vl", "low": "l", "medium": "m", "moderate": "m", "high": "h", "very high": "vh"},
    SEVEN_RATINGS: {
        "very poor": "vp",
        "poor": "p",
        "medium poor": "mp",
        "fair": "f",
        "medium good": "mg",
        "good": "g",
        "very good": "vg",
    },
}
_CURRENCY = r"[A-Z]{0,2}[$€£¥₹₺₽₩₫฿₦]|USD|EUR|GBP|INR|CHF|CNY|JPY|BRL|IDR|TRY|Rp\.?|Rs\.?"
_NUMBER = r"[-+−]?[.,]?\d(?:[\d.,'’ ٫٬]*\d)?(?:(?<=[۰-۹])/[۰-۹]+)?"
_UNIT_FIRST = re.compile(rf"(?P<sign>[-−]?)(?P<unit>{_CURRENCY}) ?(?P<number>{_NUMBER})")
_UNIT_LAST = re.compile(
    rf"(?P<sign>)(?P<number>{_NUMBER}) ?(?P<unit>(?:[%٪‰°$€£¥₹₺₽₩₫฿₦]|[^\W\d_])[^\s\d,;()]{{0,11}}(?:(?<=[mtn])[23])?)"
)
_LABELLED = re.compile(r"(?P<number>\d{1,3}) ?(?:[:=–—]|- |\. |\() ?[^\W\d_]\D*|[^\W\d_]\D*\((?P<last>\d{1,3})\)")
LIKE_DIGITS = {"o", "oo", "ooo", "i", "l", "о"}  # the last is Cyrillic
NO_VALUE = {"-", "--", "–", "—", "n/a", "na", "n.a.", "n.a", "nan", "null"}  # what people write for a blank
_MONTHS = {"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"}


@dataclass(frozen=True)
class Quantity:
    number: str
    unit: str


def rating_of_word(text: str, words: Scale) -> Tfn | None:
    """The rating that a published word stands for. “VG”, “very good” and “Very Good (VG)” are one word."""
    whole = fold(text)
    bare = re.sub(r"\s*\(.*\)", "", whole).replace("-", " ")
    short = SPELT_OUT.get(words, {}).get(bare, bare)
    for spelling in (whole, short):
        for term in words.terms:
            if fold(term.word) == spelling:
                return term.value
    return None


def quantity_of(cell: object) -> Quantity | None:
    """The two parts of `$900`, `12 km` or `35%`."""
    if not isinstance(cell, str) or is_plain_number(cell):
        return None
    text = clean_name(cell)
    match = _UNIT_FIRST.fullmatch(text) or _UNIT_LAST.fullmatch(text)
    if match is None or fold(match["unit"]) in _MONTHS:
        return None
    if fold(match["unit"]) in LIKE_DIGITS and not text.endswith((" l", "L")):
        return None
    return Quantity(match["sign"] + match["number"], match["unit"].replace("٪", "%"))


def is_currency(unit: str) -> bool:
    return bool(re.fullmatch(_CURRENCY, unit))


def is_blank(cell: object) -> bool:
    """Whether a cell says that there is no value, as “n/a” does."""
    return isinstance(cell, str) and not is_plain_number(cell) and fold(cell) in NO_VALUE


def without_words(cell: object) -> object:
    """The number in a quantity or in a label such as “4 - Good”; anything else as it is."""
    if not isinstance(cell, str) or is_plain_number(cell):
        return cell
    if quantity := quantity_of(cell):
        return quantity.number
    if labelled := _LABELLED.fullmatch(clean_name(cell)):
        return labelled["number"] or labelled["last"]
    return cell


def is_word(cell: object) -> bool:
    return isinstance(cell, str) and not re.search(r"\d", cell)


def is_value(cell: object) -> bool:
    """Whether a cell holds a number in any of its forms, even one that is ambiguous."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    try:
        Notation(".", NotationSource.CELLS).rating(without_words(cell))
    except NumberError:
        return False
    return True


def is_rating(cell: object) -> bool:
    """Whether a cell is a number in any of its forms, or one of the published rating words."""
    if isinstance(cell, str) and is_word(cell):
        return any(rating_of_word(cell, words) for words in SPELT_OUT)
    return is_value(cell)
