"""Works out what a change would do to the result: at once for a small project, and as a job for a large one."""

import json
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.urls import reverse

from elicitation import models
from elicitation.jobs.queue import JobRequest, Queue, output_of, submit
from elicitation.jobs.requesters import account
from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.jobs.waiting import wait
from elicitation.store.sizes import ProjectSize
from elicitation.store.solutions import load_or_solve
from solver.errors import InputError
from solver.files.formats.document import read_document
from solver.files.formats.project_json import document_of
from solver.method.weights import Memo
from solver.progress import ProgressCallback
from solver.project.value import Project
from solver.report.forecast import Forecast, Renamed, forecast, what_stands, whether_there_is_a_result
from solver.scoring.result import Result
from solver.scoring.usable_answers import has_a_result
from solver.solve import problems_of, solve

FIRST_LOOK_SECONDS = 0.5
IS_A_FORECAST = {"forecast": True}  # what its job says of itself
LABEL = "Working out what it does to the result"


@dataclass(frozen=True)
class ShownForecast:
    """A forecast as HTML, or the address at which to wait for it. With neither, it could not be made."""

    html: str = ""
    address: str = ""
    job: models.Job | None = None  # for its progress

    @classmethod
    def of(cls, job: models.Job) -> "ShownForecast":
        if not job.has_ended:
            return cls(address=reverse("forecast", args=[job.project_id, job.token]), job=job)
        output = output_of(job)
        return cls(output.body.decode() if output and output.about == IS_A_FORECAST else "")


def forecast_of(row: models.Project, user_id: int, before: Project, after: Project, renamed: Renamed) -> ShownForecast:
    """The forecast of a change, made at once or asked for as a job. Call it outside any lock."""
    if quick := quick_forecast(before, after, renamed):
        return quick
    documents = [json.dumps(document_of(project)) for project in (before, after)]
    arguments = {"documents": documents, "renamed": renamed}
    job = submit(
        JobRequest(make_forecast, arguments, Queue.PAGES, account(user_id), row.pk, user_id, version="as given")
    )
    wait(job, FIRST_LOOK_SECONDS)
    return ShownForecast.of(job)


def quick_forecast(before: Project, after: Project, renamed: Renamed) -> ShownForecast | None:
    """The forecast of a change if it can be made at once, or None where it takes a job."""
    if before == after and has_a_result(before):
        return ShownForecast(_as_html(Forecast([what_stands(bool(before.alternatives))])))
    if ProjectSize.of(before).is_small and ProjectSize.of(after).is_small:
        return ShownForecast(_worked_out(before, after, renamed, None))
    if not has_a_result(before):  # there is nothing to set beside, so a large project is not solved for it
        return ShownForecast(_as_html(Forecast([whether_there_is_a_result(False, has_a_result(after))])))
    return None


def make_forecast(run: JobRun, documents: list[str], renamed: Renamed) -> None:
    before, after = (read_document(json.loads(document)).project for document in documents)
    finish_forecast(run, before, after, renamed)


def finish_forecast(run: JobRun, before: Project, after: Project, renamed: Renamed) -> None:
    run.begin(LABEL)
    run.finish(JobOutput(IS_A_FORECAST, _worked_out(before, after, renamed, run.count).encode()))


def _worked_out(before: Project, after: Project, renamed: Renamed, progress: ProgressCallback | None) -> str:
    memo: Memo = {}
    return _as_html(forecast(_solved(before, memo, progress), _solved(after, memo, progress), renamed))


def _solved(project: Project, memo: Memo, progress: ProgressCallback | None) -> Result | None:
    try:
        load_or_solve(problems_of(project), memo, progress)
    except InputError:
        return None
    return solve(project, memo)


def _as_html(shown: Forecast) -> str:
    return render_to_string("elicitation/changes/forecast_figures.html", {"forecast": shown})
