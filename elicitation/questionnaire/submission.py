"""What a questionnaire form sent, whether from the autosave script or as a plain form.

A unit is a row of ratings, a pair's answer, the best with the worst. Its fields are
`<unit>.0`, `<unit>.1` and `<unit>.2`. The script adds `at.<unit>`, the time it was given. A plain form
sends every unit with `was.<unit>`, its value when the page was made, and only those that differ count.

Within a unit, only the fields that were touched count, so that another tab's change to the others stands.
The script sends just those, with `only.<unit>`. `basis` says what the page showed that its answers depend on:
the rating scale, or a comparison's two ends and figures.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from django.http import QueryDict

from elicitation.store.saving import now_stamp
from solver.project.names import clean_text

FIELDS = range(3)


@dataclass(frozen=True)
class Change:
    unit: str
    values: tuple[str, ...]
    known_until: int  # the sender knew of nothing later, so anything stamped later must stand
    stamp: int
    untouched: frozenset[int] = frozenset()  # the fields that keep whatever is stored

    def over(self, stored: Sequence[str]) -> list[str]:
        return [stored[field] if field in self.untouched else self.values[field] for field in range(len(stored))]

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
    """The earliest first."""
    now, changes = now_stamp(), []
    for key in post:
        marker, _, unit = key.partition(".")
        if marker == "at":
            given = min(whole(post.get(key, "")), now)
            absent = {field for field in FIELDS if f"only.{unit}" in post and f"{unit}.{field}" not in post}
            changes.append(Change(unit, _values(post, unit), given, given, frozenset(absent)))
        elif marker == "was" and "autosaved" not in post:
            values, shown = _values(post, unit), clean_text(post.get(key, ""))
            if was(values) != shown:
                changes.append(Change(unit, values, whole(post.get("rendered", "")), now, _same(values, shown)))
    return sorted(changes, key=lambda change: change.stamp)


def _values(post: QueryDict, unit: str) -> tuple[str, ...]:
    return tuple(clean_text(post.get(f"{unit}.{field}", "")) for field in FIELDS)


def _same(values: Sequence[str], shown: str) -> frozenset[int]:
    earlier = [*shown.split("|"), "", ""]
    return frozenset(field for field in FIELDS if values[field] == earlier[field] and shown.count("|") < len(FIELDS))
