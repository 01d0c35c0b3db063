"""The one order of items that several partial lists of them show."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations


def merged_order(lists: Iterable[Sequence[str]]) -> list[str]:
    """Merges partial lists into one order.

    Each list leaves out an item or two. Where they disagree, the majority decides, and then what came first.
    """
    items: dict[str, None] = {}
    before: Counter[tuple[str, str]] = Counter()
    for names in dict.fromkeys(map(tuple, lists)):
        items.update(dict.fromkeys(names))
        before.update(combinations(names, 2))

    def is_after(item: str, other: str) -> bool:
        return before[other, item] > before[item, other]

    order: list[str] = []
    while items:
        first = min(items, key=lambda item: sum(is_after(item, other) for other in items))
        order.append(first)
        del items[first]
    return order
