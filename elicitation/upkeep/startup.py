"""What an installation does when it starts."""

from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from elicitation.models import Invitation
from elicitation.upkeep.expiry import clear_expired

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
