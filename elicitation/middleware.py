import logging
from collections.abc import Callable
from http import HTTPStatus

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.deprecation import MiddlewareMixin

from elicitation.access import NOT_DONE, visible_projects
from elicitation.jobs.requesters import BusyError
from elicitation.questionnaire.language import browser_language, use_browser_languages, use_language
from elicitation.store.connection_pool import ConnectionPool
from elicitation.upkeep.health import note_if_disk_is_full

logger = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponse]
EXPERTS_ADDRESSES = ("/q/", "/join/", "/r/")
RETRY_SECONDS = 5
SAVING_CONNECTIONS = 2  # many threads that contend for the interpreter get fewer saves done


def pooled_connections(get_response: Handler) -> Handler:
    """Has requests take turns with a few connections. Autosaves have their own, so no slow page can hold them up."""
    if not settings.PAGE_CONNECTIONS:
        raise MiddlewareNotUsed
    pages, saves = ConnectionPool(settings.PAGE_CONNECTIONS), ConnectionPool(SAVING_CONNECTIONS)

    def middleware(request: HttpRequest) -> HttpResponse:
        is_autosave = request.method == "POST" and request.path.startswith("/q/") and "HX-Request" in request.headers
        pool = saves if is_autosave else pages
        with pool.borrowed():
            return get_response(request)

    return middleware


def never_stored(get_response: Handler) -> Handler:
    """Tells browsers not to store a page. Pages are confidential, and Back must show the answers as they are now."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Cache-Control", "no-store")
        response.headers.setdefault("X-Robots-Tag", "noindex")
        return response

    return middleware


def local_numbers(get_response: Handler) -> Handler:
    """Has numbers read and shown as the browser's language and region write them."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with use_browser_languages(request):
            return get_response(request)

    return middleware


def experts_language(get_response: Handler) -> Handler:
    """Uses the browser's language on an expert's addresses, error pages included. A project or an expert may fix
    another.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        if not request.path.startswith(EXPERTS_ADDRESSES):
            return get_response(request)
        with use_language(browser_language(request)):
            return get_response(request)

    return middleware


def after_signing_in_again(get_response: Handler) -> Handler:
    """Says that a form was not carried out, and leads to a page even where its address takes only forms."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if request.method != "GET" or NOT_DONE not in request.GET or not request.user.is_authenticated:
            return response
        messages.warning(request, "Your sign-in had ended, so your last step was not carried out. Do it again.")
        if response.status_code != HTTPStatus.METHOD_NOT_ALLOWED:
            return redirect(request.path) if response.status_code == HTTPStatus.OK else response
        project_id = request.resolver_match.kwargs.get("pk") if request.resolver_match else None
        is_open = project_id and visible_projects(request.user).filter(pk=project_id).exists()
        return redirect("project", project_id) if is_open else redirect("projects")

    return middleware


class KnownFailures(MiddlewareMixin):
    """Says why a request failed, where that is known: its sender asked for too much, or the disk is full."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, BusyError):
            response = render(request, "429.html", status=429)
            response["Retry-After"] = RETRY_SECONDS
            return response
        # An expert gets the usual error page, which is in their language.
        if note_if_disk_is_full(error) and not request.path.startswith(EXPERTS_ADDRESSES):
            logger.error("The disk is full: %s", error)
            return render(request, "507.html", status=507)
        return None
