"""What the analyst sets up."""

import secrets
import uuid
from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils import timezone

from elicitation.models.fields import VersionField
from solver.project import size_limits
from solver.project.value import ProjectKind, Scoring

KEPT_AFTER_DELETION = timedelta(days=30)


def new_token() -> str:
    return secrets.token_hex(16)  # no punctuation, which mail programs cut from the end of a link


def new_key() -> str:
    """A new key, which names a row in workbooks, links and browsers. An id can be used again after a restore."""
    return secrets.token_hex(8)


def lasting_key(pk: int, key: str) -> str:
    """What names a row outside the database.

    Rows from format 1 go on under their ids, as the workbooks that were made for them do.
    """
    return f"k{key}" if key else f"#{pk}"


class Project(models.Model):
    uid = models.UUIDField(default=uuid.uuid4, unique=True)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="projects")
    title = models.TextField()
    description = models.TextField(blank=True)
    introduction = models.TextField(blank=True)
    scale_low = models.FloatField(default=1)
    scale_high = models.FloatField(default=100)
    former_scales = models.JSONField(default=dict)  # {"low|high": where its ends lie now}, for pages left open
    references = models.PositiveSmallIntegerField(default=5)
    shortlist = models.PositiveIntegerField(default=5)
    method = models.CharField(max_length=20, default="fuzzy-linear")
    levels = models.CharField(max_length=10, default="129")
    equal_ties = models.BooleanField(default=True)
    every_answer = models.BooleanField(default=False)
    short = models.BooleanField(default=False)
    scoring = models.CharField(max_length=12, default="references")
    described_scores = models.JSONField(default=list)  # [[score, description]]
    kind = models.CharField(max_length=12, default="panel")  # a `ProjectKind`
    follows_lists = models.BooleanField(default=False)  # references and the shortlist do, until either is set
    pooling = models.CharField(max_length=12, default="arithmetic")
    answer_scale = models.JSONField(null=True)  # as a project file has it; None for the paper's
    former_answer_scales = models.JSONField(default=dict)  # {a scale's digest: today's step for each of its own}
    rating_words = models.JSONField(null=True)
    wording = models.JSONField(default=dict)  # the study's own words, as a project file has them
    report = models.JSONField(default=dict)  # the analyst's own text, as a project file has it
    language = models.CharField(max_length=12, blank=True)
    fact_names = models.JSONField(default=list)  # in their order; one may have no value yet
    choice = models.JSONField(default=dict)  # as a project file has it, with ids for whatever can be renamed
    consent = models.TextField(blank=True)
    questions = models.JSONField(default=list)  # the analyst's own: [{"key", "text", "kind", "choices"}]
    requirements = models.JSONField(default=list)  # [{"key", "name", "description"}]
    written_reasons = models.CharField(max_length=12, default="none")  # a `WrittenReasons`
    show_values = models.BooleanField(default=False)
    hide_others = models.BooleanField(default=False)
    locks = models.JSONField(default=list)  # as a project file has them
    require_consistency = models.BooleanField(default=False)
    show_own_result = models.BooleanField(default=False)
    closed = models.BooleanField(default=False)
    round = models.PositiveSmallIntegerField(default=1)
    round_closed = models.BooleanField(default=False)  # and the next is not open yet
    left_out_together = models.JSONField(default=dict)  # for Undo: {id of an expert: their pages, or "all"}
    enrolment_token = models.CharField(max_length=32, default=new_token, unique=True)
    enrolment_open = models.BooleanField(default=False)
    enrolment_cap = models.PositiveIntegerField(default=30)
    screening_rule = models.CharField(max_length=12, default="share")  # a `ScreeningRule`
    range_threshold = models.FloatField(null=True)
    proposed_list = models.CharField(max_length=12, blank=True)  # a `CandidateKind`; empty for both lists
    stage = models.CharField(max_length=12, blank=True)  # a `Stage`
    room_code = models.CharField(max_length=12, null=True, blank=True, unique=True)  # None while no room is open
    screen_code = models.CharField(max_length=20, null=True, blank=True, unique=True)  # in its screen's address
    door_open = models.BooleanField(default=True)
    revealed = models.BooleanField(default=False)  # the screen shows what this stage has found
    moves = models.PositiveIntegerField(default=0)  # how often the stage was set, so that a phone can tell
    created = models.DateTimeField(default=timezone.now)
    deleted = models.DateTimeField(null=True)
    is_staged = models.BooleanField(default=False)  # a file is still being stored; until then it counts as deleted
    original = models.UUIDField(null=True)  # in a copy: the uid of the project that its line of copies began with
    erasures = models.PositiveIntegerField(default=0)  # nothing that was made before the latest is shown again
    version = VersionField(max_length=16, default="")  # renewed by every change that an analyst makes

    class Meta:
        constraints = [
            models.CheckConstraint(condition=Q(scale_low__lt=F("scale_high")), name="scale_rises"),
            models.CheckConstraint(condition=Q(references__range=(2, 9)), name="references_within_limits"),
            models.CheckConstraint(condition=Q(shortlist__gte=1), name="shortlist_not_empty"),
        ]

    @property
    def takes_answers(self) -> bool:
        return not (self.closed or self.round_closed)

    @property
    def on_fixed_scale(self) -> bool:
        return self.scoring == Scoring.SCALE

    @property
    def is_decided_alone(self) -> bool:
        return self.kind == ProjectKind.ALONE

    @property
    def is_for_bids(self) -> bool:
        return self.kind == ProjectKind.BIDS

    @property
    def is_a_workshop(self) -> bool:
        return self.kind == ProjectKind.WORKSHOP

    @property
    def has_open_room(self) -> bool:
        return self.room_code is not None

    @property
    def is_locked(self) -> bool:
        return bool(self.locks) and "unlocked" not in self.locks[-1]

    @property
    def has_rounds(self) -> bool:
        return self.round > 1 or self.round_closed


class Membership(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE)
    can_edit = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_membership")]


class Item(models.Model):
    """A criterion or an alternative. They share a table, so that an answer can point to either."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="items")
    key = models.CharField(max_length=16, default=new_key, blank=True)  # empty in rows from format 1
    kind = models.CharField(max_length=12)  # a `ListKind`
    name = models.CharField(max_length=size_limits.NAME_LENGTH)
    description = models.TextField(blank=True)
    position = models.PositiveIntegerField()
    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="children")
    unit = models.CharField(max_length=size_limits.NAME_LENGTH, blank=True)
    better = models.CharField(max_length=6, blank=True)
    compared = models.BooleanField(default=False)
    weight = models.FloatField(null=True)
    worth = models.JSONField(null=True)  # a measured criterion's, as a project file has it
    facts = models.JSONField(default=dict)  # an alternative's, by name
    pass_mark = models.FloatField(null=True)
    fails = models.JSONField(null=True)  # an alternative's {key of a requirement: reason}; None if it fails none
    withdrawn = models.TextField(blank=True)  # the reason

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["project", "kind", "name"], name="unique_item_name"),
            models.CheckConstraint(condition=~Q(name=""), name="item_is_named"),
            models.CheckConstraint(
                condition=Q(kind="criteria", better__in=["", "higher", "lower"])
                | Q(kind="alternatives", parent=None, better=""),
                name="item_fits_its_kind",
            ),
            models.CheckConstraint(condition=Q(compared=False) | Q(better=""), name="compared_is_not_measured"),
            models.CheckConstraint(condition=Q(weight__gte=0), name="typed_weight_not_negative"),
        ]


class Criterion(Item):
    """An item that is a criterion. The class only says which kind of item a foreign key points to."""

    class Meta:
        proxy = True


class Alternative(Item):
    class Meta:
        proxy = True


class Expert(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="experts")
    key = models.CharField(max_length=16, default=new_key, blank=True)  # empty in rows from format 1
    name = models.CharField(max_length=size_limits.NAME_LENGTH)
    email = models.CharField(max_length=size_limits.NAME_LENGTH, blank=True)
    group = models.CharField(max_length=size_limits.NAME_LENGTH, blank=True)
    weight = models.FloatField(default=1)
    included = models.BooleanField(default=True)
    left_out = models.JSONField(default=list)  # comparisons that do not count, as "part:criterion id"
    weighs = models.BooleanField(default=True)
    judges = models.JSONField(null=True)  # ids of criteria; None for all
    cannot_judge = models.JSONField(default=dict)  # {id of a criterion: ids of alternatives, or "all"}
    brought_back = models.JSONField(default=list)  # ids of alternatives that must not be set aside
    expected_questions = models.PositiveIntegerField(null=True)  # in a short questionnaire: as last shown
    profile = models.JSONField(default=dict)  # {a question's key: {"text": as typed, "stamp", "standing"}}
    language = models.CharField(max_length=12, blank=True)
    consented = models.DateTimeField(null=True)
    submitted = models.CharField(max_length=size_limits.NAME_LENGTH, blank=True)  # an anonymous form's timestamp
    entered_by = models.JSONField(default=list)  # the usernames of analysts who entered answers for them
    token = models.CharField(max_length=32, default=new_token, unique=True)
    revoked = models.BooleanField(default=False)
    erased = models.BooleanField(default=False)
    self_enrolled = models.BooleanField(default=False)
    mailed = models.DateTimeField(null=True)
    mail_due = models.BooleanField(default=False)  # in a mailing to the panel that has not reached them yet
    address_changed = models.BooleanField(default=False)  # since their link was made, so a stranger may have it
    has_new_questions = models.BooleanField(default=False)  # about themselves, added after they had begun
    last_activity = models.DateTimeField(null=True)
    last_step = models.CharField(max_length=40, blank=True)
    reviewed = models.JSONField(default=list)  # from the second round on: the pages seen again, as "part:criterion id"
    finished_stage = models.CharField(max_length=12, blank=True)  # proposing or screening, once they have gone on
    sent = models.DateTimeField(null=True)
    version = VersionField(max_length=16, default="")  # renewed by every answer

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["project", "name"], name="unique_expert_name"),
            models.CheckConstraint(condition=Q(weight__gt=0), name="expert_weight_above_zero"),
        ]

    @property
    def is_asked_again(self) -> bool:
        """Whether a question about them, or a consent text, has come after they had got past it."""
        if self.erased:
            return False
        lacks_consent = bool(self.project.consent) and self.consented is None
        return (self.has_new_questions and bool(self.project.questions)) or (lacks_consent and self.sent is not None)

    @property
    def lasting_key(self) -> str:
        return lasting_key(self.pk, self.key)
