"""Waiting for a job: a script is kept waiting, and a browser is shown the progress."""

from typing import NamedTuple

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django_htmx.http import HttpResponseClientRedirect

from elicitation import models
from elicitation.access import Request, Role, project_for, signed_in
from elicitation.jobs.queue import JobRequest, jobs_for, output_of, path_of, retry, submit
from elicitation.jobs.runs import JobMetadata, JobOutput
from elicitation.jobs.waiting import wait
from elicitation.panel import mail_job
from elicitation.results import snapshot_jobs
from elicitation.views.downloads import download

FIRST_LOOK_SECONDS = 1.0
POLL_SECONDS = 1.0
LONG_POLL_SECONDS = 10.0  # where there is no progress to show
PATIENT_SECONDS = 600.0
TITLES = {
    path_of(mail_job.send): "Sending the mail",
    path_of(snapshot_jobs.freeze): "Freezing the result",
    path_of(snapshot_jobs.close_round): "Closing the round",
}


class BackLink(NamedTuple):
    label: str
    url: str


def job_for(request: Request, job_request: JobRequest) -> models.Job:
    """The job that answers a request. A poll names its job, so that it ends even while answers go on arriving."""
    token = request.GET.get("work", "")
    named = jobs_for(job_request).filter(token=token).first() if token.isalnum() else None
    return named or submit(job_request)


def wants_progress(request: Request) -> bool:
    return "progress" in request.GET or ("progress" in request.POST and not request.htmx)


def progress_page(
    request: Request, job: models.Job, title: str, row: models.Project | None, **context: object
) -> HttpResponse:
    context |= {"job": job, "title": title, "row": row}
    return render(request, "elicitation/jobs/progress.html", context)


def job_for_a_file(request: Request, job_request: JobRequest) -> models.Job:
    """The job that makes a file, after as long a wait as suits who asks."""
    job = job_for(request, job_request)
    wait(job, POLL_SECONDS if wants_progress(request) else PATIENT_SECONDS)
    return job


def file_or_progress(
    request: Request, job: models.Job, title: str, row: models.Project | None, back: BackLink
) -> HttpResponse:
    """The file that a job has made, or a page that shows its progress and then starts the download."""
    is_watched = wants_progress(request) and "work" in request.GET
    if job.is_done and not is_watched:
        return download_of(output_of(job))
    if job.is_done and request.htmx:
        return HttpResponseClientRedirect(request.get_full_path())
    ready = _without_progress(request) if job.is_done else ""
    response = progress_page(request, job, title, row, back=back, ready=ready)
    if ready:
        response["Refresh"] = f"0; url={ready}"
    elif not wants_progress(request):  # a script has waited in vain, and must not take this page for its file
        response.status_code = 500 if job.has_failed else 503
    return response


def _without_progress(request: Request) -> str:
    query = request.GET.copy()
    del query["progress"]
    return f"{request.path}?{query.urlencode()}"


def download_of(output: JobOutput | None) -> HttpResponse:
    if output is None or not output.body:
        raise Http404
    return download(output.body, **output.about)


def run_action(request: Request, job_request: JobRequest) -> HttpResponse:
    """Runs a job that changes something, and then goes where its output says."""
    job = submit(job_request)
    wait(job, FIRST_LOOK_SECONDS if wants_progress(request) else PATIENT_SECONDS)
    return redirect_after_job(request, job.about or {}) if job.is_done else to_progress(job)


def to_progress(job: models.Job) -> HttpResponse:
    return redirect("job", job.token)


@signed_in
def follow(request: Request, token: str) -> HttpResponse:
    job = get_object_or_404(models.Job.objects.defer("body"), token=token, user=request.user)
    row = project_for(request, job.project_id, Role.EDITOR) if job.project_id else None
    if request.method == "POST":
        retry(job)
        return to_progress(job)
    wait(job, POLL_SECONDS if request.htmx else 0)
    if not job.is_done:
        title = TITLES.get(job.function, "Bringing in the file")
        return progress_page(request, job, title, row, retries_by_post=True)
    return (
        HttpResponseClientRedirect(request.get_full_path())
        if request.htmx
        else redirect_after_job(request, job.about or {})
    )


def redirect_after_job(request: Request, about: JobMetadata) -> HttpResponse:
    for level, text in about["messages"]:
        messages.add_message(request, level, text)
    return redirect(about["then"])
