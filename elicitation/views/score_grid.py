"""The page on which someone who decides alone gives every score. Opening it never changes anything."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request
from elicitation.questionnaire.local_numbers import shown_number
from elicitation.questionnaire.score_grid import ScoreGrid
from elicitation.questionnaire.submission import changes_in
from elicitation.questionnaire.visit import Visit
from elicitation.store.transactions import locked_for_change
from elicitation.store.worth import fix_and_record_ends
from elicitation.views.grids import is_autosave, saved
from solver.project.parts import Part

PAGES = "elicitation/questionnaire"


def scores(request: Request, expert: models.Expert) -> HttpResponse:
    grid = ScoreGrid(expert, request.user)
    visit, basis = grid.visit, request.POST.get("basis", "")
    is_going_on = request.method == "POST" and not is_autosave(request)
    # Scores that were typed here are saved even if the project has outgrown this page since.
    grid.save(changes_in(request.POST), basis, is_going_on)
    moved = basis not in ("", grid.basis)
    if is_autosave(request):
        context = {"boxes": grid.saved_boxes(), "missing": grid.missing, "percent": visit.progress.percent}
        return saved(request, f"{PAGES}/scores_saved.html", context, grid.outdated, moved, grid.has_refused)
    if not visit.has_score_grid:
        return redirect(visit.home)
    if is_going_on and not (grid.missing or grid.outdated or moved):
        with locked_for_change(expert.project):
            fix_and_record_ends(expert.project, request.user)
        return redirect(Visit(expert, request.interviewer).onward(None, request.POST))
    return _page(request, visit, grid, moved)


def _page(request: Request, visit: Visit, grid: ScoreGrid, moved: bool) -> HttpResponse:
    context = visit.frame() | {
        "grid": grid,
        "vocabulary": visit.vocabulary,
        "scale": [shown_number(end) for end in visit.lists.project.scale],
        "missing": grid.missing,
        "moved": moved or "moved" in request.GET,
        "incomplete": request.method == "POST" and bool(grid.missing),
        "outdated": bool(grid.outdated),
        "back": visit.back_from([step for step in visit.progress.steps if step.part is Part.IMPORTANCE]),
    }
    return render(request, f"{PAGES}/scores.html", context)
