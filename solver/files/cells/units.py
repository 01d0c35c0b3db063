"""The units that numbers are written with, and which of them are the same."""

from solver.files.cells.ratings import is_currency
from solver.project.names import fold

PERCENT = "%"
WITH_COMMAS_FOR_THOUSANDS = {"$", "US$", "£", "₹", "¥", "USD", "GBP", "INR", "Rs", "Rs."}
MULTIPLIERS = {"k", "m", "mn", "mio", "b", "bn", "thousand", "million", "millions", "billion", "lakh", "crore", "万"}
USUAL_UNITS = {
    *("%", "‰", "°", "°c", "°f", "mm", "cm", "km", "mi", "miles", "ft", "in", "m2", "m²", "m3", "m³", "ha", "sqm"),
    *("mg", "g", "kg", "t", "lb", "lbs", "ml", "l", "ms", "s", "min", "h", "hours", "day", "days", "weeks", "months"),
    *("year", "years", "w", "kw", "mw", "kwh", "mah", "hp", "db", "mb", "gb", "tb", "mp", "hz", "mhz", "ghz", "km/h"),
    *("mph", "point", "points", "pts"),
}
SPELLINGS = (
    {"h", "hr", "hrs", "hour", "hours"},
    {"min", "mins", "minute", "minutes"},
    {"d", "day", "days"},
    {"wk", "week", "weeks"},
    {"mo", "month", "months"},
    {"y", "yr", "yrs", "year", "years"},
    {"m2", "m²", "sqm"},
    {"m3", "m³"},
    {"mi", "mile", "miles"},
    {"lb", "lbs"},
    {"pt", "pts", "point", "points"},
)


def is_same_unit(first: str, second: str) -> bool:
    units = {fold(first), fold(second)}
    return len(units) == 1 or any(units <= spellings for spellings in SPELLINGS)


def is_usual_unit(unit: str) -> bool:
    """Whether it can be believed after a single number. One letter, as in 7t, may be a slip of the finger."""
    is_one_letter = len(unit) == 1 and unit.isalpha()
    return is_currency(unit) or (fold(unit) in USUAL_UNITS and not is_one_letter)


def are_other_units(known: str, found: str) -> bool:
    """Whether two units clearly differ.

    A criterion's unit is free text, so “€” may be its “EUR per month”. But “km” is not its “miles”.
    """
    if is_currency(found):
        return fold(known) in USUAL_UNITS or (len(known) == len(found) and is_currency(known))
    return fold(known) in USUAL_UNITS | MULTIPLIERS or is_currency(known)
