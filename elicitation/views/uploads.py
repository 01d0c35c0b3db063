"""Bringing in files: first a preview that can be corrected, then all that it shows or nothing."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from elicitation import models
from elicitation.access import Request, Role, analyst, project_for, signed_in
from elicitation.forms.uploads import UploadForm
from elicitation.jobs.queue import JobRequest, Queue, output_of, submit
from elicitation.jobs.requesters import account
from elicitation.jobs.runs import JobOutput
from elicitation.jobs.waiting import one_at_a_time, wait
from elicitation.store.sizes import size_of
from elicitation.store.versions import digest, live_version
from elicitation.upkeep.expiry import clear_expired
from elicitation.uploads.pending_upload import files_of, store_upload
from elicitation.uploads.upload_step import GONE, UploadStep, forecast_upload, take_step
from elicitation.views import jobs
from elicitation.views.confirmation import forecast_page
from elicitation.views.downloads import download
from solver.files.cells.workbooks import unpacked_size
from solver.files.layouts import layouts
from solver.files.opening import File
from solver.files.templates import template_workbook

PAGES = "elicitation/uploads"
QUICK_BYTES = 100_000
XML_PER_BYTE_OF_TEXT = 3
NOT_ABOUT_THE_FILE = ("csrfmiddlewaretoken", "once", "progress")


def _upload(request: Request, row: models.Project | None = None) -> HttpResponse:
    form = UploadForm(request.POST or None, request.FILES or None, row)
    if form.is_valid():
        clear_expired()
        upload = store_upload(request.user, row, form.content(), form.choices())
        query = {"progress": "1"} if jobs.wants_progress(request) and not _is_small(upload) else {}
        return redirect(reverse("preview", args=[upload.pk], query=query))
    return _choose(request, row, form)


as_new_project = signed_in(_upload)
into_project = analyst(Role.EDITOR)(_upload)


def _choose(request: Request, row: models.Project | None, form: UploadForm, **more: object) -> HttpResponse:
    offered = [layout for layout in layouts().values() if layout.template]
    offered.sort(key=lambda layout: layout.holds)  # in the order in which a study needs them
    return render(
        request, f"{PAGES}/choose.html", {"row": row, "tab": "files", "form": form, "layouts": offered, **more}
    )


@signed_in
def template(request: Request, name: str) -> HttpResponse:
    layout = layouts().get(name)
    if layout is None or not layout.template:
        raise Http404
    return download(template_workbook(layout), "Template", layout.key, "xlsx")


@signed_in
def preview(request: Request, upload_id: int) -> HttpResponse:
    if not models.Upload.objects.filter(pk=upload_id).exists():  # as after Confirm and then Back
        messages.info(request, GONE)
        return redirect("projects")
    upload = get_object_or_404(models.Upload, pk=upload_id, user=request.user)
    row = project_for(request, upload.project_id, Role.EDITOR) if upload.project_id else None
    if "cancel" in request.POST:
        upload.delete()
        return redirect("files", row.pk) if row else redirect("projects")
    form = {key: str(value) for key, value in request.POST.items() if key not in NOT_ABOUT_THE_FILE}
    if request.method == "POST":
        form.setdefault("apply", "")
    if _is_small(upload):
        outputs: list[JobOutput] = []
        with one_at_a_time(account(request.user.pk)):
            UploadStep(upload, form, outputs.append).take()
        return _show(request, upload, row, outputs[0])
    return _by_a_worker(request, upload, row, form)


@signed_in
def forecast(request: Request, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(models.Upload.objects.defer("data"), pk=upload_id, user=request.user)
    if upload.project_id is None:
        raise Http404
    row = project_for(request, upload.project_id, Role.EDITOR)
    version = digest((upload.choices, live_version(row.pk)))
    arguments, user_id = {"upload_id": upload.pk}, request.user.pk
    job = submit(JobRequest(forecast_upload, arguments, Queue.PAGES, account(user_id), row.pk, user_id, version))
    return forecast_page(request, row, job)


def _is_small(upload: models.Upload) -> bool:
    is_quick = len(upload.data) <= QUICK_BYTES and sum(map(_weight, files_of(upload))) <= QUICK_BYTES
    return is_quick and (upload.project_id is None or size_of(upload.project_id).is_small)


def _weight(file: File) -> int:
    """The size of a text file that takes as long to read."""
    return max(len(file.data), unpacked_size(file.data) // XML_PER_BYTE_OF_TEXT)


def _by_a_worker(
    request: Request, upload: models.Upload, row: models.Project | None, form: dict[str, str]
) -> HttpResponse:
    version = ""
    if not form:
        version = digest((upload.choices, live_version(row.pk) if row else None))
    arguments, user_id = {"upload_id": upload.pk, "form": form}, request.user.pk
    job = submit(JobRequest(take_step, arguments, Queue.FILES, account(user_id), upload.project_id, user_id, version))
    wait(job, jobs.FIRST_LOOK_SECONDS if jobs.wants_progress(request) else jobs.PATIENT_SECONDS)
    output = output_of(job) if job.is_done else None
    return _show(request, upload, row, output) if output else jobs.to_progress(job)


def _show(request: Request, upload: models.Upload, row: models.Project | None, output: JobOutput) -> HttpResponse:
    if "problems" in output.about:
        form = UploadForm(None, None, row)
        form.initial |= upload.choices
        if upload.name == UploadForm.PASTED:
            form.initial["pasted"] = bytes(upload.data).decode()
        return _choose(request, row, form, upload=upload, problems=output.about["problems"])
    if not output.body:
        return jobs.redirect_after_job(request, output.about)
    context = {"row": row, "tab": "files", "upload": upload, "outcome_html": output.body.decode()}
    return render(request, f"{PAGES}/preview.html", context)
