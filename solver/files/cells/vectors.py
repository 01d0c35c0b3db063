"""A whole row of answers in one cell: a list such as [2, 1, 4], or an object such as {"price": 2, "range": 4}."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from solver.project import size_limits
from solver.project.names import clean_name

LONGEST = 10_000  # characters
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_QUOTES = "\"'“”‘’ "
_PIECE = re.compile(r"""(?:"[^"]*"|(?<![^\W_])'[^']*'|\([^()]*\)|\[[^\[\]]*\]|[^,;|\n])+""")
_NAMED = re.compile(r"""(?P<name>"[^"]*"|'[^']*'|[^\W\d][^:=]*)\s*[:=]\s*(?P<answer>.*)""", re.DOTALL)
_NOTHING = {"", "null", "none", "nan"}


@dataclass(frozen=True)
class Vector:
    answers: tuple[str, ...]  # as they are written; “-” for one that is missing
    names: tuple[str, ...] = ()  # empty for a plain list


@lru_cache(maxsize=4096)
def vector_in(cell: object) -> Vector | None:
    """The list of answers in a cell, or None unless it holds two or more."""
    if not isinstance(cell, str) or len(cell) > LONGEST:
        return None
    pieces = [piece.strip() for piece in _PIECE.findall(_unwrapped(cell.strip()))]
    if len(pieces) == 1 and re.fullmatch(r"[\d. ]+|\d(-\d){2,}", pieces[0]):
        pieces = re.split(r"[ -]+", pieces[0])
    if not 1 < len(pieces) <= size_limits.LEAF_CRITERIA:
        return None
    named = [match for piece in pieces if (match := _NAMED.fullmatch(piece))]
    if len(named) < len(pieces):
        return Vector(tuple(map(_answer, pieces)))
    names = tuple(clean_name(_unquoted(match["name"])) for match in named)
    return Vector(tuple(_answer(match["answer"]) for match in named), names)


def _unwrapped(text: str) -> str:
    """The text without the brackets around the whole, which “(1, 2, 3); (2, 3, 4)” does not have."""
    text = text.removeprefix("array").removeprefix("c") if text.startswith(("array(", "c(")) else text
    while text and _CLOSING.get(text[0]) == text[-1] and _is_one_bracket(text):
        text = text[1:-1].strip()
    return text


def _is_one_bracket(text: str) -> bool:
    depth = 0
    for character in text[:-1]:
        depth += (character in _CLOSING) - (character in _CLOSING.values())
        if depth == 0:
            return False
    return True


def _unquoted(piece: str) -> str:
    """A key without its quotation marks. JSON may write an accented letter as an escape."""
    if piece.startswith('"'):
        with suppress(ValueError):
            return str(json.loads(piece))
    return piece.strip(_QUOTES)


def _answer(piece: str) -> str:
    text = _unquoted(piece)
    return "-" if text.lower() in _NOTHING else text
