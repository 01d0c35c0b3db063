"""A worker: threads that take jobs from the queue, and one that keeps watch."""

import logging
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from functools import partial

from django.db import DatabaseError, InterfaceError, connection, transaction
from django.utils import timezone
from django_tasks import DEFAULT_TASK_BACKEND_ALIAS
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from elicitation.jobs.queue import WAITING, Lane, enqueue
from elicitation.jobs.running import under_way
from elicitation.models import Job
from elicitation.models.fields import new_version
from elicitation.upkeep.expiry import clear_expired

logger = logging.getLogger(__name__)

THREADS = (Lane.PAGES, Lane.PAGES, Lane.FILES, Lane.MAIL)
LOOK_SECONDS = {Lane.PAGES: 0.1, Lane.FILES: 0.2, Lane.MAIL: 0.5}
REPORT_SECONDS, REVIVE_SECONDS, CLEAR_SECONDS = 0.5, 2, 600
SILENCE = timedelta(seconds=15)  # after this, a job's worker is taken for dead
MOST_INTERRUPTIONS = 5  # it may be the job that kills its workers


def start() -> None:
    """The threads die with the process. A job that is cut short is taken up again, so none needs waiting for."""
    duties: list[tuple[Callable[[], None], float]] = [
        (partial(take_jobs, lane), LOOK_SECONDS[lane]) for lane in THREADS
    ]
    duties += [(_report, REPORT_SECONDS), (revive, REVIVE_SECONDS), (clear_expired, CLEAR_SECONDS)]
    for duty, pause in duties:
        threading.Thread(target=_repeat, args=(duty, pause), daemon=True).start()


def _repeat(duty: Callable[[], None], pause: float) -> None:
    while True:
        time.sleep(pause)
        try:
            duty()
        except (DatabaseError, InterfaceError) as error:
            logger.warning("The worker will try the database again: %s", error)
            connection.close()
            time.sleep(REVIVE_SECONDS)


def take_jobs(lane: Lane) -> None:
    """Until none is left. The queue's own look takes SQLite's write lock, so a plain read comes first."""
    if not DBTaskResult.objects.filter(status="READY", queue_name=lane).exists():
        return
    Worker(
        queue_names=[lane],
        excluded_queue_names=[],
        backend_name=DEFAULT_TASK_BACKEND_ALIAS,
        worker_id=new_version(),
        batch=True,
        interval=0,
        startup_delay=False,
        max_tasks=None,
    ).run()


def _report() -> None:
    for run in list(under_way):
        run.report()


def revive() -> None:
    """Queues again whatever a dead worker held, whether it had begun the job or only taken it from the queue."""
    silent = Job.objects.filter(state__in=[Job.State.QUEUED, Job.State.RUNNING], heard__lt=timezone.now() - SILENCE)
    for job in silent.defer("body"):
        same = silent.filter(pk=job.pk)
        if job.interruptions >= MOST_INTERRUPTIONS:
            same.update(state=Job.State.FAILED, about=None, body=b"")
        elif not DBTaskResult.objects.filter(status="READY", args_kwargs__args__0=job.pk).exists():
            with transaction.atomic():
                changes = {"interruptions": job.interruptions + 1, "label": WAITING, "total": 0}
                if same.update(state=Job.State.QUEUED, heard=timezone.now(), **changes):
                    enqueue(job)
