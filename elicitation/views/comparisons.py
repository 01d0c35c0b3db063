"""Parts I and III: the page of one comparison. Opening it never changes anything."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire.cannot_judge import is_about_judging
from elicitation.questionnaire.comparison_questions import pose
from elicitation.questionnaire.comparison_saving import save_comparison
from elicitation.questionnaire.comparisons import ExpertComparison
from elicitation.questionnaire.feedback import Feedback, feedback
from elicitation.questionnaire.implied_weights import implied_weights, solve_as_a_job
from elicitation.questionnaire.last_round import last_round_positions, shown_shares
from elicitation.questionnaire.outdated_answers import outdated_answers
from elicitation.questionnaire.submission import SubmittedChange, changes_in, shown_text
from elicitation.questionnaire.visit import ShownProgress, Visit
from elicitation.views import jobs
from elicitation.views.grids import Context, is_autosave, saved
from elicitation.views.questionnaire import PAGES, after_judging, keeps_answers, not_here
from solver.files.cells.numbers import parse_id
from solver.project.parts import Part
from solver.project.steps import Step
from solver.project.value import Answers


def comparison(request: Request, expert: models.Expert, criterion_id: int, part: Part) -> HttpResponse:
    """Shows or saves one comparison. A `criterion_id` of 0 stands for the main criteria."""
    if request.method == "GET" and request.htmx and "implied" in request.GET:
        return _bars(request, expert, criterion_id, part)
    if is_autosave(request):
        visit = _visit_to_one_page(request, expert, criterion_id, part)
    else:
        visit = Visit(expert, request.interviewer)
    step = _open_step(visit, part, criterion_id)
    if step is None:
        return not_here(request, visit.home)
    expert_comparison = ExpertComparison(visit.stored, part, step.criterion)
    changes = _take_what_was_sent(request, visit, expert_comparison)
    if is_autosave(request):
        return _comparison_saved(request, visit, expert_comparison, changes)
    if part is Part.REFERENCES and is_about_judging(request.POST) and not expert_comparison.outdated:
        return after_judging(request, visit, part, str(step.criterion))
    return _comparison_page(request, visit, expert_comparison, changes)


def _visit_to_one_page(request: Request, expert: models.Expert, criterion_id: int, part: Part) -> Visit:
    visit = Visit(expert, request.interviewer, criterion_id=criterion_id or None)
    visit.confine_to(part, criterion_id)
    return visit


def _open_step(visit: Visit, part: Part, criterion_id: int) -> Step | None:
    """The step that this page is. None where this expert has no such page, or may not answer it now."""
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
    expert_comparison = ExpertComparison(visit.stored, part, step.criterion)
    context = _once_solved(expert_comparison, expert_comparison.answers, jobs.LONG_POLL_SECONDS)
    return render(request, f"{PAGES}/implied.html", context | {"is_poll": True})


def _once_solved(expert_comparison: ExpertComparison, answers: Answers, seconds: float) -> Context:
    if answers.missing:
        return {}
    shown = implied_weights(expert_comparison, answers)
    if shown is None and not solve_as_a_job(expert_comparison, seconds):
        return {}
    shown = shown or implied_weights(expert_comparison, answers)
    return {"implied": shown, "is_solving": shown is None}


def _take_what_was_sent(request: Request, visit: Visit, expert_comparison: ExpertComparison) -> list[SubmittedChange]:
    posed, part, name = expert_comparison.answers, expert_comparison.part, expert_comparison.criterion
    expert_comparison.follow_basis(request.POST.get("basis", ""))
    changes = [*changes_in(request.POST), *_chosen_revision(request, expert_comparison, posed)]
    if changes or "keep" in request.POST or keeps_answers(request, visit, part, name):
        with visit.saving(part, name) as changed:
            save_comparison(expert_comparison, changes, request.POST.get("keep"))
            changed += expert_comparison.changed
        expert_comparison.stored = visit.stored
    return changes


def _comparison_saved(
    request: Request, visit: Visit, expert_comparison: ExpertComparison, changes: list[SubmittedChange]
) -> HttpResponse:
    step = visit.progress.find(expert_comparison.part, expert_comparison.criterion)
    if step is None:
        return not_here(request, visit.home)
    units = {change.unit for change in changes}
    answers = expert_comparison.answers
    context = _comparison_context(request, expert_comparison, answers)
    shown = implied_weights(expert_comparison, answers)
    context |= {"implied": shown, "is_solving": shown is None}
    context |= {"new_ends": "ends" in units, "new_feedback": bool(units - {"reason"})}
    context["percent"] = ShownProgress.in_post(request.POST).percent(step.settled, step.questions)
    return saved(
        request, f"{PAGES}/comparison_saved.html", context, expert_comparison.outdated, expert_comparison.moved
    )


def _comparison_page(
    request: Request, visit: Visit, expert_comparison: ExpertComparison, changes: list[SubmittedChange]
) -> HttpResponse:
    step, answers = visit.progress.find(expert_comparison.part, expert_comparison.criterion), expert_comparison.answers
    context = _comparison_context(request, expert_comparison, answers)
    context["moved"] = expert_comparison.moved or "moved" in request.GET
    if request.method == "POST" and not expert_comparison.needs_another_look:
        if "revise" in request.POST:
            return redirect(f"{request.path}#feedback")
        is_answered = not answers.missing or (step is not None and step.done)
        if is_answered and not context["unsettled"]:
            return redirect(visit.onward(step, request.POST))
        # A plain form that has only just named the two ends has had no chance to answer anything else.
        has_just_begun = answers.questions and any(change.unit == "ends" for change in changes)
        context["incomplete"] = answers.missing and not has_just_begun
        context["look_again"] = context["unsettled"]
    context |= _once_solved(expert_comparison, answers, jobs.FIRST_LOOK_SECONDS)
    if step:
        context |= _around_a_comparison(visit, step, answers)
    return render(request, f"{PAGES}/comparison.html", visit.frame(step) | context)


def _chosen_revision(request: Request, expert_comparison: ExpertComparison, answers: Answers) -> list[SubmittedChange]:
    offered = feedback(expert_comparison, answers) if "revise" in request.POST and not expert_comparison.moved else None
    signature, _, number = request.POST.get("revise", "").partition(":")
    if offered is None or signature != offered.signature or parse_id(number) >= len(offered.revisions):
        return []
    return expert_comparison.as_changes(offered.revisions[parse_id(number)].answers)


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
    unasked = aside | visit.lists.project.out_names
    asked = [(pk, name) for name, pk in visit.lists.alternative_ids.items() if name not in unasked]
    return {"judging": [(pk, name, name in answers.items) for pk, name in asked], "aside": len(aside)}


def _the_others(visit: Visit, leaf: str | None, answers: Answers) -> Context:
    """Where the others stood in the last round: on this leaf, or with none, on the weights."""
    others = last_round_positions(visit.stored, [leaf] if leaf else [])
    if others is None:
        return {}
    positions = others.shares.get(leaf, {}) if leaf else others.weights
    return {"last_round": others.round, "others": shown_shares(positions, answers.items)}


def _comparison_context(request: Request, expert_comparison: ExpertComparison, answers: Answers) -> Context:
    row, told = expert_comparison.row(), feedback(expert_comparison, answers)
    ends = [expert_comparison.ids.get(name or "") for name in (answers.best, answers.worst)]
    unsaved = {change.unit: parse_id(change.values[0]) for change in expert_comparison.outdated}
    retyped = expert_comparison.ends_error or "ends" in unsaved
    posed = pose(expert_comparison, answers, unsaved)
    return {
        "criterion": expert_comparison.stored.project.criterion.get(expert_comparison.criterion or ""),
        "answers": answers,
        "posed": posed,
        "ends": [parse_id(request.POST.get(f"ends.{end}", "")) for end in (0, 1)] if retyped else ends,
        "ends_was": shown_text(ends),
        "basis": expert_comparison.basis(answers),
        "ends_error": expert_comparison.ends_error,
        "since": outdated_answers(expert_comparison, answers),
        "feedback": told,
        "unsettled": _is_unsettled(told, row),
        "outdated": bool(unsaved),
    }


def _is_unsettled(told: Feedback | None, row: models.Comparison) -> bool:
    """Whether there are conflicts that the expert has neither mended nor chosen to keep."""
    if told is None or not told.conflicts:
        return False
    return not (told.may_keep and row.kept == told.signature)
