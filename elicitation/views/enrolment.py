"""The open link, by which people enrol themselves."""

from contextlib import nullcontext
from dataclasses import replace
from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.access import closed_link
from elicitation.forms.accounts import JoinForm
from elicitation.models import new_token
from elicitation.questionnaire.language import browser_language, use_language
from elicitation.store import throttle
from elicitation.store.history import record
from elicitation.store.loading import load_lists
from elicitation.store.transactions import row_locked
from solver.errors import InputError
from solver.project.languages import LANGUAGES
from solver.project.validation import check_structure
from solver.project.value import Expert

COOKIE = "weighpoint-joined"
REMEMBERED = timedelta(days=365)
FROM_ONE_BROWSER = 3


def join(request: HttpRequest, token: str) -> HttpResponse:
    row = models.Project.objects.filter(enrolment_token=token, deleted=None).first()
    if row is None:
        return closed_link(request, "unknown", status=404)
    chosen = asked_language(request)
    with use_language(chosen or row.language or browser_language(request)):
        return _join(request, row, chosen)


def asked_language(request: HttpRequest) -> str:
    asked = request.GET.get("language", "")
    return asked if asked in LANGUAGES else ""


def remembering(request: HttpRequest, expert: models.Expert, cookie: str, path: str) -> HttpResponse:
    """Leads a newcomer to their questionnaire, with a cookie by which their browser is known again."""
    response = redirect("questionnaire", expert.token)
    secure = request.is_secure()
    response.set_cookie(cookie, expert.token, REMEMBERED, path=path, secure=secure, httponly=True, samesite="Lax")
    return response


def _join(request: HttpRequest, row: models.Project, language: str) -> HttpResponse:
    """Shows the form for enrolling, or enrols a new expert.

    Someone who has enrolled in this browser is led back to their own link, even once enrolment has ended.
    """
    known = row.experts.filter(token=request.COOKIES.get(COOKIE, ""), revoked=False).first()
    form = JoinForm(request.POST or None, row.experts.all())
    with row_locked(row) if form.is_bound else nullcontext():
        refusal = _why_not(row)
        if refusal and not (known and row.takes_answers):
            return closed_link(request, refusal)
        if not refusal and form.is_valid() and not throttle.allows(*_limits(request, row)):
            form.add_error(None, _("Many have just joined from here. Wait a little, and press the button again."))
        if not refusal and form.is_valid():
            expert = row.experts.create(self_enrolled=True, language=language, **form.cleaned_data)
            record(row, None, "enrolled through the open link", expert)
            return remembering(request, expert, COOKIE, request.path)
    context = {"project": row, "known": known, "form": None if refusal else form}
    return render(request, "elicitation/questionnaire/join.html", context)


def _limits(request: HttpRequest, row: models.Project) -> list[throttle.RateLimit]:
    """The limits on how often people may enrol.

    One browser may enrol a few people. One address may be a whole office, so it is only slowed down.
    """
    address = request.META.get("REMOTE_ADDR", "")
    at_once = max(FROM_ONE_BROWSER, row.enrolment_cap // 3)
    return [
        from_one_browser(request, row),
        throttle.RateLimit(f"join {row.uid} address {address}", at_once, timedelta(seconds=20)),
    ]


def from_one_browser(request: HttpRequest, row: models.Project) -> throttle.RateLimit:
    browser = request.META.get("CSRF_COOKIE") or new_token()
    return throttle.RateLimit(f"join {row.uid} browser {browser}", FROM_ONE_BROWSER, timedelta(minutes=5))


def _why_not(row: models.Project) -> str:
    if not row.enrolment_open or not row.takes_answers:
        return "closed"
    has_a_place = row.experts.filter(self_enrolled=True).count() < row.enrolment_cap
    return "" if has_a_place and fits_one_more(row) else "full"


def fits_one_more(row: models.Project) -> bool:
    """Whether the project would stay within its limits with another expert."""
    one_more = tuple(Expert(str(number)) for number in range(row.experts.count() + 1))
    try:
        check_structure(replace(load_lists(row).project, experts=one_more))
    except InputError:
        return False
    return True
