"""All of an installation's data in one file that does not depend on the kind of database.

A backup is a zip of `manifest.json` and one file of JSON lines for each table. A field that an older
backup lacks takes its default, and a migration that fills one in is run on it.
"""

import io
import json
import os
import tempfile
import zipfile
import zlib
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import Any

from django.apps import apps
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connection, transaction
from django.db.models import Max

from elicitation import models
from elicitation.store.transactions import consistent_read
from elicitation.upkeep.startup import migrate
from solver import VERSION
from solver.errors import InputError
from solver.project.messages import counted

FORMAT = 3
TABLES_FROM_FORMAT_3 = (models.Reason, models.AgreedScore, models.Candidate, models.Proposal, models.Relevance)
TABLES: tuple[Any, ...] = (
    *(User, models.Invitation, models.Project, models.Membership, models.Item, models.Expert),
    *(models.Rating, models.Spread, models.Comparison, models.Answer, models.Snapshot, models.Event),
    *TABLES_FROM_FORMAT_3,
)
BATCH = 2_000
RENAMED_FIELDS = {"is_arriving": "is_staged"}


def _contents() -> str:
    return f"{counted(User.objects.count(), 'account')} and {counted(models.Project.objects.count(), 'project')}"


def write_backup(path: Path) -> str:
    if models.Project._meta.db_table not in connection.introspection.table_names():
        raise InputError("There is no data here to back up. Are WEIGHPOINT_DATA and DATABASE_URL the server's?")
    if path.exists() and not zipfile.is_zipfile(path):
        raise InputError(f"{path} exists and is not a backup, so it was left alone. Choose another name.")
    migrate()
    descriptor, draft = tempfile.mkstemp(dir=path.parent)  # a failure must not spoil an earlier backup
    try:
        with (
            os.fdopen(descriptor, "wb") as file,
            zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive,
            consistent_read(),
        ):
            archive.writestr("manifest.json", json.dumps({"format": FORMAT, "version": VERSION}))
            for model in TABLES:
                with io.TextIOWrapper(
                    archive.open(f"{model._meta.label_lower}.jsonl", "w", force_zip64=True), "utf-8"
                ) as out:
                    for row in model.objects.order_by("pk").values().iterator(BATCH):
                        row.pop("version", None)  # a restore makes new ones
                        out.write(json.dumps(row, default=str) + "\n")
            contents = _contents()
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return contents


def restore_backup(path: Path, overwrite: bool) -> str:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = json.loads(archive.read("manifest.json"))
            if manifest["format"] > FORMAT:
                raise InputError(f"{path} was written by Weighpoint {manifest['version']}. Upgrade to restore it.")
            migrate()
            with transaction.atomic():
                if User.objects.exists() and not overwrite:
                    raise InputError(f"This installation already holds {_contents()}. Add --overwrite to replace them.")
                _replace_data(archive, manifest["format"])
                if manifest["format"] == 1:
                    import_module("elicitation.migrations.0003_pin_figures").pin_figures(apps, None)
                if manifest["format"] <= 2:
                    import_module("elicitation.migrations.0013_keep_snapshots").drop_unused_weights(apps, None)
                    import_module("elicitation.migrations.0018_mark_the_erased").mark_the_erased(apps, None)
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        KeyError,
        ValueError,
        TypeError,
        ValidationError,
        IntegrityError,
        DataError,
    ):
        raise InputError(f"{path} is damaged or is not a Weighpoint backup. Nothing was changed.") from None
    return _contents()


def _replace_data(archive: zipfile.ZipFile, backup_format: int) -> None:
    emptied: list[Any] = [Session, models.Upload, models.Job, User.groups.through, User.user_permissions.through]
    emptied += reversed(TABLES)
    with connection.cursor() as cursor:
        for model in emptied:  # Django's own delete lists every row, and SQLite limits such lists
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
    for model in TABLES:
        before_keys = {"key": ""} if model in (models.Item, models.Expert) else {}
        name = f"{model._meta.label_lower}.jsonl"
        if model in TABLES_FROM_FORMAT_3 and backup_format < 3:
            continue
        with archive.open(name) as lines:
            while batch := [model(**before_keys | _fields_in(line)) for line in islice(lines, BATCH)]:
                model.objects.bulk_create(batch)
    if connection.vendor == "postgresql":
        _raise_sequences()


def _fields_in(line: bytes) -> dict[str, Any]:
    """One row's fields, under the names that they have today."""
    fields: dict[str, Any] = json.loads(line)
    for former, name in RENAMED_FIELDS.items():
        if former in fields:
            fields[name] = fields.pop(former)
    return fields


def _raise_sequences() -> None:
    """Raises PostgreSQL's sequences above the restored ids.

    They are never lowered: `setval` is not rolled back if the restore then fails.
    """
    with connection.cursor() as cursor:
        for model in TABLES:
            table = model._meta.db_table
            cursor.execute(
                "SELECT setval(name, GREATEST(nextval(name), %s)) FROM pg_get_serial_sequence(%s, 'id') AS name",
                [model.objects.aggregate(last=Max("pk"))["last"] or 1, table],
            )
