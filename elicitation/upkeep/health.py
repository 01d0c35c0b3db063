"""What is wrong with an installation that still answers: no worker, or a full disk."""

import errno
import shutil
import sqlite3
import time
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from elicitation.models import Heartbeat

BEAT_SECONDS = 5
SILENT_SECONDS = 20  # a worker has this long to start, and between two beats
LEAST_FREE_BYTES = 20 * 1024**2
REMEMBERED_SECONDS = 60  # of a write that failed for want of space
POSTGRESQL_DISK_FULL = "53100"
NO_WORKER = (
    "No worker is running, so work in the background waits. Whoever runs the server can start “weighpoint worker”."
)
DISK_FULL = (
    "The server's disk is full, so changes and new answers may not be saved. Whoever runs it must free some space."
)

_started = time.monotonic()
_failed_to_write: float | None = None


def record_heartbeat() -> None:
    """Records that a worker is alive."""
    Heartbeat.objects.update_or_create(pk=1, defaults={"time": timezone.now()})


def health_problems() -> list[str]:
    """What is wrong with the installation, each as a sentence. On a full disk a worker cannot record that it is alive,
    so then only the disk is named.
    """
    if disk_is_full():
        return [DISK_FULL]
    return [NO_WORKER] if _worker_is_missing() else []


def _worker_is_missing() -> bool:
    if not settings.HAS_WORKER or time.monotonic() - _started < SILENT_SECONDS:
        return False
    return not Heartbeat.objects.filter(time__gt=timezone.now() - timedelta(seconds=SILENT_SECONDS)).exists()


def disk_is_full() -> bool:
    """Whether the disk that holds the data is full.

    The data folder's disk can be looked at. Of PostgreSQL's, only a failed write tells.
    """
    if _failed_to_write is not None and time.monotonic() - _failed_to_write < REMEMBERED_SECONDS:
        return True
    return shutil.disk_usage(settings.DATA_FOLDER).free < LEAST_FREE_BYTES


def note_if_disk_is_full(error: Exception) -> bool:
    """Whether this error came from a full disk. If so, that is reported for a while."""
    global _failed_to_write
    cause = error.__cause__ or error  # Django wraps the driver's error
    is_full = (
        getattr(cause, "errno", None) == errno.ENOSPC
        or getattr(cause, "sqlite_errorcode", None) == sqlite3.SQLITE_FULL
        or getattr(cause, "sqlstate", None) == POSTGRESQL_DISK_FULL
    )
    if is_full:
        _failed_to_write = time.monotonic()
    return is_full
