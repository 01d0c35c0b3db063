"""Who may open what. Every view gets its project or expert from here, and nowhere else."""

from collections.abc import Callable
from enum import IntEnum
from functools import wraps

from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRefresh
from django_htmx.middleware import HtmxDetails

from elicitation.models import Expert, Project
from elicitation.questionnaire.language import browser_language, fixed_language, use_language
from elicitation.store import autosave_queries

View = Callable[..., HttpResponse]
NOT_DONE = "not-done"


class Role(IntEnum):
    VIEWER = 1
    EDITOR = 2
    OWNER = 3


class Request(HttpRequest):
    """A request as the middleware and these decorators leave it."""

    user: User
    htmx: HtmxDetails
    can_edit: bool
    is_owner: bool
    interviewer: User | None  # on an expert's pages: the analyst who is entering the answers


def visible_projects(user: User) -> QuerySet[Project]:
    return Project.objects.filter(Q(owner=user) | Q(memberships__user=user), deleted=None).distinct()


def project_for(request: Request, pk: int, needed: Role) -> Project:
    """The project with this id, or 404. One that is not shared with this analyst does not exist for them."""
    project = get_object_or_404(visible_projects(request.user), pk=pk)
    role = _role(request.user, project)
    request.is_owner = role is Role.OWNER
    request.can_edit = role >= Role.EDITOR
    if role < needed:
        raise PermissionDenied
    return project


def _role(user: User, project: Project) -> Role:
    if project.owner_id == user.pk:
        return Role.OWNER
    return Role.EDITOR if project.memberships.filter(user=user, can_edit=True).exists() else Role.VIEWER


def analyst(needed: Role) -> Callable[[View], View]:
    """Passes the view its project. Anything but reading needs at least an editor."""

    def decorate(view: View) -> View:
        @wraps(view)
        def checked(request: Request, pk: int, **arguments: object) -> HttpResponse:
            least = needed if request.method in ("GET", "HEAD") else max(needed, Role.EDITOR)
            return view(request, project_for(request, pk, least), **arguments)

        return signed_in(checked)

    return decorate


def signed_in(view: View) -> View:
    """Sends a stranger to sign in. What they posted is lost by then, which the address to come back to notes."""

    @wraps(view)
    def checked(request: Request, **arguments: object) -> HttpResponse:
        if request.user.is_authenticated:
            return view(request, **arguments)
        if request.method == "POST":
            return redirect_to_login(f"{request.path}?{NOT_DONE}")
        return redirect_to_login(request.get_full_path())

    return checked


def administrator(view: View) -> View:
    @wraps(view)
    def checked(request: Request, **arguments: object) -> HttpResponse:
        if not request.user.is_superuser:
            raise PermissionDenied
        return view(request, **arguments)

    return signed_in(checked)


def expert_link(view: View) -> View:
    """Passes the view the expert whose link this is."""

    @wraps(view)
    def checked(request: Request, token: str, **arguments: object) -> HttpResponse:
        expert = autosave_queries.expert_with(token)
        if expert is None or expert.revoked or expert.project.deleted:
            return closed_link(request, "unknown", status=410 if expert else 404)
        request.interviewer = None
        with use_language(fixed_language(expert) or browser_language(request)):
            if not expert.project.takes_answers:
                return closed_link(request, "closed", expert=expert)
            return view(request, expert, **arguments)

    return checked


def interview(view: View) -> View:
    """Passes the view the expert for whom an analyst is entering answers. That needs no link, nor an open one."""

    @wraps(view)
    def checked(request: Request, row: Project, expert_id: int, **arguments: object) -> HttpResponse:
        expert = get_object_or_404(row.experts, pk=expert_id)
        if row.round_closed:
            return closed_link(request, "closed")
        request.interviewer = request.user
        with use_language(fixed_language(expert)):
            return view(request, expert, **arguments)

    return analyst(Role.EDITOR)(checked)


def room_screen(view: View) -> View:
    """Passes the view the project whose room has this screen. It needs no sign-in, and gives editors the controls."""

    @wraps(view)
    def checked(request: Request, screen_code: str) -> HttpResponse:
        row = Project.objects.filter(screen_code=screen_code.upper(), deleted=None).first()
        if row is None:
            return HttpResponseClientRefresh() if request.htmx else closed_link(request, "unknown", status=404)
        request.can_edit = request.user.is_authenticated and _role(request.user, row) >= Role.EDITOR
        with use_language(row.language or browser_language(request)):
            return view(request, row)

    return checked


def closed_link(request: HttpRequest, why: str, status: int = 410, expert: Expert | None = None) -> HttpResponse:
    return render(request, "elicitation/closed_link.html", {"why": why, "expert": expert}, status=status)
