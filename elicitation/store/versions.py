"""Tells whether a project has changed, without reading its answers.

Whatever writes answers renews the `version` of their expert or their project, in the same transaction. The few other
rows are simply read.
"""

import hashlib
from collections.abc import Collection

from django.db import connection
from django.db.models import Model

from elicitation import models

NOT_IN_RESULTS = (
    "last_activity",
    "last_step",
    "mailed",
    "mail_due",
    "address_changed",
    "has_new_questions",
    "expected_questions",
    "finished_stage",
)
ROUNDS = "SELECT id, version FROM elicitation_snapshot WHERE project_id = %s AND round IS NOT NULL ORDER BY id"


def digest(content: object) -> str:
    return hashlib.blake2b(repr(content).encode(), digest_size=16).hexdigest()


def live_version(project_id: int) -> str:
    queries = [
        _all_columns(models.Project, "id"),
        _all_columns(models.Item, "project_id"),
        _all_columns(models.Expert, "project_id", NOT_IN_RESULTS),
        ROUNDS,
    ]
    return digest([_rows(query, project_id) for query in queries])


def snapshot_version(snapshot: models.Snapshot) -> str:
    return digest((snapshot.pk, snapshot.version, snapshot.shows_names, _rows(ROUNDS, snapshot.project_id)))


def _all_columns(model: type[Model], owner: str, but: Collection[str] = ()) -> str:
    columns = [str(field.column) for field in model._meta.concrete_fields if field.name not in but]
    listed = ", ".join(map(connection.ops.quote_name, columns))
    return f"SELECT {listed} FROM {model._meta.db_table} WHERE {owner} = %s ORDER BY id"


def _rows(query: str, project_id: int) -> list[object]:
    with connection.cursor() as cursor:
        cursor.execute(query, [project_id])
        return list(cursor.fetchall())
