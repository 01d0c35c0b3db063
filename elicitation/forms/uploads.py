from typing import Any

from django import forms

from elicitation import models
from elicitation.forms.fields import LinesField, NameField, add_problems
from solver import limits
from solver.errors import InputError


class UploadForm(forms.Form):
    PASTED = "Pasted cells"

    file = forms.FileField(required=False, help_text="A workbook (.xlsx), CSV, TSV or project file of up to 50 MB.")
    pasted = LinesField(4, required=False, label="Or paste cells", help_text="Copy them with their header row.")
    kind = forms.ChoiceField(
        required=False,
        label="What it holds",
        choices=[
            ("", "Work it out from the headings"),
            *((kind, f"A list of {kind}") for kind in ("criteria", "alternatives", "experts")),
        ],
    )
    expert = NameField(required=False, label="Whose ratings they are", help_text="An expert's name, known or new.")
    measured = forms.BooleanField(
        required=False, label="New criteria in it are measured values, such as rent or distance"
    )
    add_names = forms.BooleanField(
        required=False, label="Add criteria and alternatives that the project does not have yet"
    )

    def __init__(self, data: Any, files: Any, row: models.Project | None) -> None:
        self.names = list(row.experts.values_list("name", flat=True)) if row else []
        super().__init__(data, files, initial={"expert": self.names[0] if len(self.names) == 1 else ""})
        self.fields["expert"].widget.attrs["list"] = "expert-names"
        if row is None:
            del self.fields["add_names"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("file"):
            try:
                limits.refuse_large_file(data["file"].size)
            except InputError as error:
                add_problems(self, "file", error)
        if not self.errors and bool(data.get("file")) == bool(data.get("pasted", "").strip()):
            self.add_error("file", "Choose a file or paste some cells, one or the other.")
        return data

    def content(self) -> tuple[str, bytes]:
        file = self.cleaned_data["file"]
        return (file.name, file.read()) if file else (self.PASTED, self.cleaned_data["pasted"].encode(errors="replace"))

    def choices(self) -> dict[str, Any]:
        keys = ("kind", "expert", "measured", "add_names")
        return {key: self.cleaned_data[key] for key in keys if self.cleaned_data.get(key)}
