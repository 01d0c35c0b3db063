"""Freezing a snapshot and closing a round, as jobs. The slow part of each holds no lock, and so holds up no save."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.contrib.auth.models import User
from django.urls import reverse

from elicitation.jobs.queue import JobRequest, Queue
from elicitation.jobs.requesters import account
from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.models import Project
from elicitation.results.snapshots import snapshot_of
from elicitation.store.history import record
from elicitation.store.loading import load
from elicitation.store.transactions import consistent_read, renew_version, row_locked
from elicitation.store.versions import live_version
from solver.errors import InputError


def snapshot_request(function: Callable[..., None], user: User, row: Project, **arguments: object) -> JobRequest:
    return JobRequest(function, arguments, Queue.FILES, account(user.pk), row.pk, user.pk)


def freeze(run: JobRun, name: str) -> None:
    """The job that freezes today's result as a snapshot."""
    row = Project.objects.get(jobs=run.job)
    then = reverse("snapshots", args=[row.pk])
    run.begin("Solving the comparisons")
    with reporting_problems(run, then):
        snapshot = snapshot_of(load(row), name, progress=run.count)
        with row_locked(row):  # an erasure has either deleted this job, or will find the snapshot
            snapshot.save()
            record(row, run.job.user, f"froze the snapshot “{name}”")
            run.finish(JobOutput({"messages": [], "then": then}))


def close_round(run: JobRun, number: int) -> None:
    """The job that closes a round. `number` is the one that the analyst saw, so a second click closes nothing more."""
    row = Project.objects.get(jobs=run.job)
    then = reverse("rounds", args=[row.pk])
    run.begin("Solving the comparisons")
    with reporting_problems(run, then), _links_closed(row, number), closing_round(run, row, number):
        run.finish(JobOutput({"messages": [(messages.SUCCESS, f"Round {number} is closed.")], "then": then}))


@contextmanager
def closing_round(run: JobRun, row: Project, number: int) -> Iterator[None]:
    """Closes the round. What is done within it belongs to the same transaction, under the project's lock."""
    name = f"Round {number}"
    with consistent_read():
        row.refresh_from_db()
        version, stored = live_version(row.pk), load(row)
    snapshot = snapshot_of(stored, name, closes_round=True, progress=run.count)
    with row_locked(row):
        _refuse_if_closed(row, number)
        list(row.experts.select_for_update(no_key=True))  # each waits for a save that is under way
        if live_version(row.pk) != version:
            snapshot = snapshot_of(load(row), name, closes_round=True)
        snapshot.save()
        Project.objects.filter(pk=row.pk).update(round_closed=True)
        renew_version(row)
        record(row, run.job.user, f"closed round {number}")
        yield


def _refuse_if_closed(row: Project, number: int) -> None:
    if row.round_closed or row.round != number:
        raise InputError(f"Round {number} is closed already.")


@contextmanager
def _links_closed(row: Project, number: int) -> Iterator[None]:
    """Closes the experts' links meanwhile, or their answers would outdate every snapshot before it could be stored."""
    _refuse_if_closed(row, number)
    this = Project.objects.filter(pk=row.pk)
    were_open = this.filter(closed=False).update(closed=True)
    try:
        yield
    finally:
        if were_open:
            this.update(closed=False)


@contextmanager
def reporting_problems(run: JobRun, then: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        run.finish(JobOutput({"messages": [(messages.ERROR, problem) for problem in error.problems], "then": then}))
