"""Marks a form that must be carried out only once. See `views/double_clicks.py`."""

from django import template
from django.utils.html import format_html

from elicitation.models import new_token

register = template.Library()


@register.simple_tag
def once() -> str:
    return format_html('<input type="hidden" name="once" value="{}">', new_token())
