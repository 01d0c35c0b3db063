"""The room's screen, for a projector, and its QR code."""

import io
from collections.abc import Mapping
from http import HTTPStatus

import segno
from django.http import Http404, HttpResponse
from django.shortcuts import render

from elicitation import models
from elicitation.access import Request, room_screen
from elicitation.panel.links import only_works_here
from elicitation.store.versions import digest
from elicitation.workshop.codes import joining_address
from elicitation.workshop.screen import screen_content
from elicitation.workshop.stages import ROOM_STAGES

PAGES = "elicitation/workshop"


def polled(
    request: Request, template: str, content: Mapping[str, object], context: Mapping[str, object]
) -> HttpResponse:
    """A page whose part asks again and again, and gets nothing back while its `content` is the same."""
    shown = digest(content)
    if request.htmx and request.GET.get("shown") == shown:
        return HttpResponse(status=HTTPStatus.NO_CONTENT)
    name = f"{template}_live" if request.htmx else template
    return render(request, f"{PAGES}/{name}.html", {**content, **context, "shown": shown, "stages": ROOM_STAGES})


@room_screen
def screen(request: Request, row: models.Project) -> HttpResponse:
    return polled(request, "screen", screen_content(request, row), {"row": row, "is_the_screen": True})


@room_screen
def qr_code(request: Request, row: models.Project) -> HttpResponse:
    if only_works_here(request) or not row.door_open:
        raise Http404
    picture = io.BytesIO()
    segno.make_qr(joining_address(request, row), error="m").save(picture, kind="svg", light="white", omitsize=True)
    return HttpResponse(picture.getvalue(), content_type="image/svg+xml")
