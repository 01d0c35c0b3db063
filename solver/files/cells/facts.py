"""A fact as people type it: a number, with or without its unit, or else a label."""

import re

from solver.files.cells.numbers import AmbiguousNumberError, Notation, NumberError, Unreadable
from solver.files.cells.ratings import quantity_of
from solver.project import limits
from solver.project.choice import Fact
from solver.project.names import clean_name

_CODE = re.compile(r"0\d+")  # such as a postcode, which is no amount


def read_fact(cell: object, notation: Notation, with_unit: bool = False) -> Fact:
    """`with_unit` takes “12 km” for 12. Otherwise it is a label, as “3A” is."""
    if isinstance(cell, Unreadable) and cell.text is not None and not cell.text.startswith("#"):
        cell = cell.text
    if not isinstance(cell, str):
        return notation.number(cell)
    text = clean_name(cell)
    if len(text) > limits.NAME_LENGTH:
        raise NumberError(f"a fact has at most {limits.NAME_LENGTH} characters")
    if _CODE.fullmatch(text):
        return text
    quantity = quantity_of(text) if with_unit else None
    try:
        return notation.number(quantity.number if quantity else text)
    except AmbiguousNumberError:
        raise
    except NumberError:
        return text


def share_a_unit(cells: list[object]) -> bool:
    """Whether these are amounts of one thing. One letter after a number is as likely to be part of a code."""
    units = {quantity.unit for quantity in map(quantity_of, cells) if quantity}
    return len(units) == 1 and not re.fullmatch("[A-Z]", units.pop())
