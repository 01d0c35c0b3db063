"""The page on which a measured criterion's line of worth is set, beside a picture of it."""

from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.fields import add_problems
from elicitation.forms.worth import WorthForm
from elicitation.forms.worth_picture import WorthPicture
from elicitation.store.history import recording
from elicitation.store.loading import load_lists
from elicitation.store.transactions import locked_for_change
from elicitation.store.worth import save_worth
from elicitation.views.lists import measured_leaf
from solver.errors import InputError
from solver.project.fixed_scale import ratio_fault
from solver.project.value import RATIO
from solver.report.worth_text import formula_in_words, worked_figure

PAGES = "elicitation/lists"


@analyst(Role.EDITOR)
def worth(request: Request, row: models.Project, item_id: int) -> HttpResponse:
    lists = load_lists(row)
    leaf = measured_leaf(lists, item_id)
    form = WorthForm(request.POST or None, leaf)
    if form.is_valid() and not request.htmx and _save(request, row, item_id, form):
        messages.success(request, f"The worth of “{leaf.name}” is saved.")
        return redirect("criteria", row.pk)
    shown = replace(leaf, worth=form.worth) if form.is_valid() else leaf
    picture = WorthPicture.of(lists.project, shown)
    context = {
        "row": row,
        "tab": "criteria",
        "leaf": leaf,
        "form": form,
        "picture": picture,
        "formula": formula_in_words(shown),
        "worked": worked_figure(lists.project, shown) if picture else "",
    }
    return render(request, f"{PAGES}/{'worth_picture' if request.htmx else 'worth'}.html", context)


def _save(request: Request, row: models.Project, item_id: int, form: WorthForm) -> bool:
    """Saves the worth, unless a lock, or a value that was entered meanwhile, rules it out."""
    try:
        with locked_for_change(row):
            leaf = measured_leaf(load_lists(row), item_id)
            if form.worth == RATIO and (fault := ratio_fault(leaf)):
                raise InputError(fault)
            if form.worth != leaf.worth:
                with recording(row, request.user, f"set the worth of “{leaf.name}”"):
                    save_worth(item_id, form.worth)
    except InputError as error:
        add_problems(form, "rule", error)
        return False
    return True
