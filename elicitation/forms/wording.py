"""The study's own words, its two scales and its language."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from django import forms
from django.http import QueryDict

from elicitation.forms.fields import Cleaned, EditForm, LinesField, NameField, add_problems
from solver.errors import InputError
from solver.files.typed_scales import read_described_scores, read_terms, typed_described_scores, typed_terms
from solver.method.scales import (
    FIVE_RATINGS,
    FIVE_WORDS,
    PAPER,
    SEVEN_RATINGS,
    Scale,
    Term,
    answer_scale_of,
    rating_words_of,
)
from solver.project.languages import LANGUAGES
from solver.project.value import Project
from solver.project.words import WORD_KEYS, OwnWords, missing_words

OWN = "own"
ScaleReader = Callable[[str | Sequence[Term]], Scale]


def language_choices(unset: str) -> list[tuple[str, str]]:
    return [("", unset), *sorted(((entry.code, entry.name) for entry in LANGUAGES.values()), key=lambda pair: pair[1])]


def _word(usual: str, example: str) -> NameField:
    field = NameField(required=False, label=f"For “{usual}”")
    field.widget.attrs["placeholder"] = example
    return field


class WordingForm(EditForm):
    more_important = _word("more important", "more of an obstacle")
    most_important = _word("the most important", "the greatest obstacle")
    least_important = _word("the least important", "the smallest obstacle")
    better = _word("better", "safer")
    best = _word("the best", "the safest")
    worst = _word("the worst", "the least safe")
    criteria = _word("criteria", "barriers")
    alternatives = _word("alternatives", "suppliers")
    answer_scale = forms.ChoiceField(
        label="Comparisons are answered",
        widget=forms.RadioSelect,
        choices=[
            (PAPER.name, "From 1 to 9, as in the paper"),
            (FIVE_WORDS.name, "In five words, from equally to absolutely"),
            (OWN, "On a scale of my own"),
        ],
    )
    own_answer_scale = LinesField(
        5,
        required=False,
        label="My steps",
        help_text="2 to 9 lines, each a word and how many times it means: least, likely and most. Begin with "
        "“Equally: 1”, and go on as in “Clearly: 2, 3, 4”.",
    )
    rating_words = forms.ChoiceField(
        required=False,
        label="Scores are given",
        widget=forms.RadioSelect,
        choices=[
            ("", "As numbers"),
            (FIVE_RATINGS.name, "In five words, from very low to very high"),
            (SEVEN_RATINGS.name, "In seven words, from very poor to very good"),
            (OWN, "In words of my own"),
        ],
    )
    own_rating_words = LinesField(
        5,
        required=False,
        label="My words",
        help_text="2 to 20 lines, each a word and its score: least, likely and most, as in “Good: 5, 7, 9”.",
    )
    described_scores = LinesField(
        3,
        required=False,
        label="What the scores mean",
        help_text="Optional. Experts see these beside their scores. Write one a line, as in “5: It would do”.",
    )
    language = forms.ChoiceField(
        required=False,
        label="The experts' pages are in",
        choices=language_choices("The language of each expert's browser"),
        help_text="An expert can still switch. Your own words and names are never translated, and the translations "
        "are model-made.",
    )

    def __init__(self, data: QueryDict | None, project: Project) -> None:
        self.project = project
        initial = {key: getattr(project.wording, key) for key in WORD_KEYS} | {"language": project.language}
        initial |= _scale_fields("answer_scale", project.options.answer_scale)
        initial |= _scale_fields("rating_words", project.rating_words)
        initial["described_scores"] = typed_described_scores(project)
        super().__init__(data, initial)

    @property
    def sections(self) -> list[tuple[str, list[forms.BoundField]]]:
        names = {"Criteria": (*WORD_KEYS[:3], "criteria"), "Alternatives": (*WORD_KEYS[3:6], "alternatives")}
        return [(title, [self[name] for name in section]) for title, section in names.items()]

    def changes(self) -> Cleaned:
        return {name: self.cleaned_data[name] for name in self.changed_data if name in self.cleaned_data}

    def clean(self) -> Cleaned:
        """Checks the words and scales. Whatever is sound is left in `project`, so that a preview can show it."""
        after = self.current | self.changes()
        words = OwnWords(**{key: after[key] for key in WORD_KEYS})
        for key in missing_words(words):
            self.add_error(key, "Fill this in too, as the question needs all three forms.")
        stand_ins = dict.fromkeys(missing_words(words), "…")
        project = replace(self.project, wording=replace(words, **stand_ins), language=after["language"])
        scale = self._scale("answer_scale", after, answer_scale_of) or project.options.answer_scale
        rating_words = self._scale("rating_words", after, rating_words_of)
        if rating_words and rating_words != project.rating_words:
            project = replace(project, scale=rating_words.span)
        self.project = replace(project, options=replace(project.options, answer_scale=scale), rating_words=rating_words)
        if "described_scores" in self.changed_data:
            self._take_described_scores(after["described_scores"])
        return self.cleaned_data

    def _take_described_scores(self, text: str) -> None:
        try:
            self.project = replace(self.project, described_scores=read_described_scores(text, self.project))
        except InputError as error:
            add_problems(self, "described_scores", error)

    def _scale(self, name: str, after: Cleaned, read: ScaleReader) -> Scale | None:
        if after[name] != OWN:
            return read(after[name]) if after[name] else None
        try:
            return read(read_terms(after[f"own_{name}"]))
        except InputError as error:
            self.add_error(f"own_{name}", forms.ValidationError(list(error.problems)))
        return None


def _scale_fields(name: str, scale: Scale | None) -> dict[str, str]:
    if scale is None or scale.name:
        return {name: scale.name if scale else "", f"own_{name}": ""}
    return {name: OWN, f"own_{name}": typed_terms(scale)}
