"""An expert's ratings of the candidates' relevance. Each has the units `relevance-<id>` and `comment-<id>`."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from elicitation import models
from elicitation.questionnaire.proposals import question_about
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.questionnaire.visit import Visit
from elicitation.store import figures
from elicitation.store.figures import FigureChange, TrackedFigure
from elicitation.store.screening import candidate_of
from solver.method.screening import STEPS
from solver.project import size_limits
from solver.project.candidates import CandidateKind
from solver.rounds import FEWEST_OTHERS

ANSWERS = {str(step): step for step in STEPS}


class RelevanceChoice(NamedTuple):
    step: int
    word: str
    is_chosen: bool
    last_round: int | None  # how many chose it then, where that is shown


class RelevanceRow(NamedTuple):
    candidate: models.Candidate
    choices: list[RelevanceChoice]
    stored: models.Relevance
    comment: str


def relevance_words() -> list[str]:
    return [_("Not relevant"), _("Slightly relevant"), _("Fairly relevant"), _("Relevant"), _("Very relevant")]


def relevance_rows(expert: models.Expert, unsaved: Mapping[str, str]) -> dict[str, list[RelevanceRow]]:
    """The candidates that are still open, by the question of their list. Those of one group stand together."""
    given = {row.candidate_id: row for row in expert.relevance_rows.all()}
    lists: dict[str, list[RelevanceRow]] = {}
    for candidate in expert.project.candidates.order_by("-kind", "group", "pk"):
        if candidate_of(candidate).is_open:
            row = _row(expert.project, candidate, given.get(candidate.pk, models.Relevance()), unsaved)
            lists.setdefault(question_about(CandidateKind(candidate.kind)), []).append(row)
    return lists


def _row(
    project: models.Project, candidate: models.Candidate, stored: models.Relevance, unsaved: Mapping[str, str]
) -> RelevanceRow:
    answer = ANSWERS.get(unsaved.get(f"relevance-{candidate.pk}", ""), stored.answer)
    counts = [None] * len(STEPS)
    if candidate.earlier and sum(candidate.earlier[-1]) > FEWEST_OTHERS and not project.hide_others:
        counts = candidate.earlier[-1]
    choices = []
    for step, word, count in zip(STEPS, relevance_words(), counts, strict=True):
        choices.append(RelevanceChoice(step, word, step == answer, count))
    return RelevanceRow(candidate, choices, stored, unsaved.get(f"comment-{candidate.pk}", stored.comment))


def save_relevance(visit: Visit, changes: Sequence[SubmittedChange]) -> list[SubmittedChange]:
    """Saves the changed ratings and comments, and returns the changes that came too late."""
    outdated = []
    with visit.writing_beside_the_questionnaire("screening", "about the candidates") as changed:
        names = dict(visit.expert.project.candidates.values_list("pk", "name"))
        for change in changes:
            ids = change.ids("relevance") or change.ids("comment")
            if not ids or ids[0] not in names:
                continue
            row, _is_new = models.Relevance.objects.get_or_create(expert=visit.expert, candidate_id=ids[0])
            take = _take_answer if change.ids("relevance") else _take_comment
            if figure_change := take(row, change, names[ids[0]]):
                changed.append(figure_change)
            else:
                outdated.append(change)
    return outdated


def _take_answer(row: models.Relevance, change: SubmittedChange, name: str) -> FigureChange | None:
    """Stores the answer, unless a later one differs from it."""
    old, new = row.answer, ANSWERS.get(change.values[0])
    if change.may_replace(row.stamp):
        row.answer, row.stamp = new, change.stamp
        row.save(update_fields=["answer", "stamp"])
    elif new != old:
        return None
    return FigureChange(TrackedFigure(figures.RELEVANCE, row.expert_id, label=name), old, new, change.typing_began)


def _take_comment(row: models.Relevance, change: SubmittedChange, name: str) -> FigureChange | None:
    old, new = row.comment, change.values[0][: size_limits.REASON_LENGTH]
    if change.may_replace(row.comment_stamp):
        row.comment, row.comment_stamp = new, change.stamp
        row.save(update_fields=["comment", "comment_stamp"])
    elif new != old:
        return None
    return FigureChange(TrackedFigure(figures.COMMENT, row.expert_id, label=name), old, new, change.typing_began)
