"""The analyst's own text for a paper."""

import json
from dataclasses import asdict

from django.http import QueryDict

from elicitation.forms.fields import Cleaned, EditForm, TextField
from solver.project.messages import message
from solver.project.own_text import OwnText

CHANGED_MEANWHILE = (
    "This has been changed elsewhere since you opened the page. Save again to replace it. It now says: “{text}”"
)


class TextPartsForm(EditForm):
    """Some parts of the text. It does not replace what was written elsewhere meanwhile, without saying so."""

    def __init__(self, data: QueryDict | None, text: OwnText) -> None:
        super().__init__(data, asdict(text))
        self._conflicts: list[str] = []

    @property
    def shown(self) -> str:
        """Once the analyst has been shown a newer text, saving again replaces it."""
        return json.dumps(dict(self.initial) | {name: self.current[name] for name in self._conflicts})

    def clean(self) -> Cleaned:
        for name in self.changed_data:
            stored = self.current[name]
            if stored not in ("", self.initial[name], self.cleaned_data.get(name, stored)):
                self._conflicts.append(name)
                self.add_error(name, message(CHANGED_MEANWHILE, text=stored))
        return self.cleaned_data

    def changes(self) -> Cleaned:
        """A box that a script has left out is not emptied."""
        return {name: text for name, text in super().changes().items() if name in self.data}


class OwnTextForm(TextPartsForm):
    background = TextField(required=False, help_text="Until you write one, the project's description stands in.")
    recommendation = TextField(required=False)
    discussion = TextField(required=False)
    next_steps = TextField(required=False)


class WorkshopNotesForm(TextPartsForm):
    workshop_notes = TextField(required=False, label="Your notes", help_text="They go into the board paper.")
