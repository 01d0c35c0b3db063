"""Pass/fail requirements: their list, and the grid of alternatives by requirements."""

from collections.abc import Mapping
from dataclasses import replace

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.fields import add_problems
from elicitation.forms.requirements import AddRequirementsForm, FailuresForm, RequirementForm
from elicitation.store.history import recording
from elicitation.store.loading import load_lists
from elicitation.store.requirements import keyed_requirements, requirements_column, requirements_of
from elicitation.store.transactions import locked_for_change
from elicitation.views.confirmation import ask_first
from elicitation.views.next_step import next_step_of
from solver.errors import InputError
from solver.files.typed_lists import add_typed_requirements
from solver.project.evaluation import Requirement
from solver.project.messages import quoted
from solver.project.validation import check_structure
from solver.project.value import ListKind

PAGES = "elicitation/evaluation"
CELLS_PER_PAGE = 300


@analyst(Role.VIEWER)
def requirements(request: Request, row: models.Project) -> HttpResponse:
    adding = AddRequirementsForm(request.POST if "lines" in request.POST else None)
    if adding.is_valid() and _add(request, row, adding):
        messages.success(request, "The requirements are added.")
        return redirect("requirements", row.pk)
    page = _page(request, row)
    grid = FailuresForm(None, requirements_of(row), list(page))
    if request.method == "POST" and not adding.is_bound:
        grid = _save_failures(request, row)
        if not grid.errors:
            messages.success(request, "The grid is saved.")
            return redirect(request.get_full_path())
    context = {
        "row": row,
        "tab": "requirements",
        "requirements": requirements_of(row).items(),
        "adding": adding,
        "grid": grid,
        "page": page,
        "next_step": next_step_of(request, row),
    }
    return render(request, f"{PAGES}/requirements.html", context)


def _page(request: Request, row: models.Project) -> "Page[models.Item]":
    items = row.items.filter(kind=ListKind.ALTERNATIVES).order_by("position", "pk")
    return Paginator(items, CELLS_PER_PAGE // max(6, len(row.requirements))).get_page(request.GET.get("page"))


def _add(request: Request, row: models.Project, form: AddRequirementsForm) -> bool:
    try:
        with locked_for_change(row):
            project = add_typed_requirements(load_lists(row).project, form.cleaned_data["lines"])
            added = [entry.name for entry in project.requirements[len(row.requirements) :]]
            with recording(row, request.user, f"added to the requirements: {quoted(added)}"):
                _store(row, keyed_requirements(row, project.requirements))
    except InputError as error:
        row.refresh_from_db()
        add_problems(form, "lines", error)
        return False
    return True


def _store(row: models.Project, requirements: Mapping[str, Requirement]) -> None:
    row.requirements = requirements_column(requirements)
    row.save(update_fields=["requirements"])


def _save_failures(request: Request, row: models.Project) -> FailuresForm:
    """Saves the grid for the alternatives that its page had, which the list may have moved to another page since."""
    shown = {key.split("-")[1] for key in request.POST if key.startswith("reason-")}
    with locked_for_change(row):
        items = row.items.filter(kind=ListKind.ALTERNATIVES).order_by("position", "pk")
        form = FailuresForm(request.POST, requirements_of(row), [item for item in items if str(item.pk) in shown])
        if form.is_valid() and (changed := form.changed_failures()):
            with recording(row, request.user, "checked the requirements"):
                for pk, fails in changed.items():
                    row.items.filter(pk=pk).update(fails=fails)
    return form


@analyst(Role.EDITOR)
def requirement(request: Request, row: models.Project, key: str) -> HttpResponse:
    old = requirements_of(row).get(key)
    if old is None:
        raise Http404
    form = RequirementForm(request.POST or None, vars(old))
    if "remove" in request.POST and "confirmed" not in request.POST:
        return ask_first(request, row, "requirements", f"Remove “{old.name}” for good?", _effects_of_removing(row, key))
    try:
        if "remove" in request.POST:
            return _remove(request, row, key)
        if form.is_valid():
            return _change(request, row, key, replace(old, **form.changes()))
    except InputError as error:
        row.refresh_from_db()
        add_problems(form, None, error)
    return render(request, f"{PAGES}/requirement.html", {"row": row, "tab": "requirements", "form": form, "old": old})


def _failing(row: models.Project, key: str) -> list[models.Item]:
    return [item for item in row.items.filter(fails__isnull=False).order_by("position") if key in (item.fails or {})]


def _effects_of_removing(row: models.Project, key: str) -> list[str]:
    names = [item.name for item in _failing(row, key)]
    return [f"It will no longer keep {quoted(names)} out of the running."] if names else []


def _remove(request: Request, row: models.Project, key: str) -> HttpResponse:
    with locked_for_change(row):
        kept = requirements_of(row)
        if old := kept.pop(key, None):
            with recording(row, request.user, f"removed the requirement “{old.name}”"):
                for item in _failing(row, key):
                    fails = {other: reason for other, reason in (item.fails or {}).items() if other != key}
                    row.items.filter(pk=item.pk).update(fails=fails or None)
                _store(row, kept)
    return redirect("requirements", row.pk)


def _change(request: Request, row: models.Project, key: str, new: Requirement) -> HttpResponse:
    with locked_for_change(row):
        today = requirements_of(row)
        if today.get(key, new) != new:
            renamed = f", now “{new.name}”" if new.name != today[key].name else ""
            with recording(row, request.user, f"edited the requirement “{today[key].name}”{renamed}"):
                _store(row, today | {key: new})
                check_structure(load_lists(row).project)
    return redirect("requirements", row.pk)
