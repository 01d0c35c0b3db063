"""Moderation: the experts' scores on one criterion side by side, and recording the score that the panel agrees."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.contrib.auth.models import User

from elicitation import models
from elicitation.store import figures
from elicitation.store.figures import FigureChange, TrackedFigure
from elicitation.store.history import record, record_figures
from elicitation.store.stored_project import StoredProject
from solver.method.fuzzy import Tfn
from solver.project.names import plain_number
from solver.project.pass_marks import pooled_likely
from solver.project.value import Criterion, Expert, Project
from solver.report.values import as_rating


class GivenScore(NamedTuple):
    expert: str
    score: str  # empty where there is none
    reason: str
    note: str  # why there is no score, or what it was when the panel agreed
    has_changed: bool


@dataclass(frozen=True)
class ModerationRow:
    """One alternative on one criterion."""

    id: int
    name: str
    scores: list[GivenScore]
    likely: Mapping[str, float]  # by the id of each expert who has a score
    mean: str
    spread: float  # from the lowest score to the highest
    agreed: Tfn | None
    reason: str
    misses_pass_mark: bool

    @property
    def has_changed(self) -> bool:
        return any(score.has_changed for score in self.scores)


def moderated_leaves(project: Project) -> list[Criterion]:
    return [leaf for leaf in project.leaves if leaf.rated]


def moderation_rows(stored: StoredProject, leaf: Criterion) -> list[ModerationRow]:
    """A row for each alternative that is neither withdrawn nor fails a requirement, the widest disagreement first."""
    project = stored.project
    panel = [expert for expert in project.experts if expert.included and project.is_assigned(expert, leaf)]
    counting = [project.ratings(expert, leaf) for expert in panel]
    means, rows = pooled_likely(project, panel, leaf), []
    for alternative in project.alternatives:
        if alternative.is_ruled_out:
            continue
        name, agreed = alternative.name, leaf.agreed.get(alternative.name)
        given = [ratings[name][1] for ratings in counting if name in ratings]
        deciding = agreed[1] if agreed else means.get(name)
        rows.append(
            ModerationRow(
                id=stored.alternative_ids[name],
                name=name,
                scores=[_given_score(project, expert, leaf, name) for expert in panel],
                likely=_likely_by_id(stored, leaf, name),
                mean=plain_number(round(means[name], 2)) if given else "",
                spread=round(max(given) - min(given), 10) if given else 0.0,
                agreed=agreed,
                reason=leaf.agreed_reasons.get(name, ""),
                misses_pass_mark=deciding is not None and leaf.misses_pass_mark(deciding),
            )
        )
    return sorted(rows, key=lambda row: -row.spread)


def _likely_by_id(stored: StoredProject, leaf: Criterion, name: str) -> dict[str, float]:
    likely = {}
    for row, expert in zip(stored.expert_rows, stored.project.experts, strict=True):
        if rating := expert.ratings.get(leaf.name, {}).get(name):
            likely[str(row.pk)] = rating[1]
    return likely


def _given_score(project: Project, expert: Expert, leaf: Criterion, name: str) -> GivenScore:
    rating, earlier = project.ratings(expert, leaf).get(name), expert.scores_when_agreed.get(leaf.name, {})
    unjudged, note = expert.cannot_judge.get(leaf.name, ()), ""
    if name in earlier:
        then = earlier[name]
        note = "Given after the panel agreed" if then is None else f"Was {plain_number(then)} when the panel agreed"
    elif rating is None:
        note = "Cannot judge" if unjudged == "all" or name in unjudged else "No score"
    score, reason = as_rating(project, rating) if rating else "", expert.reasons.get(leaf.name, {}).get(name, "")
    return GivenScore(expert.name, score, reason, note, name in earlier)


class Agreement(NamedTuple):
    rating: Tfn | None  # None takes the agreed score away
    reason: str = ""
    seen: Mapping[str, float] = {}  # the experts' scores as the chair's page showed them


def save_agreement(stored: StoredProject, user: User, leaf: Criterion, row: ModerationRow, new: Agreement) -> None:
    """Records what the panel has agreed. Call it inside the project's lock. No expert's own score is touched."""
    criterion = stored.criterion_ids[leaf.name]
    if new.rating is None:
        models.AgreedScore.objects.filter(criterion_id=criterion, alternative_id=row.id).delete()
    else:
        low, likely, high = new.rating
        fields = {"low": low, "likely": likely, "high": high, "reason": new.reason, "scores": dict(new.seen)}
        models.AgreedScore.objects.update_or_create(criterion_id=criterion, alternative_id=row.id, defaults=fields)
    score = TrackedFigure(figures.AGREED, None, criterion, row.id)
    changes = [
        FigureChange(score, row.agreed, new.rating),
        FigureChange(score._replace(subject=figures.AGREED_REASON), row.reason, new.reason),
    ]
    record_figures(stored, user, changes)
    if row.has_changed and new.rating == row.agreed:
        text = f"confirmed the agreed score of “{row.name}” on “{leaf.name}” after a score had changed"
        record(stored.row, user, text, criterion_id=criterion, item_id=row.id)
