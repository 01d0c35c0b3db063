"""Limits on how often something may be done. They are counted in the database, so they hold across processes."""

from datetime import timedelta
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac

from elicitation.models import Attempt


class RateLimit(NamedTuple):
    subject: str  # what is counted, and for whom
    most: int
    within: timedelta

    @property
    def key(self) -> str:
        return salted_hmac("weighpoint.throttle", self.subject, algorithm="sha256").hexdigest()


def is_used_up(limit: RateLimit) -> bool:
    return Attempt.objects.filter(key=limit.key, created__gt=timezone.now() - limit.within).count() >= limit.most


@transaction.atomic
def allows(*limits: RateLimit) -> bool:
    """Whether one more is within all these limits. If so, it is counted."""
    if any(map(is_used_up, limits)):
        return False
    Attempt.objects.bulk_create(Attempt(key=limit.key) for limit in limits)
    return True
