"""A new project: which job it is for, its question, and its two lists."""

from dataclasses import replace

from django import forms
from django.http import QueryDict

from elicitation.forms.fields import Cleaned, LinesField, NameField, NumberField, TextField, add_problems
from solver.errors import InputError
from solver.files.typed_lists import add_typed
from solver.project import size_limits
from solver.project.defaults import blank_project, default_references, default_shortlist
from solver.project.validation import check_structure
from solver.project.value import Expert, ListKind, Project, ProjectKind

JOBS = {
    ProjectKind.ALONE: ("Decide by myself", "Weigh your criteria, score your options, and see the ranking."),
    ProjectKind.PANEL: ("Ask a panel", "Send experts a questionnaire, and rank many alternatives with few questions."),
    ProjectKind.WORKSHOP: (
        "Run a workshop",
        "A room of phones proposes, weighs and scores. The lists can start empty.",
    ),
    ProjectKind.BIDS: ("Evaluate bids", "Set requirements, collect scores with reasons, and write to each bidder."),
}
ASKED = ("kind", "title", "criteria", "alternatives")
SETTINGS = ("description", "references", "shortlist", "short")


class NewProjectForm(forms.Form):
    kind = forms.ChoiceField(required=False, choices=[(kind.value, title) for kind, (title, _) in JOBS.items()])
    title = NameField(label="What is the question?", help_text="For example: Which flat shall I rent?")
    criteria = LinesField(5, required=False, help_text="What it depends on, such as cost. One a line.")
    alternatives = LinesField(5, required=False, help_text="What you are choosing among. One a line.")

    # The page does not ask for these, but a script may send them.
    description = TextField(required=False)
    scale_low, scale_high = NumberField(required=False), NumberField(required=False)
    references = forms.IntegerField(
        required=False, min_value=size_limits.MIN_REFERENCES, max_value=size_limits.MAX_REFERENCES
    )
    shortlist = forms.IntegerField(required=False, min_value=1, max_value=1_000_000)
    compared, short = forms.BooleanField(required=False), forms.BooleanField(required=False)
    expert = NameField(required=False)

    def __init__(self, data: QueryDict | None, own_name: str) -> None:
        super().__init__(data)
        self._own_name = own_name

    @property
    def jobs(self) -> list[tuple[str, str, str]]:
        return [(kind.value, title, description) for kind, (title, description) in JOBS.items()]

    @property
    def unasked_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in ASKED]

    @property
    def follows_lists(self) -> bool:
        return not self.cleaned_data["references"] and not self.cleaned_data["shortlist"]

    def clean_kind(self) -> ProjectKind:
        if self.cleaned_data["kind"]:
            return ProjectKind(self.cleaned_data["kind"])
        if "references" in self.data:  # from a script that was written before there was a choice
            return ProjectKind.PANEL
        raise forms.ValidationError("Choose one of these.")

    def clean(self) -> Cleaned:
        data = self.cleaned_data
        project = blank_project(data.get("kind", ProjectKind.PANEL))
        for kind in (ListKind.CRITERIA, ListKind.ALTERNATIVES):
            try:
                project = add_typed(project, kind, data.get(kind, ""))
            except InputError as error:
                add_problems(self, kind, error)
        if not self.errors:
            self.project = self._checked(self._with_settings(project))
        return data

    def _with_settings(self, project: Project) -> Project:
        data, count = self.cleaned_data, len(project.alternatives)
        settings: Cleaned = {"references": default_references(count), "shortlist": default_shortlist(count)}
        settings |= {key: data[key] for key in SETTINGS if data[key]}
        ends = zip((data["scale_low"], data["scale_high"]), project.scale, strict=True)
        low, high = (usual if given is None else given for given, usual in ends)
        expert = self._own_name if project.kind is ProjectKind.ALONE else data["expert"]
        if data["compared"]:
            criteria = tuple(replace(entry, compared=entry in project.leaves) for entry in project.criteria)
            project = replace(project, criteria=criteria)
        experts = (Expert(expert),) if expert else ()
        return replace(project, title=data["title"], scale=(low, high), experts=experts, **settings)

    def _checked(self, project: Project) -> Project:
        try:
            check_structure(project)
        except InputError as error:
            self.add_error(None, error.problems[0])
        return project
