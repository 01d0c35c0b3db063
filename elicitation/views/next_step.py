"""The one thing to do now in a project, which its pages offer as their main button."""

from enum import StrEnum, auto
from typing import NamedTuple

from django.urls import reverse
from django.utils.text import Truncator

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire.visit import Visit
from elicitation.store import autosave_queries
from elicitation.store.loading import load_lists
from elicitation.store.stored_project import StoredProject
from solver.project.value import ListKind, Project


class Task(StrEnum):
    RUN_THE_ROOM = auto()
    SCREEN = auto()
    ADD_CRITERIA = auto()
    TYPE_WEIGHTS = auto()
    CHOOSE_RULE = auto()
    LOCK = auto()
    ADD_ALTERNATIVES = auto()
    ENTER_VALUES = auto()
    ANSWER = auto()
    ADD_EXPERTS = auto()
    SEND_LINKS = auto()
    SEE_RESULTS = auto()


class NextStep(NamedTuple):
    task: Task
    label: str
    url: str


def next_step_of(request: Request, row: models.Project) -> NextStep:
    """What this analyst should do next. Someone who may only view can only see the results."""
    results = NextStep(Task.SEE_RESULTS, "See the results", reverse("results", args=[row.pk]))
    if not request.can_edit:
        return results
    if row.has_open_room:
        return NextStep(Task.RUN_THE_ROOM, "Back to the room", reverse("room", args=[row.pk]))
    if row.stage:
        return NextStep(Task.SCREEN, "Go to the candidates", reverse("candidates", args=[row.pk]))
    lists = load_lists(row, alternatives=[])  # a cached results page must not wait for a long list
    if not lists.project.criteria:
        return NextStep(Task.ADD_CRITERIA, "Add the criteria", reverse("criteria", args=[row.pk]))
    if row.is_for_bids and (terms := _setting_the_terms(lists)):
        return terms
    own = row.experts.first() if row.is_decided_alone else None
    step = _alone(request, lists, own) if own else _with_a_panel(lists)
    return step or results


def _setting_the_terms(lists: StoredProject) -> NextStep | None:
    """The steps of an evaluation that come before its evaluators. Adding one of those passes them by."""
    row, project = lists.row, lists.project
    if row.locks or row.experts.exists():
        return None
    if not all(project.typed_weights(parent) for parent in project.compared_groups):
        return NextStep(Task.TYPE_WEIGHTS, "Type the weights", reverse("weights", args=[row.pk]))
    for leaf in project.leaves:
        if leaf.measured and leaf.worth is None and project.on_fixed_scale:
            url = reverse("item-worth", args=[row.pk, lists.criterion_ids[leaf.name]])
            return NextStep(Task.CHOOSE_RULE, f"Choose how {Truncator(leaf.name).chars(30)} is scored", url)
    return NextStep(Task.LOCK, "Check and lock the terms", reverse("lock", args=[row.pk]))


def _alone(request: Request, lists: StoredProject, own: models.Expert) -> NextStep | None:
    visit = Visit(own, request.user)
    progress = visit.progress
    if not visit.lists.project.alternatives and not progress.answered:
        return _add_alternatives(lists)
    if not visit.has_score_grid and (values := _missing_values(lists)):
        return values
    url = visit.url(progress.next_open())
    if url == visit.last_page:
        return None
    return NextStep(Task.ANSWER, "Carry on answering" if progress.answered else "Start answering", url)


def _with_a_panel(lists: StoredProject) -> NextStep | None:
    row = lists.row
    has_answers = _has_answers(row)
    if has_answers and row.every_answer:
        return None
    if values := _missing_values(lists):
        return values
    if has_answers:
        return None
    has_experts = row.experts.exists() or row.enrolment_open
    has_alternatives = row.items.filter(kind=ListKind.ALTERNATIVES).exists()
    if not has_alternatives and not has_experts:
        return _add_alternatives(lists)
    if not _needs_experts(lists.project, has_alternatives):
        return None
    experts = "evaluators" if row.is_for_bids else "experts"
    if not has_experts:
        return NextStep(Task.ADD_EXPERTS, f"Add the {experts}", reverse("project", args=[row.pk]))
    return NextStep(Task.SEND_LINKS, f"Send the {experts} their links", reverse("project", args=[row.pk]))


def _add_alternatives(lists: StoredProject) -> NextStep:
    label = "Add the bids" if lists.row.is_for_bids else "Add the alternatives"
    return NextStep(Task.ADD_ALTERNATIVES, label, reverse("alternatives", args=[lists.row.pk]))


def _missing_values(lists: StoredProject) -> NextStep | None:
    out = [lists.alternative_ids[name] for name in lists.project.out_names]
    for leaf in lists.project.leaves:
        if not leaf.measured:
            continue
        leaf_id = lists.criterion_ids[leaf.name]
        given, wanted = autosave_queries.rated_and_all(None, leaf_id, lists.row.pk, out)
        if given < wanted:
            url = reverse("item-values", args=[lists.row.pk, leaf_id])
            return NextStep(Task.ENTER_VALUES, "Enter the missing values", url)
    return None


def _has_answers(row: models.Project) -> bool:
    if models.Answer.objects.filter(comparison__expert__project=row).exists():
        return True
    return models.Rating.objects.filter(expert__project=row).exists()


def _needs_experts(project: Project, has_alternatives: bool) -> bool:
    """Whether anything is left that typed weights and measured values do not settle."""
    has_every_weight = all(project.typed_weights(parent) for parent in project.compared_groups)
    needs_judging = has_alternatives and any(not leaf.measured for leaf in project.leaves)
    return needs_judging or not has_every_weight
