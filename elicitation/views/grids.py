"""The answer to a request for a grid of ratings, the expert's or the analyst's."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation.access import Request
from elicitation.questionnaire.ratings import Grid, Row, ShownRow
from elicitation.questionnaire.submission import Change
from elicitation.store.saving import now_stamp
from solver.project.names import plain

ROWS_PER_PAGE = 50

Onward = Callable[[], str]  # gives the address of what follows the grid


def is_autosave(request: Request) -> bool:
    return request.method == "POST" and bool(request.htmx)


def saved(
    request: Request, template: str, context: dict[str, Any], outdated: Sequence[Change], moved: bool
) -> HttpResponse:
    """The reply to the autosave script, which counts an answer as saved only on seeing this header."""
    response = render(request, template, {**context, "swap": True})
    response["Weighpoint-Saved"] = "outdated" if outdated else "yes"
    if moved:  # the page shows what no longer holds, and is to be drawn again
        response["Weighpoint-Moved"] = "yes"
    return response


def grid_saved(request: Request, grid: Grid, missing: int, percent: int | None = None) -> HttpResponse:
    context = {"grid": grid, "rows": grid.saved_rows(), "missing": missing, "percent": percent}
    return saved(request, "elicitation/questionnaire/ratings_saved.html", context, grid.outdated, grid.moved)


def _first_gap(request: Request, rows: Sequence[Row]) -> str:
    """The address of the first row that is still to be filled in; empty if there is none."""
    for place, row in enumerate(rows):
        if not row.is_settled:
            return f"{request.path}?page={place // ROWS_PER_PAGE + 1}#box-{row.id}-1"
    return ""


def _where_next(request: Request, rows: Sequence[Row], page: "Page[Row]", onward: Onward) -> HttpResponse | None:
    """None where this page is not finished."""
    if request.POST.get("go", "").isdecimal():
        return redirect(f"{request.path}?page={request.POST['go']}")
    if "gap" not in request.POST and not all(row.is_settled for row in page):
        return None
    if gap := _first_gap(request, rows):
        return redirect(gap)
    return redirect(f"{request.path}?page={page.next_page_number()}") if page.has_next() else redirect(onward())


def _as_shown(row: Row, unsaved: list[str] | None) -> ShownRow:
    if unsaved is None:
        return ShownRow(row, row, row.word_key)
    return ShownRow(replace(row, typed=unsaved), row, ";".join(unsaved))


def grid_page(request: Request, grid: Grid, template: str, context: dict[str, Any], onward: Onward) -> HttpResponse:
    rows = grid.rows()
    page = Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    posted = request.method == "POST"
    if posted and not (grid.outdated or grid.spread_error or grid.moved):
        if target := _where_next(request, rows, page, onward):
            return target
    elif "page" not in request.GET and all(row.is_settled for row in page) and (gap := _first_gap(request, rows)):
        return redirect(gap)
    unsaved = {change.unit: list(change.values) for change in grid.outdated}
    spread = "" if grid.spread.value is None else plain(grid.spread.value)
    context = {
        **context,
        "grid": grid,
        "missing": sum(not row.is_settled for row in rows),
        "page": page,
        "rows": [_as_shown(row, unsaved.get(f"rate-{row.id}")) for row in page],
        "moved": grid.moved or "moved" in request.GET,
        "spread": request.POST.get("spread.0", "") if grid.spread_error or "spread" in unsaved else spread,
        "spread_was": spread,
        "scale": grid.scale and [plain(end) for end in grid.scale],
        "incomplete": posted and not all(row.is_settled for row in page),
        "outdated": bool(grid.outdated),
        "rendered": now_stamp(),
    }
    return render(request, template, context)
