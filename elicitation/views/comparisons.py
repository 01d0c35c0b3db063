"""Parts I and III: the page of one comparison. Opening it never changes anything."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire.cannot_judge import is_about_judging
from elicitation.questionnaire.comparison_questions import pose
from elicitation.questionnaire.comparison_saving import save_comparison
from elicitation.questionnaire.comparisons import Comparing
from elicitation.questionnaire.feedback import Feedback, feedback
from elicitation.questionnaire.implied_weights import have_solved, implied
from elicitation.questionnaire.last_round import others_of, shares_of
from elicitation.questionnaire.outdated_answers import since_answering
from elicitation.questionnaire.submission import Change, changes_in, was, whole
from elicitation.questionnaire.visit import Shown, Visit
from elicitation.views import jobs
from elicitation.views.grids import Context, is_autosave, saved
from elicitation.views.questionnaire import PAGES, after_judging, keeps_answers, not_here
from solver.project.parts import Part
from solver.project.steps import Step
from solver.project.value import Answers


def comparison(request: Request, expert: models.Expert, criterion_id: int, part: Part) -> HttpResponse:
    """A `criterion_id` of 0 stands for the main criteria."""
    if request.method == "GET" and request.htmx and "implied" in request.GET:
        return _bars(request, expert, criterion_id, part)
    if is_autosave(request):
        visit = _visit_to_one_page(request, expert, criterion_id, part)
    else:
        visit = Visit(expert, request.interviewer)
    step = _open_step(visit, part, criterion_id)
    if step is None:
        return not_here(request, visit.home)
    comparing = Comparing(visit.stored, part, step.criterion)
    changes = _take_what_was_sent(request, visit, comparing)
    if is_autosave(request):
        return _comparison_saved(request, visit, comparing, changes)
    if part is Part.REFERENCES and is_about_judging(request.POST) and not comparing.outdated:
        return after_judging(request, visit, part, str(step.criterion))
    return _comparison_page(request, visit, comparing, changes)


def _visit_to_one_page(request: Request, expert: models.Expert, criterion_id: int, part: Part) -> Visit:
    visit = Visit(expert, request.interviewer, criterion_id=criterion_id or None)
    visit.confine_to(part, criterion_id)
    return visit


def _open_step(visit: Visit, part: Part, criterion_id: int) -> Step | None:
    """None where this expert has no such page, or may not answer it now."""
    if visit.is_sent or (criterion_id and criterion_id not in visit.lists.names):
        return None
    step = visit.progress.find(part, visit.lists.names.get(criterion_id))
    return None if step is None or step.waiting else step


def _bars(request: Request, expert: models.Expert, criterion_id: int, part: Part) -> HttpResponse:
    """What the answers imply, for a page that was drawn before they were solved."""
    visit = _visit_to_one_page(request, expert, criterion_id, part)
    step = _open_step(visit, part, criterion_id)
    if step is None:
        return HttpResponse()
    comparing = Comparing(visit.stored, part, step.criterion)
    context = _once_solved(comparing, comparing.answers, jobs.LONG_POLL_SECONDS)
    return render(request, f"{PAGES}/implied.html", context | {"is_poll": True})


def _once_solved(comparing: Comparing, answers: Answers, seconds: float) -> Context:
    if answers.missing:
        return {}
    shown = implied(comparing, answers)
    if shown is None and not have_solved(comparing, seconds):
        return {}
    shown = shown or implied(comparing, answers)
    return {"implied": shown, "is_solving": shown is None}


def _take_what_was_sent(request: Request, visit: Visit, comparing: Comparing) -> list[Change]:
    posed, part, name = comparing.answers, comparing.part, comparing.criterion
    comparing.follow_basis(request.POST.get("basis", ""))
    changes = [*changes_in(request.POST), *_chosen_revision(request, comparing, posed)]
    if changes or "keep" in request.POST or keeps_answers(request, visit, part, name):
        with visit.saving(part, name):
            save_comparison(comparing, changes, request.POST.get("keep"))
        comparing.stored = visit.stored
    return changes


def _comparison_saved(request: Request, visit: Visit, comparing: Comparing, changes: list[Change]) -> HttpResponse:
    step = visit.progress.find(comparing.part, comparing.criterion)
    if step is None:
        return not_here(request, visit.home)
    units = {change.unit for change in changes}
    answers = comparing.answers
    context = _comparison_context(request, comparing, answers)
    shown = implied(comparing, answers)
    context |= {"implied": shown, "is_solving": shown is None}
    context |= {"new_ends": "ends" in units, "new_feedback": bool(units - {"reason"})}
    context["percent"] = Shown.in_post(request.POST).percent(step.settled, step.questions)
    return saved(request, f"{PAGES}/comparison_saved.html", context, comparing.outdated, comparing.moved)


def _comparison_page(request: Request, visit: Visit, comparing: Comparing, changes: list[Change]) -> HttpResponse:
    step, answers = visit.progress.find(comparing.part, comparing.criterion), comparing.answers
    context = _comparison_context(request, comparing, answers)
    context["moved"] = comparing.moved or "moved" in request.GET
    if request.method == "POST" and not comparing.needs_another_look:
        if "revise" in request.POST:
            return redirect(f"{request.path}#feedback")
        is_answered = not answers.missing or (step is not None and step.done)
        if is_answered and not context["unsettled"]:
            return redirect(visit.onward(step, request.POST))
        # A plain form that has only just named the two ends has had no chance to answer anything else.
        has_just_begun = answers.questions and any(change.unit == "ends" for change in changes)
        context["incomplete"] = answers.missing and not has_just_begun
        context["look_again"] = context["unsettled"]
    context |= _once_solved(comparing, answers, jobs.FIRST_LOOK_SECONDS)
    if step:
        context |= _around_a_comparison(visit, step, answers)
    return render(request, f"{PAGES}/comparison.html", visit.frame(step) | context)


def _chosen_revision(request: Request, comparing: Comparing, answers: Answers) -> list[Change]:
    offered = feedback(comparing, answers) if "revise" in request.POST and not comparing.moved else None
    signature, _, number = request.POST.get("revise", "").partition(":")
    if offered is None or signature != offered.signature or whole(number) >= len(offered.revisions):
        return []
    return comparing.as_changes(offered.revisions[whole(number)].answers)


def _around_a_comparison(visit: Visit, step: Step, answers: Answers) -> Context:
    comparisons = [other for other in visit.progress.steps if other.part is not Part.RATINGS]
    context: Context = {"is_first_comparison": step == comparisons[0]}
    if step.part is Part.IMPORTANCE:
        return context | _the_others(visit, None, answers)
    leaf = visit.stored.project.criterion[str(step.criterion)]
    if leaf.compared:
        return context | _judging(visit, leaf.name, answers) | _the_others(visit, leaf.name, answers)
    return context  # each expert has references of their own, so there is nothing to set beside them


def _judging(visit: Visit, leaf: str, answers: Answers) -> Context:
    """The alternatives that the expert can say they cannot judge."""
    aside = visit.progress.expert.set_aside.get(leaf, frozenset())
    asked = [(pk, name) for name, pk in visit.lists.alternative_ids.items() if name not in aside]
    return {"judging": [(pk, name, name in answers.items) for pk, name in asked], "aside": len(aside)}


def _the_others(visit: Visit, leaf: str | None, answers: Answers) -> Context:
    """Where they stood in the last round: on this leaf, or with none, on the weights."""
    others = others_of(visit.stored, [leaf] if leaf else [])
    if others is None:
        return {}
    positions = others.shares.get(leaf, {}) if leaf else others.weights
    return {"last_round": others.round, "others": shares_of(positions, answers.items)}


def _comparison_context(request: Request, comparing: Comparing, answers: Answers) -> Context:
    row, told = comparing.row(), feedback(comparing, answers)
    ends = [comparing.ids.get(name or "") for name in (answers.best, answers.worst)]
    unsaved = {change.unit: whole(change.values[0]) for change in comparing.outdated}
    retyped = comparing.ends_error or "ends" in unsaved
    posed = pose(comparing, answers, unsaved)
    return {
        "criterion": comparing.stored.project.criterion.get(comparing.criterion or ""),
        "answers": answers,
        "posed": posed,
        "ends": [whole(request.POST.get(f"ends.{end}", "")) for end in (0, 1)] if retyped else ends,
        "ends_was": was(ends),
        "basis": comparing.basis(answers),
        "ends_error": comparing.ends_error,
        "since": since_answering(comparing, answers),
        "feedback": told,
        "unsettled": _is_unsettled(told, row),
        "outdated": bool(unsaved),
    }


def _is_unsettled(told: Feedback | None, row: models.Comparison) -> bool:
    """Whether there are conflicts that the expert has neither mended nor chosen to keep."""
    if told is None or not told.conflicts:
        return False
    return not (told.may_keep and row.kept == told.signature)
