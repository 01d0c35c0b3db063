"""The expert's questions: a page of ratings, or one comparison. Opening one never changes anything."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire import wording
from elicitation.questionnaire.comparisons import Comparing
from elicitation.questionnaire.feedback import feedback
from elicitation.questionnaire.grid_changes import changes_to_rows, is_paste
from elicitation.questionnaire.others import others_of, shares_of, standpoint
from elicitation.questionnaire.ratings import Grid
from elicitation.questionnaire.submission import Change, changes_in, was, whole
from elicitation.questionnaire.unjudged import is_about_judging, save_judging
from elicitation.questionnaire.visit import Visit, percent_after_saving
from elicitation.store.loading import without_answers
from elicitation.views.grids import grid_page, grid_saved, is_autosave, saved
from elicitation.views.questionnaire import PAGES, not_here
from solver.method.scales import PAPER
from solver.project import Answers, Criterion
from solver.steps import Step


def _keeps(request: Request, visit: Visit, part: int, criterion: str | None) -> bool:
    """In a later round, going on from a page keeps its answers."""
    return request.method == "POST" and not is_autosave(request) and visit.is_unseen(part, criterion)


def _after_judging(request: Request, visit: Visit, part: int, leaf: str, anchor: str = "") -> HttpResponse:
    save_judging(visit, part, leaf, request.POST)
    if visit.progress.find(part, leaf):
        return redirect(request.get_full_path() + anchor)
    return redirect(visit.url(visit.progress.next_open()))


def _own_rated_leaf(visit: Visit, criterion_id: int) -> Criterion | None:
    project, own = visit.lists.project, without_answers(visit.lists, visit.expert)
    for leaf in project.leaves:
        is_asked = leaf.rated and project.is_assigned(own, leaf) and own.cannot_judge.get(leaf.name) != "all"
        if is_asked and visit.lists.criterion_id(leaf.name) == criterion_id:
            return leaf
    return None


def ratings(request: Request, expert: models.Expert, criterion_id: int) -> HttpResponse:
    changes = changes_in(request.POST)
    changed_rows = [pk for change in changes for pk in change.ids("rate")]
    needs_every_row = not is_autosave(request) or any(map(is_paste, changes))
    visit = Visit(expert, request.interviewer, alternatives=None if needs_every_row else changed_rows)
    leaf = _own_rated_leaf(visit, criterion_id)
    if leaf is None or visit.is_sent:
        return not_here(request, visit.home)
    grid = Grid(visit.lists, expert, leaf.name)
    basis = request.POST.get("basis", "")
    if changes or _keeps(request, visit, 2, leaf.name):
        with visit.saving(2, leaf.name):
            grid.follow_scale()
            grid.save(changes_to_rows(grid, changes, basis))
    grid.moved = basis not in ("", grid.basis)
    if is_autosave(request):
        rated, total = grid.counts()
        percent = percent_after_saving(request.POST.get("elsewhere", ""), rated, total)
        return grid_saved(request, grid, total - rated, percent)
    if is_about_judging(request.POST) and not grid.outdated:
        row = whole(request.POST.get("unjudged") or request.POST.get("judged", ""))
        return _after_judging(request, visit, 2, leaf.name, f"#rate-{row}")
    step = visit.progress.find(2, leaf.name)
    if step is None:
        return not_here(request, visit.home)
    context = {**visit.frame(step), "leaf": leaf}
    if others := others_of(visit.stored, [leaf.name]):
        positions = others.ratings.get(leaf.name, {})
        grid.others = {name: standpoint(name, position, ".4g") for name, position in positions.items()}
        context["last_round"] = others.round
    onward = redirect(visit.url(visit.progress.next_open(step)))
    return grid_page(request, grid, f"{PAGES}/ratings.html", context, onward)


def comparison(request: Request, expert: models.Expert, criterion_id: int, part: int) -> HttpResponse:
    only = {"criterion_id": criterion_id or None} if is_autosave(request) else {}
    visit = Visit(expert, request.interviewer, **only)
    name = visit.lists.names.get(criterion_id)
    step = visit.progress.find(part, name)
    if step is None or step.waiting or visit.is_sent or bool(name) != bool(criterion_id):
        return not_here(request, visit.home)
    comparing = Comparing(visit.stored, part, name)
    answers = comparing.answers
    moved = request.POST.get("basis", "") not in ("", comparing.basis(answers))
    changes = [*changes_in(request.POST), *_chosen_revision(request, comparing, answers)]
    if changes or "keep" in request.POST or _keeps(request, visit, part, name):
        with visit.saving(part, name):
            comparing.save(changes, answers, request.POST.get("keep"))
        comparing.stored = visit.stored
        answers = comparing.answers
    if part == 3 and name and is_about_judging(request.POST) and not (is_autosave(request) or comparing.outdated):
        return _after_judging(request, visit, part, name)
    step = visit.progress.find(part, name)
    context = _comparison_context(request, comparing, answers)
    if step and is_autosave(request):
        units = {change.unit for change in changes}
        context |= {"new_ends": "ends" in units, "new_feedback": bool(units - {"reason"})}
        context["percent"] = percent_after_saving(request.POST.get("elsewhere", ""), step.settled, step.questions)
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
    if step:
        context |= _around_a_comparison(visit, step, answers)
    return render(request, f"{PAGES}/comparison.html", visit.frame(step) | context)


def _chosen_revision(request: Request, comparing: Comparing, answers: Answers) -> list[Change]:
    offered = feedback(comparing, answers) if "revise" in request.POST else None
    signature, _, number = request.POST.get("revise", "").partition(":")
    if offered is None or signature != offered.signature or whole(number) >= len(offered.revisions):
        return []
    return comparing.as_changes(offered.revisions[whole(number)].answers)


def _around_a_comparison(visit: Visit, step: Step, answers: Answers) -> dict[str, Any]:
    """What the others said in the last round, and what can be set aside as beyond this expert."""
    project = visit.stored.project
    leaf = project.criterion[step.criterion] if step.part == 3 and step.criterion else None
    context: dict[str, Any] = {}
    if leaf and leaf.compared:
        ids = visit.lists.ids["alternatives"]
        context["judging"] = [(ids[name], name, name in answers.items) for name in project.alternative_names]
    if leaf and not leaf.compared:  # each expert has references of their own, so there is nothing to set beside them
        return context
    if others := others_of(visit.stored, [leaf.name] if leaf else []):
        positions = others.shares.get(leaf.name, {}) if leaf else others.weights
        context |= {"last_round": others.round, "others": shares_of(positions, answers.items)}
    return context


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
