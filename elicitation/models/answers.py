"""What the experts say. A `stamp` is when an answer was given, in milliseconds; an older one never replaces it."""

from django.db import models
from django.db.models import F, Q

from elicitation.models.projects import Alternative, Criterion, Expert, Item

NOT_RIGHT = Q(likely=None) | Q(is_refused=True)  # the ratings whose boxes are blank or do not make a rating


class Rating(models.Model):
    """An expert's rating of one alternative on one criterion, or with no expert a measured value. With no numbers, its
    row is blank or has never been right.
    """

    expert = models.ForeignKey(Expert, models.CASCADE, null=True, db_index=False, related_name="+")
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="+")
    alternative = models.ForeignKey(Alternative, models.CASCADE, related_name="+")
    low = models.FloatField(null=True)
    likely = models.FloatField(null=True)
    high = models.FloatField(null=True)
    typed = models.JSONField(null=True)  # the three boxes as they were filled in
    is_refused = models.BooleanField(default=False)  # the boxes are not right, so the numbers are the last that were
    stamp = models.BigIntegerField(default=0)
    box_stamps = models.JSONField(null=True)  # one for each box, where they differ

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["expert", "criterion", "alternative"], name="one_rating"),
            models.UniqueConstraint(fields=["criterion", "alternative"], condition=Q(expert=None), name="one_value"),
            models.CheckConstraint(
                condition=Q(low=None, likely=None, high=None)
                | Q(low__isnull=False, likely__isnull=False, high__isnull=False, likely__range=(F("low"), F("high"))),
                name="rating_is_ordered",
            ),
        ]


class Reason(models.Model):
    """What an expert has written beside one rating."""

    expert = models.ForeignKey(Expert, models.CASCADE, db_index=False, related_name="+")
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="+")
    alternative = models.ForeignKey(Alternative, models.CASCADE, related_name="+")
    text = models.TextField(blank=True)
    too_long = models.TextField(blank=True)  # what was typed, while it is past the limit. `text` stands meanwhile
    stamp = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["expert", "criterion", "alternative"], name="one_reason")]


class AgreedScore(models.Model):
    """The rating that the panel has agreed for one alternative on one criterion."""

    criterion = models.ForeignKey(Criterion, models.CASCADE, db_index=False, related_name="+")
    alternative = models.ForeignKey(Alternative, models.CASCADE, related_name="+")
    low = models.FloatField()
    likely = models.FloatField()
    high = models.FloatField()
    reason = models.TextField(blank=True)
    scores = models.JSONField(default=dict)  # {id of an expert: their Likely when it was agreed}

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["criterion", "alternative"], name="one_agreed_score"),
            models.CheckConstraint(condition=Q(likely__range=(F("low"), F("high"))), name="agreed_score_is_ordered"),
        ]


class Spread(models.Model):
    """The ± that fills an expert's blank Min and Max on one criterion."""

    expert = models.ForeignKey(Expert, models.CASCADE, related_name="+")
    criterion = models.ForeignKey(Criterion, models.CASCADE, related_name="+")
    value = models.FloatField(null=True)
    stamp = models.BigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["expert", "criterion"], name="one_spread"),
            models.CheckConstraint(condition=Q(value__gte=0), name="spread_not_negative"),
        ]


class Comparison(models.Model):
    """One expert's comparison.

    In Part I, `criterion` is the compared group's parent; in Part III, the leaf whose references are compared.
    """

    expert = models.ForeignKey(Expert, models.CASCADE, related_name="+")
    part = models.PositiveSmallIntegerField()
    criterion = models.ForeignKey(Criterion, models.CASCADE, null=True, related_name="+")
    references = models.JSONField(default=list)  # ids of alternatives
    figures = models.JSONField(default=dict)  # {id of a reference: its likely value as shown}
    asked_as = models.CharField(max_length=8, blank=True)  # the leaf's kind at the time
    best = models.ForeignKey(Item, models.SET_NULL, null=True, related_name="+")
    worst = models.ForeignKey(Item, models.SET_NULL, null=True, related_name="+")
    stamp = models.BigIntegerField(default=0)  # of the best
    worst_stamp = models.BigIntegerField(null=True)  # None where it is the same
    first = models.JSONField(
        null=True
    )  # as first completed: [[preferred id, other id, value], …], best over worst first
    last_complete = models.JSONField(null=True)  # see `store/last_complete.py`
    kept = models.CharField(max_length=16, blank=True)  # the signature of doubtful answers that the expert stands by
    reason = models.TextField(blank=True)
    reason_stamp = models.BigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["expert", "part", "criterion"], name="one_comparison"),
            models.UniqueConstraint(fields=["expert"], condition=Q(criterion=None), name="one_top_comparison"),
            models.CheckConstraint(condition=Q(part=1) | Q(part=3, criterion__isnull=False), name="known_part"),
            models.CheckConstraint(
                condition=Q(best=None) | Q(worst=None) | Q(best__lt=F("worst")) | Q(best__gt=F("worst")),
                name="best_is_not_worst",
            ),
        ]


class Answer(models.Model):
    """How much `more` is preferred to `less`. Kept by pair, so it outlives a change of the best or the worst."""

    comparison = models.ForeignKey(Comparison, models.CASCADE, related_name="answers")
    more = models.ForeignKey(Item, models.CASCADE, related_name="+")
    less = models.ForeignKey(Item, models.CASCADE, related_name="+")
    value = models.PositiveSmallIntegerField()
    second = models.PositiveSmallIntegerField(null=True)  # where a file gave best over worst twice, differently
    stamp = models.BigIntegerField(default=0)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["comparison", "more", "less"], name="one_answer"),
            models.CheckConstraint(condition=Q(value__range=(1, 9)), name="answer_on_scale"),
            models.CheckConstraint(condition=Q(second__range=(1, 9)), name="second_answer_on_scale"),
        ]
