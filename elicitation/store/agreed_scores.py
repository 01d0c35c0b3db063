"""Agreed scores as rows. Each keeps the experts' scores as they were, so that a later change can be told."""

from collections.abc import Mapping
from dataclasses import replace

from django.db.models import QuerySet

from elicitation import models
from elicitation.store.stored_project import StoredProject
from solver.project.value import Criterion, Expert, ListKind, Project


def agreed_rows(row: models.Project) -> QuerySet[models.AgreedScore]:
    return models.AgreedScore.objects.filter(criterion__project=row).order_by("alternative__position")


def with_agreed_scores(lists: StoredProject) -> StoredProject:
    """The lists with the agreed scores of each leaf that experts rate."""
    rows: dict[int, dict[str, models.AgreedScore]] = {}
    for agreed in agreed_rows(lists.row):
        if agreed.alternative_id in lists.names:  # or it has been added this moment
            rows.setdefault(agreed.criterion_id, {})[lists.names[agreed.alternative_id]] = agreed
    if not rows:
        return lists
    criteria = []
    for criterion in lists.project.criteria:
        if criterion.rated and criterion.name not in lists.project.groups:
            criterion = _with_agreed(criterion, rows.get(lists.criterion_ids[criterion.name], {}))
        criteria.append(criterion)
    return replace(lists, project=replace(lists.project, criteria=tuple(criteria)))


def _with_agreed(criterion: Criterion, rows: Mapping[str, models.AgreedScore]) -> Criterion:
    agreed = {name: (row.low, row.likely, row.high) for name, row in rows.items()}
    reasons = {name: row.reason for name, row in rows.items() if row.reason}
    return replace(criterion, agreed=agreed, agreed_reasons=reasons)


def with_later_scores(stored: StoredProject) -> StoredProject:
    """The project with each expert's scores as they were when one was agreed, wherever they now differ."""
    project, names = stored.project, stored.names
    if not any(criterion.agreed for criterion in project.criteria):
        return stored
    rows = [row for row in agreed_rows(stored.row) if _is_loaded(stored, row)]
    experts = []
    for expert_row, expert in zip(stored.expert_rows, project.experts, strict=True):
        earlier: dict[str, dict[str, float | None]] = {}
        for row in rows:
            leaf, name, then = names[row.criterion_id], names[row.alternative_id], row.scores.get(str(expert_row.pk))
            if then != _likely(expert, leaf, name):
                earlier.setdefault(leaf, {})[name] = then
        experts.append(replace(expert, scores_when_agreed=earlier))
    return replace(stored, project=replace(project, experts=tuple(experts)))


def _is_loaded(stored: StoredProject, row: models.AgreedScore) -> bool:
    leaf = stored.project.criterion.get(stored.names.get(row.criterion_id, ""))
    return leaf is not None and stored.names.get(row.alternative_id) in leaf.agreed


def _likely(expert: Expert, leaf: str, name: str) -> float | None:
    rating = expert.ratings.get(leaf, {}).get(name)
    return rating[1] if rating else None


def save_agreed_scores(row: models.Project, project: Project) -> None:
    """Stores the agreed scores of a project that has just been made, once its experts are stored."""
    if not any(criterion.agreed for criterion in project.criteria):
        return
    ids = {(kind, name): pk for kind, name, pk in row.items.values_list("kind", "name", "pk")}
    expert_ids = dict(row.experts.values_list("name", "pk"))
    rows = []
    for leaf in project.leaves:
        for name, (low, likely, high) in leaf.agreed.items():
            agreed = models.AgreedScore(low=low, likely=likely, high=high, reason=leaf.agreed_reasons.get(name, ""))
            agreed.criterion_id = ids[ListKind.CRITERIA, leaf.name]
            agreed.alternative_id = ids[ListKind.ALTERNATIVES, name]
            for expert in project.experts:
                then = expert.scores_when_agreed.get(leaf.name, {}).get(name, _likely(expert, leaf.name, name))
                agreed.scores[str(expert_ids[expert.name])] = then
            rows.append(agreed)
    agreed_rows(row).delete()
    models.AgreedScore.objects.bulk_create(rows)
