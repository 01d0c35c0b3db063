"""The consent text, and the analyst's own questions about the expert."""

from collections.abc import Mapping

from django import forms
from django.http import QueryDict

from elicitation.forms.fields import Cleaned, EditForm, LinesField, NameField, TextField
from solver.project.names import clean_name
from solver.project.questions import OwnQuestion, QuestionKind, question_problems


class ConsentForm(EditForm):
    consent = TextField(
        6,
        required=False,
        label="Consent text",
        help_text="An expert must accept it before the first question, and the time is recorded.",
    )


class QuestionForm(forms.Form):
    text = NameField(label="Question", help_text="Such as “Your role” or “Years of experience”.")
    kind = forms.ChoiceField(
        label="The reply is",
        initial=QuestionKind.CHOICE.value,
        widget=forms.RadioSelect,
        choices=[
            (QuestionKind.CHOICE.value, "A choice, by which the results can be shown"),
            (QuestionKind.NUMBER.value, "A number"),
            (QuestionKind.TEXT.value, "A text"),
        ],
    )
    choices = LinesField(3, required=False, help_text="For a choice: one a line.")

    def __init__(self, data: QueryDict | None, questions: Mapping[str, OwnQuestion], key: str = "") -> None:
        """Sets the form up for a new question or an existing one. `key` is that of the question being edited."""
        initial = {}
        if key:
            own = questions[key]
            initial = {"text": own.text, "kind": own.kind.value, "choices": "\n".join(own.choices)}
        super().__init__(data, initial=initial)
        self.others = [question for other, question in questions.items() if other != key]

    def clean(self) -> Cleaned:
        data = self.cleaned_data
        if self.errors:
            return data
        kind = QuestionKind(data["kind"])
        lines = data["choices"].splitlines() if kind is QuestionKind.CHOICE else []
        self.question = OwnQuestion(data["text"], kind, tuple(filter(None, map(clean_name, lines))))
        for problem in question_problems([*self.others, self.question]):
            self.add_error(None, problem)
        return data
