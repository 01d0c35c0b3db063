"""Adding to the lists, and editing one entry."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.forms.fields import Cleaned, EditForm, LinesField, NameField, NumberField, ReasonField, TextField
from elicitation.forms.projects import LINE_HINTS
from elicitation.forms.wording import language_choices
from elicitation.questionnaire.local_numbers import analysts_notation
from solver.files.formats.worth_entries import worth_entry, worth_from_entry
from solver.project import size_limits
from solver.project.fixed_scale import worth_facing
from solver.project.names import fold
from solver.project.value import CriterionKind, ListKind

IN_AN_EVALUATION = {ListKind.ALTERNATIVES: "bids", ListKind.EXPERTS: "evaluators"}
Named = models.Item | models.Expert


class AddForm(forms.Form):
    def __init__(self, data: QueryDict | None, kind: ListKind, row: models.Project) -> None:
        super().__init__(data)
        entries = IN_AN_EVALUATION.get(kind, kind) if row.is_for_bids else kind
        self.fields["lines"] = LinesField(4, label=f"Add {entries}", help_text=LINE_HINTS[kind])


class NamedForm(EditForm):
    name = NameField()

    def __init__(self, data: QueryDict | None, others: QuerySet[Named], row: Named | None = None) -> None:
        super().__init__(data, self.values_of(row) if row else {})
        self.others = others.exclude(pk=row.pk) if row else others

    def values_of(self, row: Named) -> Cleaned:
        return {name: row.serializable_value(name) for name in self.base_fields}

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if fold(name) in map(fold, self.others.values_list("name", flat=True)):
            raise forms.ValidationError(
                _("“%(name)s” is already in the list. Add something that tells them apart."), params={"name": name}
            )
        return name


class AlternativeForm(NamedForm):
    name = NameField(help_text="Renaming keeps every answer.")
    description = TextField(required=False)

    def changed_columns(self) -> Cleaned:
        return self.changes()


class CriterionForm(AlternativeForm):
    parent = forms.TypedChoiceField(coerce=int, empty_value=None, required=False, label="Sub-criterion of")
    better = forms.ChoiceField(
        required=False,
        label="Where its values come from",
        widget=forms.RadioSelect,
        choices=[
            ("", "Experts score it"),
            ("higher", "Measured: higher is better"),
            ("lower", "Measured: lower is better"),
            (CriterionKind.COMPARED.value, "Experts compare the alternatives directly, nine at most"),
        ],
    )
    unit = NameField(required=False, help_text="For a measured criterion, such as km or €.")
    weight = NumberField(required=False, label="Typed weight", help_text="Used until an expert compares the criteria.")
    pass_mark = NumberField(required=False, help_text="Anything with a worse score or value is out of the running.")

    def __init__(self, data: QueryDict | None, others: QuerySet[Named], row: models.Item) -> None:
        self.item = row
        if data is not None and "pass_mark" not in data:  # a script need not know of it
            data = data.copy()
            data["pass_mark"] = "" if row.pass_mark is None else analysts_notation().written(row.pass_mark)
        super().__init__(data, others, row)
        parent: Any = self.fields["parent"]
        parent.choices = [
            ("", "None: it is a main criterion"),
            *self.others.order_by("position").values_list("pk", "name"),
        ]
        if not others.exclude(weight=None).exists():
            del self.fields["weight"]

    def values_of(self, row: Named) -> Cleaned:
        return super().values_of(row) | {
            "better": CriterionKind.COMPARED.value if self.item.compared else self.item.better
        }

    def clean_weight(self) -> float | None:
        weight: float | None = self.cleaned_data["weight"]
        if weight is not None and weight < 0:
            raise forms.ValidationError("A weight cannot be below zero.")
        return weight

    def changed_columns(self) -> Cleaned:
        columns = super().changed_columns()
        if "parent" in columns:
            columns["parent_id"] = columns.pop("parent")
        if columns.get("better") == CriterionKind.COMPARED:
            columns |= {"better": "", "compared": True}
        elif "better" in columns:
            columns["compared"] = False
        if columns.get("better") and self.item.worth:
            worth = worth_facing(worth_from_entry(self.item.worth), CriterionKind(columns["better"]))
            columns["worth"] = worth_entry(worth)
        return columns


class ExpertForm(NamedForm):
    email = forms.EmailField(required=False, max_length=size_limits.NAME_LENGTH, label="Mail address")
    weight = NumberField(help_text="2 counts double.")
    group = NameField(required=False, help_text="Results can be shown for each group.")
    language = forms.ChoiceField(
        required=False, choices=language_choices("As the project has it"), help_text="For pages, mail and workbook."
    )

    def clean_weight(self) -> float:
        if self.cleaned_data["weight"] <= 0:
            raise forms.ValidationError("A weight must be above zero. To ignore an expert, leave them out instead.")
        return float(self.cleaned_data["weight"])


class EnrolmentForm(EditForm):
    enrolment_open = forms.BooleanField(required=False, label="Anyone with the open link can enrol as an expert")
    enrolment_cap = forms.IntegerField(min_value=1, max_value=size_limits.EXPERTS, label="At most this many people")


class SnapshotForm(forms.Form):
    name = NameField(label="Name of the snapshot")


class ReasonForm(forms.Form):
    reason = ReasonField(label="The reason", error_messages={"required": "Give the reason, for the record."})
