"""The facilitator's page, and what its buttons do."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.own_text import TextPartsForm, WorkshopNotesForm
from elicitation.models import Stage
from elicitation.panel.actions import ACTIONS, perform
from elicitation.panel.candidates import waiting_proposals
from elicitation.panel.links import link, only_works_here
from elicitation.results.snapshot_jobs import snapshot_request
from elicitation.store.history import record
from elicitation.store.transactions import locked_for_change
from elicitation.views import jobs
from elicitation.views.confirmation import ask_first
from elicitation.views.papers import save_text
from elicitation.views.room_screen import polled
from elicitation.workshop import stages
from elicitation.workshop.codes import new_room_code, short_address
from elicitation.workshop.rounds import answer_again
from solver.errors import InputError
from solver.files.cells.numbers import parse_id
from solver.project.own_text import OwnText


@analyst(Role.EDITOR)
def room(request: Request, row: models.Project) -> HttpResponse:
    notes: TextPartsForm = WorkshopNotesForm(None, OwnText(**row.report))
    if request.method == "POST":
        notes = save_text(request, row, WorkshopNotesForm)
        if not notes.errors:
            messages.success(request, "The notes are saved. The board paper has them.")
            return redirect("room", row.pk)
    content: dict[str, object] = {
        "state": (row.room_code, row.door_open, row.moves),
        "attendance": stages.attendance(row) if row.has_open_room and not row.revealed else None,
        "people": list(row.experts.filter(revoked=False).values_list("pk", "name")),
        "proposals": waiting_proposals(row).count(),
    }
    context = {
        "row": row,
        "tab": "room",
        "notes": notes,
        "address": short_address(request),
        "only_works_here": only_works_here(request),
        "screen_link": link(request, "room-screen", row.screen_code) if row.screen_code else "",
    }
    return polled(request, "room", content, context)


@analyst(Role.EDITOR)
@require_POST
def act(request: Request, row: models.Project) -> HttpResponse:
    if "remove" in request.POST:
        return _remove(request, row)
    if "close" in request.POST and "confirmed" not in request.POST:
        effects = [
            "The code and the screen stop working. Every answer is kept, and the project becomes an ordinary one."
        ]
        return ask_first(request, row, "room", "Close the room?", effects, {"": "Close the room"})
    back = reverse("room", args=[row.pk])
    if "on-screen" in request.POST and row.screen_code:
        back = reverse("room-screen", args=[row.screen_code])
    if "again" in request.POST:
        number = parse_id(request.POST.get("again", ""))
        return jobs.run_action(request, snapshot_request(answer_again, request.user, row, number=number, then=back))
    try:
        with locked_for_change(row):
            _act(request, row)
    except InputError as error:
        messages.error(request, error.problems[0])
    return redirect(back)


def _act(request: Request, row: models.Project) -> None:
    pressed = request.POST
    if "open" in pressed:
        stages.open_room(row, request.user)
    elif "close" in pressed:
        stages.close_room(row, request.user)
    elif not row.has_open_room:
        raise InputError("The room is closed.")
    elif pressed.get("stage") in stages.ROOM_STAGES:
        stages.move_to(row, request.user, Stage(str(pressed["stage"])))
    elif "reveal" in pressed:
        stages.reveal(row)
    elif "door" in pressed:
        row.door_open = pressed["door"] == "open"
        row.save(update_fields=["door_open"])
        record(row, request.user, "opened the room's door" if row.door_open else "closed the room's door")
    elif "new-code" in pressed:
        row.room_code = new_room_code()
        row.save(update_fields=["room_code"])
        record(row, request.user, "changed the room's code")


def _remove(request: Request, row: models.Project) -> HttpResponse:
    person = get_object_or_404(row.experts, pk=parse_id(request.POST.get("remove", "")))
    if "confirmed" not in request.POST:
        effects = ["All their answers and proposals go for good. To keep them from joining again, close the door."]
        return ask_first(request, row, "room", f"Remove {person.name}?", effects, {"": "Remove"})
    perform(request.user, ACTIONS["remove"], person)
    messages.success(request, "They are removed, with their answers.")
    return redirect("room", row.pk)
