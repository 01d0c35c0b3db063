"""Which language an expert is spoken to in: their own choice, else the project's, else their browser's."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.numbers import get_decimal_symbol
from django.conf import settings
from django.http import HttpRequest
from django.utils import translation

from elicitation.models import Expert
from solver.project.languages import ENGLISH, LANGUAGES, Language

_accepted: ContextVar[str] = ContextVar("accepted", default="")  # the request's Accept-Language


def use_language(code: str) -> AbstractContextManager[object]:
    """Makes a language the active one for the length of a block. No code means English."""
    return translation.override(settings.LANGUAGE_CODE if code in ("", ENGLISH.code) else code)


def fixed_language(expert: Expert) -> str:
    """The language that the expert or the project has fixed; empty where it is left to the browser."""
    return expert.language or expert.project.language


def browser_language(request: HttpRequest) -> str:
    code = translation.get_language_from_request(request)
    return code if code in LANGUAGES else ENGLISH.code


def active_language() -> Language:
    return LANGUAGES.get(translation.get_language() or "", ENGLISH)


@contextmanager
def use_browser_languages(request: HttpRequest) -> Iterator[None]:
    """Notes the browser's languages for the length of a request. They decide how numbers are read and shown."""
    token = _accepted.set(request.headers.get("Accept-Language", "")[:200])
    try:
        yield
    finally:
        _accepted.reset(token)


def decimal_mark() -> str:
    """The active language's decimal mark. It goes by the browser's region where that is known, as Spain and Mexico
    differ.
    """
    if active_language() is ENGLISH:
        return "."
    language = active_language().code.partition("-")[0]
    region = re.search(rf"\b{language}-([A-Za-z]{{2}}|\d{{3}})\b", _accepted.get())
    return _decimal_mark(language, region[1].upper() if region else None)


def browsers_decimal_mark() -> str:
    """The decimal mark of the browser's first language, whichever language the page is in."""
    first = re.match(r"\s*([A-Za-z]{2,3})\b(?:-([A-Za-z]{2}|\d{3})\b)?", _accepted.get())
    if first is None:
        return "."
    return _decimal_mark(first[1].lower(), first[2] and first[2].upper())


@lru_cache(maxsize=256)
def _decimal_mark(language: str, region: str | None) -> str:
    try:
        return get_decimal_symbol(Locale(language, region))
    except UnknownLocaleError:
        return _decimal_mark(language, None) if region else "."
