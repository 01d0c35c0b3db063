"""How a comparison is put to the expert."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from elicitation.questionnaire.comparisons import ExpertComparison
from elicitation.questionnaire.language import decimal_mark
from solver.method.fuzzy import Tfn
from solver.project.parts import Part
from solver.project.value import Answers, Criterion, Project
from solver.project.vocabulary import Phrasing, StepWords, Vocabulary

SHOWN_OF_A_DESCRIPTION = 300
BLANK = "…"


def vocabulary_of(project: Project) -> Vocabulary:
    """The project's words, in the language that is active."""
    return Vocabulary(project, _, decimal_mark())


def fill_template(text: str, **parts: object) -> SafeString:
    """Fills {placeholders}. Each name is escaped, and isolated so that a right-to-left one cannot reorder the rest."""
    names = {key: format_html("<bdi>{}</bdi>", part) if isinstance(part, str) else part for key, part in parts.items()}
    return format_html(mark_safe(text), **names)


@dataclass(frozen=True)
class ItemOption:
    id: int
    name: str
    description: str
    rated: str = ""  # a sentence on the figure that is being compared
    figure: str = ""

    @property
    def is_cut_short(self) -> bool:
        return len(self.description) > SHOWN_OF_A_DESCRIPTION

    @property
    def with_figure(self) -> str:
        return f"{self.name} ({self.figure})" if self.figure else self.name


@dataclass(frozen=True)
class PairQuestion:
    unit: str
    text: str
    label: str  # the short form, beside the steps
    stored: int | None
    chosen: int | None


@dataclass(frozen=True)
class QuestionTable:
    title: str
    questions: list[PairQuestion]


@dataclass(frozen=True)
class PosedComparison:
    title: str
    phrasing: Phrasing
    choices: list[ItemOption]
    steps: list[StepWords]
    is_numbered: bool
    tables: list[QuestionTable]  # best to others, then others to worst; none until both are named

    @property
    def example_step(self) -> StepWords:
        return self.steps[len(self.steps) // 2]

    @property
    def described_at_length(self) -> list[ItemOption]:
        return [choice for choice in self.choices if choice.is_cut_short]


def pose(expert_comparison: ExpertComparison, answers: Answers, unsaved: Mapping[str, int]) -> PosedComparison:
    """Words a comparison's questions for the expert.

    `unsaved` holds, by unit, the answers that were sent but came too late.
    """
    vocabulary = vocabulary_of(expert_comparison.stored.project)
    if expert_comparison.part == Part.IMPORTANCE:
        phrasing, title = vocabulary.importance, vocabulary.importance_title(expert_comparison.criterion, fill_template)
    else:
        phrasing, title = (
            vocabulary.preference,
            fill_template(_("Compare these on {name}"), name=expert_comparison.criterion),
        )
    choices = _choices(expert_comparison, answers, vocabulary)
    tables = _tables(answers, choices, phrasing, unsaved)
    return PosedComparison(title, phrasing, choices, vocabulary.steps(phrasing), vocabulary.is_numbered, tables)


def _choices(expert_comparison: ExpertComparison, answers: Answers, vocabulary: Vocabulary) -> list[ItemOption]:
    project, ids = expert_comparison.stored.project, expert_comparison.ids
    if expert_comparison.part == Part.IMPORTANCE or expert_comparison.criterion is None:
        return [ItemOption(ids[name], name, project.criterion[name].description) for name in answers.items]
    leaf = project.criterion[expert_comparison.criterion]
    descriptions = {entry.name: entry.description for entry in project.alternatives}
    if leaf.compared:
        return [ItemOption(ids[name], name, descriptions[name]) for name in answers.items]
    ratings = project.ratings(project.experts[0], leaf)
    choices = []
    for name in sorted(answers.items, key=lambda name: ratings[name][1], reverse=leaf.better != "lower"):
        rated, figure = _about_the_figure(leaf, ratings[name], vocabulary)
        choices.append(ItemOption(ids[name], name, descriptions[name], rated, figure))
    return choices


def _about_the_figure(leaf: Criterion, rating: Tfn, vocabulary: Vocabulary) -> tuple[str, str]:
    """An item's rating or value, as a sentence and as the bare figure."""
    figure = figure_text(leaf, rating[1], vocabulary)
    text = figure if leaf.measured else _("Your score: %(score)s") % {"score": figure}
    if rating[0] != rating[2] and not (leaf.rated and vocabulary.word_for(rating)):
        span = _("%(low)s to %(high)s") % {"low": vocabulary.number(rating[0]), "high": vocabulary.number(rating[2])}
        return f"{text} ({span})", figure
    return text, figure


def figure_text(leaf: Criterion, likely: float, vocabulary: Vocabulary) -> str:
    if leaf.measured:
        return f"{vocabulary.number(likely)} {leaf.unit}".strip()
    return vocabulary.score(likely)


def _tables(
    answers: Answers, choices: list[ItemOption], phrasing: Phrasing, unsaved: Mapping[str, int]
) -> list[QuestionTable]:
    if answers.best is None or answers.worst is None:
        return []
    by_name = {choice.name: choice for choice in choices}
    from_best = QuestionTable(phrasing.question(answers.best, BLANK, fill_template), [])
    to_worst = QuestionTable(phrasing.question(BLANK, answers.worst, fill_template), [])
    for more, less in Answers(tuple(by_name), answers.best, answers.worst).questions:
        unit, stored = f"pair-{by_name[more].id}-{by_name[less].id}", answers.pairs.get((more, less))
        label = fill_template(_("{more} over {less}"), more=by_name[more].with_figure, less=by_name[less].with_figure)
        question = PairQuestion(
            unit, phrasing.question(more, less, fill_template), label, stored, unsaved.get(unit, stored)
        )
        table = from_best if more == answers.best else to_worst
        table.questions.append(question)
    return [table for table in (from_best, to_worst) if table.questions]
