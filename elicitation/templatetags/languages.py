"""What the language switch shows."""

from django import template

from elicitation.questionnaire.language import active_language
from solver.project.languages import LANGUAGES, Language

register = template.Library()
register.simple_tag(active_language)


@register.simple_tag
def all_languages() -> list[Language]:
    return list(LANGUAGES.values())
