"""Bringing in a file: first a preview, then all of it or none."""

import hashlib
from contextlib import nullcontext

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from elicitation import models
from elicitation.access import Request, Role, analyst, project_for, signed_in
from elicitation.forms.uploads import UploadForm
from elicitation.history import record
from elicitation.store.loading import load
from elicitation.store.saving import save_changes
from elicitation.store.transactions import locked
from elicitation.upkeep import clear_expired
from elicitation.views.projects import start
from solver.errors import InputError
from solver.files.changes import changes_between
from solver.files.merging.draft import Choices
from solver.files.reading import read_file
from solver.names import clean_name
from solver.project import Project

PAGES = "elicitation/uploads"


def _upload(request: Request, row: models.Project | None = None) -> HttpResponse:
    form = UploadForm(request.POST or None, request.FILES or None, row)
    if form.is_valid():
        clear_expired()
        name, data = form.content()
        upload = models.Upload.objects.create(
            user=request.user, project=row, name=clean_name(name), data=data, choices=form.choices()
        )
        return redirect("preview", upload.pk)
    return render(request, f"{PAGES}/choose.html", {"row": row, "tab": "files", "form": form})


as_new_project = signed_in(_upload)
into_project = analyst(Role.EDITOR)(_upload)


@signed_in
def preview(request: Request, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(models.Upload, pk=upload_id, user=request.user)
    row = project_for(request, upload.project_id, Role.EDITOR) if upload.project_id else None
    context = {"row": row, "tab": "files", "upload": upload}
    if "cancel" in request.POST:
        upload.delete()
        return redirect("files", row.pk) if row else redirect("projects")
    with (locked(row) if row else transaction.atomic()) if request.method == "POST" else nullcontext():
        stored = load(row) if row else None
        before = stored.project if stored else None
        try:
            reading = read_file(
                bytes(upload.data), upload.name, before, Choices(**upload.choices), stored.identity if stored else None
            )
        except InputError as error:
            form = UploadForm(None, None, row)
            form.initial |= upload.choices | (
                {"pasted": bytes(upload.data).decode()} if upload.name == UploadForm.PASTED else {}
            )
            return render(request, f"{PAGES}/choose.html", {**context, "form": form, "problems": error.problems})
        changes = changes_between(before or Project(), reading.project)
        shown = hashlib.sha256(repr(changes).encode()).hexdigest()
        if request.POST.get("confirm") == shown and upload.delete()[0]:
            if stored:
                save_changes(stored, reading.project)
                record(stored.row, request.user, "brought in a file")
            messages.success(request, "The file is brought in.")
            return redirect("project", (row or start(request, reading.project, "created the project from a file")).pk)
    details = {"reading": reading, "changes": changes, "shown": shown, "moved_on": request.method == "POST"}
    return render(request, f"{PAGES}/preview.html", {**context, **details})
