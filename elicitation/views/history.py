"""A project's history: its page, the details of one entry, and the download. Nothing here changes anything."""

import datetime
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.db.models import Count, F, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.history import HistoryFilter
from elicitation.views.downloads import download
from solver.files.cells.delimited import write_csv
from solver.files.cells.numbers import parse_id

ENTRIES_PER_PAGE = 100
SHOWN_DETAILS = 6
REMOVED = "An expert who has been removed"
HEADINGS = ["Entry", "When (UTC)", "Who", "Whose answer", "What", "Old", "New", "Part of entry"]


class ShownEntry(NamedTuple):
    event: models.Event
    who: str
    details: list[models.Event]  # the first few that pass the filter
    all_details: int


@analyst(Role.VIEWER)
def history(request: Request, row: models.Project) -> HttpResponse:
    form = HistoryFilter(request.GET, row)
    wanted = form.narrow(_events(row))
    if request.GET.get("format") == "csv":
        return download(
            write_csv([HEADINGS, *_csv_rows(_with_their_entries(row, wanted))]), row.title, "history", "csv"
        )
    query, opened = form.chosen, None
    if "entry" in request.GET:
        opened = get_object_or_404(row.events, pk=parse_id(request.GET.get("entry", "")))
        listed, query = wanted.filter(entry_id=opened.pk).order_by("pk"), query | {"entry": opened.pk}
    else:
        listed = _with_their_entries(row, wanted).filter(entry_id=None)
    page = Paginator(listed, ENTRIES_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "row": row,
        "tab": "history",
        "form": form,
        "opened": opened,
        "page": page,
        "entries": _shown(list(page), wanted),
        "query": urlencode(query),
        "filter": urlencode(form.chosen),
    }
    return render(request, "elicitation/projects/history.html", context)


def _events(row: models.Project) -> QuerySet[models.Event]:
    """The history without any typing that ended where it began."""
    came_to_nothing = Q(typing_began__isnull=False, old_figure=F("new_figure"))
    return row.events.exclude(came_to_nothing).select_related("user", "expert")


def _with_their_entries(row: models.Project, wanted: QuerySet[models.Event]) -> QuerySet[models.Event]:
    """The wanted events, and the entry of each that is a detail."""
    found = wanted.order_by()
    return _events(row).filter(Q(pk__in=found.values("pk")) | Q(pk__in=found.values("entry_id")))


def _shown(events: list[models.Event], wanted: QuerySet[models.Event]) -> list[ShownEntry]:
    details = wanted.filter(entry_id__in=[event.pk for event in events]).order_by()
    counts = dict(details.values_list("entry_id").annotate(Count("pk")))
    entries = []
    for event in events:
        count = counts.get(event.pk, 0)
        first = list(wanted.filter(entry_id=event.pk).order_by("pk")[:SHOWN_DETAILS]) if count else []
        entries.append(ShownEntry(event, _who(event), first, count))
    return entries


def _who(event: models.Event) -> str:
    if event.user:
        return event.user.username
    return event.expert.name if event.expert else REMOVED


def _csv_rows(events: QuerySet[models.Event]) -> Iterator[list[str]]:
    for event in events.order_by("pk").iterator():
        when = f"{event.created.astimezone(datetime.UTC):%Y-%m-%d %H:%M:%S}"
        whose, within = event.expert.name if event.expert else "", str(event.entry_id or "")
        yield [str(event.pk), when, _who(event), whose, event.action, event.old_figure, event.new_figure, within]
