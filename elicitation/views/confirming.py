"""The page that asks before a change that cannot be undone."""

from collections.abc import Mapping, Sequence

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from elicitation.models import Project


def ask_first(
    request: HttpRequest,
    row: Project,
    tab: str,
    title: str,
    effects: Sequence[str],
    ways: Mapping[str, str] | None = None,
) -> HttpResponse:
    """Going on posts the same fields again, with `confirmed` as one of the `ways`. Cancelling leads to `tab`."""
    fields = [(key, value) for key, value in request.POST.items() if key not in ("csrfmiddlewaretoken", "confirmed")]
    context = {
        "row": row,
        "tab": tab,
        "title": title,
        "effects": effects,
        "fields": fields,
        "ways": ways or {"": "Go on"},
    }
    return render(request, "elicitation/lists/confirm.html", context)
