"""Saving the limits of a choice. The Choose page shows them, and loads its answer again after each change."""

from dataclasses import replace

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST
from django_htmx.http import trigger_client_event

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.limits import LimitsForm, signature
from elicitation.store.history import record_once
from elicitation.store.loading import load_lists
from elicitation.store.saving import save_choice
from elicitation.store.transactions import locked_for_change

CHANGED_MEANWHILE = (
    "The limits were changed elsewhere since this page was opened, so what you typed is not saved. "
    "Reload to see them, or press “Save the limits” to replace them."
)


@analyst(Role.EDITOR)
@require_POST
def limits(request: Request, row: models.Project) -> HttpResponse:
    with locked_for_change(row):
        lists = load_lists(row)
        form = LimitsForm(lists.project, request.POST)
        choice = form.read()
        if choice != lists.project.choice and _is_stale(request, form.signature):
            form.error = CHANGED_MEANWHILE
            form.signature, form.warned_of = request.POST.get("shown", ""), form.signature
        if not form.has_errors and choice != lists.project.choice:
            save_choice(replace(lists, project=replace(lists.project, choice=choice)))
            record_once(row, request.user, "changed the limits of the choice")
            form.signature = signature(choice)
    context = {"row": row, "tab": "results", "limits": form}
    if request.htmx:
        return trigger_client_event(render(request, "elicitation/choice/limits_saved.html", context), "limits-sent")
    if form.has_errors:
        return render(request, "elicitation/choice/limits_refused.html", context)
    page = reverse("results-page", args=[row.pk, "choose"])
    return redirect(f"{page}?more=yes" if "more" in request.POST else page)


def _is_stale(request: Request, stored: str) -> bool:
    """Whether the limits have changed since the page showed them.

    Typing never replaces limits that the page has not shown. The button does, once the page has said so.
    """
    if request.POST.get("shown", stored) == stored:
        return False
    return bool(request.htmx) or request.POST.get("warned-of") != stored
