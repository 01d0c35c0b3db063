"""The way to one value in a project file, and how to tell it to whoever must mend that value."""

from collections.abc import Callable
from typing import Any

Document = dict[str, Any]  # a project file's contents, or an object within it
Path = tuple[str | int, ...]  # keys, and places in lists
Locator = Callable[[Path], str | None]  # gives a workbook's cell
LONGEST_DESCRIPTION = 400


def in_words(document: object, path: Path) -> str:
    """A path in words, such as “experts → “Buyer” → ratings”."""
    words, node = [], document
    for step in path:
        node = _child(node, step)
        words.append(step if isinstance(step, str) else _name_of(node, step))
    return " → ".join(words)[:LONGEST_DESCRIPTION] or "The file"


def _child(node: object, step: str | int) -> object:
    try:
        return node[step]  # type: ignore[index]
    except (LookupError, TypeError):
        return None


def _name_of(entry: object, place: int) -> str:
    if isinstance(entry, dict) and entry.get("name"):
        return f"“{entry['name']}”"
    return f"number {place + 1}"
