"""Checks on the details of a list's entries, typed or in a table."""

import re

from solver import limits
from solver.files.cells.numbers import Notation, NumberError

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
    if key == "better" and text not in ("higher", "lower"):
        return f"better is “higher” or “lower”, not “{text}”"
    return f"“{text}” is not a mail address" if key == "email" and not ADDRESS.fullmatch(text) else None
