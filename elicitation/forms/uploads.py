from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict
from django.utils.datastructures import MultiValueDict

from elicitation import models
from elicitation.forms.fields import Cleaned, LinesField, NameField, add_problems
from solver.errors import InputError
from solver.files.merging.draft import SURVEY, TURNED_SURVEY
from solver.files.opening import File
from solver.project import size_limits
from solver.project.value import ListKind

MOST_FILES = 200


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or []]


class UploadForm(forms.Form):
    PASTED = "Pasted cells"

    file = FilesField(
        required=False,
        help_text="A workbook (.xlsx, .xls, .ods), CSV, TSV or project file of up to 50 MB. "
        "Several files become one panel, an expert each.",
    )
    pasted = LinesField(4, required=False, label="Or paste cells", help_text="Copy them with their header row.")
    kind = forms.ChoiceField(
        required=False,
        label="What it holds",
        choices=[
            ("", "Work it out from the headings"),
            *((kind.value, f"A list of {kind}") for kind in ListKind),
            ("facts", "Facts about the alternatives"),
            (SURVEY, "A screening survey"),
            (TURNED_SURVEY, "A screening survey with a row for each candidate"),
        ],
    )
    expert = NameField(required=False, label="Whose ratings they are", help_text="An expert's name, known or new.")
    measured = forms.BooleanField(
        required=False, label="New criteria in it are measured values, such as rent or distance"
    )
    add_names = forms.BooleanField(
        required=False, label="Add criteria and alternatives that the project does not have yet"
    )

    def __init__(
        self,
        data: QueryDict | None,
        files: "MultiValueDict[str, UploadedFile[bytes]] | None",
        row: models.Project | None,
    ) -> None:
        self.names = list(row.experts.values_list("name", flat=True)) if row else []
        super().__init__(data, files, initial={"expert": self.names[0] if len(self.names) == 1 else ""})
        self.fields["expert"].widget.attrs["list"] = "expert-names"
        if row is None:
            del self.fields["add_names"]

    def clean(self) -> Cleaned:
        data = self.cleaned_data
        if data.get("file"):
            try:
                size_limits.refuse_above(len(data["file"]), MOST_FILES, "files in this upload")
                size_limits.refuse_large_file(sum(file.size for file in data["file"]))
            except InputError as error:
                add_problems(self, "file", error)
        if not self.errors and bool(data.get("file")) == bool(data.get("pasted", "").strip()):
            self.add_error("file", "Choose a file or paste some cells, one or the other.")
        return data

    def content(self) -> list[File]:
        files = [File(file.name, file.read()) for file in self.cleaned_data["file"]]
        return files or [File(self.PASTED, self.cleaned_data["pasted"].encode(errors="replace"))]

    def choices(self) -> Cleaned:
        keys = ("kind", "expert", "measured", "add_names")
        return {key: self.cleaned_data[key] for key in keys if self.cleaned_data.get(key)}
