"""A project's requirements, and the grid that says which alternatives fail them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django import forms
from django.http import QueryDict

from elicitation import models
from elicitation.forms.fields import Cleaned, EditForm, LinesField, NameField, ReasonField, TextField
from solver.project.evaluation import Requirement


class AddRequirementsForm(forms.Form):
    lines = LinesField(3, label="Add requirements", help_text="One a line. Put a description after a colon.")


class RequirementForm(EditForm):
    name = NameField()
    description = TextField(required=False)


class GridCell(NamedTuple):
    requirement: Requirement
    fails: forms.BoundField
    reason: forms.BoundField


class FailuresForm(EditForm):
    """A tick and a reason for each of these alternatives on each requirement."""

    def __init__(
        self, data: QueryDict | None, requirements: Mapping[str, Requirement], items: Sequence[models.Item]
    ) -> None:
        self._requirements, self._items = requirements, items
        stored: Cleaned = {}
        for item in items:
            for key in requirements:
                reason = (item.fails or {}).get(key)
                stored |= {f"fails-{item.pk}-{key}": reason is not None, f"reason-{item.pk}-{key}": reason or ""}
        if data is not None:  # a requirement that was added since the page was made has no boxes on it
            stored = {name: value for name, value in stored.items() if name.replace("fails-", "reason-") in data}
        super().__init__(data, stored)
        for name in stored:
            is_a_tick = name.startswith("fails-")
            self.fields[name] = forms.BooleanField(required=False) if is_a_tick else ReasonField(2, required=False)

    @property
    def rows(self) -> list[tuple[models.Item, list[GridCell]]]:
        rows = []
        for item in self._items:
            cells = []
            for key, requirement in self._requirements.items():
                if f"fails-{item.pk}-{key}" in self.fields:
                    cells.append(GridCell(requirement, self[f"fails-{item.pk}-{key}"], self[f"reason-{item.pk}-{key}"]))
            rows.append((item, cells))
        return rows

    def clean(self) -> Cleaned:
        for _, cells in self.rows:
            for cell in cells:
                if self._is_touched(cell) and cell.fails.value() and self.cleaned_data.get(cell.reason.name) == "":
                    self.add_error(cell.reason.name, "Say why it fails.")
        return self.cleaned_data

    def _is_touched(self, cell: GridCell) -> bool:
        return cell.fails.name in self.changed_data or cell.reason.name in self.changed_data

    def changed_failures(self) -> dict[int, dict[str, str] | None]:
        """The new column of each alternative that was changed on this page, by its id."""
        changed = {}
        for item, cells in self.rows:
            fails = dict(item.fails or {})
            for cell in filter(self._is_touched, cells):
                key = cell.fails.name.rpartition("-")[2]
                fails.pop(key, None)
                if self.cleaned_data[cell.fails.name]:
                    fails[key] = self.cleaned_data[cell.reason.name]
            if fails != (item.fails or {}):
                changed[item.pk] = fails or None
        return changed
