"""How a comparison is put to the expert."""

from dataclasses import dataclass

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from elicitation.questionnaire.comparisons import Comparing
from solver.method.fuzzy import Tfn
from solver.method.scales import Scale
from solver.project import Answers, Criterion
from solver.readiness import shown_values
from solver.validation import plain


def scale_words(scale: Scale) -> dict[int, str]:
    if not scale.name:
        return {step: scale.word(step) for step in scale.steps}
    translated = {
        "equally": _("Equally"),
        "weakly": _("Weakly"),
        "fairly": _("Fairly"),
        "essentially": _("Essentially"),
        "very": _("Very"),
        "very strongly": _("Very strongly"),
        "absolutely": _("Absolutely"),
        "in between": _("in between"),
    }
    return {step: translated[scale.word(step)] for step in scale.steps}


def sentence(text: str, **parts: object) -> SafeString:
    """Fills {placeholders}. Each name is escaped, and isolated so that a right-to-left one cannot reorder the rest."""
    names = {key: format_html("<bdi>{}</bdi>", part) if isinstance(part, str) else part for key, part in parts.items()}
    return format_html(mark_safe(text), **names)


@dataclass(frozen=True)
class Choice:
    id: int
    name: str
    description: str
    rated: str


@dataclass(frozen=True)
class Question:
    unit: str
    text: SafeString
    value: int | None
    about: list[Choice]


def choices(comparing: Comparing, answers: Answers) -> list[Choice]:
    project = comparing.stored.project
    if comparing.part == 1 or comparing.criterion is None:
        return [Choice(comparing.ids[name], name, project.criterion[name].description, "") for name in answers.items]
    leaf = project.criterion[comparing.criterion]
    ratings = project.ratings(project.experts[0], leaf)
    descriptions = {entry.name: entry.description for entry in project.alternatives}

    if leaf.compared:
        return [Choice(comparing.ids[name], name, descriptions[name], "") for name in answers.items]
    shown = shown_values(answers, ratings)
    ordered = sorted(answers.items, key=shown.__getitem__, reverse=leaf.better != "lower")
    return [
        Choice(comparing.ids[name], name, descriptions[name], _figure(leaf, shown[name], ratings.get(name)))
        for name in ordered
    ]


def _figure(leaf: Criterion, shown: float, rating: Tfn | None) -> str:
    """The value that is being compared, which stays as it was first shown."""
    if leaf.measured:
        text = f"{plain(shown)} {leaf.unit}".strip()
    else:
        text = _("You scored it %(score)s") % {"score": plain(shown)}
    if rating is None:
        return text
    if rating[1] != shown:
        return text + _(" when these questions began (now %(value)s)") % {"value": plain(rating[1])}
    if rating[0] != rating[2]:
        return text + _(" (%(low)s to %(high)s)") % {"low": plain(rating[0]), "high": plain(rating[2])}
    return text


def questions(comparing: Comparing, answers: Answers, offered: list[Choice]) -> list[Question]:
    text = (
        _("How much more important is {more} than {less}?")
        if comparing.part == 1
        else _("How much better is {more} than {less}?")
    )
    by_name = {choice.name: choice for choice in offered}
    ordered = Answers(tuple(by_name), answers.best, answers.worst)
    return [
        Question(
            f"pair-{comparing.ids[more]}-{comparing.ids[less]}",
            sentence(text, more=more, less=less),
            answers.pairs.get((more, less)),
            [by_name[name] for name in (more, less) if by_name[name].description or by_name[name].rated],
        )
        for more, less in ordered.questions
    ]
