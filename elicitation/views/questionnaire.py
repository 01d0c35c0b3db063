"""The expert's pages. Opening one never changes anything."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from elicitation import models
from elicitation.access import Request, expert_link
from elicitation.history import record
from elicitation.panel.links import link
from elicitation.questionnaire import wording
from elicitation.questionnaire.comparisons import Comparing
from elicitation.questionnaire.feedback import feedback, own_result
from elicitation.questionnaire.grid_changes import changes_to_rows, is_paste
from elicitation.questionnaire.ratings import Grid
from elicitation.questionnaire.review import answer_sections
from elicitation.questionnaire.submission import changes_in, was, whole
from elicitation.questionnaire.visit import Visit, percent_after_saving
from elicitation.store.loading import without_answers
from elicitation.store.transactions import locked
from elicitation.views.grids import grid_page, grid_saved, is_autosave, saved
from solver.method.scales import PAPER
from solver.project import Answers

PAGES = "elicitation/questionnaire"


def _not_here(request: Request, visit: Visit) -> HttpResponse:
    """For a page that is gone, not yet due, or already sent."""
    return HttpResponse(status=409) if request.htmx else redirect(visit.home)


@expert_link
def home(request: Request, expert: models.Expert) -> HttpResponse:
    visit = Visit(expert)
    if visit.is_sent:
        shown = own_result(visit.stored.project) if expert.project.show_own_result else None
        return render(request, f"{PAGES}/thanks.html", {**visit.frame(), "own": shown})
    return redirect(visit.url(visit.progress.next_open())) if visit.progress.answered else _welcome(request, visit)


@expert_link
def welcome(request: Request, expert: models.Expert) -> HttpResponse:
    return _welcome(request, Visit(expert))


def _welcome(request: Request, visit: Visit) -> HttpResponse:
    context = {
        "first": visit.url(visit.progress.next_open()),
        "link": link(request, "questionnaire", visit.expert.token),
    }
    return render(request, f"{PAGES}/welcome.html", visit.frame() | context)


@expert_link
def ratings(request: Request, expert: models.Expert, criterion_id: int) -> HttpResponse:
    changes = changes_in(request.POST)
    changed_rows = [pk for change in changes for pk in change.ids("rate")]
    needs_every_row = not is_autosave(request) or any(map(is_paste, changes))
    visit = Visit(expert, alternatives=None if needs_every_row else changed_rows)
    leaf = next((c for c in visit.lists.project.leaves if visit.lists.criterion_id(c.name) == criterion_id), None)
    if leaf is None or not leaf.rated or visit.is_sent:
        return _not_here(request, visit)
    own = without_answers(visit.lists, expert)
    if not visit.lists.project.is_assigned(own, leaf) or own.cannot_judge.get(leaf.name) == "all":
        return _not_here(request, visit)
    grid = Grid(visit.lists, expert, leaf.name)
    basis = request.POST.get("basis", "")
    if changes:
        with visit.saving(2, leaf.name):
            grid.follow_scale()
            grid.save(changes_to_rows(grid, changes, basis))
    grid.moved = basis not in ("", grid.basis)
    if is_autosave(request):
        rated, total = grid.counts()
        percent = percent_after_saving(request.POST.get("elsewhere", ""), rated, total)
        return grid_saved(request, grid, total - rated, percent)
    if (step := visit.progress.find(2, leaf.name)) is None:
        return _not_here(request, visit)
    onward = redirect(visit.url(visit.progress.next_open(step)))
    return grid_page(request, grid, f"{PAGES}/ratings.html", {**visit.frame(step), "leaf": leaf}, onward)


@expert_link
def comparison(request: Request, expert: models.Expert, criterion_id: int, part: int) -> HttpResponse:
    visit = Visit(expert, criterion_id=criterion_id or None) if is_autosave(request) else Visit(expert)
    name = visit.lists.names.get(criterion_id)
    step = visit.progress.find(part, name)
    if step is None or step.waiting or visit.is_sent or bool(name) != bool(criterion_id):
        return _not_here(request, visit)
    comparing, changes = Comparing(visit.stored, part, name), changes_in(request.POST)
    answers = comparing.answers
    moved = request.POST.get("basis", "") not in ("", comparing.basis(answers))
    if "revise" in request.POST and (offered := feedback(comparing, answers)):
        signature, _, number = request.POST.get("revise", "").partition(":")
        for revision in offered.revisions[whole(number) :][:1] if signature == offered.signature else ():
            changes += comparing.as_changes(revision.answers)
    if changes or "keep" in request.POST:
        with visit.saving(part, name):
            comparing.save(changes, answers, request.POST.get("keep"))
        comparing.stored = visit.stored
        answers = comparing.answers
    step = visit.progress.find(part, name)
    context = _comparison_context(request, comparing, answers)
    if step and is_autosave(request):
        units = {change.unit for change in changes}
        context |= {"new_ends": "ends" in units, "new_feedback": bool(units - {"reason"})}
        context["percent"] = percent_after_saving(request.POST.get("elsewhere", ""), step.answered, step.questions)
        return saved(request, f"{PAGES}/comparison_saved.html", context, comparing.outdated, moved)
    context["moved"] = moved or "moved" in request.GET
    if request.method == "POST" and not (comparing.outdated or comparing.ends_error or moved):
        if "revise" in request.POST:
            return redirect(f"{request.path}#feedback")
        if not answers.missing and not context["unsettled"]:
            return redirect(visit.url(visit.progress.next_open(step)))
        # A plain form that has only just named the two ends has had no chance to answer anything else.
        context["incomplete"] = answers.missing and not (answers.questions and any(c.unit == "ends" for c in changes))
        context["look_again"] = context["unsettled"]
    return render(request, f"{PAGES}/comparison.html", visit.frame(step) | context)


def _comparison_context(request: Request, comparing: Comparing, answers: Answers) -> dict[str, Any]:
    row, told, choices = comparing.row(), feedback(comparing, answers), wording.choices(comparing, answers)
    ends = [comparing.ids.get(name or "") for name in (answers.best, answers.worst)]
    unsaved = {change.unit: change.values for change in comparing.outdated}
    retyped = comparing.ends_error or "ends" in unsaved
    questions = wording.questions(comparing, answers, choices)
    scale = comparing.stored.project.options.answer_scale
    return {
        "criterion": comparing.stored.project.criterion.get(comparing.criterion or ""),
        "answers": answers,
        "choices": choices,
        "ends": [whole(request.POST.get(f"ends.{end}", "")) for end in (0, 1)] if retyped else ends,
        "ends_was": was(ends),
        "basis": comparing.basis(answers),
        "ends_error": comparing.ends_error,
        "questions": [(q, whole(unsaved[q.unit][0]) if q.unit in unsaved else q.value) for q in questions],
        "scale": wording.scale_words(scale).items(),
        "is_paper_scale": scale == PAPER,
        "newcomers": [c.name for c in choices if row.references and c.id not in row.references],
        "feedback": told,
        "unsettled": bool(told and told.conflicts and not (told.may_keep and row.kept == told.signature)),
        "outdated": bool(unsaved),
    }


@expert_link
def review(request: Request, expert: models.Expert) -> HttpResponse:
    visit = Visit(expert)
    if request.method == "POST" and not visit.is_sent:
        with locked(expert):
            if Visit(expert).progress.finished:
                expert.sent = expert.last_activity = timezone.now()
                expert.save(update_fields=["sent", "last_activity"])
                record(expert.project, None, "sent their answers", expert)
    if visit.is_sent:
        return redirect(visit.home)
    project = visit.stored.project
    context = {"sections": answer_sections(project, project.experts[0], visit.url), "next": visit.progress.next_open()}
    return render(
        request, f"{PAGES}/review.html", visit.frame() | context | {"next_url": visit.url(visit.progress.next_open())}
    )
