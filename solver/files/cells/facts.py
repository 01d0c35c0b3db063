"""A fact as people type it: a number, with or without its unit, or else a label."""

import re
from collections.abc import Iterable
from dataclasses import replace

from solver.files.cells.columns import NumberReader
from solver.files.cells.numbers import AmbiguousNumberError, Notation, NumberError, Unreadable
from solver.files.cells.ratings import NO_VALUE, quantity_of, without_words
from solver.project import size_limits
from solver.project.choice import Fact
from solver.project.names import clean_name

NO_FACT = (NO_VALUE - {"na"}) | {""}  # a zone may be called NA
_CODE = re.compile(r"0\d+")  # such as a postcode, which is no amount


def reader_of_facts(cells: Iterable[object], otherwise: Notation) -> NumberReader:
    """The reader for one fact's cells. One capital after a number is as likely to be part of a code, as in 3A."""
    reader = NumberReader.for_column(cells, otherwise)
    return replace(reader, unit="") if re.fullmatch("[A-Z]", reader.unit) else reader


def read_fact(cell: object, reader: NumberReader) -> Fact:
    """Reads one fact. What is no number in the column's unit is a label."""
    if isinstance(cell, Unreadable) and cell.text is not None and not cell.text.startswith("#"):
        cell = cell.text
    if not isinstance(cell, str):
        return reader.number(cell)
    text = clean_name(cell)
    if len(text) > size_limits.NAME_LENGTH:
        raise NumberError(f"a fact has at most {size_limits.NAME_LENGTH} characters")
    is_numbered_label = quantity_of(text) is None and without_words(text) != text
    if _CODE.fullmatch(text) or is_numbered_label:
        return text
    try:
        return reader.number(text)
    except AmbiguousNumberError:
        raise
    except NumberError:
        return text
