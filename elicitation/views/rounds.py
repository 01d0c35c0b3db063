"""The rounds of a Delphi study."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.panel.rounds import effects_of_closing, open_next_round
from elicitation.results.snapshot_jobs import close_round, snapshot_request
from elicitation.store.rounds import closed_rounds
from elicitation.views import jobs
from elicitation.views.confirmation import ask_first
from solver.errors import InputError
from solver.files.cells.numbers import parse_id
from solver.project import size_limits
from solver.rounds import FEWEST_OTHERS


@analyst(Role.VIEWER)
def rounds(request: Request, row: models.Project) -> HttpResponse:
    if request.method == "POST":
        try:
            return _act(request, row)
        except InputError as error:
            messages.error(request, error.problems[0])
            return redirect("rounds", row.pk)
    context = {
        "row": row,
        "tab": "project",
        "section": "rounds",
        "closed": closed_rounds(row.pk).defer("document", "solutions", "item_ids"),
        "experts": row.experts.filter(included=True).exclude(erased=True, sent=None).count(),
        "sent": row.experts.filter(included=True, sent__isnull=False).count(),
        "fewest_others": FEWEST_OTHERS,
        "is_last": row.round >= size_limits.ROUNDS,
    }
    return render(request, "elicitation/experts/rounds.html", context)


def _act(request: Request, row: models.Project) -> HttpResponse:
    if "open" in request.POST:
        open_next_round(request.user, row)
        messages.success(request, f"Round {row.round} is open. The experts' links are the same as before.")
        return redirect("project", row.pk)
    number = parse_id(request.POST.get("close", ""))
    if "confirmed" not in request.POST:
        title = f"Close round {number}?"
        return ask_first(request, row, "project", title, effects_of_closing(row), {"": f"Close round {number}"})
    return jobs.run_action(request, snapshot_request(close_round, request.user, row, number=number))
