"""The list of projects, and a project as a whole."""

from dataclasses import replace

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from elicitation import models
from elicitation.access import Request, Role, analyst, project_for, signed_in, visible_projects
from elicitation.changes.locking import with_todays_weights
from elicitation.forms.accounts import ShareForm
from elicitation.forms.new_project import NewProjectForm
from elicitation.jobs.exports import export_file, export_request
from elicitation.models.projects import KEPT_AFTER_DELETION
from elicitation.questionnaire.own_answers import own_name
from elicitation.store.history import record
from elicitation.store.loading import load
from elicitation.store.rounds import with_rounds
from elicitation.store.sizes import size_of
from elicitation.store.staged_import import publish_staged, stage_project
from elicitation.upkeep.expiry import clear_expired
from elicitation.views import jobs
from elicitation.views.next_step import next_step_of
from solver.examples import EXAMPLES, example_path
from solver.files.cells.numbers import parse_id
from solver.files.reading import read_path
from solver.project import size_limits
from solver.project.subsets import terms_alone, unanswered
from solver.project.value import Project, ProjectKind

PAGES = "elicitation/projects"


def _recoverable(request: Request) -> "QuerySet[models.Project]":
    return request.user.projects.filter(deleted__gt=timezone.now() - KEPT_AFTER_DELETION, is_staged=False)


def start(request: Request, project: Project, how: str) -> models.Project:
    row = stage_project(request.user, project)
    with transaction.atomic():
        publish_staged(row)
        record(row, request.user, how)
    return row


@signed_in
def projects(request: Request) -> HttpResponse:
    rows = visible_projects(request.user).select_related("owner").annotate(panel=Count("experts", distinct=True))
    context = {"projects": rows.order_by("-created"), "deleted": _recoverable(request), "examples": EXAMPLES.items()}
    return render(request, f"{PAGES}/list.html", context)


@signed_in
def new(request: Request) -> HttpResponse:
    form = NewProjectForm(request.POST or None, own_name(request.user))
    if not form.is_valid():
        return render(request, f"{PAGES}/new.html", {"form": form})
    row = start(request, form.project, "created the project")
    models.Project.objects.filter(pk=row.pk).update(follows_lists=form.follows_lists)
    return _to_its_beginning(request, row)


def _to_its_beginning(request: Request, row: models.Project) -> HttpResponse:
    """Leads a panel's analyst to its experts, and anyone else to the first thing to do."""
    if row.is_for_bids:
        return redirect("criteria", row.pk)
    if row.is_a_workshop:
        return redirect("room", row.pk)
    if not row.is_decided_alone:
        return redirect("project", row.pk)
    return redirect(next_step_of(request, project_for(request, row.pk, Role.OWNER)).url)


@signed_in
@require_POST
def example(request: Request, name: str) -> HttpResponse:
    if name not in EXAMPLES:
        raise Http404
    project = replace(read_path(example_path(name)).project, every_answer=True)
    if project.kind is ProjectKind.ALONE:
        project = replace(project, experts=(replace(project.experts[0], name=own_name(request.user)),))
    if "blank" in request.POST:
        return _to_its_beginning(request, start(request, unanswered(project), "opened a blank example"))
    return redirect("results", start(request, project, "opened an example").pk)


@analyst(Role.EDITOR)
@require_POST
def copy(request: Request, row: models.Project) -> HttpResponse:
    title = f"Copy of {row.title}"[: size_limits.NAME_LENGTH]
    if "terms" in request.POST:
        return _copy_the_terms(request, row, title)
    project = replace(with_rounds(load(row)), title=title)
    copied = start(request, unanswered(project) if "blank" in request.POST else project, "made this copy")
    models.Project.objects.filter(pk=copied.pk).update(
        original=row.original or row.uid, follows_lists=row.follows_lists
    )
    messages.success(request, "This is the copy. Its experts have new links.")
    return redirect("project", copied.pk)


def _copy_the_terms(request: Request, row: models.Project, title: str) -> HttpResponse:
    project = terms_alone(with_todays_weights(load(row)))
    copied = start(request, replace(project, title=title), "made this copy of another project's terms")
    models.Project.objects.filter(pk=copied.pk).update(follows_lists=row.follows_lists)
    messages.success(request, "This is the copy, with the criteria, weights, scales, requirements and wording alone.")
    return redirect("criteria", copied.pk)


@analyst(Role.OWNER)
@require_POST
def delete(request: Request, row: models.Project) -> HttpResponse:
    clear_expired()
    models.Project.objects.filter(pk=row.pk).update(deleted=timezone.now())
    record(row, request.user, "deleted the project")
    messages.success(request, f"“{row.title}” is deleted. You can bring it back below for 30 days.")
    return redirect("projects")


@signed_in
@require_POST
def recover(request: Request, pk: int) -> HttpResponse:
    row = get_object_or_404(_recoverable(request), pk=pk)
    models.Project.objects.filter(pk=pk).update(deleted=None)
    record(row, request.user, "brought the project back")
    return redirect("project", pk)


@analyst(Role.VIEWER)
def files(request: Request, row: models.Project) -> HttpResponse:
    kind = request.GET.get("format")
    if kind not in ("json", "xlsx"):
        return render(request, f"{PAGES}/files.html", {"row": row, "tab": "files"})
    hides_names = request.GET.get("names") == "hidden"
    if size_of(row.pk).is_small:
        return jobs.download_of(export_file(row, kind, hides_names))
    job = jobs.job_for_a_file(request, export_request(request.user.pk, row, kind, hides_names))
    title = "The project file" if kind == "json" else "The project workbook"
    return jobs.file_or_progress(request, job, title, row, jobs.BackLink("Back to Files", request.path))


@analyst(Role.OWNER)
def sharing(request: Request, row: models.Project) -> HttpResponse:
    form = ShareForm(request.POST if "username" in request.POST else None, row)
    if form.is_valid():
        user, role = form.cleaned_data["username"], form.cleaned_data["role"]
        row.memberships.update_or_create(user=user, defaults={"can_edit": role == "edit"})
        record(row, request.user, f"let {user.username} {role} the project")
    elif "remove" in request.POST:
        membership = get_object_or_404(row.memberships, pk=parse_id(request.POST.get("remove", "")))
        record(row, request.user, f"stopped sharing with {membership.user.username}")
        membership.delete()
    else:
        context = {"row": row, "form": form, "members": row.memberships.select_related("user"), "tab": "sharing"}
        return render(request, f"{PAGES}/sharing.html", context)
    return redirect("sharing", row.pk)
