"""The page that asks before a change, and says what it would do."""

from collections.abc import Mapping, Sequence

from django.http import HttpResponse
from django.shortcuts import render

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.changes.forecasts import ShownForecast, forecast_of
from elicitation.changes.impact import TrialChange
from elicitation.jobs.waiting import wait
from elicitation.views.jobs import POLL_SECONDS

GO_ON = {"": "Go on"}
NOT_PASSED_ON = ("csrfmiddlewaretoken", "once", "confirmed")


def wants_to_be_asked(request: Request) -> bool:
    """Whether to ask before acting.

    The pages' forms say so. A script that posts an act that can be undone has it done at once.
    """
    return "ask" in request.POST


def ask_first(
    request: Request,
    row: models.Project,
    tab: str,
    title: str,
    effects: Sequence[str],
    ways: Mapping[str, str] | None = None,
    trial: TrialChange | None = None,
    withdraw_url: str = "",
) -> HttpResponse:
    """The page that asks before a change.

    Going on posts the same fields again, with `confirmed` as one of the `ways`. Cancelling leads to `tab`.

    With a `trial`, each way has a forecast of the result. That solves the project, so call it outside any lock.
    """
    ways = ways or GO_ON
    fields = [(key, value) for key, value in request.POST.items() if key not in NOT_PASSED_ON]
    forecasts = []
    if trial:
        for way, after in trial.after.items():
            forecasts.append((ways[way], forecast_of(row, request.user.pk, trial.before, after, trial.renamed)))
    context = {
        "row": row,
        "tab": tab,
        "title": title,
        "effects": effects,
        "fields": fields,
        "ways": ways,
        "forecasts": forecasts,
        "withdraw_url": withdraw_url,
    }
    return render(request, "elicitation/lists/confirm.html", context)


@analyst(Role.EDITOR)
def forecast(request: Request, row: models.Project, token: str) -> HttpResponse:
    """A forecast that a job is making, for the page that waits for it."""
    job = row.jobs.defer("body", "arguments").filter(token=token, user=request.user).first()
    return forecast_page(request, row, job)


def forecast_page(request: Request, row: models.Project, job: models.Job | None) -> HttpResponse:
    if job:
        wait(job, POLL_SECONDS)
    context = {"row": row, "forecast": ShownForecast.of(job) if job else ShownForecast()}
    return render(request, "elicitation/changes/forecast_page.html", context)
