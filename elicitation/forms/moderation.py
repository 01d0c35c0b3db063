"""The agreed score of one alternative on one criterion, with the panel's reason."""

import json
from typing import Any

from django import forms
from django.http import QueryDict
from pydantic import FiniteFloat, TypeAdapter, ValidationError

from elicitation.forms.fields import Cleaned, EditForm, NumberField, ReasonField
from elicitation.panel.moderation import Agreement, ModerationRow
from solver.method.fuzzy import Tfn
from solver.project.names import with_range
from solver.project.rating_scale_conversion import scale_name
from solver.project.validation import rating_fault
from solver.project.value import Project
from solver.project.vocabulary import Vocabulary, rating_key

_SCORES = TypeAdapter(dict[str, FiniteFloat])


class AgreementForm(EditForm):
    score = NumberField(label="Agreed score", error_messages={"required": "Give the agreed score."})
    reason = ReasonField(2, label="The panel's reason", error_messages={"required": "Give the panel's reason."})

    def __init__(self, data: QueryDict | None, project: Project, row: ModerationRow) -> None:
        self._project, self.row = project, row
        self._words = {word.key: word.value for word in Vocabulary(project).rating_words}
        super().__init__(data, {"score": self._shown_score(), "reason": row.reason})
        self.auto_id = f"%s-{row.id}"
        self.fields["reason"].required = project.requires_reasons
        if self._words:
            self._offer_words()
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = f"{row.name}: {field.label}"

    def _shown_score(self) -> Any:
        if self.row.agreed is None:
            return None
        return rating_key(self.row.agreed) if self._words else self.row.agreed[1]

    def _offer_words(self) -> None:
        choices = [("", ""), *((word.key, word.word) for word in Vocabulary(self._project).rating_words)]
        if self.row.agreed and rating_key(self.row.agreed) not in self._words:
            self._words[rating_key(self.row.agreed)] = self.row.agreed
            choices.append((rating_key(self.row.agreed), with_range(self.row.agreed)))
        numeric = self.fields["score"]
        self.fields["score"] = forms.ChoiceField(
            choices=choices, label=numeric.label, error_messages=numeric.error_messages
        )

    @property
    def seen(self) -> str:
        """The experts' scores that this page shows. One that changes before the form is sent is then flagged too."""
        return json.dumps(self.row.likely)

    @property
    def scale(self) -> str:
        return scale_name(self._project.scale)

    def clean_score(self) -> Tfn:
        score = self.cleaned_data["score"]
        rating: Tfn = self._words[score] if self._words else (score, score, score)
        if self.data.get("scale", self.scale) != self.scale:
            raise forms.ValidationError("The scale was changed while this page was open. Look at the score again.")
        if fault := rating_fault(rating, self._project.scale):
            raise forms.ValidationError(f"{fault}.")
        return rating

    @property
    def agreement(self) -> Agreement:
        """What is to be stored. A box that was not changed on this page keeps whatever is stored by now."""
        values: Cleaned = self.cleaned_data
        if self.row.agreed:
            values = {"score": self.row.agreed, "reason": self.row.reason} | self.changes()
        try:
            seen = _SCORES.validate_json(self.data.get("seen", ""))
        except ValidationError:
            seen = dict(self.row.likely)
        return Agreement(values["score"], values["reason"], seen)
