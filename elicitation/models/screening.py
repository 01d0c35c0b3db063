"""What comes before the criteria: proposals, candidates, and the experts' ratings of their relevance."""

from django.db import models
from django.db.models import Q

from elicitation.models.projects import Expert, Project
from solver.project import size_limits


class Proposal(models.Model):
    """One of an expert's boxes for proposals."""

    expert = models.ForeignKey(Expert, models.CASCADE)
    kind = models.CharField(max_length=12)  # a `CandidateKind`
    box = models.PositiveSmallIntegerField()
    text = models.CharField(max_length=size_limits.NAME_LENGTH, blank=True)
    handled = models.BooleanField(default=False)
    stamp = models.BigIntegerField(default=0)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["expert", "kind", "box"], name="one_proposal_a_box"),
            models.CheckConstraint(condition=Q(box__lt=size_limits.PROPOSALS), name="proposals_within_limit"),
        ]


class Candidate(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="candidates")
    name = models.CharField(max_length=size_limits.NAME_LENGTH)
    description = models.TextField(blank=True)
    kind = models.CharField(max_length=12, default="criteria")  # a `CandidateKind`
    group = models.CharField(max_length=size_limits.NAME_LENGTH, blank=True)
    verdict = models.CharField(max_length=12, default="none")  # a `Verdict`
    note = models.TextField(blank=True)
    earlier = models.JSONField(default=list)  # as a project file has it

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="unique_candidate_name")]


class Relevance(models.Model):
    expert = models.ForeignKey(Expert, models.CASCADE, related_name="relevance_rows")
    candidate = models.ForeignKey(Candidate, models.CASCADE, related_name="ratings")
    answer = models.PositiveSmallIntegerField(null=True)
    stamp = models.BigIntegerField(default=0)
    comment = models.TextField(blank=True)
    comment_stamp = models.BigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["expert", "candidate"], name="one_relevance"),
            models.CheckConstraint(condition=Q(answer__range=(1, 5)), name="relevance_within_scale"),
        ]
