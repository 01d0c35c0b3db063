"""Part II: the expert's page of ratings. Opening it never changes anything."""

from django.http import HttpResponse

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire.cannot_judge import is_about_judging
from elicitation.questionnaire.grid_changes import changed_alternatives, changes_to_rows, is_paste
from elicitation.questionnaire.last_round import last_round_positions, shown_ratings
from elicitation.questionnaire.local_numbers import LocalNumbers, experts_notation
from elicitation.questionnaire.ratings import RatingGrid
from elicitation.questionnaire.submission import changes_in
from elicitation.questionnaire.visit import ShownProgress, Visit
from elicitation.store.loading import without_answers
from elicitation.views.grids import grid_page, grid_saved, is_autosave
from elicitation.views.questionnaire import PAGES, after_judging, keeps_answers, not_here
from solver.files.cells.numbers import parse_id
from solver.project.names import clean_text
from solver.project.parts import Part
from solver.project.value import Criterion


def _own_rated_leaf(visit: Visit, criterion_id: int) -> Criterion | None:
    project, own = visit.lists.project, without_answers(visit.lists, visit.expert)
    for leaf in project.leaves:
        is_asked = leaf.rated and project.is_assigned(own, leaf) and own.cannot_judge.get(leaf.name) != "all"
        if is_asked and visit.lists.criterion_id(leaf.name) == criterion_id:
            return leaf
    return None


def ratings(request: Request, expert: models.Expert, criterion_id: int) -> HttpResponse:
    changes = changes_in(request.POST)
    changed_rows = changed_alternatives(changes)
    needs_every_row = not is_autosave(request) or any(map(is_paste, changes))
    visit = Visit(expert, request.interviewer, alternatives=None if needs_every_row else changed_rows)
    leaf = _own_rated_leaf(visit, criterion_id)
    if leaf is None or visit.is_sent:
        return not_here(request, visit.home)
    grid = RatingGrid(visit.lists, expert, leaf.name)
    if needs_every_row and visit.lists.project.short:
        grid.set_aside = visit.progress.expert.set_aside.get(leaf.name, frozenset())
    basis = request.POST.get("basis", "")
    if changes or keeps_answers(request, visit, Part.RATINGS, leaf.name):
        with visit.saving(Part.RATINGS, leaf.name) as changed:
            grid.follow_scale()
            grid.save(changes_to_rows(grid, changes, basis, LocalNumbers(experts_notation(), grid.scale)))
            changed += grid.changed
    grid.moved = basis not in ("", grid.basis)
    if is_autosave(request):
        return _ratings_saved(request, visit, grid)
    _check_the_margin(request, grid)
    if is_about_judging(request.POST) and not grid.outdated:
        row = parse_id(request.POST.get("unjudged") or request.POST.get("judged", ""))
        return after_judging(request, visit, Part.RATINGS, leaf.name, f"#rate-{row}")
    return _ratings_page(request, visit, grid, leaf)


def _check_the_margin(request: Request, grid: RatingGrid) -> None:
    """Checks the margin that the form has sent.

    A margin that was refused is nowhere but in its box, so the form that is sent must show it.
    """
    typed = clean_text(request.POST.get("spread.0", ""))
    grid.read_spread(LocalNumbers(experts_notation(), grid.scale).universal(typed))


def _ratings_saved(request: Request, visit: Visit, grid: RatingGrid) -> HttpResponse:
    shown = ShownProgress.in_post(request.POST)
    rated, total = grid.counts()
    if visit.lists.project.short:
        total = max(rated, shown.questions_here)
    return grid_saved(request, grid, total - rated, shown.percent(rated, total))


def _ratings_page(request: Request, visit: Visit, grid: RatingGrid, leaf: Criterion) -> HttpResponse:
    step = visit.progress.find(Part.RATINGS, leaf.name)
    if step is None or step.waiting:
        return not_here(request, visit.home)
    context = {**visit.frame(step), "leaf": leaf, "aside": len(grid.set_aside), "vocabulary": visit.vocabulary}
    if others := last_round_positions(visit.stored, [leaf.name]):
        grid.others = shown_ratings(others.ratings.get(leaf.name, {}), visit.vocabulary)
        if grid.others or not visit.is_in_the_room:  # a room may have repeated its weighing before it scored at all
            context["last_round"] = others.round
    return grid_page(request, grid, f"{PAGES}/ratings.html", context, lambda: visit.onward(step, request.POST))
