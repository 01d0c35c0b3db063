from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from elicitation.questionnaire.language import browser_language, speaking

Handler = Callable[[HttpRequest], HttpResponse]
EXPERTS_ADDRESSES = ("/q/", "/join/")


def never_stored(get_response: Handler) -> Handler:
    """Pages are confidential, and Back must show the answers as they are now."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Cache-Control", "no-store")
        response.headers.setdefault("X-Robots-Tag", "noindex")
        return response

    return middleware


def experts_language(get_response: Handler) -> Handler:
    """The browser's language on an expert's addresses, error pages included. A project or an expert may fix another."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if not request.path.startswith(EXPERTS_ADDRESSES):
            return get_response(request)
        with speaking(browser_language(request)):
            return get_response(request)

    return middleware
