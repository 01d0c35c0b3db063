"""Checks on the details of a list's entries, typed or in a table."""

import re

from solver.files.cells.numbers import Notation, NumberError, Unreadable
from solver.files.cells.ratings import quantity_of
from solver.files.cells.sheet import cell_text
from solver.files.guessing.vocabulary import direction
from solver.project import limits

ADDRESS = re.compile(r"[^\s@<>,;]+@[^\s@<>,;]+")


def expert_weight(value: object) -> float:
    weight = Notation().number(value)
    if weight <= 0:
        raise NumberError(f"an expert's weight must be above zero, not {weight:g}")
    return weight


def field_fault(key: str, text: str) -> str | None:
    longest = limits.TEXT_LENGTH if key == "description" else limits.NAME_LENGTH
    if len(text) > longest:
        return f"the {key} has {len(text):,} characters; the limit is {longest:,}"
    return f"“{text}” is not a mail address" if key == "email" and not ADDRESS.fullmatch(text) else None


def typed_weight(value: object) -> float:
    quantity = quantity_of(value)
    is_percent = quantity is not None and quantity.unit == "%"
    text = quantity.number if quantity and is_percent else value
    weight = Notation.of([text]).number(text)
    if weight < 0:
        raise NumberError(f"a weight cannot be below zero, as {weight:g} is")
    return weight / 100 if is_percent else weight


def read_direction(value: object) -> str:
    """“higher” or “lower”, from any of the ways in which other tools write it."""
    text = cell_text(value) if isinstance(value, str | float | Unreadable) else ""
    if found := direction(text):
        return found.value
    raise NumberError(f"“{text[:40]}” is no direction; write higher or lower, max or min, benefit or cost, 1 or -1")
