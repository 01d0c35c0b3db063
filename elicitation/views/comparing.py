"""Parts I and III: the page of one comparison. Opening it never changes anything."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire.comparisons import Comparing
from elicitation.questionnaire.feedback import feedback
from elicitation.questionnaire.others import others_of, shares_of
from elicitation.questionnaire.submission import Change, changes_in, was, whole
from elicitation.questionnaire.unjudged import is_about_judging
from elicitation.questionnaire.visit import Shown, Visit
from elicitation.questionnaire.wording import pose
from elicitation.views.grids import Context, is_autosave, saved
from elicitation.views.questionnaire import PAGES, after_judging, keeps_answers, not_here
from solver.project.parts import Part
from solver.project.steps import Step
from solver.project.value import Answers


def comparison(request: Request, expert: models.Expert, criterion_id: int, part: Part) -> HttpResponse:
    only = {"criterion_id": criterion_id or None} if is_autosave(request) else {}
    visit = Visit(expert, request.interviewer, **only)
    name = visit.lists.names.get(criterion_id)
    step = visit.progress.find(part, name)
    if step is None or step.waiting or visit.is_sent or bool(name) != bool(criterion_id):
        return not_here(request, visit.home)
    comparing = Comparing(visit.stored, part, name)
    changes = _save_comparison(request, visit, comparing)
    if is_autosave(request):
        return _comparison_saved(request, visit, comparing, changes)
    if part == Part.REFERENCES and name and is_about_judging(request.POST) and not comparing.outdated:
        return after_judging(request, visit, part, name)
    return _comparison_page(request, visit, comparing, changes)


def _save_comparison(request: Request, visit: Visit, comparing: Comparing) -> list[Change]:
    posed, part, name = comparing.answers, comparing.part, comparing.criterion
    comparing.follow_basis(request.POST.get("basis", ""))
    changes = [*changes_in(request.POST), *_chosen_revision(request, comparing, posed)]
    if changes or "keep" in request.POST or keeps_answers(request, visit, part, name):
        with visit.saving(part, name):
            comparing.save(changes, posed, request.POST.get("keep"))
        comparing.stored = visit.stored
    return changes


def _comparison_saved(request: Request, visit: Visit, comparing: Comparing, changes: list[Change]) -> HttpResponse:
    step = visit.progress.find(comparing.part, comparing.criterion)
    if step is None:
        return not_here(request, visit.home)
    units = {change.unit for change in changes}
    context = _comparison_context(request, comparing, comparing.answers)
    context |= {"new_ends": "ends" in units, "new_feedback": bool(units - {"reason"})}
    context["percent"] = Shown.in_post(request.POST).percent(step.settled, step.questions)
    return saved(request, f"{PAGES}/comparison_saved.html", context, comparing.outdated, comparing.moved)


def _comparison_page(request: Request, visit: Visit, comparing: Comparing, changes: list[Change]) -> HttpResponse:
    step, answers = visit.progress.find(comparing.part, comparing.criterion), comparing.answers
    context = _comparison_context(request, comparing, answers)
    context["moved"] = comparing.moved or "moved" in request.GET
    if request.method == "POST" and not (comparing.outdated or comparing.ends_error or comparing.moved):
        if "revise" in request.POST:
            return redirect(f"{request.path}#feedback")
        if not answers.missing and not context["unsettled"]:
            return redirect(visit.onward(step, request.POST))
        # A plain form that has only just named the two ends has had no chance to answer anything else.
        has_just_begun = answers.questions and any(change.unit == "ends" for change in changes)
        context["incomplete"] = answers.missing and not has_just_begun
        context["look_again"] = context["unsettled"]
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
    """What the others said in the last round, and what can be set aside as beyond this expert."""
    project = visit.stored.project
    leaf = project.criterion[step.criterion] if step.part is Part.REFERENCES and step.criterion else None
    comparisons = [other for other in visit.progress.steps if other.part is not Part.RATINGS]
    context: Context = {"is_first_comparison": step == comparisons[0]}
    if leaf and leaf.compared:
        ids = visit.lists.ids["alternatives"]
        aside = visit.progress.expert.set_aside.get(leaf.name, frozenset())
        context["judging"] = [(pk, name, name in answers.items) for name, pk in ids.items() if name not in aside]
        context["aside"] = len(aside)
    if leaf and not leaf.compared:  # each expert has references of their own, so there is nothing to set beside them
        return context
    if others := others_of(visit.stored, [leaf.name] if leaf else []):
        positions = others.shares.get(leaf.name, {}) if leaf else others.weights
        context |= {"last_round": others.round, "others": shares_of(positions, answers.items)}
    return context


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
        "newcomers": [c.name for c in posed.choices if row.references and c.id not in row.references],
        "feedback": told,
        "unsettled": bool(told and told.conflicts and not (told.may_keep and row.kept == told.signature)),
        "outdated": bool(unsaved),
    }
