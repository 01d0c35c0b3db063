"""Asking for a job."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum
from typing import Any

from django.conf import settings
from django.db import IntegrityError
from django.db.models import QuerySet
from django.utils import timezone

from elicitation.jobs.requesters import KEPT_OUTPUTS, UNFINISHED_JOBS, BusyError
from elicitation.jobs.runs import JobOutput, run_job
from elicitation.jobs.waiting import refresh
from elicitation.models import Job
from elicitation.models.fields import new_version
from elicitation.store.transactions import queued_transaction
from elicitation.store.versions import digest
from solver import VERSION

WAITING = "Waiting for a worker"
OUTDATED_LIFE = timedelta(minutes=5)  # for a page that is still fetching its charts
ABANDONED = timedelta(minutes=5)  # with no worker, nothing says that a job is alive
UNAWAITED_LIFE = timedelta(seconds=15)


class Queue(StrEnum):
    """A queue for one kind of job. So a page never waits behind a workbook, an import or a slow mail server.

    A job for a page is dropped when nobody awaits it. The others go on.
    """

    PAGES = "pages"
    FILES = "files"
    MAIL = "mail"


@dataclass(frozen=True)
class JobRequest:
    """A request for a job. `function` is called with a `JobRun` and the `arguments`, and ends by calling `finish`."""

    function: Callable[..., None]
    arguments: dict[str, Any]
    queue: Queue
    requester: str  # see `requesters.py`
    project_id: int | None
    user_id: int | None = None
    version: str = ""  # of the content; none for an act, such as a mailing, that may be asked for again

    @property
    def path(self) -> str:
        return path_of(self.function)

    @property
    def subject(self) -> str:
        return digest((VERSION, self.path, self.project_id, self.user_id, self.arguments))


def path_of(function: Callable[..., None]) -> str:
    return f"{function.__module__}.{function.__name__}"


def jobs_for(job_request: JobRequest) -> QuerySet[Job]:
    return Job.objects.defer("body").filter(subject=job_request.subject)


def submit(job_request: JobRequest) -> Job:
    """The job that answers this order. One that has failed is tried again. Raises `BusyError` for one too many."""
    job = _existing(job_request) or _created(job_request)
    if job.has_failed:
        retry(job)
    elif not settings.HAS_WORKER and not job.has_ended:
        _run_here(job)
    return job


def _existing(job_request: JobRequest) -> Job | None:
    jobs = jobs_for(job_request)
    if not job_request.version:
        return jobs.filter(state__in=Job.UNFINISHED).first()
    # One that has not begun will read the content as it is then.
    return jobs.filter(version=job_request.version).first() or jobs.filter(state=Job.State.QUEUED).first()


def _created(job_request: JobRequest) -> Job:
    job = Job(
        subject=job_request.subject,
        version=job_request.version or new_version(),
        project_id=job_request.project_id,
        user_id=job_request.user_id,
        function=job_request.path,
        arguments=job_request.arguments,
        queue=job_request.queue,
        requester=job_request.requester,
        awaited=timezone.now() if job_request.queue is Queue.PAGES else None,
        label=WAITING,
    )
    ended = jobs_for(job_request).filter(state__in=[Job.State.DONE, Job.State.FAILED])
    try:
        with queued_transaction():
            ended.filter(heartbeat__lt=timezone.now() - OUTDATED_LIFE).delete()
            _refuse_too_many(job_request.requester)
            _discard_old_outputs(job_request.requester)
            job.save()
            enqueue(job)
    except IntegrityError:  # another request asked at the same moment
        return jobs_for(job_request).get(version=job.version)
    return job


def _refuse_too_many(requester: str) -> None:
    unfinished = Job.objects.filter(requester=requester, state__in=Job.UNFINISHED)
    if settings.HAS_WORKER and unfinished.count() >= UNFINISHED_JOBS:
        drop_unawaited()
        if unfinished.count() >= UNFINISHED_JOBS:
            raise BusyError


def _discard_old_outputs(requester: str) -> None:
    done = Job.objects.filter(requester=requester, state=Job.State.DONE).order_by("-pk")
    Job.objects.filter(pk__in=list(done.values_list("pk", flat=True)[KEPT_OUTPUTS:])).delete()


def drop_unawaited() -> None:
    """Deletes the jobs for pages that nobody is looking at. One that is running stops at its next step."""
    unawaited = Job.objects.filter(state__in=Job.UNFINISHED, awaited__lt=timezone.now() - UNAWAITED_LIFE)
    if unawaited.exists():  # deleting nothing would still take SQLite's write lock
        unawaited.delete()


def enqueue(job: Job) -> None:
    """Puts the job on its queue. Each requester has a part of it to themselves, so that they are served in turn."""
    if settings.HAS_WORKER:
        run_job.using(queue_name=f"{job.queue}:{job.requester}").enqueue(job.pk)


def retry(job: Job) -> None:
    with queued_transaction():
        failed = Job.objects.filter(pk=job.pk, state=Job.State.FAILED)
        now = timezone.now()
        afresh = {"interruptions": 0, "label": WAITING, "total": 0, "heartbeat": now, "awaited": job.awaited and now}
        if failed.update(state=Job.State.QUEUED, **afresh):
            enqueue(job)
    if not settings.HAS_WORKER:
        _run_here(job)
    refresh(job)


def _run_here(job: Job) -> None:
    """Runs the job in this request, for a server that has no worker. An abandoned attempt is taken over."""
    running = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING)
    running.filter(heartbeat__lt=timezone.now() - ABANDONED).update(state=Job.State.QUEUED)
    run_job.call(job.pk)
    refresh(job)


def output_of(job: Job) -> JobOutput | None:
    stored = Job.objects.filter(pk=job.pk, about__isnull=False).values_list("about", "body").first()
    return JobOutput(stored[0] or {}, bytes(stored[1])) if stored else None
