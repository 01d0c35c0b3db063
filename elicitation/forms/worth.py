"""A measured criterion's worth: the points of its line, or the ratio."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.text import capfirst

from elicitation.forms.fields import Cleaned, NumberField
from solver.method.worth import WorthLine, WorthPoint, count_fault, point_faults
from solver.project import size_limits
from solver.project.fixed_scale import line_through_the_ends, ratio_fault
from solver.project.value import RATIO, Criterion, CriterionKind, WorthSetting

LINE = "line"


class PointRow(NamedTuple):
    number: int
    value: forms.BoundField
    worth: forms.BoundField


class WorthForm(forms.Form):
    rule = forms.ChoiceField(label="Its worth comes from", widget=forms.RadioSelect)

    def __init__(self, data: QueryDict | None, leaf: Criterion) -> None:
        super().__init__(data, initial=_initial(leaf))
        self.leaf = leaf
        self.worth: WorthSetting = leaf.worth  # once the form is valid, what it says
        ratio = "A ratio: each value divided by the highest"
        if leaf.kind is CriterionKind.LOWER:
            ratio = "A ratio: the lowest value divided by each"
        rule: Any = self.fields["rule"]
        rule.choices = [(LINE, "A line through these points"), (RATIO, ratio)]
        for place in range(size_limits.MAX_WORTH_POINTS):
            for column in WorthPoint._fields:
                field = self.fields[f"{column}-{place}"] = NumberField(required=False)
                field.widget.attrs["aria-label"] = f"Point {place + 1}: {column}"

    @property
    def rows(self) -> list[PointRow]:
        places = range(size_limits.MAX_WORTH_POINTS)
        return [PointRow(place + 1, self[f"value-{place}"], self[f"worth-{place}"]) for place in places]

    @property
    def rows_in_view(self) -> int:
        """How many rows are shown at first: those in use, and one more."""
        used = [row.number for row in self.rows if row.value.value() not in (None, "") or row.worth.value()]
        return max(used, default=1) + 1

    def clean(self) -> Cleaned:
        if self.cleaned_data.get("rule") == RATIO:
            self._take_the_ratio()
        elif points := self._points():
            self.worth = WorthLine(points)
        return self.cleaned_data

    def _take_the_ratio(self) -> None:
        self.errors.clear()  # the points are out of sight, and are not used
        if fault := ratio_fault(self.leaf):
            self.add_error("rule", fault)
        self.worth = RATIO

    def _points(self) -> tuple[WorthPoint, ...]:
        """The points of the rows that are filled in; none if any is at fault, which is then marked."""
        by_place = {}
        for place in range(size_limits.MAX_WORTH_POINTS):
            if point := self._point(place):
                by_place[place] = point
        places, points = list(by_place), tuple(by_place.values())
        for at, why in point_faults(points):
            self.add_error(f"worth-{places[at]}", f"Point {places[at] + 1}: {why}.")
        if not self.errors and (fault := count_fault(len(points))):
            self.add_error("rule", f"{capfirst(fault)}.")
        return () if self.errors else points

    def _point(self, place: int) -> WorthPoint | None:
        names = [f"{column}-{place}" for column in WorthPoint._fields]
        value, worth = map(self.cleaned_data.get, names)
        if value is not None and worth is not None:
            return WorthPoint(value, worth)
        is_begun = value is not None or worth is not None
        if is_begun and not any(map(self.has_error, names)):
            self.add_error(names[1], f"Point {place + 1} needs both a value and a worth.")
        return None


def _initial(leaf: Criterion) -> Cleaned:
    """The form's first contents. A criterion with no line is offered one through its worst and best value."""
    initial: Cleaned = {"rule": RATIO if leaf.worth == RATIO else LINE}
    points: Sequence[WorthPoint] = ()
    if isinstance(leaf.worth, WorthLine):
        points = leaf.worth.points
    elif leaf.values:
        points = line_through_the_ends(leaf).points
    for place, point in enumerate(points):
        initial |= {f"value-{place}": point.value, f"worth-{place}": point.worth}
    return initial
