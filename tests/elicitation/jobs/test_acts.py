"""Jobs that change something must do it once, whatever happens to their workers."""

import re
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from elicitation.jobs import worker
from elicitation.jobs.runs import JobRun
from elicitation.models import Job, Rating, Upload
from elicitation.store.bulk import BulkWriter
from elicitation.store.loading import load
from elicitation.upkeep.expiry import clear_expired
from elicitation.uploads import upload_step
from tests.elicitation.helpers import Answering, text, url

pytestmark = pytest.mark.database

TABLE = b"Expert,Criterion,Alternative,Likely\nNewcomer,Criterion 1,Option 1,41\nExpert 1,Criterion 2,Option 2,42"


class Killed(BaseException):
    """Nothing in a job catches this, as nothing would catch the end of its process."""


def time_passes(**span):
    then = timezone.now() - timedelta(**span)
    Job.objects.update(heartbeat=then)
    DBTaskResult.objects.exclude(started_at=None).update(started_at=then)


@pytest.fixture
def confirmed(owner, large, work_off):
    """The address of an import's progress."""
    form = {"file": SimpleUploadedFile("ratings.csv", TABLE), "progress": 1}
    reading = owner.post(url("project-upload", large), form, follow=True)
    assert "Waiting for a worker" in text(reading)
    work_off()
    preview = owner.get(reading.request["PATH_INFO"], follow=True)
    form = {"confirm": re.search('name="confirm" value="(.*?)"', preview.content.decode())[1], "progress": 1}
    first, second = (owner.post(preview.request["PATH_INFO"], form).url for _ in range(2))
    assert first == second
    return first


def brought_in(row):
    return Rating.objects.filter(expert__project=row, likely__in=[41, 42]).count()


def test_an_import_goes_on_with_nobody_watching(owner, large, confirmed, work_off):
    assert (brought_in(large), work_off(), brought_in(large)) == (0, 1, 2)
    assert "The file is brought in" in text(owner.get(confirmed, follow=True)) and not Upload.objects.exists()


def test_a_killed_import_leaves_nothing_and_is_taken_up_again(large, confirmed, work_off, monkeypatch):
    write = BulkWriter.write

    def die(bulk):
        write(bulk)
        raise Killed

    with monkeypatch.context() as dying, pytest.raises(Killed):
        dying.setattr(BulkWriter, "write", die)
        work_off()
    assert brought_in(large) == 0 and not large.experts.filter(name="Newcomer")
    worker.requeue_abandoned()
    assert work_off() == 0
    time_passes(seconds=16)
    worker.requeue_abandoned()
    assert (work_off(), brought_in(large)) == (1, 2)


def test_a_worker_that_was_taken_for_dead_changes_nothing(large, confirmed, work_off, monkeypatch):
    def fall_silent(run, label):
        time_passes(seconds=16)
        worker.requeue_abandoned()

    with monkeypatch.context() as slow:
        slow.setattr(JobRun, "begin", fall_silent)
        work_off()
    assert (brought_in(large), work_off(), brought_in(large)) == (0, 1, 2)


def test_a_slow_jobs_output_is_kept_from_when_it_ended(confirmed, work_off, monkeypatch):
    monkeypatch.setattr(JobRun, "begin", lambda run, label: time_passes(days=2))
    work_off()
    clear_expired()
    assert Job.objects.get().is_done


def test_a_job_that_waits_its_turn_is_not_queued_twice(confirmed):
    time_passes(minutes=5)
    worker.requeue_abandoned()
    assert DBTaskResult.objects.ready().count() == 1


def test_a_job_that_only_waits_is_never_given_up(large, confirmed, work_off):
    Job.objects.update(interruptions=worker.MOST_INTERRUPTIONS)
    time_passes(minutes=5)
    worker.requeue_abandoned()
    assert (work_off(), brought_in(large)) == (1, 2)


def test_a_job_that_loses_the_database_is_taken_up_again(large, confirmed, work_off, monkeypatch):
    def lose_it(bulk):
        raise OperationalError("server closed the connection unexpectedly")

    with monkeypatch.context() as lost:
        lost.setattr(BulkWriter, "write", lose_it)
        work_off()
    time_passes(seconds=16)
    worker.requeue_abandoned()
    assert (brought_in(large), work_off(), brought_in(large)) == (0, 1, 2)


def test_a_duty_that_fails_is_logged_and_ends_no_thread(caplog):
    assert not worker.run_and_log_errors(lambda: 1 / 0) and "ZeroDivisionError" in caplog.text


def test_a_job_that_keeps_killing_its_workers_fails_and_can_be_retried(owner, large, confirmed, work_off, caplog):
    for _ in range(worker.MOST_INTERRUPTIONS + 1):
        DBTaskResult.objects.ready().get().claim("a worker that dies")
        time_passes(seconds=16)
        worker.requeue_abandoned()
    assert "This could not be finished" in text(owner.get(confirmed))
    assert "A job was given up" in caplog.text and "take_step" in caplog.text
    owner.post(confirmed)
    assert (work_off(), brought_in(large)) == (1, 2)


def test_an_answer_given_while_the_file_is_read_is_kept(large, confirmed, work_off, monkeypatch):
    large.experts.update(sent=None)
    locked = upload_step.locked_for_change

    def answer_first(row):
        expert = Answering(large)
        expert.client.post(expert.page("ratings", "Criterion 1"), {"unjudged": "all"})
        return locked(row)

    monkeypatch.setattr(upload_step, "locked_for_change", answer_first)
    work_off()
    assert load(large).project.experts[0].cannot_judge == {"Criterion 1": "all"}


def test_an_interrupted_mailing_mails_nobody_twice(owner, blank, work_off, settings, mailoutbox, monkeypatch):
    settings.EMAIL_HOST = "localhost"
    for name in ("Ash", "Birch", "Cedar"):
        blank.experts.create(name=name, email=f"{name.lower()}@example.org")
    progress = owner.post(url("panel", blank), {"action": "mail", "progress": 1}).url

    def die(run, done, total):
        raise Killed

    with monkeypatch.context() as dying, pytest.raises(Killed):
        dying.setattr(JobRun, "count", die)
        work_off()
    assert len(mailoutbox) == 1
    time_passes(seconds=16)
    worker.requeue_abandoned()
    work_off()
    assert [message.to[0][:3] for message in mailoutbox] == ["ash", "bir", "ced"]
    assert "Mail went to Ash, Birch" in text(owner.get(progress, follow=True))


def test_what_a_job_made_expires_after_a_day(confirmed, work_off):
    work_off()
    time_passes(hours=23)
    clear_expired()
    assert Job.objects.count() == 2
    time_passes(hours=25)
    clear_expired()
    assert not Job.objects.exists()
