"""Requests that wait: for a job, or for their requester's turn. They hold up no other request meanwhile."""

import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

from django.utils import timezone

from elicitation.jobs.requesters import BusyError
from elicitation.models import Job
from elicitation.store.connection_pool import connection_given_back

SHORTEST_PAUSE, LONGEST_PAUSE = 0.02, 0.1
AWAITED_EVERY = timedelta(seconds=3)
MOST_WAITING, MOST_WAITING_FOR_ONE = 150, 48  # in one process, which has more threads than that

_changed = threading.Condition()
_waiting: Counter[str] = Counter()  # requests, by requester
_working: set[str] = set()  # the requesters for whom a request is doing the work itself


def wait(job: Job, seconds: float, seen_draft: int | None = None) -> None:
    """Waits until the job has ended or the time is up, or not at all if too many requests are waiting.

    With `seen_draft`, a later draft of its output ends the wait too.
    """
    deadline, pause = time.monotonic() + seconds, SHORTEST_PAUSE
    _mark_as_awaited(job)
    with suppress(BusyError), _counted_as_waiting(job.requester):
        while not job.has_ended and time.monotonic() < deadline:
            if seen_draft is not None and job.about and job.about.get("draft", 0) > seen_draft:
                return
            sleep(pause * (1 + _waiting[job.requester] // 4))  # so that a crowd looks no more often than a few
            pause = min(1.2 * pause, LONGEST_PAUSE)
            refresh(job)
            _mark_as_awaited(job)


def sleep(seconds: float) -> None:
    with connection_given_back():
        time.sleep(seconds)


def refresh(job: Job) -> None:
    try:
        job.refresh_from_db(fields=["state", "label", "done", "total", "about", "awaited"])
    except Job.DoesNotExist:  # an erasure or a revoked link took it away
        job.state, job.about = Job.State.FAILED, None


def _mark_as_awaited(job: Job) -> None:
    now = timezone.now()
    if job.awaited and not job.has_ended and now - job.awaited > AWAITED_EVERY:
        job.awaited = now
        Job.objects.filter(pk=job.pk).update(awaited=now)


@contextmanager
def one_at_a_time(requester: str) -> Iterator[None]:
    """Lets a requester's requests do their own work one at a time. The others wait until it is done."""
    with _counted_as_waiting(requester), connection_given_back(), _changed:
        _changed.wait_for(lambda: requester not in _working)
        _working.add(requester)
    try:
        yield
    finally:
        with _changed:
            _working.remove(requester)
            _changed.notify_all()


@contextmanager
def _counted_as_waiting(requester: str) -> Iterator[None]:
    with _changed:
        if _waiting[requester] >= MOST_WAITING_FOR_ONE or _waiting.total() >= MOST_WAITING:
            raise BusyError
        _waiting[requester] += 1
    try:
        yield
    finally:
        with _changed:
            _waiting[requester] -= 1
            if not _waiting[requester]:
                del _waiting[requester]
