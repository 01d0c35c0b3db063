"""Reading one moment's data, and changing a project one writer at a time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from django.db import connection, transaction

from elicitation.models import Expert, Project
from elicitation.models.fields import new_version

_sqlite_writer = threading.Lock()


@contextmanager
def consistent_read() -> Iterator[None]:
    """Lets several queries see the same moment, without holding up any writer."""
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield
    else:  # atomic() would take SQLite's write lock
        with connection.cursor() as cursor:
            cursor.execute("SAVEPOINT reading")
            try:
                yield
            finally:
                cursor.execute("RELEASE reading")


@contextmanager
def queued_transaction() -> Iterator[None]:
    """A transaction for frequent writers. SQLite makes those who wait sleep ever longer, so they queue here first."""
    with _sqlite_writer if connection.vendor == "sqlite" else nullcontext(), transaction.atomic():
        yield


@contextmanager
def row_locked(row: Project | Expert) -> Iterator[None]:
    """A transaction that has this row to itself, freshly read."""
    with transaction.atomic():
        row.refresh_from_db(from_queryset=type(row)._default_manager.select_for_update(no_key=True))  # type: ignore[arg-type]
        yield


@contextmanager
def locked_for_change(row: Project | Expert) -> Iterator[None]:
    """Holds the row for a change. Results worked out before it are not shown again."""
    with row_locked(row):
        renew_version(row)
        yield


def renew_version(row: Project | Expert) -> None:
    type(row)._default_manager.filter(pk=row.pk).update(version=new_version())
