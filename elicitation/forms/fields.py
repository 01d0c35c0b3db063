"""Fields that read names, text and numbers as the files do."""

import json
from collections.abc import Container, Mapping
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.http import QueryDict
from django.utils.text import capfirst
from pydantic import TypeAdapter, ValidationError

from elicitation.questionnaire.local_numbers import analysts_notation
from solver.errors import InputError
from solver.files.cells.columns import read_typed
from solver.files.cells.numbers import NumberError
from solver.project import size_limits
from solver.project.names import clean_name, clean_text
from solver.project.validation import reason_fault

Cleaned = dict[str, Any]  # values by field, as Django has them


class Renderer(TemplatesSetting):
    form_template_name = "elicitation/parts/form.html"


class NameField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=size_limits.NAME_LENGTH, widget=forms.TextInput({"dir": "auto"}), **options)

    def to_python(self, value: str | None) -> str:
        return clean_name(value or "")


class TextField(forms.CharField):
    def __init__(self, rows: int = 3, **options: Any) -> None:
        super().__init__(
            max_length=size_limits.TEXT_LENGTH, widget=forms.Textarea({"rows": rows, "dir": "auto"}), **options
        )

    def to_python(self, value: str | None) -> str:
        return clean_text(value or "")


class ReasonField(forms.CharField):
    """A written reason. The box has no limit of its own, as a browser would cut pasted text short without a word."""

    def __init__(self, rows: int = 3, **options: Any) -> None:
        super().__init__(widget=forms.Textarea({"rows": rows, "dir": "auto"}), **options)

    def to_python(self, value: str | None) -> str:
        return clean_text(value or "")

    def validate(self, value: str) -> None:
        super().validate(value)
        if fault := reason_fault(value):
            raise forms.ValidationError(f"{capfirst(fault)}.")


class LinesField(forms.CharField):
    """A box of several lines that is kept exactly as typed, as indents and line numbers matter."""

    def __init__(self, rows: int = 6, **options: Any) -> None:
        super().__init__(strip=False, widget=forms.Textarea({"rows": rows, "spellcheck": "false"}), **options)

    def to_python(self, value: str | None) -> str:
        return str(value or "").replace("\r\n", "\n")


class NumberField(forms.Field):
    widget = forms.TextInput({"class": "short"})

    def prepare_value(self, value: object) -> object:
        return analysts_notation().written(value) if isinstance(value, float) else value

    def to_python(self, value: str | None) -> float | None:
        try:
            return None if value in self.empty_values else read_typed(value, analysts_notation())
        except NumberError as error:
            raise forms.ValidationError(f"{error}.") from None


def add_problems(form: forms.BaseForm, field: str | None, error: InputError) -> None:
    for problem in error.problems:
        form.add_error(field, problem)


class EditForm(forms.Form):
    """A form that sends back what it showed, so that only what was changed on this page counts as changed.

    Without that, a tab left open would undo whatever has been saved since.
    """

    def __init__(self, data: QueryDict | None, initial: Mapping[str, Any]) -> None:
        self.current = dict(initial)
        super().__init__(data, initial=self.current | _shown_in(data, self.current))

    @property
    def shown(self) -> str:
        return json.dumps({name: self.initial.get(name) for name in self.fields})

    def changes(self) -> Cleaned:
        return {name: self.cleaned_data[name] for name in self.changed_data}


def _shown_in(data: QueryDict | None, names: Container[str]) -> Cleaned:
    if not data:
        return {}
    try:
        shown = TypeAdapter(dict[str, str | bool | int | float | None]).validate_json(data.get("shown", "{}"))
    except ValidationError:
        return {}
    return {name: value for name, value in shown.items() if name in names}
