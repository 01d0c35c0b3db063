"""What is kept around the answers: history, snapshots, invitations, and work in passing."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from elicitation.models.fields import VersionField
from elicitation.models.projects import Expert, Project, new_token
from solver.project import size_limits

INVITATION_LIFE = timedelta(days=14)


class Event(models.Model):
    """One entry of a project's history, or one of an entry's details.

    The text never holds an expert's name, so that erasing one is complete. Where a figure has changed, the text says
    which figure it is.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="events")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True)  # None: the expert did it
    expert = models.ForeignKey(Expert, models.SET_NULL, null=True, related_name="events")
    text = models.TextField()
    created = models.DateTimeField(default=timezone.now)
    old_figure = models.TextField(blank=True)
    new_figure = models.TextField(blank=True)
    is_written = models.BooleanField(default=False)  # the figures are somebody's words, which erasure must look at
    # These are ids and not foreign keys, so that removing an item or a project never has to search the history.
    entry_id = models.BigIntegerField(null=True)  # of the entry that this is a detail of
    criterion_id = models.BigIntegerField(null=True)
    item_id = models.BigIntegerField(null=True)  # an alternative, or the preferred one of a pair
    other_item_id = models.BigIntegerField(null=True)
    typing_began = models.BigIntegerField(null=True)  # a stamp that the saves of one typing in one box share

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["typing_began"], condition=Q(typing_began__isnull=False), name="event_by_typing"),
            models.Index(fields=["entry_id"], condition=Q(entry_id__isnull=False), name="event_by_entry"),
        ]

    @property
    def action(self) -> str:
        """What was done, to follow the name of who did it."""
        if self.old_figure and self.new_figure:
            return f"changed {self.text}"
        if self.old_figure:
            return f"removed {self.text}"
        return f"entered {self.text}" if self.new_figure else self.text


class Snapshot(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="snapshots")
    name = models.CharField(max_length=size_limits.NAME_LENGTH)
    document = models.TextField()  # a project file
    solutions = models.JSONField()  # its solved comparisons, so that a later solver cannot move a digit
    chosen = models.JSONField(null=True)  # [places in the ranking, bound], where the search ran out of time
    expert_ids = models.JSONField()  # in the document's order, for erasure
    item_ids = models.JSONField(default=dict)  # {"criteria" or "alternatives": {name: id}}, to follow a renaming
    round = models.PositiveSmallIntegerField(null=True)  # the number of the round that it closed
    round_closed = models.BooleanField(default=False)  # no round was open at the time
    token = models.CharField(max_length=32, default=new_token, unique=True)
    shared = models.BooleanField(default=False)
    shows_names = models.BooleanField(default=False)
    version = VersionField(max_length=16, default="")  # an erasure changes even a snapshot
    created = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["project", "round"], name="one_snapshot_a_round")]


class Invitation(models.Model):
    """A link that creates one analyst's account."""

    token = models.CharField(max_length=32, default=new_token, unique=True)
    note = models.CharField(max_length=size_limits.NAME_LENGTH, blank=True)
    administrator = models.BooleanField(default=False)
    created = models.DateTimeField(default=timezone.now)

    @classmethod
    def valid(cls) -> "models.QuerySet[Invitation]":
        return cls.objects.filter(created__gt=timezone.now() - INVITATION_LIFE)


class Solution(models.Model):
    """A solved comparison under the key of its content. It can never go stale, and may be dropped at any time."""

    key = models.CharField(max_length=120, primary_key=True)
    weights = models.JSONField()
    created = models.DateTimeField(default=timezone.now)


class Upload(models.Model):
    """A file that waits for its preview to be confirmed."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="uploads")
    name = models.TextField()
    data = models.BinaryField()
    choices = models.JSONField(default=dict)
    created = models.DateTimeField(default=timezone.now)


class Submission(models.Model):
    """A form that must not be carried out twice, and where it led."""

    key = models.CharField(max_length=32, primary_key=True)  # a digest of who sent what
    location = models.TextField(blank=True)  # empty while it is being carried out
    created = models.DateTimeField(default=timezone.now)


class Attempt(models.Model):
    """Something that a stranger may do only so often, such as joining by an open link."""

    key = models.CharField(max_length=64, db_index=True)  # a keyed digest, so that no address is stored
    created = models.DateTimeField(default=timezone.now)
