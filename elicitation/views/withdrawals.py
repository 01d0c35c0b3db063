"""Withdrawing an alternative, and taking that back. Its answers stay, and no other score moves for it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.lists import ReasonForm
from elicitation.store.history import recording
from elicitation.store.loading import load_lists
from elicitation.store.transactions import locked_for_change
from solver.project.value import RATIO, ListKind


@analyst(Role.EDITOR)
def withdraw(request: Request, row: models.Project, item_id: int) -> HttpResponse:
    item = get_object_or_404(row.items, pk=item_id, kind=ListKind.ALTERNATIVES)
    if "undo" in request.POST:
        _set_reason(request, row, item, "", f"took back the withdrawal of “{item.name}”")
        messages.success(request, f"“{item.name}” is no longer withdrawn.")
        return redirect("alternatives", row.pk)
    form = ReasonForm(request.POST or None, initial={"reason": item.withdrawn})
    if form.is_valid():
        _set_reason(request, row, item, form.cleaned_data["reason"], f"withdrew “{item.name}”")
        messages.success(request, f"“{item.name}” is withdrawn.")
        return redirect("alternatives", row.pk)
    leaves = load_lists(row, alternatives=[]).project.leaves
    ratios = [leaf.name for leaf in leaves if leaf.worth == RATIO and row.on_fixed_scale]
    context = {"row": row, "tab": "alternatives", "item": item, "form": form, "ratios": ratios}
    return render(request, "elicitation/lists/withdraw.html", context)


def _set_reason(request: Request, row: models.Project, item: models.Item, reason: str, text: str) -> None:
    if reason != item.withdrawn:
        with locked_for_change(row), recording(row, request.user, text):
            row.items.filter(pk=item.pk).update(withdrawn=reason)
