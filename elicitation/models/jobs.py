"""Work for a worker, with its progress and what it made."""

from django.conf import settings
from django.db import models
from django.utils import timezone

from elicitation.models.projects import Project, new_token


class Job(models.Model):
    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    UNFINISHED = (State.QUEUED, State.RUNNING)

    token = models.CharField(max_length=32, default=new_token, unique=True)  # names it in an address
    subject = models.CharField(max_length=32, db_index=True)  # a digest of what is wanted
    version = models.CharField(max_length=32)  # of the content that it is wanted from
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="jobs")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True)  # where it acts for somebody
    requester = models.CharField(max_length=24, default="")  # the account or link that asked; they share workers evenly
    function = models.CharField(max_length=200)
    arguments = models.JSONField()
    queue = models.CharField(max_length=12)
    state = models.CharField(max_length=8, choices=State, default=State.QUEUED, db_index=True)
    attempt = models.PositiveIntegerField(default=0)  # only the latest may write
    interruptions = models.PositiveSmallIntegerField(default=0)
    heartbeat = models.DateTimeField(default=timezone.now)  # the last sign of life
    awaited = models.DateTimeField(null=True)  # when somebody last looked; None for a job that goes on without them
    label = models.CharField(max_length=200, blank=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)  # 0 where the work cannot be counted
    about = models.JSONField(null=True)  # None until there is an output
    body = models.BinaryField(default=b"")
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["subject", "version"], name="one_job_for_one_content")]

    @property
    def is_done(self) -> bool:
        return self.state == self.State.DONE

    @property
    def has_failed(self) -> bool:
        return self.state == self.State.FAILED

    @property
    def has_ended(self) -> bool:
        return self.is_done or self.has_failed


class Heartbeat(models.Model):
    """One row, which says when any worker was last alive."""

    time = models.DateTimeField()
