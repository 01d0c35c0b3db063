"""Carries a form out only once, however often it is sent. A form asks for that with `{% once %}`."""

import time
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect

from elicitation.jobs.waiting import sleep
from elicitation.models import Submission
from elicitation.store.versions import digest

FIELD = "once"
PATIENCE_SECONDS, PAUSE_SECONDS = 60, 0.1

Handler = Callable[[HttpRequest], HttpResponse]


def only_once(get_response: Handler) -> Handler:
    """Middleware. A second sending of the same form, with the same entries, is led where the first one led."""

    def middleware(request: HttpRequest) -> HttpResponse:
        is_a_form = request.content_type == "application/x-www-form-urlencoded" and "HX-Request" not in request.headers
        if request.method != "POST" or not is_a_form or FIELD not in request.POST or not request.user.is_authenticated:
            return get_response(request)
        key = digest((request.user.pk, request.path, sorted(request.POST.lists())))
        if location := _claim_or_follow(key):
            return HttpResponseRedirect(location)
        response = get_response(request)
        submission = Submission.objects.filter(key=key)
        if isinstance(response, HttpResponseRedirect):
            submission.update(location=response.url)
        else:  # it was refused, or asks first, so nothing has been done
            submission.delete()
        return response

    return middleware


def _claim_or_follow(key: str) -> str:
    """Where an earlier sending led, once it has ended. Empty if this one is to be carried out."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        submission, is_first = Submission.objects.get_or_create(key=key)
        if is_first or submission.location:
            return submission.location
        sleep(PAUSE_SECONDS)
    return "/"
