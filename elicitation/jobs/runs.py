"""One attempt at a job: it claims the job, reports on it, and stores what it made."""

import logging
import time
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string
from django_tasks import task

from elicitation.models import Job
from elicitation.models.fields import new_version

logger = logging.getLogger(__name__)

SHORT_SECONDS = 3  # a job that is younger than this goes before other requesters' long ones
GIVING_WAY_SECONDS = 0.2  # at each step, so that a long job slows down but never stands still

JobMetadata = dict[str, Any]  # what a job says beside its body, as JSON


@dataclass(frozen=True)
class JobOutput:
    about: JobMetadata
    body: bytes = b""
    may_be_reused: bool = field(default=True, compare=False)  # not where it tells of a failure that may pass


class SupersededError(Exception):
    """The job was deleted, or given to another worker because this one fell silent."""


class JobRun:
    """One attempt at a job. Its function reports progress and stores its output through this."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self.label, self.done, self.total = job.label, 0, 0
        self._started = time.monotonic()
        self._is_superseded = False

    @property
    def _row(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, attempt=self.job.attempt, state=Job.State.RUNNING)

    def begin(self, label: str) -> None:
        self.label, self.done, self.total = label, 0, 0
        self._stop_or_give_way()

    def count(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        self._stop_or_give_way()

    def _stop_or_give_way(self) -> None:
        """Stops a job that is no longer wanted, and has a long one pause for another requester's new one."""
        if self._is_superseded:
            raise SupersededError
        if self._should_give_way:
            time.sleep(GIVING_WAY_SECONDS)

    @property
    def _is_short(self) -> bool:
        return time.monotonic() - self._started < SHORT_SECONDS

    @property
    def _should_give_way(self) -> bool:
        if self._is_short or connection.in_atomic_block:
            return False
        return any(run._is_short and run.job.requester != self.job.requester for run in list(under_way))

    def report(self) -> None:
        """Stores the job's progress and heartbeat.

        The worker calls this from another thread, so that a long step does not look like a death.
        """
        if not self._row.update(heartbeat=timezone.now(), label=self.label, done=self.done, total=self.total):
            self._is_superseded = True

    def publish(self, output: JobOutput) -> None:
        """Stores a partial output, to be shown until the rest is ready."""
        self._store(output, Job.State.RUNNING)

    def finish(self, output: JobOutput) -> None:
        """Stores the output, and marks the job as done.

        A function that changes data calls this inside its transaction, so that the change is made only once.
        """
        if not output.may_be_reused:  # those who wait know the job by its token, and nobody else finds it
            self._row.update(version=new_version())
        self._store(output, Job.State.DONE)

    def fail(self) -> None:
        self._row.update(state=Job.State.FAILED, about=None, body=b"")

    def _store(self, output: JobOutput, state: Job.State) -> None:
        is_ours = self._row.update(
            about=output.about, body=output.body, state=state, heartbeat=timezone.now(), label=self.label
        )
        if not is_ours:
            raise SupersededError


class NoProgress:
    """Stands in for a `JobRun` where a request does the work itself, and nobody watches it."""

    def begin(self, label: str) -> None:
        pass

    def count(self, done: int, total: int) -> None:
        pass


ProgressReporter = JobRun | NoProgress
under_way: set[JobRun] = set()


@task()
def run_job(job_id: int) -> None:
    job = Job.objects.defer("body").filter(pk=job_id, state=Job.State.QUEUED).first()
    if job is None or not _claim(job):
        return
    run = JobRun(job)
    under_way.add(run)
    try:
        import_string(job.function)(run, **job.arguments)
    except SupersededError:
        pass
    except Exception as error:
        if settings.HAS_WORKER and isinstance(error, OperationalError | InterfaceError):
            logger.warning("A job lost the database, and will be taken up again: %s: %s", job.function, error)
        else:
            logger.exception("A job failed: %s", job.function)
            run.fail()
    finally:
        under_way.discard(run)


def _claim(job: Job) -> bool:
    waiting = Job.objects.filter(pk=job.pk, state=Job.State.QUEUED, attempt=job.attempt)
    job.attempt += 1
    return bool(waiting.update(state=Job.State.RUNNING, attempt=F("attempt") + 1, heartbeat=timezone.now()))
