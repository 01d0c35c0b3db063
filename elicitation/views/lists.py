"""Criteria and alternatives."""

from collections.abc import Callable
from typing import NamedTuple

from django.contrib import messages
from django.core.paginator import Paginator
from django.forms import BaseForm
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes.impact import change_lists
from elicitation.forms.fields import add_problems
from elicitation.forms.lists import AddForm, AlternativeForm, CriterionForm
from elicitation.forms.weights import WeightsForm
from elicitation.questionnaire.grid_changes import changes_to_rows
from elicitation.questionnaire.local_numbers import LocalNumbers, analysts_notation
from elicitation.questionnaire.ratings import RatingGrid
from elicitation.questionnaire.submission import changes_in
from elicitation.store.history import record, record_once
from elicitation.store.last_complete import keep_complete_forms
from elicitation.store.loading import load_lists
from elicitation.store.saving import save_changes
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change
from elicitation.views.confirmation import ask_first
from elicitation.views.grids import grid_page, grid_saved, is_autosave
from solver.errors import InputError
from solver.files.cells.numbers import Notation
from solver.files.typed_lists import add_typed
from solver.project import size_limits
from solver.project.messages import listed, quoted
from solver.project.value import Alternative, Criterion, ListKind

PAGES = "elicitation/lists"
LINES_PER_PAGE = 400


class ListRow(NamedTuple):
    id: int
    entry: Criterion | Alternative
    depth: int


def _apply(
    request: Request,
    row: models.Project,
    kind: str,
    change: Callable[[StoredProject], str],
    title: str,
    always_ask: bool = False,
) -> HttpResponse:
    unconfirmed = change_lists(request, row, change, always_ask)
    if unconfirmed is None:
        messages.success(request, "The change is saved.")
        return redirect(kind, row.pk)
    return ask_first(request, row, kind, title, unconfirmed.effects, trial=unconfirmed.trial)


def _try(form: BaseForm, field: str | None, act: Callable[[], HttpResponse]) -> HttpResponse | None:
    try:
        return act() if form.is_valid() else None
    except InputError as error:
        add_problems(form, field, error)
        return None


@analyst(Role.VIEWER)
def items(request: Request, row: models.Project, kind: ListKind) -> HttpResponse:
    form = AddForm(request.POST or None, kind)

    def add(before: StoredProject) -> str:
        after = add_typed(before.project, kind, form.cleaned_data["lines"])
        keep_complete_forms(before)
        save_changes(before, after)
        return f"added {quoted(entry.name for entry in after.entries(kind) if entry.name not in before.ids[kind])}"

    if response := _try(form, "lines", lambda: _apply(request, row, kind, add, f"Add these {kind}?")):
        return response
    lists = load_lists(row)
    project, ids = lists.project, lists.ids[kind]
    if kind is ListKind.CRITERIA:
        lines = [ListRow(ids[criterion.name], criterion, depth) for criterion, depth in project.tree()]
        largest_group = max(map(len, project.groups.values()), default=0)
    else:
        lines = [ListRow(ids[alternative.name], alternative, 0) for alternative in project.alternatives]
        largest_group = 0
    context = {
        "row": row,
        "tab": kind,
        "form": form,
        "page": Paginator(lines, LINES_PER_PAGE).get_page(request.GET.get("page")),
        "alternatives": len(project.alternatives),
        "crowded": largest_group > size_limits.ADVISED_IN_COMPARISON,
    }
    return render(request, f"{PAGES}/items.html", context)


@analyst(Role.EDITOR)
def edit(request: Request, row: models.Project, item_id: int) -> HttpResponse:
    item = get_object_or_404(row.items, pk=item_id)
    form_class = CriterionForm if item.kind == ListKind.CRITERIA else AlternativeForm
    form = form_class(request.POST or None, row.items.filter(kind=item.kind), item)

    def change(before: StoredProject) -> str:
        values = form.changed_columns()
        keep_complete_forms(before)
        row.items.filter(pk=item.pk).update(**values)
        renamed = f", now “{values['name']}”" if "name" in values else ""
        return f"edited “{item.name}”{renamed} ({listed(str(form[name].label).lower() for name in form.changed_data)})"

    if form.is_valid() and not form.changed_data:
        return redirect(item.kind, row.pk)
    response = _try(form, None, lambda: _apply(request, row, item.kind, change, f"Change “{item.name}”?"))
    return response or render(request, f"{PAGES}/edit.html", {"row": row, "tab": item.kind, "item": item, "form": form})


@analyst(Role.EDITOR)
@require_POST
def remove(request: Request, row: models.Project, item_id: int) -> HttpResponse:
    item = get_object_or_404(row.items, pk=item_id)

    def change(before: StoredProject) -> str:
        keep_complete_forms(before, leaving={item.pk, *_ids_under(before, item)})
        row.items.filter(pk=item.pk).delete()
        return f"removed “{item.name}”"

    what = f"“{item.name}” and its sub-criteria" if item.children.exists() else f"“{item.name}”"
    title = f"Remove {what} for good?"
    return _apply(request, row, item.kind, change, title, always_ask=True)


def _ids_under(stored: StoredProject, item: models.Item) -> list[int]:
    if item.kind != ListKind.CRITERIA:
        return []
    return [stored.criterion_ids[criterion.name] for criterion, _ in stored.project.tree(item.name)]


@analyst(Role.EDITOR)
@require_POST
def move(request: Request, row: models.Project, item_id: int) -> HttpResponse:
    with locked_for_change(row):
        item = get_object_or_404(row.items, pk=item_id)
        siblings = row.items.filter(kind=item.kind, parent=item.parent_id).order_by("position")
        up = "up" in request.POST
        if up:
            other = siblings.filter(position__lt=item.position).last()
        else:
            other = siblings.filter(position__gt=item.position).first()
        if other:
            item.position, other.position = other.position, item.position
            models.Item.objects.bulk_update([item, other], ["position"])
            record(row, request.user, f"moved “{item.name}” {'up' if up else 'down'}")
    return redirect(item.kind, row.pk)


@analyst(Role.EDITOR)
def values(request: Request, row: models.Project, item_id: int) -> HttpResponse:
    lists = load_lists(row)
    leaf = lists.project.criterion.get(lists.names[item_id]) if item_id in lists.criterion_ids.values() else None
    if leaf is None or not leaf.measured:
        raise Http404
    grid = RatingGrid(lists, None, leaf.name)
    if changes := changes_in(request.POST):
        with locked_for_change(row):
            grid.save(changes_to_rows(grid, changes, "", _measured_numbers(leaf.unit)))
            record_once(row, request.user, f"entered values of “{leaf.name}”")
    if is_autosave(request):
        rated, total = grid.counts()
        return grid_saved(request, grid, total - rated)
    context = {"row": row, "tab": "criteria", "leaf": leaf}
    return grid_page(request, grid, f"{PAGES}/values.html", context, lambda: reverse("criteria", args=[row.pk]))


def _measured_numbers(unit: str) -> LocalNumbers:
    """The reader for typed measured values.

    The grid shows decimal points, so a point that is typed into it is one too.
    """
    notation = analysts_notation()
    return LocalNumbers(notation if notation.mark else Notation(), unit=unit)


@analyst(Role.EDITOR)
def weights(request: Request, row: models.Project) -> HttpResponse:
    form = WeightsForm(request.POST or None, load_lists(row, alternatives=[]))
    if not form.is_valid():
        context = {"row": row, "tab": "criteria", "form": form, "weighers": row.experts.filter(weighs=True).count()}
        return render(request, f"{PAGES}/weights.html", context)
    with locked_for_change(row):
        for pk, weight in form.changes().items():
            row.items.filter(pk=int(pk)).update(weight=weight)
        if form.changed_data:
            record(row, request.user, f"typed the weight of {quoted(str(form[pk].label) for pk in form.changed_data)}")
    messages.success(request, "The weights are saved.")
    return redirect("criteria", row.pk)
