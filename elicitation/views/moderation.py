"""The page on which a panel sees its scores on one criterion together, and agrees one for each alternative."""

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.moderation import AgreementForm
from elicitation.panel.moderation import Agreement, ModerationRow, moderated_leaves, moderation_rows, save_agreement
from elicitation.store.loading import load, load_lists
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change
from solver.files.cells.numbers import parse_id
from solver.project.value import Criterion
from solver.project.vocabulary import Vocabulary

PAGES = "elicitation/evaluation"
ROWS_PER_PAGE = 25


@analyst(Role.VIEWER)
def first_criterion(request: Request, row: models.Project) -> HttpResponse:
    lists = load_lists(row, alternatives=[])
    leaves = moderated_leaves(lists.project)
    if not leaves:
        return render(request, f"{PAGES}/moderation.html", {"row": row, "tab": "moderation"})
    return redirect("moderation-of", row.pk, lists.criterion_ids[leaves[0].name])


@analyst(Role.VIEWER)
def moderation(request: Request, row: models.Project, criterion_id: int) -> HttpResponse:
    sent = _save(request, row, criterion_id) if request.method == "POST" else None
    if sent and not sent.errors and not request.htmx:
        return redirect(f"{request.get_full_path()}#row-{sent.row.id}")
    stored = load(row)
    project, leaf = stored.project, _leaf(stored, criterion_id)
    rows = moderation_rows(stored, leaf)
    if sent and request.htmx:
        form = sent if sent.errors else AgreementForm(None, project, _row(rows, sent.row.id))
        return render(request, f"{PAGES}/moderation_row.html", {"row": row, "form": form, "is_saved": not sent.errors})
    page = Paginator(rows, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "row": row,
        "tab": "moderation",
        "leaf": leaf,
        "leaves": [(stored.criterion_ids[other.name], other) for other in moderated_leaves(project)],
        "vocabulary": Vocabulary(project),
        "page": page,
        "forms": [sent if sent and sent.row.id == entry.id else AgreementForm(None, project, entry) for entry in page],
    }
    return render(request, f"{PAGES}/moderation.html", context)


def _leaf(stored: StoredProject, criterion_id: int) -> Criterion:
    for leaf in moderated_leaves(stored.project):
        if stored.criterion_ids[leaf.name] == criterion_id:
            return leaf
    raise Http404


def _row(rows: list[ModerationRow], alternative_id: int) -> ModerationRow:
    for row in rows:
        if row.id == alternative_id:
            return row
    raise Http404


def _save(request: Request, row: models.Project, criterion_id: int) -> AgreementForm:
    with locked_for_change(row):
        stored = load(row)
        leaf = _leaf(stored, criterion_id)
        entry = _row(moderation_rows(stored, leaf), parse_id(request.POST.get("alternative", "")))
        if "remove" in request.POST:
            save_agreement(stored, request.user, leaf, entry, Agreement(None))
            return AgreementForm(None, stored.project, entry)
        form = AgreementForm(request.POST, stored.project, entry)
        if form.is_valid():
            save_agreement(stored, request.user, leaf, entry, form.agreement)
    return form
