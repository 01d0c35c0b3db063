"""The link to a page's own help, and terms that explain themselves."""

from django import template
from django.template import Context

from elicitation.help.terms import as_term
from elicitation.help.topics import help_address

register = template.Library()
register.simple_tag(as_term, name="term")


@register.simple_tag(takes_context=True)
def help_url(context: Context) -> str:
    request = context.get("request")  # an error page has none
    return help_address(request.resolver_match if request else None)
