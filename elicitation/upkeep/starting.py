"""What an installation does when it starts, and the clearing of what has expired."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from elicitation.models import Invitation, Job, Project, Solution, Upload
from elicitation.models.projects import KEPT_AFTER_DELETION

MIGRATION_LOCK = 7_150_001


def migrate() -> None:
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return
    if connection.vendor == "postgresql":  # several servers may start at once; the lock ends with the connection
        connection.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
    call_command("migrate", verbosity=0, skip_checks=True)
    connection.close()


def prepare(address: str) -> str:
    """Bring the database up to date, and say how to get in."""
    migrate()
    clear_expired()
    if User.objects.exists():
        return "Sign in there. If a password is lost, run: weighpoint manage changepassword USERNAME"
    invitation = Invitation.valid().filter(administrator=True).first() or Invitation.objects.create(administrator=True)
    link = address + reverse("invitation", args=[invitation.token])
    return f"Create the first account with this one-time link:\n\n    {link}\n"


def clear_expired() -> None:
    now = timezone.now()
    Project.objects.filter(deleted__lt=now - KEPT_AFTER_DELETION).delete()
    Project.objects.filter(is_arriving=True, created__lt=now - timedelta(days=1)).delete()
    Upload.objects.filter(created__lt=now - timedelta(days=1)).delete()
    Job.objects.filter(heard__lt=now - timedelta(days=1)).only("pk").delete()
    DBTaskResult.objects.filter(started_at__lt=now - timedelta(days=1)).delete()
    Solution.objects.filter(created__lt=now - timedelta(days=180)).delete()
    Session.objects.filter(expire_date__lt=now).delete()
