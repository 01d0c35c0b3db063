"""How a study speaks to its experts: in its own words where it has any, and in their language."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from solver.method.fuzzy import Tfn
from solver.method.scales import PAPER, Scale
from solver.project.names import plain_number
from solver.project.parts import Part
from solver.project.value import Project

Translate = Callable[[str], str]
Fill = Callable[..., str]  # works as `str.format` does


@dataclass(frozen=True)
class Phrasing:
    """How one kind of comparison is put. The texts have places in braces, which `own` helps to fill."""

    top: str  # such as “the best”
    bottom: str
    which_top: str
    which_bottom: str
    how_much: str
    about: str
    up_to: str
    own: Mapping[str, str] = field(default_factory=dict)

    def question(self, more: str, less: str, fill: Fill = str.format) -> str:
        return fill(self.how_much, more=more, less=less, **self.own)


@dataclass(frozen=True)
class StepWords:
    number: int
    word: str
    meaning: str


@dataclass(frozen=True)
class RatingWord:
    word: str
    value: Tfn

    @property
    def key(self) -> str:
        return rating_key(self.value)


def rating_key(rating: Tfn) -> str:
    """How a form or a workbook's hidden sheet names a rating word: by what it stands for."""
    return ";".join(map(plain_number, rating))


class Vocabulary:
    def __init__(self, project: Project, translate: Translate = str, decimal_mark: str = ".") -> None:
        self._project, self._own = project, project.wording
        self._translate, self._decimal_mark = translate, decimal_mark

    @cached_property
    def importance(self) -> Phrasing:
        _, own = self._translate, self._own
        if own.more_important:
            return self._own_phrasing(own.more_important, own.most_important, own.least_important)
        return Phrasing(
            _("the most important"),
            _("the least important"),
            _("Which is the most important?"),
            _("Which is the least important?"),
            _("How much more important is {more} than {less}?"),
            _("about {times} times as important"),
            _("up to {times} times as important"),
        )

    @cached_property
    def preference(self) -> Phrasing:
        _, own = self._translate, self._own
        if own.better:
            return self._own_phrasing(own.better, own.best, own.worst)
        return Phrasing(
            _("the best"),
            _("the worst"),
            _("Which is the best?"),
            _("Which is the worst?"),
            _("How much better is {more} than {less}?"),
            _("about {times} times as good"),
            _("up to {times} times as good"),
        )

    def _own_phrasing(self, degree: str, top: str, bottom: str) -> Phrasing:
        _ = self._translate
        return Phrasing(
            top,
            bottom,
            _("Which is {end}?").format(end=top),
            _("Which is {end}?").format(end=bottom),
            _("How much {degree} is {more} than {less}?"),
            _("about {times} times {degree}"),
            _("up to {times} times {degree}"),
            {"degree": degree},
        )

    @property
    def criteria(self) -> str:
        """The study's word for its criteria, as a heading."""
        _ = self._translate
        return _capitalised(self._own.criteria) or _("Criteria")

    @property
    def alternatives(self) -> str:
        _ = self._translate
        return _capitalised(self._own.alternatives) or _("Alternative")

    @property
    def part_titles(self) -> dict[Part, str]:
        _, own = self._translate, self._own
        titles = {
            Part.IMPORTANCE: _("What matters most"),
            Part.RATINGS: _("Score the alternatives"),
            Part.REFERENCES: _("Compare a few"),
        }
        if own.more_important:
            titles[Part.IMPORTANCE] = self.importance_title(None)
        if own.alternatives:
            titles[Part.RATINGS] = _("Score the {alternatives}").format(alternatives=own.alternatives)
        return titles

    def importance_title(self, parent: str | None, fill: Fill = str.format) -> str:
        _, own = self._translate, self._own
        if parent and own.more_important:
            return fill(_("Compare within {name}"), name=parent)
        if parent:
            return fill(_("Within {name}, what matters most?"), name=parent)
        if own.criteria:
            return fill(_("Compare the {criteria}"), criteria=own.criteria)
        return _("Compare the criteria") if own.more_important else _("Which criteria matter most?")

    def pick_the_ends(self, phrasing: Phrasing) -> str:
        _ = self._translate
        text = _("Pick {top} and {bottom}, and compare the others with those two.")
        return text.format(top=phrasing.top, bottom=phrasing.bottom)

    @property
    def example(self) -> str:
        """An example of a comparison. It is about something that no study asks, so that it steers no answer."""
        _ = self._translate
        return _(
            "An example: parcel A weighs 2 times as much as B, and B 3 times as much as C. "
            "So A weighs 6 times as much as C, not 5. Answers multiply."
        )

    @property
    def how_to_rate(self) -> str:
        _, top = self._translate, self.preference.top
        if self.rating_words:
            return _("Choose a word for each. “{word}” is always {top}.").format(
                word=self.rating_words[-1].word, top=top
            )
        low, high = map(self.number, self._project.scale)
        return _("Score each from {low} to {high}, where {high} is always {top}.").format(low=low, high=high, top=top)

    @property
    def about_reasons(self) -> str:
        """Says whether a reason must be written for each score; empty where none is asked for."""
        _ = self._translate
        if not self._project.asks_for_reasons:
            return ""
        if self._project.requires_reasons:
            return _("Give a reason for each score.")
        return _("You can give a reason for any score.")

    @cached_property
    def step_words(self) -> dict[int, str]:
        _ = self._translate
        published = {
            "equally": _("Equally"),
            "weakly": _("Weakly"),
            "fairly": _("Fairly"),
            "essentially": _("Essentially"),
            "very": _("Very"),
            "very strongly": _("Very strongly"),
            "absolutely": _("Absolutely"),
            "in between": _("in between"),
        }
        return dict(enumerate(_words_of(self._project.options.answer_scale, published), 1))

    @property
    def is_numbered(self) -> bool:
        """Whether steps are shown with their numbers.

        Only on the paper's scale is a step's number also what it means.
        """
        return self._project.options.answer_scale == PAPER

    def answer(self, step: int) -> str:
        """An answer as it is read back: its number, or its word and where that lies on the scale."""
        return str(step) if self.is_numbered else f"{self.step_words[step]} {self.place_of(step)}"

    def place_of(self, step: int) -> str:
        return f"({step}/{len(self.step_words)})"

    def steps(self, phrasing: Phrasing) -> list[StepWords]:
        scale = self._project.options.answer_scale
        return [
            StepWords(step, self.step_words[step], self._meaning(scale.value(step), phrasing)) for step in scale.steps
        ]

    def _meaning(self, value: Tfn, phrasing: Phrasing) -> str:
        _ = self._translate
        middle, high = value[1:]
        if high == 1:
            return _("no difference")
        if middle == 1:
            return phrasing.up_to.format(times=self._number(high), **phrasing.own)
        return phrasing.about.format(times=self._number(middle), **phrasing.own)

    def number(self, number: float) -> str:
        """A number with the reader's decimal mark, and no digit lost."""
        return plain_number(number).replace(".", self._decimal_mark)

    def _number(self, number: float) -> str:
        return self.number(float(f"{number:.3g}"))

    @cached_property
    def rating_words(self) -> list[RatingWord]:
        """The rating words, from the lowest to the highest. There are none where ratings are numbers."""
        _, scale = self._translate, self._project.rating_words
        if scale is None:
            return []
        published = {
            "VL": _("Very low"),
            "L": _("Low"),
            "M": _("Medium"),
            "H": _("High"),
            "VH": _("Very high"),
            "VP": _("Very poor"),
            "P": _("Poor"),
            "MP": _("Medium poor"),
            "F": _("Fair"),
            "MG": _("Medium good"),
            "G": _("Good"),
            "VG": _("Very good"),
        }
        words = map(RatingWord, _words_of(scale, published), (term.value for term in scale.terms))
        return sorted(words, key=lambda word: (word.value[1], word.value))

    @cached_property
    def rating_keys(self) -> set[str]:
        return {word.key for word in self.rating_words}

    def word_for(self, rating: Tfn | None) -> str:
        """A rating's word; empty unless the rating is exactly one of the words."""
        return next((word.word for word in self.rating_words if word.value == rating), "")

    def score(self, likely: float) -> str:
        """A score as it is shown: its word, if exactly one has this likely value. A converted score's many decimals are
        left out.
        """
        words = [word.word for word in self.rating_words if word.value[1] == likely]
        return words[0] if len(words) == 1 else self.number(float(f"{likely:.6g}"))

    @property
    def described_scores(self) -> list[tuple[str, str]]:
        """Each score that the analyst has described, as it is shown, with its description. The best comes first."""
        return [(self.score(score), text) for score, text in reversed(self._project.described_scores)]

    def nearest_word(self, score: float) -> str:
        return min(self.rating_words, key=lambda word: abs(word.value[1] - score)).word


def _words_of(scale: Scale, published: Mapping[str, str]) -> list[str]:
    """A scale's words, translated where it is a published one. A project's own words are never translated."""
    if scale.name:
        return [published[term.word] for term in scale.terms]
    return [term.word for term in scale.terms]


def _capitalised(word: str) -> str:
    return word[:1].upper() + word[1:]
