"""What a questionnaire form sent, whether from the autosave script or as a plain form.

A unit is a row of ratings, a pair's answer, the best with the worst. Its fields are
`<unit>.0`, `<unit>.1` and `<unit>.2`. The script adds `at.<unit>`, the time it was given. A plain form
sends every unit with `was.<unit>`, its value when the page was made, and only those that differ count.

Within a unit, only the fields that were touched count, so that another tab's change to the others stands.
The script sends just those, with `only.<unit>`, and the time of each as `when.<field>`. `began.<unit>` is
when the typing in a box began, so that the history counts its saves as one change. `basis` says what the page
showed that its answers depend on: the rating scale, or a comparison's two ends and figures.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.http import QueryDict

from elicitation.store.saving import now_stamp
from solver.files.cells.numbers import parse_id
from solver.project.names import clean_text

FIELDS = range(3)


class MergedFields(NamedTuple):
    values: list[str]
    stamps: list[int]
    is_late: bool  # some field keeps a later value than the one that was sent


@dataclass(frozen=True)
class SubmittedChange:
    unit: str
    values: tuple[str, ...]
    known_until: int  # the sender knew of nothing later, so anything stamped later must stand
    stamp: int
    untouched: frozenset[int] = frozenset()  # the fields that keep whatever is stored
    times: Mapping[int, int] = field(default_factory=dict)  # when each field was touched, if the sender says
    typing_began: int | None = None  # the same for each save of one typing in one box

    def over(self, values: Sequence[str], stamps: Sequence[int]) -> MergedFields:
        """The stored fields with this change in those where it is not too late."""
        values, stamps, is_late = list(values), list(stamps), False
        for place in range(len(values)):
            if place in self.untouched:
                continue
            if stamps[place] <= self.times.get(place, self.known_until):
                values[place], stamps[place] = self.values[place], self.times.get(place, self.stamp)
            elif values[place] != self.values[place]:
                is_late = True
        return MergedFields(values, stamps, is_late)

    def may_replace(self, stored_stamp: int) -> bool:
        return stored_stamp <= self.known_until

    def ids(self, prefix: str) -> list[int]:
        """The numbers in a unit such as "pair-3-7"; none if it is another kind of unit."""
        kind, *numbers = self.unit.split("-")
        return [parse_id(number) for number in numbers] if kind == prefix else []


def shown_text(values: Sequence[object]) -> str:
    return "|".join("" if value is None else str(value) for value in values).rstrip("|")


def changes_in(post: QueryDict) -> list[SubmittedChange]:
    """The changes that a form has sent, the earliest first."""
    now, changes = now_stamp(), []
    for key in post:
        marker, _, unit = key.partition(".")
        if marker == "at":
            given = min(parse_id(post.get(key, "")), now)
            absent = {place for place in FIELDS if f"only.{unit}" in post and f"{unit}.{place}" not in post}
            times, began = _times(post, unit, given), parse_id(post.get(f"began.{unit}", "")) or None
            changes.append(SubmittedChange(unit, _values(post, unit), given, given, frozenset(absent), times, began))
        elif marker == "was" and "autosaved" not in post:
            values, shown = _values(post, unit), clean_text(post.get(key, ""))
            if shown_text(values) != shown:
                changes.append(
                    SubmittedChange(unit, values, parse_id(post.get("rendered", "")), now, _same(values, shown))
                )
    return sorted(changes, key=lambda change: change.stamp)


def _times(post: QueryDict, unit: str, latest: int) -> dict[int, int]:
    keys = {place: f"when.{unit}.{place}" for place in FIELDS}
    return {place: min(parse_id(post.get(key, "")), latest) for place, key in keys.items() if key in post}


def _values(post: QueryDict, unit: str) -> tuple[str, ...]:
    return tuple(clean_text(post.get(f"{unit}.{place}", "")) for place in FIELDS)


def _same(values: Sequence[str], shown: str) -> frozenset[int]:
    earlier = [*shown.split("|"), "", ""]
    return frozenset(place for place in FIELDS if values[place] == earlier[place] and shown.count("|") < len(FIELDS))
