"""The page that shows a project's terms, and locks or unlocks them."""

from typing import NamedTuple

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes import locking
from elicitation.forms.lists import ReasonForm
from elicitation.store.loading import load
from elicitation.views.next_step import next_step_of
from solver.errors import InputError
from solver.project.locks import unsettled_terms
from solver.project.names import plain_number
from solver.project.value import RATIO, Criterion, Project
from solver.report.lock_text import lock_history
from solver.report.sections.worth import worth_in_words
from solver.report.worth_text import formula_in_words


class Term(NamedTuple):
    """One criterion as it is, or would be, locked."""

    name: str
    depth: int
    weight: str  # its share of its group
    pass_mark: str
    rule: str


@analyst(Role.VIEWER)
def lock(request: Request, row: models.Project) -> HttpResponse:
    form = ReasonForm(request.POST if "unlock" in request.POST else None)
    if form.is_valid():
        locking.unlock(row, request.user, form.cleaned_data["reason"])
        messages.success(request, "The project is unlocked. Every document now says so.")
        return redirect("lock", row.pk)
    if "lock" in request.POST:
        return _lock(request, row)
    project = locking.terms_to_lock(load(row))
    context = {
        "row": row,
        "tab": "lock",
        "form": form,
        "project": project,
        "terms": [_term(project, criterion, depth) for criterion, depth in project.tree()],
        "scale": " to ".join(map(plain_number, project.scale)),
        "history": lock_history(project),
        "problems": [] if row.is_locked else list(unsettled_terms(project)),
        "next_step": next_step_of(request, row),
    }
    return render(request, "elicitation/evaluation/lock.html", context)


def _lock(request: Request, row: models.Project) -> HttpResponse:
    try:
        locking.lock(row, request.user)
    except InputError:
        messages.error(request, "Nothing is locked yet.")  # the page lists what stands in the way
    else:
        messages.success(request, "The criteria, weights and scales are locked.")
    return redirect("lock", row.pk)


def _term(project: Project, criterion: Criterion, depth: int) -> Term:
    siblings = project.groups[criterion.parent]
    share = project.unasked_weights(criterion.parent)[siblings.index(criterion.name)]
    weight = f"{share:.1%}" if criterion.weight is not None or len(siblings) == 1 else "None yet"
    pass_mark = "" if criterion.pass_mark is None else plain_number(criterion.pass_mark)
    rule = ""
    if criterion.worth == RATIO and project.on_fixed_scale:
        rule = formula_in_words(criterion)
    elif criterion.worth and project.on_fixed_scale:
        rule = worth_in_words(project, criterion)
    return Term(criterion.name, depth, weight, pass_mark, rule)
