"""A worker: a thread that hands out jobs fairly, the threads that run them, and one that keeps watch."""

import logging
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from typing import NamedTuple

from django.db import DatabaseError, InterfaceError, connection, transaction
from django.db.models import Min, Q
from django.utils import timezone
from django_tasks import DEFAULT_TASK_BACKEND_ALIAS
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from elicitation.jobs.queue import WAITING, Queue, drop_unawaited, enqueue
from elicitation.jobs.runs import under_way
from elicitation.models import Job
from elicitation.models.fields import new_version
from elicitation.upkeep.expiry import clear_expired
from elicitation.upkeep.health import BEAT_SECONDS, record_heartbeat

logger = logging.getLogger(__name__)


class Capacity(NamedTuple):
    """How many jobs of one queue a worker runs at once."""

    in_all: int
    for_one_requester: int


# A requester has two for pages, so that a page's chart need not wait for its slow part.
CAPACITIES = {Queue.PAGES: Capacity(5, 2), Queue.FILES: Capacity(2, 1), Queue.MAIL: Capacity(2, 1)}
LOOK_SECONDS, REPORT_SECONDS, REVIVE_SECONDS, CLEAR_SECONDS = 0.05, 0.5, 2, 600
SILENCE = timedelta(seconds=15)  # after this, a job's worker is taken for dead
MOST_INTERRUPTIONS = 5  # it may be the job that kills its workers

Duty = Callable[[], object]


def start() -> None:
    """Starts the threads. They die with the process, and a job that is cut short is taken up again."""
    watching: dict[Duty, float] = {_report: REPORT_SECONDS, record_heartbeat: BEAT_SECONDS}
    watching |= {drop_unawaited: REVIVE_SECONDS, requeue_abandoned: REVIVE_SECONDS}
    for duties in ({Dispatcher().hand_out: LOOK_SECONDS}, watching, {clear_expired: CLEAR_SECONDS}):
        threading.Thread(target=_repeat, args=(duties,), daemon=True).start()


def _repeat(duties: dict[Duty, float]) -> None:
    """Does each duty every so many seconds, for ever."""
    due = dict.fromkeys(duties, 0.0)
    while True:
        time.sleep(min(duties.values()))
        for duty, pause in duties.items():
            if time.monotonic() >= due[duty]:
                went_well = run_and_log_errors(duty)
                due[duty] = time.monotonic() + (pause if went_well else max(pause, REVIVE_SECONDS))


def run_and_log_errors(duty: Duty) -> bool:
    """Does the duty, and says whether that went well. A failure is logged, and never ends the thread."""
    try:
        duty()
    except (DatabaseError, InterfaceError) as error:
        logger.warning("The worker will try the database again: %s", error)
        connection.close()
        return False
    except Exception:
        logger.exception("A duty of the worker failed, and will be tried again.")
        return False
    return True


class Dispatcher:
    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(sum(capacity.in_all for capacity in CAPACITIES.values()))
        self._served: list[str] = []  # the queue of each job in hand

    def hand_out(self) -> None:
        for name in queues_to_serve(list(self._served)):
            self._served.append(name)
            self._threads.submit(self._serve, name)

    def _serve(self, name: str) -> None:
        try:
            run_and_log_errors(lambda: _take_one_job(name))
            connection.close()  # an idle worker holds as few as it can
        finally:
            self._served.remove(name)


def queues_to_serve(served: list[str]) -> list[str]:
    """The queues to take one more job from. Whoever has the fewest in hand comes first, then who waited longest."""
    ready = DBTaskResult.objects.filter(status="READY").values_list("queue_name").annotate(since=Min("enqueued_at"))
    in_queue = Counter(map(_queue_of, served))
    chosen = []
    for name, _ in sorted(ready.order_by(), key=lambda entry: (served.count(entry[0]), entry[1])):
        capacity = CAPACITIES[_queue_of(name)]
        if in_queue[_queue_of(name)] < capacity.in_all and served.count(name) < capacity.for_one_requester:
            in_queue[_queue_of(name)] += 1
            chosen.append(name)
    return chosen


def _queue_of(queue_name: str) -> Queue:
    return Queue(queue_name.partition(":")[0])


def _take_one_job(queue_name: str) -> None:
    Worker(
        queue_names=[queue_name],
        excluded_queue_names=[],
        backend_name=DEFAULT_TASK_BACKEND_ALIAS,
        worker_id=new_version(),
        batch=True,
        interval=0,
        startup_delay=False,
        max_tasks=1,
    ).run()


def _report() -> None:
    for run in list(under_way):
        run.report()


def requeue_abandoned() -> None:
    """Queues again whatever a dead worker held, whether it had begun the job or only taken it from the queue."""
    long_ago = timezone.now() - SILENCE
    silent = Job.objects.filter(state__in=Job.UNFINISHED, heartbeat__lt=long_ago)
    alive = DBTaskResult.objects.filter(Q(status="READY") | Q(status="RUNNING", started_at__gte=long_ago))
    for job in silent.defer("body", "arguments"):
        if alive.filter(args_kwargs__args__0=job.pk).exists():  # it only waits its turn, or has just got it
            continue
        same = silent.filter(pk=job.pk)
        if job.interruptions < MOST_INTERRUPTIONS:
            with transaction.atomic():
                changes = {"interruptions": job.interruptions + 1, "label": WAITING, "total": 0}
                if same.update(state=Job.State.QUEUED, heartbeat=timezone.now(), **changes):
                    enqueue(job)
        elif same.update(state=Job.State.FAILED, about=None, body=b""):
            logger.error(
                "A job was given up, as its worker stopped or lost the database %d times: %s. It may need more memory.",
                job.interruptions + 1,
                job.function,
            )
