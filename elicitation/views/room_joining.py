"""Joining a room: by its code, and with a name and nothing else."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.access import closed_link
from elicitation.forms.accounts import RoomJoinForm
from elicitation.panel.actions import has_set_weights
from elicitation.questionnaire.language import browser_language, use_language
from elicitation.store import throttle
from elicitation.store.history import record
from elicitation.store.transactions import row_locked
from elicitation.views.enrolment import asked_language, fits_one_more, from_one_browser, remembering
from elicitation.workshop.codes import TooManyAttemptsError, joining_path, room_with, tidy_code

PAGES = "elicitation/workshop"


def enter_code(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return join(request, request.POST.get("code", ""), is_typed=True)
    return _code_page(request)


def _code_page(request: HttpRequest, code: str = "", error: str = "", status: int = HTTPStatus.OK) -> HttpResponse:
    with use_language(asked_language(request) or browser_language(request)):
        return render(request, f"{PAGES}/code.html", {"code": code, "error": error}, status=status)


def join(request: HttpRequest, code: str, is_typed: bool = False) -> HttpResponse:
    code = tidy_code(code)
    try:
        row = room_with(request, code)
    except TooManyAttemptsError:
        error = _("Too many wrong codes have been tried. Scan the QR code, or wait a few minutes.")
        return _code_page(request, code, error, HTTPStatus.TOO_MANY_REQUESTS)
    if row is None:
        return _code_page(request, code, _("No open room has this code. Check it on the screen."), HTTPStatus.NOT_FOUND)
    if is_typed:
        return redirect(joining_path(code))
    if known := row.experts.filter(token=request.COOKIES.get(_cookie(row), ""), revoked=False).first():
        return redirect("questionnaire", known.token)
    with use_language(asked_language(request) or row.language or browser_language(request)):
        return _newcomer(request, row)


def _cookie(row: models.Project) -> str:
    """It goes by the project, so that it outlasts a change of the code."""
    return f"weighpoint-room-{row.uid.hex[:12]}"


def _newcomer(request: HttpRequest, row: models.Project) -> HttpResponse:
    if not row.door_open or not row.takes_answers:
        return closed_link(request, "door")
    form = RoomJoinForm(request.POST or None, row.experts.all())
    if form.is_bound:
        with row_locked(row):
            if not fits_one_more(row):
                return closed_link(request, "full")
            if form.is_valid() and throttle.allows(from_one_browser(request, row)):
                return _joined(request, row, form.cleaned_data["name"])
        if not form.errors:
            form.add_error(None, _("Many have just joined from here. Wait a little, and press the button again."))
    return render(request, f"{PAGES}/join.html", {"project": row, "form": form})


def _joined(request: HttpRequest, row: models.Project, name: str) -> HttpResponse:
    details = {"name": name, "language": asked_language(request), "weighs": not has_set_weights(row)}
    expert = row.experts.create(**details)
    record(row, None, "joined the room", expert)
    return remembering(request, expert, _cookie(row), "/r/")
