"""The alternatives' facts, in a grid."""

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes.impact import about_a_lapsed_limit
from elicitation.forms.facts import FactsForm
from elicitation.store.choice import rename_fact, save_facts
from elicitation.store.history import recording
from elicitation.store.loading import load_lists
from elicitation.store.transactions import locked_for_change
from elicitation.views.confirmation import ask_first
from solver.choosing.lapsed_limits import limit_texts
from solver.project.names import fold
from solver.project.value import ListKind

ROWS_PER_PAGE = 50


@analyst(Role.VIEWER)
def facts(request: Request, row: models.Project) -> HttpResponse:
    if request.method != "POST":
        page = _page(request, row)
        return _show(request, row, page, FactsForm(row, list(page), request.POST))
    if "confirmed" in request.POST:
        return _remove(request, row)
    with locked_for_change(row):
        page = _page(request, row)
        form = FactsForm(row, _shown_items(request, row), request.POST)
        form.read()
        if form.has_errors:
            return _show(request, row, page, form)
        _save(request, row, form)
    if (name := request.POST.get("remove", "")) in row.fact_names:
        return ask_first(request, row, "facts", f"Remove the fact “{name}”?", _effects(row, name), {name: "Remove it"})
    messages.success(request, "The facts are saved.")
    if "choose" in request.POST:
        return redirect("results-page", row.pk, "choose")
    return redirect(f"{request.path}?page={page.paginator.get_page(request.POST.get('go', page.number)).number}")


def _effects(row: models.Project, removed: str) -> list[str]:
    effects = ["Its values are removed for good. The ranking and the weights stand."]
    for kind, bounds in load_lists(row).project.choice.bounds():
        if fold(bounds.of) == fold(removed):
            effects += map(about_a_lapsed_limit, limit_texts(kind, bounds))
    return effects


def _page(request: Request, row: models.Project) -> "Page[models.Item]":
    items = row.items.filter(kind=ListKind.ALTERNATIVES).order_by("position", "pk")
    return Paginator(items, ROWS_PER_PAGE).get_page(request.GET.get("page"))


def _shown_items(request: Request, row: models.Project) -> list[models.Item]:
    """The alternatives that the page had, which the list may have moved to another page since."""
    shown = {key.split("-")[1] for key in request.POST if key.startswith("fact-")}
    items = row.items.filter(kind=ListKind.ALTERNATIVES).order_by("position", "pk")
    return [item for item in items if str(item.pk) in shown]


def _save(request: Request, row: models.Project, form: FactsForm) -> None:
    renamed = [column for column in form.columns if column.typed != column.name]
    if not form.changed and not renamed:
        return
    with recording(row, request.user, "entered facts"):
        save_facts(form.changed)
        for column in renamed:
            if column.name:
                rename_fact(row, column.name, column.typed)
            else:
                row.fact_names.append(column.typed)
                row.save(update_fields=["fact_names"])


def _remove(request: Request, row: models.Project) -> HttpResponse:
    name = str(request.POST["confirmed"])
    with locked_for_change(row):
        if name in row.fact_names:
            with recording(row, request.user, f"removed the fact “{name}”"):
                rename_fact(row, name, None)
    return redirect("facts", row.pk)


def _show(request: Request, row: models.Project, page: "Page[models.Item]", form: FactsForm) -> HttpResponse:
    return render(
        request, "elicitation/choice/facts.html", {"row": row, "tab": "alternatives", "page": page, "form": form}
    )
