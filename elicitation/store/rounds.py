"""Closed rounds. Each is a snapshot, whose entries are followed to today's names by their ids."""

import json
from collections.abc import Iterable
from dataclasses import replace

from django.db.models import QuerySet

from elicitation import models
from elicitation.store.stored_project import Ids, StoredProject
from solver.files.formats.document import read_document
from solver.files.formats.project_json import write_json
from solver.project.value import ListKind, Project, Round

NO_ROW = 0  # the id of what a file's round held and its project no longer does


def frozen_project(snapshot: models.Snapshot) -> Project:
    return read_document(json.loads(snapshot.document)).project


def ids_of(stored: StoredProject) -> Ids:
    return {**stored.ids, ListKind.EXPERTS: {row.name: row.pk for row in stored.expert_rows}}


def frozen_ids(snapshot: models.Snapshot, frozen: Project) -> Ids:
    experts = {expert.name: pk for expert, pk in zip(frozen.experts, snapshot.expert_ids, strict=True)}
    items = {ListKind(kind): ids for kind, ids in snapshot.item_ids.items()}
    return {**items, ListKind.EXPERTS: experts}


def closed_rounds(project_id: int) -> QuerySet[models.Snapshot]:
    return models.Snapshot.objects.filter(project_id=project_id, round__isnull=False).order_by("round")


def round_of(snapshot: models.Snapshot, frozen: Project, today: Ids) -> Round:
    renamed = {}
    for kind, ids in frozen_ids(snapshot, frozen).items():
        names = {pk: name for name, pk in today.get(kind, {}).items()}
        if changed := {then: names[pk] for then, pk in ids.items() if names.get(pk, then) != then}:
            renamed[kind] = changed
    return Round(frozen, snapshot.created, renamed)


def _rounds(snapshots: Iterable[models.Snapshot], today: Ids) -> tuple[Round, ...]:
    return tuple(round_of(snapshot, frozen_project(snapshot), today) for snapshot in snapshots)


def with_rounds(stored: StoredProject) -> Project:
    """The project with its closed rounds. They are large, so only results and exports load them."""
    row = stored.row
    if not row.has_rounds:
        return stored.project
    return replace(stored.project, rounds=_rounds(closed_rounds(row.pk), ids_of(stored)), round_closed=row.round_closed)


def as_frozen(snapshot: models.Snapshot) -> Project:
    """The snapshot's project, with the rounds that had been closed by then."""
    frozen = frozen_project(snapshot)
    earlier = closed_rounds(snapshot.project_id).filter(pk__lte=snapshot.pk)
    rounds = _rounds(earlier, frozen_ids(snapshot, frozen))
    return replace(frozen, rounds=rounds, round_closed=snapshot.round_closed)


def save_rounds(row: models.Project, project: Project) -> None:
    """Stores the closed rounds of a project that has just been made from a file."""
    today = {ListKind.EXPERTS: dict(row.experts.values_list("name", "pk"))}
    for kind in (ListKind.CRITERIA, ListKind.ALTERNATIVES):
        today[kind] = dict(row.items.filter(kind=kind).values_list("name", "pk"))
    for number, earlier in enumerate(project.rounds, 1):
        ids: dict[ListKind, dict[str, int]] = {}
        for kind, known in today.items():
            names = [entry.name for entry in earlier.project.entries(kind)]
            ids[kind] = {name: known.get(earlier.today(kind, name) or "", NO_ROW) for name in names}
        row.snapshots.create(
            name=f"Round {number}",
            round=number,
            round_closed=True,
            document=write_json(earlier.project),
            solutions={},
            expert_ids=list(ids.pop(ListKind.EXPERTS).values()),
            item_ids=ids,
            created=earlier.closed,
        )
    row.round, row.round_closed = project.round_number, project.round_closed
    row.save(update_fields=["round", "round_closed"])
