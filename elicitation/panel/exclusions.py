"""Leaving inconsistent answers out of the results, by the comparison or by the expert, and taking that back."""

from collections.abc import Mapping
from dataclasses import replace

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire.progress import panel_progress
from elicitation.store.history import record
from elicitation.store.loading import load
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change
from solver.project.messages import counted, listed
from solver.project.parts import Page
from solver.project.readiness import about_page
from solver.project.steps import Progress
from solver.project.value import Project

WHOLE_EXPERT = "all"

Pages = Mapping[str, frozenset[Page]]  # by the name of their expert


def inconsistent_pages(progress: Progress) -> frozenset[Page]:
    """The comparisons of this expert's that fail the check and still count."""
    if not progress.expert.included:
        return frozenset()
    return frozenset(step.page for step in progress.steps if step.inconsistent) - progress.expert.left_out


def failing_comparisons(stored: StoredProject) -> Pages:
    return {row.name: pages for row, progress in panel_progress(stored) if (pages := inconsistent_pages(progress))}


def without_comparisons(project: Project, pages: Pages) -> Project:
    experts = []
    for expert in project.experts:
        experts.append(replace(expert, left_out=expert.left_out | pages.get(expert.name, frozenset())))
    return replace(project, experts=tuple(experts))


def without_experts(project: Project, pages: Pages) -> Project:
    experts = [replace(expert, included=False) if expert.name in pages else expert for expert in project.experts]
    return replace(project, experts=tuple(experts))


def leave_out_inconsistent(request: Request, row: models.Project, whole_experts: bool) -> str:
    """Leaves the inconsistent answers out of the results, and returns what to tell the analyst."""
    stored = load(row)
    failing = failing_comparisons(stored)
    if not failing:
        return "Nobody in the results fails the check."
    with locked_for_change(row):
        row.left_out_together = {}
        for expert in row.experts.filter(name__in=failing).select_for_update(no_key=True):
            if whole_experts:
                expert.included = False
                row.left_out_together[str(expert.pk)] = WHOLE_EXPERT
                record(row, request.user, "left the expert out for inconsistent answers", expert)
            else:
                keys = sorted(map(stored.page_key, failing[expert.name]))
                expert.left_out = sorted({*expert.left_out, *keys})
                row.left_out_together[str(expert.pk)] = keys
                record(row, request.user, f"left out {counted(len(keys), 'inconsistent comparison')}", expert)
            expert.save(update_fields=["included", "left_out"])
        row.save(update_fields=["left_out_together"])
    if whole_experts:
        return f"Left out: {listed(failing)}."
    return f"Left out: {counted(sum(map(len, failing.values())), 'comparison')} of {listed(failing)}."


def left_out_together(row: models.Project, experts: list[models.Expert]) -> str:
    """What Undo would bring back, such as “3 comparisons”; empty if nothing of the last such act is still left out."""
    people = comparisons = 0
    for expert in experts:
        taken = row.left_out_together.get(str(expert.pk), ())
        if taken == WHOLE_EXPERT:
            people += not expert.included
        else:
            comparisons += len(set(taken) & set(expert.left_out))
    if people:
        return counted(people, "expert")
    return counted(comparisons, "comparison") if comparisons else ""


def undo_leaving_out(request: Request, row: models.Project) -> None:
    """Brings back what was last left out together. Whatever was left out in another way stays out."""
    with locked_for_change(row):
        for expert in row.experts.filter(pk__in=map(int, row.left_out_together)).select_for_update(no_key=True):
            taken = row.left_out_together[str(expert.pk)]
            if taken == WHOLE_EXPERT:
                expert.included = True
            else:
                expert.left_out = [key for key in expert.left_out if key not in taken]
            expert.save(update_fields=["included", "left_out"])
            record(row, request.user, "included the inconsistent answers again", expert)
        row.left_out_together = {}
        row.save(update_fields=["left_out_together"])


def set_left_out(request: Request, lists: StoredProject, expert: models.Expert, page: Page, is_left_out: bool) -> None:
    with locked_for_change(expert):
        others = [key for key in expert.left_out if key != lists.page_key(page)]
        expert.left_out = [*others, lists.page_key(page)] if is_left_out else others
        expert.save(update_fields=["left_out"])
        act = "left out" if is_left_out else "included"
        record(lists.row, request.user, f"{act} the comparison “{about_page(page)}”", expert)
