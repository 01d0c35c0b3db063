"""The grid that says who answers what."""

from dataclasses import replace

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes.impact import change_lists
from elicitation.panel.assignments import AssignmentRow, Assignments
from elicitation.store.loading import load_lists
from elicitation.store.stored_project import StoredProject
from elicitation.views.confirmation import ask_first
from solver.errors import InputError
from solver.project.messages import counted

EXPERTS_PER_PAGE = 40  # with their groups' lines and 100 criteria, that stays within what a form may send
NOTHING_IS_DELETED = "No answer is deleted. One that stops applying counts again if its part is given back."


@analyst(Role.VIEWER)
def parts(request: Request, row: models.Project) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        try:
            return _change(request, row)
        except InputError as error:
            problem = str(error)
    grid = Assignments(load_lists(row), list(row.experts.order_by("group", "id")))
    page = Paginator(grid.experts, EXPERTS_PER_PAGE).get_page(request.GET.get("page"))
    lines = [(line, line.was) for line in grid.lines(page)]
    if problem:
        lines = [(_as_posted(request, line), request.POST.get(f"was.{line.key}", was)) for line, was in lines]
    context = {"row": row, "tab": "project", "section": "parts", "grid": grid, "page": page, "lines": lines}
    return render(request, "elicitation/experts/parts.html", {**context, "problem": problem})


def _as_posted(request: Request, line: AssignmentRow) -> AssignmentRow:
    if f"was.{line.key}" not in request.POST:
        return line
    boxes = [replace(box, ticked=f"{line.key}.{box.column.id}" in request.POST) for box in line.boxes]
    return replace(line, boxes=boxes)


def _change(request: Request, row: models.Project) -> HttpResponse:
    def change(before: StoredProject) -> str:
        grid = Assignments(before, before.expert_rows)
        changed = grid.save(grid.wanted(request.POST.dict()))
        return f"changed the part of {counted(len(changed), 'expert')}" if changed else ""

    if unconfirmed := change_lists(request, row, change):
        effects = [*unconfirmed.effects, NOTHING_IS_DELETED]
        return ask_first(request, row, "project", "Change who answers what?", effects, trial=unconfirmed.trial)
    messages.success(request, "The parts are saved.")
    return redirect(request.get_full_path())
