"""Who changed what."""

from django.contrib.auth.models import User

from elicitation.models import Event, Expert, Project


def record(project: Project, user: User | None, text: str, expert: Expert | None = None) -> None:
    """Adds a line to the project's history.

    `user` is None where the expert acted. Keep experts' names out of `text`.
    """
    Event.objects.create(project=project, user=user, text=text, expert=expert)


def record_once(project: Project, user: User, text: str) -> None:
    """Adds one line to the history for a change that is saved in many small steps."""
    last = project.events.first()
    if last is None or (last.text, last.user_id) != (text, user.pk):
        record(project, user, text)
