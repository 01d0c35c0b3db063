"""One expert's answers laid out to be checked, by the expert or by the analyst."""

from collections.abc import Callable
from dataclasses import dataclass, field

from elicitation.questionnaire.comparison_questions import vocabulary_of
from elicitation.store.stored_project import StoredProject
from solver.files.cells.replies import reply_text
from solver.method.consistency import check_consistency
from solver.project.names import plain_number
from solver.project.parts import Part
from solver.project.posed_comparisons import moved_figures
from solver.project.readiness import applying_comparison, counted_comparison, counted_importance, importance_answers
from solver.project.steps import Progress, Step
from solver.project.value import Answers, Project
from solver.project.vocabulary import Vocabulary
from solver.report.sections.answers import answer_rows

LISTED_RATINGS = 50


@dataclass(frozen=True)
class GivenRating:
    name: str
    word: str  # empty unless it is one of the rating words
    numbers: list[str]
    reason: str


@dataclass
class ReviewEntry:
    step: Step
    title: str
    url: str
    key: str
    pairs: list[tuple[str, str, str]] = field(default_factory=list)
    first_pairs: list[tuple[str, str, str]] = field(default_factory=list)
    reason: str = ""
    ratings: list[GivenRating] = field(default_factory=list)
    unlisted: int = 0
    has_lone_scores: bool = False  # on a fixed scale, with no Min or Max
    has_complete_form: bool = False  # of a comparison
    is_left_out: bool = False  # by the analyst
    has_moved: bool = False  # some figure is no longer the one that was compared
    earlier_answers_count: bool = False  # until this page is finished


@dataclass(frozen=True)
class ReviewSection:
    numeral: str
    title: str
    entries: list[ReviewEntry]
    vocabulary: Vocabulary


def answer_sections(stored: StoredProject, progress: Progress, url: Callable[[Step], str]) -> list[ReviewSection]:
    project = stored.project
    vocabulary, sections = vocabulary_of(project), []
    for part in Part:
        entries = [
            ReviewEntry(step, step.criterion or vocabulary.criteria, url(step), stored.page_key(step.page))
            for step in progress.steps
            if step.part is part
        ]
        for entry in entries:
            if part is Part.RATINGS:
                _add_ratings(entry, project, vocabulary)
            else:
                _add_comparison(entry, project, vocabulary)
        if entries:
            sections.append(ReviewSection(part.numeral, vocabulary.part_titles[part], entries, vocabulary))
    return sections


def _add_ratings(entry: ReviewEntry, project: Project, vocabulary: Vocabulary) -> None:
    expert, leaf = project.experts[0], project.criterion[str(entry.step.criterion)]
    ratings, reasons = project.ratings(expert, leaf), expert.reasons.get(leaf.name, {})
    rated = [name for name in project.alternative_names if name in ratings]
    for name in rated[:LISTED_RATINGS]:
        numbers = list(map(plain_number, ratings[name]))
        entry.ratings.append(GivenRating(name, vocabulary.word_for(ratings[name]), numbers, reasons.get(name, "")))
    entry.has_lone_scores = project.on_fixed_scale and all(low == high for low, _, high in ratings.values())
    entry.unlisted = len(rated[LISTED_RATINGS:])


def _add_comparison(entry: ReviewEntry, project: Project, vocabulary: Vocabulary) -> None:
    expert, step = project.experts[0], entry.step
    if step.part is Part.IMPORTANCE:
        answers: Answers | None = importance_answers(project, expert, step.criterion)
        counted = counted_importance(project, expert, step.criterion)
    else:
        leaf = project.criterion[str(step.criterion)]
        answers, counted = applying_comparison(project, expert, leaf), counted_comparison(project, expert, leaf)
        entry.has_moved = bool(counted and moved_figures(counted.answers.figures, project.ratings(expert, leaf)))
    entry.has_complete_form, entry.is_left_out = counted is not None, step.page in expert.left_out
    if counted and counted.stands:
        answers = counted.answers
    entry.earlier_answers_count = counted is not None and counted.counts_meanwhile(project.every_answer)
    if answers is None:
        return
    entry.pairs = _pairs(answers, vocabulary)
    entry.first_pairs = _pairs(answers.first, vocabulary) if answers.first else []
    entry.reason = _reason(project, answers)


def _pairs(answers: Answers, vocabulary: Vocabulary) -> list[tuple[str, str, str]]:
    return [(row.more, row.less, vocabulary.answer(row.step) if row.step else "") for row in answer_rows(answers)]


def _reason(project: Project, answers: Answers) -> str:
    """The expert's reason for keeping their answers, which is shown only while those are in doubt."""
    if not answers.reason or answers.missing:
        return ""
    consistency = check_consistency(answers.comparison(), project.options.solved_scale)
    return answers.reason if consistency.is_doubtful else ""


def profile_rows(project: Project) -> list[tuple[str, str]]:
    """Each of the analyst's own questions, with its reply or nothing."""
    profile = project.experts[0].profile
    return [(question.text, reply_text(profile.get(question.text, ""))) for question in project.questions]


@dataclass(frozen=True)
class UnjudgedRow:
    id: int
    criterion: str
    alternatives: tuple[str, ...]  # empty where it is the whole criterion


def unjudged_rows(stored: StoredProject) -> list[UnjudgedRow]:
    project, expert = stored.project, stored.project.experts[0]
    rows = []
    for leaf, names in expert.cannot_judge.items():
        if project.is_assigned(expert, project.criterion[leaf]):
            rows.append(UnjudgedRow(stored.criterion_ids[leaf], leaf, () if names == "all" else names))
    return rows
