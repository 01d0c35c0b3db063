"""A new project, stored a part at a time so that other projects' saves get their turn.

It is hidden until it is whole. One that is cut short stays hidden, and is cleared away later.
"""

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils import timezone

from elicitation import models
from elicitation.store.agreed_scores import save_agreed_scores
from elicitation.store.loading import load_lists
from elicitation.store.rounds import save_rounds
from elicitation.store.saving import create_project, save_new_experts
from solver.project.value import Expert, Project

RATINGS_A_PART = 25_000
RATINGS_A_COMPARISON = 40  # about what it costs to store one
PAUSE_SECONDS = 0.11  # a writer that waits for SQLite looks again every 0.1 s


def stage_project(owner: User, project: Project) -> models.Project:
    with transaction.atomic():
        row = create_project(owner, replace(project, experts=(), rounds=()))
        models.Project.objects.filter(pk=row.pk).update(is_staged=True, deleted=timezone.now())
    lists = replace(load_lists(row), project=project)
    for number, experts in enumerate(_parts(project.experts)):
        if number and connection.vendor == "sqlite":
            time.sleep(PAUSE_SECONDS)
        save_new_experts(lists, experts)
    save_agreed_scores(row, project)
    if project.rounds:
        save_rounds(row, project)
    return row


def publish_staged(row: models.Project) -> None:
    models.Project.objects.filter(pk=row.pk).update(is_staged=False, deleted=None)


def _parts(experts: Sequence[Expert]) -> Iterator[list[Expert]]:
    part: list[Expert] = []
    cost = 0
    for expert in experts:
        part.append(expert)
        cost += sum(map(len, expert.ratings.values()))
        cost += RATINGS_A_COMPARISON * (len(expert.importance) + len(expert.comparisons))
        if cost >= RATINGS_A_PART:
            yield part
            part, cost = [], 0
    if part:
        yield part
