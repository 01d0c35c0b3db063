"""The queries that every autosave makes, as plain SQL that SQLite and PostgreSQL both accept.

Building them through the ORM took half of a save's time, which a panel answering at once cannot spare.
"""

import datetime
import json
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from django.db import connection

from elicitation import models
from elicitation.models.fields import new_version
from elicitation.store.raw_queries import raw_instances

RULED_OUT = "withdrawn <> '' OR fails IS NOT NULL"


def _rows(sql: str, parameters: Sequence[Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return list(cursor.fetchall()) if cursor.description else []


def _among(column: str, ids: Collection[int]) -> str:
    return f"{column} IN ({', '.join(['%s'] * len(ids)) or 'NULL'})"


def _of_grid(expert: int | None, criterion: int) -> tuple[str, list[int]]:
    if expert is None:
        return "expert_id IS NULL AND criterion_id = %s", [criterion]
    return "expert_id = %s AND criterion_id = %s", [expert, criterion]


def expert_with(token: str) -> models.Expert | None:
    """The expert whose link has this token, with their project loaded."""
    expert = next(iter(raw_instances(models.Expert, "token = %s", [token])), None)
    if expert:
        expert.project = raw_instances(models.Project, "id = %s", [expert.project_id])[0]
    return expert


def moves_of_the_room(token: str) -> int | None:
    """How often the stage of this expert's project has been set. None if their link no longer works."""
    rows = _rows(
        "SELECT moves FROM elicitation_project AS project JOIN elicitation_expert ON project_id = project.id "
        "WHERE token = %s AND NOT revoked AND deleted IS NULL",
        [token],
    )
    return int(rows[0][0]) if rows else None


def refresh_scale(row: models.Project) -> None:
    sql = "SELECT scale_low, scale_high, former_scales FROM elicitation_project WHERE id = %s"
    row.scale_low, row.scale_high, former_scales = _rows(sql, [row.pk])[0]
    row.former_scales = json.loads(former_scales)


class ItemRow(NamedTuple):
    id: int
    kind: str
    name: str
    description: str
    parent_id: int | None
    unit: str
    better: str
    compared: bool
    weight: float | None
    worth: str | None  # as JSON
    pass_mark: float | None
    fails: str | None  # as JSON
    withdrawn: str


def items(project: int, alternatives: Collection[int] | None) -> list[ItemRow]:
    """All criteria, and all or the given alternatives. Those that are withdrawn or fail a requirement always come."""
    some = "" if alternatives is None else f"AND (kind = 'criteria' OR {RULED_OUT} OR {_among('id', alternatives)})"
    sql = (
        f"SELECT {', '.join(ItemRow._fields)} FROM elicitation_item WHERE project_id = %s {some} ORDER BY position, id"
    )
    return list(map(ItemRow._make, _rows(sql, [project, *(alternatives or ())])))


def spread(expert: int | None, criterion: int) -> models.Spread | None:
    where, parameters = _of_grid(expert, criterion)
    return next(iter(raw_instances(models.Spread, where, parameters)), None)


def ratings(expert: int | None, criterion: int, alternatives: Collection[int] | None = None) -> list[models.Rating]:
    where, parameters = _of_grid(expert, criterion)
    some = "" if alternatives is None else f"AND {_among('alternative_id', alternatives)}"
    return raw_instances(models.Rating, f"{where} {some}", [*parameters, *(alternatives or ())])


def rated_and_all(expert: int | None, criterion: int, project: int, unjudged: Collection[int]) -> tuple[int, int]:
    where, parameters = _of_grid(expert, criterion)
    judged_ratings = f"AND NOT {_among('alternative_id', unjudged)}" if unjudged else ""
    judged_items = f"AND NOT {_among('id', unjudged)}" if unjudged else ""
    ((rated, every),) = _rows(
        f"SELECT (SELECT COUNT(likely) FROM elicitation_rating WHERE {where} {judged_ratings}), "
        f"(SELECT COUNT(*) FROM elicitation_item WHERE project_id = %s AND kind = 'alternatives' {judged_items})",
        [*parameters, *unjudged, project, *unjudged],
    )
    return rated, every


def mark_active(expert: int, now: datetime.datetime, step: str) -> None:
    _rows(
        "UPDATE elicitation_expert SET last_activity = %s, last_step = %s, sent = NULL, version = %s WHERE id = %s",
        [connection.ops.adapt_datetimefield_value(now), step, new_version(), expert],
    )
