"""Tells an analyst what is wrong with the installation."""

from django import template

from elicitation.upkeep import health

register = template.Library()


@register.simple_tag
def troubles() -> list[str]:
    return health.health_problems()
