"""One expert's questionnaire as a workbook, in their language."""

from django.utils.formats import get_format
from django.utils.translation import gettext

from elicitation import models
from elicitation.questionnaire.language import active_language, fixed_language, speaking
from elicitation.questionnaire.last_round import others_of
from elicitation.store.loading import load
from solver.files.formats.offline.writing import Brief, write_questionnaire
from solver.project.short_questionnaire import narrowed
from solver.project.steps import Progress


def offline_workbook(row: models.Expert, language: str = "") -> bytes:
    """`language` counts where neither the expert nor the project has fixed one."""
    stored = load(row.project, [row])
    project = narrowed(stored.project)
    expert = project.experts[0]
    others = others_of(stored, [leaf.name for leaf in project.asked_leaves(expert)])
    minutes = Progress(project, expert).minutes
    with speaking(fixed_language(row) or language):
        brief = Brief(minutes, others, active_language(), gettext, get_format("DECIMAL_SEPARATOR"))
        return write_questionnaire(project, expert, stored.identity, brief)
