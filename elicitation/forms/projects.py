"""A project's settings."""

from dataclasses import replace

from django import forms
from django.http import QueryDict

from elicitation import models
from elicitation.forms.fields import Cleaned, EditForm, NameField, NumberField, TextField
from elicitation.store.loading import load_lists
from solver.errors import InputError
from solver.method.options import METHODS, Options, parse_levels
from solver.method.pooling import Pooling
from solver.project import size_limits
from solver.project.evaluation import WrittenReasons
from solver.project.fixed_scale import ratio_problems
from solver.project.names import plain_number
from solver.project.short_estimate import RECOMMENDED_FROM, entries_in_full, entries_saved
from solver.project.value import ListKind, Project, Scoring

LINE_HINTS = {
    ListKind.CRITERIA: "One a line. Put a description after a colon, and indent sub-criteria under their parent.",
    ListKind.ALTERNATIVES: "One a line, typed or pasted from a spreadsheet. Put a description after a colon.",
    ListKind.EXPERTS: "One a line: the name, then if you like a mail address, a weight and a group, "
    "separated by commas. After a name of one word, put a semicolon before the group.",
}
OF_THE_METHOD = ("pooling", "method", "levels", "equal_ties")
FOR_A_PANEL = (
    "introduction",
    "require_consistency",
    "show_own_result",
    "closed",
    "every_answer",
    "pooling",
    "show_values",
)
SHORT = "Short questionnaire: ask only about what can still make the shortlist"


def about_the_saving(project: Project) -> str:
    count, saved = len(project.alternatives), entries_saved(project)
    if not saved:
        return f"It pays from about {RECOMMENDED_FROM} alternatives, scored on several criteria."
    advice = "Recommended" if count >= RECOMMENDED_FROM else f"Recommended only from about {RECOMMENDED_FROM}"
    in_full = entries_in_full(project)
    return (
        f"{advice}: with {count:,} alternatives it saves about {saved / in_full:.0%} of an expert's {in_full:,} "
        "entries. The order below the shortlist is then rough, and every answer counts."
    )


def _with_later_settings(data: QueryDict, row: models.Project) -> QueryDict:
    """The posted fields, with today's value for each setting that an older script cannot know of."""
    data = data.copy()
    data.setdefault("scoring", row.scoring)
    if "written_reasons" not in data:
        for name in ("written_reasons", "show_values", "hide_others"):
            data[name] = str(getattr(row, name))
    return data


class SettingsForm(EditForm):
    title = NameField()
    description = TextField(2, label="Description", required=False)
    scale_low = NumberField(label="Lowest score", initial=1)
    scale_high = NumberField(label="Highest score", initial=100)
    references = forms.IntegerField(
        min_value=size_limits.MIN_REFERENCES,
        max_value=size_limits.MAX_REFERENCES,
        initial=5,
        label="References",
        help_text="How many alternatives an expert compares on each criterion.",
    )
    shortlist = forms.IntegerField(
        min_value=1,
        max_value=1_000_000,
        initial=5,
        label="Shortlist size",
        help_text="How many of the leading alternatives go on to a closer look.",
    )
    scoring = forms.ChoiceField(
        label="Scores come from",
        widget=forms.RadioSelect,
        choices=[
            (Scoring.SCALE.value, "A fixed scale: each rating counts as it stands"),
            (Scoring.REFERENCES.value, "The paper's method: experts also compare a few alternatives on each criterion"),
        ],
    )
    introduction = TextField(
        4, required=False, label="Introduction for experts", help_text="Shown on their welcome page."
    )
    require_consistency = forms.BooleanField(
        required=False, label="Experts must pass the consistency check before they send"
    )
    show_own_result = forms.BooleanField(required=False, label="Experts see their own result after they send")
    written_reasons = forms.ChoiceField(
        label="Reasons for scores",
        choices=[
            (WrittenReasons.NONE.value, "Are not asked for"),
            (WrittenReasons.OPTIONAL.value, "Can be written beside any score"),
            (WrittenReasons.REQUIRED.value, "Must be written beside every score"),
        ],
    )
    show_values = forms.BooleanField(required=False, label="Experts see measured values, such as prices, as they score")
    hide_others = forms.BooleanField(required=False, label="In a later round, experts do not see the others' scores")
    closed = forms.BooleanField(required=False, label="Close the questionnaire: no link accepts answers")
    every_answer = forms.BooleanField(
        required=False, label="Count every answer: use what unfinished experts gave, and say what is assumed"
    )
    short = forms.BooleanField(required=False, label=SHORT)
    pooling = forms.ChoiceField(
        required=False,
        label="The panel's weights are",
        choices=[
            (Pooling.ARITHMETIC.value, "The arithmetic mean of the experts' weights"),
            (Pooling.GEOMETRIC.value, "The geometric mean, which one high weight sways less"),
            (Pooling.BAYESIAN.value, "Those of the Bayesian Best-Worst Method, in which experts count equally"),
        ],
    )
    method = forms.ChoiceField(
        choices=[(key, f"{key}: {method.title}") for key, method in METHODS.items()],
        help_text="The first is the paper's.",
    )
    levels = forms.CharField(
        label="α levels",
        help_text="At how many points the vagueness of each answer is checked: 2 to 4,097, or “exact”.",
    )
    equal_ties = forms.BooleanField(
        required=False, label="An item that ties with the best or the worst gets the same weight"
    )
    field_order = ["title", "description", "introduction", "scoring"]
    template_name = "elicitation/projects/settings_form.html"

    def __init__(self, data: QueryDict | None, row: models.Project) -> None:
        if data is not None:
            data = _with_later_settings(data, row)
        super().__init__(data, {name: getattr(row, name) for name in self.base_fields})
        self._project = load_lists(row).project
        self.fields["short"].help_text = about_the_saving(self._project)
        if row.on_fixed_scale:
            self.fields["references"].widget = forms.HiddenInput()
        if row.is_decided_alone:
            for name in FOR_A_PANEL:
                self.fields[name].widget = forms.HiddenInput()
        if not any(leaf.measured for leaf in self._project.leaves):
            self.fields["show_values"].widget = forms.HiddenInput()
        if not (row.has_rounds or row.hide_others or row.is_for_bids):
            self.fields["hide_others"].widget = forms.HiddenInput()
        if row.rating_words:
            self._follow_the_words()

    def everyday_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in OF_THE_METHOD]

    def method_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in OF_THE_METHOD]

    def shows_the_method(self) -> bool:
        """Whether the method's settings are unfolded. They are if one has a fault, or is not the paper's."""
        project = self._project
        papers = Options(answer_scale=project.options.answer_scale)
        has_fault = any(field.errors for field in self.method_fields())
        return has_fault or project.options != papers or project.pooling is not Pooling.ARITHMETIC

    def _follow_the_words(self) -> None:
        for name in ("scale_low", "scale_high"):
            self.initial = {**self.initial, name: self.current[name]}
            self.fields[name].disabled = True
            self.fields[name].help_text = "Set by the rating words."

    def changes(self) -> Cleaned:
        changes = super().changes()
        if (self.current | changes)["short"]:
            changes["every_answer"] = True
        return changes

    def clean_scale_high(self) -> float:
        low, high = self.cleaned_data.get("scale_low"), float(self.cleaned_data["scale_high"])
        if low is not None and high <= low:
            raise forms.ValidationError(f"The highest score must be above the lowest, {plain_number(low)}.")
        return high

    def clean_scoring(self) -> str:
        scoring = Scoring(self.cleaned_data["scoring"])
        if scoring is not self._project.scoring and (
            problems := list(ratio_problems(replace(self._project, scoring=scoring)))
        ):
            raise forms.ValidationError(problems)
        return scoring.value

    def clean_pooling(self) -> str:
        return str(self.cleaned_data["pooling"] or self.current["pooling"])

    def clean_levels(self) -> str:
        try:
            return str(parse_levels(self.cleaned_data["levels"]))
        except InputError as error:
            raise forms.ValidationError(str(error)) from None

    def clean(self) -> Cleaned:
        if not self.errors and self.new_scale[0] >= self.new_scale[1]:
            self.add_error("scale_high", "The scale has been changed since this page was opened. Load it again.")
        return self.cleaned_data

    @property
    def new_scale(self) -> tuple[float, float]:
        after = self.current | self.changes()
        return after["scale_low"], after["scale_high"]
