"""Which language an expert is spoken to in: their own choice, else the project's, else their browser's."""

import re
from contextlib import AbstractContextManager
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.numbers import get_decimal_symbol
from django.conf import settings
from django.http import HttpRequest
from django.utils import translation

from elicitation.models import Expert
from solver.project.languages import ENGLISH, LANGUAGES, Language


def speaking(code: str) -> AbstractContextManager[object]:
    """No code means English."""
    return translation.override(settings.LANGUAGE_CODE if code in ("", ENGLISH.code) else code)


def fixed_language(expert: Expert) -> str:
    """Empty where it is left to the browser."""
    return expert.language or expert.project.language


def browser_language(request: HttpRequest) -> str:
    code = translation.get_language_from_request(request)
    return code if code in LANGUAGES else ENGLISH.code


def active_language() -> Language:
    return LANGUAGES.get(translation.get_language() or "", ENGLISH)


def decimal_mark(request: HttpRequest) -> str:
    """It goes by the browser's region, where that is known: Spain and Mexico differ."""
    language = active_language().code.partition("-")[0]
    region = re.search(rf"\b{language}-([A-Za-z]{{2}}|\d{{3}})\b", request.headers.get("Accept-Language", "")[:200])
    return _decimal_mark(language, region[1].upper() if region else None)


@lru_cache(maxsize=256)
def _decimal_mark(language: str, region: str | None) -> str:
    try:
        return get_decimal_symbol(Locale(language, region))
    except UnknownLocaleError:
        return get_decimal_symbol(language)
