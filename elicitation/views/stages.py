"""The expert's pages that go by a stage: proposing, screening, and waiting for the facilitator."""

from collections.abc import Callable, Sequence
from functools import wraps
from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django_htmx.http import trigger_client_event

from elicitation import models
from elicitation.access import Request, View
from elicitation.models import Stage
from elicitation.questionnaire.proposals import proposal_lists, save_proposals
from elicitation.questionnaire.relevance import relevance_rows, save_relevance
from elicitation.questionnaire.submission import SubmittedChange, changes_in
from elicitation.questionnaire.visit import Visit, home_of, stage_for
from elicitation.store import autosave_queries
from elicitation.views.grids import is_autosave, saved
from solver.project import size_limits
from solver.project.parts import Part

PAGES = "elicitation/questionnaire"
SLUGS = {Stage.PROPOSE: "propose", Stage.SCREEN: "screen"}

Save = Callable[[Visit, Sequence[SubmittedChange]], list[SubmittedChange]]


def stage_home(request: Request, visit: Visit) -> HttpResponse:
    """Leads the expert to what the stage still asks of them, or else says what they are waiting for."""
    stage, expert = visit.stage, visit.expert
    steps = [step for step in visit.progress.steps if stage.asks(step.part) and not step.waiting]
    to_answer = next((visit.url(step) for step in steps if step.is_open), "")
    to_change = visit.url(steps[0]) if steps else ""
    if stage.is_about_candidates:
        to_change = f"{visit.home}{SLUGS[stage]}/"
        to_answer = "" if expert.finished_stage == stage else to_change
    is_on_the_screen = visit.is_in_the_room and expert.project.revealed
    if to_answer and not is_on_the_screen:
        return redirect(to_answer)
    context = {"to_change": "" if is_on_the_screen else to_change, "is_on_the_screen": is_on_the_screen}
    return render(request, f"{PAGES}/waiting.html", visit.frame() | context)


def in_its_stage(view: View, part: Part) -> View:
    """Shows a part's page only while the stage asks for it. An answer is taken at any stage, however late it comes."""

    @wraps(view)
    def checked(request: Request, expert: models.Expert, **arguments: object) -> HttpResponse:
        is_a_page = request.method == "GET" and not request.htmx
        if is_a_page and not stage_for(expert, request.interviewer).asks(part):
            return redirect(home_of(expert, request.interviewer))
        return view(request, expert, **arguments)

    return checked


def propose(request: Request, expert: models.Expert) -> HttpResponse:
    visit, outdated = _saved(request, expert, save_proposals)
    if response := _instead_of_the_page(request, visit, Stage.PROPOSE, outdated):
        return response
    context = {
        "lists": proposal_lists(expert, {change.unit: change.values[0] for change in outdated}),
        "longest": size_limits.NAME_LENGTH,
        "outdated": bool(outdated),
    }
    return render(request, f"{PAGES}/propose.html", visit.frame() | context)


def screen(request: Request, expert: models.Expert) -> HttpResponse:
    visit, outdated = _saved(request, expert, save_relevance)
    if response := _instead_of_the_page(request, visit, Stage.SCREEN, outdated):
        return response
    lists = relevance_rows(expert, {change.unit: change.values[0] for change in outdated})
    context = {
        "lists": lists.items(),
        "shows_others": any(row.choices[0].last_round is not None for rows in lists.values() for row in rows),
        "longest": size_limits.REASON_LENGTH,
        "outdated": bool(outdated),
    }
    return render(request, f"{PAGES}/screen.html", visit.frame() | context)


def _saved(request: Request, expert: models.Expert, save: Save) -> tuple[Visit, list[SubmittedChange]]:
    """Saves what was sent. Returns the visit, and the changes that came too late."""
    visit = Visit(expert, request.interviewer, alternatives=[] if is_autosave(request) else None)
    changes = changes_in(request.POST)
    return visit, save(visit, changes) if changes else []


def _instead_of_the_page(
    request: Request, visit: Visit, stage: Stage, outdated: list[SubmittedChange]
) -> HttpResponse | None:
    """The reply to an autosave, or the way on after Continue or after the stage has ended."""
    if is_autosave(request):
        return saved(request, f"{PAGES}/nothing.html", {}, outdated, moved=False)
    if visit.stage is not stage:
        return redirect(visit.home)
    if request.method == "POST" and not outdated:
        models.Expert.objects.filter(pk=visit.expert.pk).update(finished_stage=stage.value)
        return redirect(visit.home)
    return None


def follow(request: HttpRequest, token: str) -> HttpResponse:
    """Tells a phone whether the room has moved since its page was made. Every phone asks all the time."""
    response = HttpResponse(status=HTTPStatus.NO_CONTENT)
    if str(autosave_queries.moves_of_the_room(token)) != request.GET.get("shown"):
        trigger_client_event(response, "room:moved")
    return response
