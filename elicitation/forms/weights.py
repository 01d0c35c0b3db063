"""Weights that the analyst types, for groups of criteria that no expert compares."""

from django import forms
from django.http import QueryDict

from elicitation.forms.fields import Cleaned, EditForm, NumberField
from elicitation.store.stored_project import StoredProject
from solver.files.cells.numbers import NumberError
from solver.files.merging.fields import typed_weight
from solver.project.messages import quoted


class WeightField(NumberField):
    def to_python(self, value: str | None) -> float | None:
        try:
            return None if value in self.empty_values else typed_weight(value)
        except NumberError as error:
            raise forms.ValidationError(f"{self.label}: {error}.") from None


class WeightsForm(EditForm):
    def __init__(self, data: QueryDict | None, lists: StoredProject) -> None:
        project = lists.project
        self.keys = {name: str(pk) for name, pk in lists.criterion_ids.items()}
        self.groups = project.compared_groups
        super().__init__(data, {key: project.criterion[name].weight for name, key in self.keys.items()})
        for siblings in self.groups.values():
            for name in siblings:
                self.fields[self.keys[name]] = WeightField(required=False, label=name)

    def by_group(self) -> list[tuple[str | None, list[forms.BoundField]]]:
        return [(parent, [self[self.keys[name]] for name in names]) for parent, names in self.groups.items()]

    def clean(self) -> Cleaned:
        if self.errors:
            return self.cleaned_data
        for siblings in self.groups.values():
            weights = {name: self.cleaned_data[self.keys[name]] for name in siblings}
            blank = [name for name, weight in weights.items() if weight is None]
            if blank and len(blank) < len(siblings):
                self.add_error(None, f"Give a weight to {quoted(blank)} too, or leave the whole group blank.")
            elif not blank and not any(weights.values()):
                self.add_error(None, f"{quoted(siblings)} cannot all weigh 0.")
        return self.cleaned_data
