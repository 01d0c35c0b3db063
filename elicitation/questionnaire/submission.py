"""What a questionnaire form sent, whether from the autosave script or as a plain form.

A unit is saved as a whole: a row of ratings, a pair's answer, the best with the worst. Its fields are
`<unit>.0`, `<unit>.1` and `<unit>.2`. The script adds `at.<unit>`, the time it was given. A plain form
sends every unit with `was.<unit>`, its value when the page was made, and only those that differ count.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import QueryDict

from elicitation.store.saving import now_stamp
from solver.names import clean_text

FIELDS_PER_UNIT = 3


@dataclass(frozen=True)
class Change:
    unit: str
    values: tuple[str, ...]
    known_until: int  # the sender knew of nothing later, so anything stamped later must stand
    stamp: int

    def may_replace(self, stored_stamp: int) -> bool:
        return stored_stamp <= self.known_until

    def ids(self, prefix: str) -> list[int]:
        """The numbers in a unit such as "pair-3-7"; none if it is another kind of unit."""
        kind, *numbers = self.unit.split("-")
        return [whole(number) for number in numbers] if kind == prefix else []


def whole(text: str) -> int:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 18 else 0


def was(values: Sequence[object]) -> str:
    return "|".join("" if value is None else str(value) for value in values).rstrip("|")


def changes_in(post: QueryDict) -> list[Change]:
    now, changes = now_stamp(), []
    for key in post:
        marker, _, unit = key.partition(".")
        if marker in ("at", "was"):
            values = tuple(clean_text(post.get(f"{unit}.{field}", "")) for field in range(FIELDS_PER_UNIT))
            if marker == "at":
                given = min(whole(post.get(key, "")), now)
                changes.append(Change(unit, values, given, given))
            elif "autosaved" not in post and was(values) != clean_text(post.get(key, "")):
                changes.append(Change(unit, values, whole(post.get("rendered", "")), now))
    return changes
