"""The analyst's forms for candidates: adding and editing them, the rule, and the decisions."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django import forms
from django.http import QueryDict

from elicitation import models
from elicitation.forms.fields import Cleaned, EditForm, LinesField, NameField, NumberField, ReasonField, TextField
from solver.method.screening import ScreeningRule
from solver.project.candidates import CandidateKind, Verdict
from solver.project.names import fold
from solver.project.screening import ScreenedCandidate

KINDS = [(CandidateKind.CRITERIA.value, "A criterion"), (CandidateKind.ALTERNATIVES.value, "An alternative")]
VERDICTS = [(verdict.value, verdict.capitalize()) for verdict in (Verdict.KEEP, Verdict.DROP, Verdict.UNDECIDED)]


class AddCandidatesForm(forms.Form):
    lines = LinesField(3, label="Add your own", help_text="One a line. Put a description after a colon.")
    kind = forms.ChoiceField(label="Each would be", choices=KINDS)


class MergeForm(forms.Form):
    wording = NameField(required=False, label="Wording for the merged one")


class CandidateForm(EditForm):
    name = NameField(help_text="Rewording keeps its ratings.")
    description = TextField(required=False)
    kind = forms.ChoiceField(label="It would be", choices=KINDS)
    group = NameField(required=False, help_text="Criteria of one group go under a main criterion of that name.")

    def __init__(self, data: QueryDict | None, row: models.Candidate) -> None:
        super().__init__(data, {name: getattr(row, name) for name in self.base_fields})
        self._others = row.project.candidates.exclude(pk=row.pk)

    def clean_name(self) -> str:
        name: str = self.cleaned_data["name"]
        if fold(name) in map(fold, self._others.values_list("name", flat=True)):
            raise forms.ValidationError(f"“{name}” is already a candidate. Remove this one if they are the same.")
        return name


class RuleForm(EditForm):
    screening_rule = forms.ChoiceField(
        label="The project's rule", choices=[(rule.value, f"The {rule} rule") for rule in ScreeningRule]
    )
    range_threshold = NumberField(
        required=False, label="Threshold of the range rule", help_text="Leave it empty for the candidates' mean."
    )

    def clean_range_threshold(self) -> float | None:
        threshold: float | None = self.cleaned_data["range_threshold"]
        if threshold is not None and not 0 <= threshold <= 1:
            raise forms.ValidationError("A range score lies between 0 and 1.")
        return threshold


class VerdictRow(NamedTuple):
    id: int
    screened: ScreenedCandidate
    verdict: forms.BoundField
    note: forms.BoundField


class VerdictsForm(EditForm):
    """A decision and a note for each candidate. One that has no decision yet starts with what the rule says."""

    def __init__(self, data: QueryDict | None, screened: Sequence[ScreenedCandidate], ids: Mapping[str, int]) -> None:
        self._screened = {ids[entry.candidate.name]: entry for entry in screened}
        if data is not None:  # a candidate that was added since the page was made has no boxes on it
            self._screened = {pk: entry for pk, entry in self._screened.items() if f"verdict-{pk}" in data}
        rated_lists = {entry.candidate.kind for entry in screened if entry.answers}
        initial: Cleaned = {}
        for pk, entry in self._screened.items():
            initial[f"verdict-{pk}"] = _suggested(entry, entry.candidate.kind in rated_lists).value
            initial[f"note-{pk}"] = entry.candidate.note
        super().__init__(data, initial)
        for pk, entry in self._screened.items():
            self.fields[f"verdict-{pk}"] = forms.ChoiceField(choices=VERDICTS, widget=forms.RadioSelect)
            note = self.fields[f"note-{pk}"] = ReasonField(1, required=False)
            note.widget.attrs |= {"aria-label": f"{entry.candidate.name}: note", "placeholder": "Your note"}

    @property
    def rows(self) -> list[VerdictRow]:
        return [VerdictRow(pk, each, self[f"verdict-{pk}"], self[f"note-{pk}"]) for pk, each in self._screened.items()]

    def clean(self) -> Cleaned:
        if self.errors:
            return self.cleaned_data
        for pk, columns in self.changed_columns().items():
            entry = self._screened[pk]
            if entry.goes_against_the_rule(Verdict(columns["verdict"])) and not columns["note"]:
                self.add_error(f"note-{pk}", f"The {entry.rule} rule would {entry.advice} this. Say why you do not.")
        return self.cleaned_data

    def changed_columns(self) -> dict[int, dict[str, str]]:
        """The verdict and the note of each candidate that this page changes or is the first to decide."""
        changed, changes = {}, self.changes()
        for pk, entry in self._screened.items():
            stored = {"verdict": entry.candidate.verdict.value, "note": entry.candidate.note}
            columns = {name: changes.get(f"{name}-{pk}", old) for name, old in stored.items()}
            if entry.candidate.verdict is Verdict.NONE:
                columns["verdict"] = self.cleaned_data[f"verdict-{pk}"]
            if columns != stored:
                changed[pk] = columns
        return changed


def _suggested(entry: ScreenedCandidate, is_list_rated: bool) -> Verdict:
    if entry.candidate.verdict is not Verdict.NONE:
        return entry.candidate.verdict
    if entry.advice is not Verdict.NONE:
        return entry.advice
    return Verdict.UNDECIDED if is_list_rated else Verdict.KEEP
