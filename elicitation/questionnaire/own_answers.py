"""The expert under whose name an analyst answers for themselves."""

from django.contrib.auth.models import User

from elicitation import models
from solver.project.names import fold


def own_name(user: User) -> str:
    return f"{user.username.replace('@', ' at ')} (analyst)"


def is_own(expert: models.Expert, user: User) -> bool:
    """Whether this expert is the analyst. In a project that is decided alone, the one expert always is."""
    return expert.project.is_decided_alone or fold(expert.name) == fold(own_name(user))


def own_expert_in(row: models.Project, user: User) -> models.Expert | None:
    return next((expert for expert in row.experts.all() if is_own(expert, user)), None)
