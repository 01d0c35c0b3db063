"""Frozen results, and their read-only links."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst
from elicitation.forms.lists import SnapshotForm
from elicitation.jobs import requesters
from elicitation.panel.links import link
from elicitation.results.snapshot_jobs import freeze, snapshot_request
from elicitation.store.history import record
from elicitation.views import jobs
from elicitation.views.confirmation import ask_first


@analyst(Role.VIEWER)
def snapshots(request: Request, row: models.Project) -> HttpResponse:
    form = SnapshotForm(request.POST or None)
    if form.is_valid():
        return jobs.run_action(request, snapshot_request(freeze, request.user, row, name=form.cleaned_data["name"]))
    entries = [(entry, link(request, "shared", entry.token)) for entry in row.snapshots.defer("document", "solutions")]
    return render(
        request,
        "elicitation/projects/snapshots.html",
        {"row": row, "tab": "snapshots", "form": form, "snapshots": entries},
    )


@analyst(Role.EDITOR)
@require_POST
def act(request: Request, row: models.Project, snapshot_id: int) -> HttpResponse:
    snapshot, action = get_object_or_404(row.snapshots, pk=snapshot_id), request.POST.get("action")
    this = row.snapshots.filter(pk=snapshot_id)
    links_jobs = row.jobs.filter(requester=requesters.shared_link(snapshot_id))
    if action == "share":
        this.update(shared=True, shows_names="names" in request.POST)
    elif action == "revoke":
        this.update(shared=False, token=models.new_token())
        links_jobs.delete()
    elif snapshot.round:
        messages.error(request, "A closed round is part of the study's record, so it cannot be deleted.")
        return redirect("snapshots", row.pk)
    elif action == "delete" and "confirmed" in request.POST:
        this.delete()
        links_jobs.delete()
    else:
        effects = ["It cannot be brought back, and its link stops working."]
        return ask_first(request, row, "snapshots", f"Delete the snapshot “{snapshot.name}”?", effects)
    done = {"share": "shared", "revoke": "revoked the link to", "delete": "deleted"}[action]
    record(row, request.user, f"{done} the snapshot “{snapshot.name}”")
    messages.success(request, f"You {done} the snapshot.")
    return redirect("snapshots", row.pk)
