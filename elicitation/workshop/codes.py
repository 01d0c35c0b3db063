"""The code by which people join a room, and the limits on guessing it."""

import re
import secrets
from datetime import timedelta

from django.http import HttpRequest
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac

from elicitation import models
from elicitation.panel.links import site_address
from elicitation.store import throttle
from solver.files.cells.numbers import with_latin_digits

LETTERS = "BCDFGHJKMNPQRSTVWXZ23456789"  # with no vowel to spell a word, and no two that look alike
CODE_LENGTH = 6
SCREEN_CODE_GROUPS, GROUP_LENGTH = 3, 4
WRONG_FROM_A_BROWSER = 8  # in a minute
WRONG_FROM_AN_ADDRESS = 600  # in ten minutes, which is three slips each for 200 people behind one router


class TooManyAttemptsError(Exception):
    """This browser or this address has tried too many wrong codes."""


def _random(length: int) -> str:
    return "".join(secrets.choice(LETTERS) for _ in range(length))


def new_room_code() -> str:
    while True:
        code = _random(CODE_LENGTH)
        if not models.Project.objects.filter(room_code=code).exists():
            return code


def new_screen_code() -> str:
    """Short enough to type on the projector's computer, and too long to guess."""
    return "-".join(_random(GROUP_LENGTH) for _ in range(SCREEN_CODE_GROUPS))


def tidy_code(typed: str) -> str:
    return re.sub("[^A-Z0-9]", "", with_latin_digits(typed[:100]).upper())


def code_key(code: str) -> str:
    """Shows that its holder was given this code and did not guess it, so that others' guesses cannot shut them out."""
    return salted_hmac("weighpoint.room", code, algorithm="sha256").hexdigest()[:12]


def joining_path(code: str) -> str:
    return reverse("room-join", args=[code], query={"key": code_key(code)})


def joining_address(request: HttpRequest, row: models.Project) -> str:
    """What the QR code holds."""
    return site_address(request) + joining_path(str(row.room_code))


def short_address(request: HttpRequest) -> str:
    """Where the code is typed."""
    return (site_address(request) + reverse("room-code")).removeprefix("http://").removeprefix("https://").rstrip("/")


def room_with(request: HttpRequest, code: str) -> models.Project | None:
    """The project whose open room has this code. Only wrong codes count towards the limits."""
    has_key = constant_time_compare(request.GET.get("key", ""), code_key(code))
    limits = [] if has_key else _limits(request)
    if any(map(throttle.is_used_up, limits)):
        raise TooManyAttemptsError
    row = models.Project.objects.filter(room_code=code, deleted=None).first()
    if row is None:
        throttle.allows(*limits)
    return row


def _limits(request: HttpRequest) -> list[throttle.RateLimit]:
    browser, address = request.META.get("CSRF_COOKIE") or models.new_token(), request.META.get("REMOTE_ADDR", "")
    return [
        throttle.RateLimit(f"room code browser {browser}", WRONG_FROM_A_BROWSER, timedelta(minutes=1)),
        throttle.RateLimit(f"room code address {address}", WRONG_FROM_AN_ADDRESS, timedelta(minutes=10)),
    ]
