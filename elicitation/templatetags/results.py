"""Addresses within a project's results."""

from django import template

from elicitation.results.sources import ResultSource

register = template.Library()


@register.simple_tag
def source_url(source: ResultSource, path: str, **query: str) -> str:
    """The address of another page or file of the same results, for the same part of the panel."""
    return source.url(path, **query)
