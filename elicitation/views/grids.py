"""The answer to a request for a grid of ratings, the expert's or the analyst's."""

from collections.abc import Callable, Sequence

from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation.access import Request
from elicitation.questionnaire.grid_page import GridPage
from elicitation.questionnaire.ratings import RatingGrid
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.store.saving import now_stamp

Context = dict[str, object]
Onward = Callable[[], str]  # gives the address of what follows the grid


def is_autosave(request: Request) -> bool:
    return request.method == "POST" and bool(request.htmx)


def saved(
    request: Request,
    template: str,
    context: Context,
    outdated: Sequence[SubmittedChange],
    moved: bool,
    refused: bool = False,
) -> HttpResponse:
    """The reply to the autosave script, which counts an answer as saved only on seeing this header."""
    response = render(request, template, {**context, "swap": True})
    response["Weighpoint-Saved"] = "yes"
    if outdated:
        response["Weighpoint-Saved"] = "outdated"
    elif refused:
        response["Weighpoint-Saved"] = "refused"
    if moved:  # the page shows what no longer holds, and is to be drawn again
        response["Weighpoint-Moved"] = "yes"
    return response


def grid_saved(request: Request, grid: RatingGrid, missing: int, percent: int | None = None) -> HttpResponse:
    context = {"grid": grid, "rows": grid.saved_rows(), "missing": missing, "percent": percent}
    template = "elicitation/questionnaire/ratings_saved.html"
    return saved(request, template, context, grid.outdated, grid.moved, grid.has_refused)


def grid_page(request: Request, grid: RatingGrid, template: str, context: Context, onward: Onward) -> HttpResponse:
    page = GridPage(grid, request.GET.get("page"))
    if target := _where_next(request, page, onward):
        return redirect(target)
    return render(request, template, {**context, **_shown(request, page)})


def _where_next(request: Request, page: GridPage, onward: Onward) -> str:
    """Where to go after a grid's form; empty where this page is the one to show."""
    if request.method == "POST" and not page.grid.needs_another_look:
        return _after_a_button(request, page, onward)
    if "page" not in request.GET and page.is_finished:
        return _first_gap(request, page)
    return ""


def _after_a_button(request: Request, page: GridPage, onward: Onward) -> str:
    if request.POST.get("go", "").isdecimal():
        return f"{request.path}?page={request.POST['go']}"
    if "gap" not in request.POST and not page.is_finished:
        return ""
    if gap := _first_gap(request, page):
        return gap
    if page.rows.has_next():
        return f"{request.path}?page={page.rows.next_page_number()}"
    return onward()


def _first_gap(request: Request, page: GridPage) -> str:
    gap = page.first_gap
    return f"{request.path}?page={gap.page}#box-{gap.row.id}-1" if gap else ""


def _shown(request: Request, page: GridPage) -> Context:
    grid = page.grid
    return {
        "grid": grid,
        "page": page.rows,
        "rows": page.shown_rows(),
        "missing": page.missing,
        "scale": page.scale,
        "lone_label": grid.lone_label,
        "has_range": page.has_range or "range" in request.GET,
        "spread_was": page.spread,
        "spread": request.POST.get("spread.0", "") if page.spread_is_unsaved else page.spread,
        "moved": grid.moved or "moved" in request.GET,
        "incomplete": request.method == "POST" and not page.is_finished,
        "outdated": bool(grid.outdated),
        "rendered": now_stamp(),
    }
