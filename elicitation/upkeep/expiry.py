"""Clearing what has expired."""

from datetime import timedelta

from django.contrib.sessions.models import Session
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from elicitation.models import Attempt, Job, Project, Solution, Submission, Upload
from elicitation.models.projects import KEPT_AFTER_DELETION


def clear_expired() -> None:
    now = timezone.now()
    Project.objects.filter(deleted__lt=now - KEPT_AFTER_DELETION).delete()
    Project.objects.filter(is_staged=True, created__lt=now - timedelta(days=1)).delete()
    Upload.objects.filter(created__lt=now - timedelta(days=1)).delete()
    Submission.objects.filter(created__lt=now - timedelta(days=1)).delete()
    Attempt.objects.filter(created__lt=now - timedelta(days=1)).delete()
    Job.objects.filter(heartbeat__lt=now - timedelta(days=1)).only("pk").delete()
    DBTaskResult.objects.filter(started_at__lt=now - timedelta(days=1)).delete()
    Solution.objects.filter(created__lt=now - timedelta(days=180)).delete()
    Session.objects.filter(expire_date__lt=now).delete()
