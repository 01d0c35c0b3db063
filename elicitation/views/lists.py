"""Criteria and alternatives."""

from collections.abc import Callable
from typing import NamedTuple

from django.contrib import messages
from django.contrib.auth.models import User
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
from elicitation.questionnaire.local_numbers import measured_numbers
from elicitation.questionnaire.ratings import RatingGrid
from elicitation.questionnaire.submission import changes_in
from elicitation.store.history import record_figures, recording
from elicitation.store.last_complete import keep_complete_forms
from elicitation.store.loading import load_lists
from elicitation.store.saving import save_changes
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change
from elicitation.store.worth import fix_and_record_ends
from elicitation.views.confirmation import ask_first
from elicitation.views.grids import grid_page, grid_saved, is_autosave
from elicitation.views.next_step import next_step_of
from solver.errors import InputError
from solver.files.cells.numbers import parse_id
from solver.files.typed_lists import add_typed
from solver.project import size_limits
from solver.project.messages import listed, quoted
from solver.project.readiness import without_a_value
from solver.project.value import Alternative, Criterion, ListKind, Project, ProjectKind

PAGES = "elicitation/lists"
LINES_PER_PAGE = 400


class ListRow(NamedTuple):
    id: int
    entry: Criterion | Alternative
    depth: int
    parent_id: int | None = None
    missing_values: int = 0


def _apply(
    request: Request,
    row: models.Project,
    kind: str,
    change: Callable[[StoredProject], str],
    title: str,
    always_ask: bool = False,
    withdraw_url: str = "",
) -> HttpResponse:
    unconfirmed = change_lists(request, row, change, always_ask)
    if unconfirmed is None:
        messages.success(request, "The change is saved.")
        return redirect(kind, row.pk)
    return ask_first(request, row, kind, title, unconfirmed.effects, trial=unconfirmed.trial, withdraw_url=withdraw_url)


def _try(form: BaseForm, field: str | None, act: Callable[[], HttpResponse]) -> HttpResponse | None:
    try:
        return act() if form.is_valid() else None
    except InputError as error:
        add_problems(form, field, error)
        return None


@analyst(Role.VIEWER)
def items(request: Request, row: models.Project, kind: ListKind) -> HttpResponse:
    form = AddForm(request.POST or None, kind, row)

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
        lines = [
            ListRow(
                ids[criterion.name],
                criterion,
                depth,
                lists.criterion_id(criterion.parent),
                _missing_values(project, criterion),
            )
            for criterion, depth in project.tree()
        ]
        largest_group = max(map(len, project.groups.values()), default=0)
    else:
        lines = [ListRow(ids[alternative.name], alternative, 0) for alternative in project.alternatives]
        largest_group = 0
    context = {
        "row": row,
        "tab": kind,
        "form": form,
        "page": Paginator(lines, LINES_PER_PAGE).get_page(request.GET.get("page")),
        "out": project.out_names,
        "has_measured": any(leaf.measured for leaf in project.leaves),
        "next_step": next_step_of(request, row),
        # Without scripts a move loads the page, which then puts the focus back.
        "moved_up": None if request.htmx else parse_id(request.GET.get("up", "")),
        "moved_down": None if request.htmx else parse_id(request.GET.get("down", "")),
        "could_compare_directly": row.kind == ProjectKind.PANEL
        and not row.is_locked
        and _could_compare_directly(project),
        "crowded": largest_group > size_limits.ADVISED_IN_COMPARISON,
    }
    return render(request, f"{PAGES}/items.html", context)


def _missing_values(project: Project, criterion: Criterion) -> int:
    return len(without_a_value(project, criterion)) if criterion.measured else 0


def _could_compare_directly(project: Project) -> bool:
    has_few = 1 < len(project.alternatives) <= size_limits.COMPARED_ALTERNATIVES
    return has_few and any(leaf.rated for leaf in project.leaves)


@analyst(Role.EDITOR)
@require_POST
def compare_directly(request: Request, row: models.Project) -> HttpResponse:
    """Has the alternatives compared directly on every criterion that is rated, as in the classic method."""

    def change(before: StoredProject) -> str:
        keep_complete_forms(before)
        rated = [before.criterion_ids[leaf.name] for leaf in before.project.leaves if leaf.rated]
        row.items.filter(pk__in=rated).update(compared=True)
        return "had the alternatives compared directly on every criterion" if rated else ""

    try:
        return _apply(request, row, ListKind.CRITERIA, change, "Compare the alternatives directly?", always_ask=True)
    except InputError as error:
        messages.error(request, error.problems[0])
        return redirect("criteria", row.pk)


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
    can_be_withdrawn = item.kind == ListKind.ALTERNATIVES and not item.withdrawn
    withdraw_url = reverse("item-withdraw", args=[row.pk, item.pk]) if can_be_withdrawn else ""
    try:
        return _apply(request, row, item.kind, change, title, always_ask=True, withdraw_url=withdraw_url)
    except InputError as error:
        messages.error(request, error.problems[0])
        return redirect(item.kind, row.pk)


def _ids_under(stored: StoredProject, item: models.Item) -> list[int]:
    if item.kind != ListKind.CRITERIA:
        return []
    return [stored.criterion_ids[criterion.name] for criterion, _ in stored.project.tree(item.name)]


@analyst(Role.EDITOR)
def values(request: Request, row: models.Project, item_id: int) -> HttpResponse:
    lists = load_lists(row)
    leaf = measured_leaf(lists, item_id)
    grid = RatingGrid(lists, None, leaf.name)
    if changes := changes_in(request.POST):
        with locked_for_change(row):
            grid.save(changes_to_rows(grid, changes, "", measured_numbers(leaf.unit)))
            record_figures(lists, request.user, grid.changed)
    if is_autosave(request):
        rated, total = grid.counts()
        return grid_saved(request, grid, total - rated)
    context = {"row": row, "tab": "criteria", "leaf": leaf}
    return grid_page(
        request, grid, f"{PAGES}/values.html", context, lambda: _after_the_values(request.user, row, item_id, leaf)
    )


def measured_leaf(lists: StoredProject, item_id: int) -> Criterion:
    """The measured criterion with this id, or 404."""
    for leaf in lists.project.leaves:
        if leaf.measured and lists.criterion_ids[leaf.name] == item_id:
            return leaf
    raise Http404


def _after_the_values(user: User, row: models.Project, item_id: int, leaf: Criterion) -> str:
    """The address to go on to. On a fixed scale the first values fix the ends of a line, which is then shown."""
    if row.on_fixed_scale and leaf.worth is None:
        with locked_for_change(row):
            fix_and_record_ends(row, user, [leaf.name])
        return reverse("item-worth", args=[row.pk, item_id])
    return reverse("criteria", args=[row.pk])


@analyst(Role.EDITOR)
def weights(request: Request, row: models.Project) -> HttpResponse:
    form = WeightsForm(request.POST or None, load_lists(row, alternatives=[]))
    if response := _try(form, None, lambda: _save_weights(request, row, form)):
        return response
    context = {"row": row, "tab": "criteria", "form": form, "weighers": row.experts.filter(weighs=True).count()}
    return render(request, f"{PAGES}/weights.html", context)


def _save_weights(request: Request, row: models.Project, form: WeightsForm) -> HttpResponse:
    if form.changed_data:
        text = f"typed the weight of {quoted(str(form[pk].label) for pk in form.changed_data)}"
        with locked_for_change(row), recording(row, request.user, text):
            for pk, weight in form.changes().items():
                row.items.filter(pk=int(pk)).update(weight=weight)
    messages.success(request, "The weights are saved.")
    return redirect("criteria", row.pk)
