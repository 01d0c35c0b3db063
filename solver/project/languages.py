"""The languages in which experts can be asked. Each but English has a catalogue under `locale`."""

from dataclasses import dataclass

from solver.errors import InputError
from solver.project.names import fold


@dataclass(frozen=True)
class Language:
    code: str
    name: str  # in English
    own_name: str
    right_to_left: bool = False


ENGLISH = Language("en", "English", "English")
_ALL = (
    ENGLISH,
    Language("de", "German", "Deutsch"),
    Language("es", "Spanish", "Español"),
    Language("fr", "French", "Français"),
    Language("id", "Indonesian", "Bahasa Indonesia"),
    Language("pt", "Portuguese", "Português"),
    Language("tr", "Turkish", "Türkçe"),
    Language("fa", "Persian", "فارسی", right_to_left=True),
    Language("hi", "Hindi", "हिन्दी"),
    Language("zh-hans", "Simplified Chinese", "简体中文"),
)
LANGUAGES = {language.code: language for language in _ALL}


def language_code(given: str) -> str:
    """A language's code, from a code with or without a region, or from a name. Empty stays empty."""
    text = fold(given).replace("_", "-")
    if not text:
        return ""
    for language in _ALL:
        is_named = text in (fold(language.name), fold(language.own_name))
        if is_named or text.partition("-")[0] == language.code.partition("-")[0]:
            return language.code
    raise InputError(f"The language “{given[:40]}” is unknown; choose one of {', '.join(LANGUAGES)}.")
