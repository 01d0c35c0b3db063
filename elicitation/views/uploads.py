"""Bringing in files: first a preview that can be corrected, then all that it shows or nothing."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst, project_for, signed_in
from elicitation.downloads import download
from elicitation.forms.uploads import UploadForm
from elicitation.history import record
from elicitation.store.loading import load
from elicitation.store.saving import save_changes
from elicitation.store.stored import Stored
from elicitation.store.transactions import locked
from elicitation.upkeep import clear_expired
from elicitation.uploads.controls import said_in
from elicitation.uploads.outcome import Outcome, outcome_of
from elicitation.uploads.preview import Preview
from elicitation.uploads.waiting import files_of, keep, remember, said_of
from elicitation.views.projects import start
from solver.errors import InputError
from solver.files.layouts import layouts
from solver.files.opening import Opened, open_files
from solver.files.templates import template_workbook
from solver.project import Project

PAGES = "elicitation/uploads"
MOVED_ON = "The project has changed since the first preview. This is what the file would do now."
CORRECTED = "Your last correction is now applied. Look it over, and confirm again."


def _upload(request: Request, row: models.Project | None = None) -> HttpResponse:
    form = UploadForm(request.POST or None, request.FILES or None, row)
    if form.is_valid():
        clear_expired()
        return redirect("preview", keep(request.user, row, form.content(), form.choices()).pk)
    return _choose(request, row, form)


as_new_project = signed_in(_upload)
into_project = analyst(Role.EDITOR)(_upload)


def _choose(request: Request, row: models.Project | None, form: UploadForm, **more: object) -> HttpResponse:
    offered = [layout for layout in layouts().values() if layout.template]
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
    upload = get_object_or_404(models.Upload, pk=upload_id, user=request.user)
    row = project_for(request, upload.project_id, Role.EDITOR) if upload.project_id else None
    if "cancel" in request.POST:
        upload.delete()
        return redirect("files", row.pk) if row else redirect("projects")
    try:
        files = open_files(files_of(upload))
        if "confirm" in request.POST:
            return _confirm(request, upload, row, files)
        outcome, refusal = _corrected(request, upload, files, load(row) if row else None)
    except InputError as error:
        form = UploadForm(None, None, row)
        form.initial |= upload.choices
        if upload.name == UploadForm.PASTED:
            form.initial["pasted"] = bytes(upload.data).decode()
        return _choose(request, row, form, upload=upload, problems=error.problems)
    return _show(request, upload, row, outcome, refusal)


def _corrected(
    request: Request, upload: models.Upload, files: list[Opened], stored: Stored | None
) -> tuple[Outcome, str]:
    """With the form's corrections, which are kept; or without them, and why."""
    earlier = said_of(upload)
    try:
        said = said_in(request.POST.dict(), earlier)
        outcome = outcome_of(files, stored, said)
    except InputError as error:
        if request.method != "POST":
            raise
        return outcome_of(files, stored, earlier), f"That change was not made. {error}"
    if said != earlier:
        remember(upload, said)
    return outcome, ""


def _confirm(request: Request, upload: models.Upload, row: models.Project | None, files: list[Opened]) -> HttpResponse:
    earlier = said_of(upload)
    with locked(row) if row else transaction.atomic():
        stored = load(row) if row else None
        outcome, refusal = _corrected(request, upload, files, stored)
        if outcome.reading and not refusal and request.POST["confirm"] == outcome.signature and upload.delete()[0]:
            return _bring_in(request, stored, outcome.reading.project)
    is_corrected = outcome.said != earlier or row is None
    return _show(request, upload, row, outcome, refusal or (CORRECTED if is_corrected else MOVED_ON))


def _bring_in(request: Request, stored: Stored | None, project: Project) -> HttpResponse:
    if stored:
        row = stored.row
        save_changes(stored, project)
        record(row, request.user, "brought in a file")
    else:
        row = start(request, project, "created the project from a file")
    messages.success(request, "The file is brought in.")
    has_new_facts = stored and [entry.facts for entry in stored.project.alternatives] != [
        entry.facts for entry in project.alternatives
    ]
    return redirect("facts" if has_new_facts and project.fact_names else "project", row.pk)


def _show(
    request: Request, upload: models.Upload, row: models.Project | None, outcome: Outcome, alert: str
) -> HttpResponse:
    context = {
        "row": row,
        "tab": "files",
        "upload": upload,
        "outcome": outcome,
        "shown": outcome.signature,
        "alert": alert,
    }
    tables = outcome.attempt and Preview(outcome.attempt, outcome.said, _view(request), row is not None)
    return render(request, f"{PAGES}/preview.html", {**context, "preview": tables})


def _view(request: Request) -> dict[str, str]:
    """A button for another page of rows comes after the field that holds the present one, and so overrules it."""
    return {key: str(request.POST.get(f"view-{key}", "")) for key in ("sheet", "rows", "columns", "names")}
