"""Checks on the details of a list's entries, typed or in a table."""

import re
from collections.abc import Iterable
from dataclasses import replace

from solver.files.cells.columns import NumberReader
from solver.files.cells.numbers import Notation, NumberError, Percentage, Unreadable
from solver.files.cells.ratings import quantity_of
from solver.files.cells.sheet import cell_text
from solver.files.cells.units import PERCENT
from solver.files.detection.keywords import direction_named
from solver.method.fuzzy import Tfn, crisp
from solver.project import size_limits

ADDRESS = re.compile(r"[^\s@<>,;]+@[^\s@<>,;]+")


def expert_weight(value: object) -> float:
    weight = Notation().number(value)
    if weight <= 0:
        raise NumberError(f"an expert's weight must be above zero, not {weight:g}")
    return weight


def field_fault(key: str, text: str) -> str | None:
    longest = size_limits.TEXT_LENGTH if key == "description" else size_limits.NAME_LENGTH
    if len(text) > longest:
        return f"the {key} has {len(text):,} characters; the limit is {longest:,}"
    return f"“{text}” is not a mail address" if key == "email" and not ADDRESS.fullmatch(text) else None


def typed_weight(value: object, reader: NumberReader | None = None) -> float:
    """Reads a typed weight.

    `reader` is for the weights that stand with this one. 40% is 0.4, and a triple gives its graded mean.
    """
    reader = reader or reader_of_weights([value])
    if reader.has_lone_shares and not isinstance(value, Percentage) and quantity_of(value) is None:
        reader = NumberReader(reader.notation)  # among weights, 0.3 beside 50% can only be 30%
    low, middle, high = reader.rating(value)
    if low < 0:
        raise NumberError(f"a weight cannot be below zero, as {low:g} is")
    if not low <= middle <= high:
        raise NumberError("a fuzzy weight must run from low to high")
    weight = middle if low == high else graded_mean((low, middle, high))
    return weight / 100 if reader.unit == PERCENT else weight


def graded_mean(weight: Tfn) -> float:
    """A fuzzy weight as one number, without the noise that the arithmetic leaves in its last digits."""
    return float(f"{crisp(weight):.14g}")


def reader_of_weights(cells: Iterable[object], otherwise: Notation | None = None) -> NumberReader:
    """The reader for a column of weights. A weight has no unit, unless it is a percentage."""
    reader = NumberReader.for_column(cells, otherwise)
    return reader if reader.unit == PERCENT else replace(reader, unit="")


def read_direction(value: object) -> str:
    """“higher” or “lower”, from any of the ways in which other tools write it."""
    text = cell_text(value) if isinstance(value, str | float | Unreadable) else ""
    if found := direction_named(text):
        return found.value
    raise NumberError(f"“{text[:40]}” is no direction; write higher or lower, max or min, benefit or cost, 1 or -1")
