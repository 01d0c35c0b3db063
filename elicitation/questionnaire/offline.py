"""One expert's questionnaire as a workbook, in their language."""

from django.utils.formats import get_format
from django.utils.translation import gettext

from elicitation import models
from elicitation.questionnaire.language import active_language, fixed_language, use_language
from elicitation.questionnaire.last_round import last_round_positions
from elicitation.store.loading import load
from solver.files.formats.offline.writing import Instructions, write_questionnaire
from solver.project.short_questionnaire import with_alternatives_set_aside
from solver.project.steps import Progress


def offline_workbook(row: models.Expert, language: str = "") -> bytes:
    """One expert's offline questionnaire. `language` counts where neither the expert nor the project has fixed one."""
    stored = load(row.project, [row])
    project = with_alternatives_set_aside(stored.project)
    expert = project.experts[0]
    others = last_round_positions(stored, [leaf.name for leaf in project.asked_leaves(expert)])
    minutes = Progress(project, expert).minutes
    with use_language(fixed_language(row) or language):
        brief = Instructions(minutes, others, active_language(), gettext, get_format("DECIMAL_SEPARATOR"))
        return write_questionnaire(project, expert, stored.identity, brief)
