"""Which fonts a chart needs. A PNG or a PDF has its letters drawn here, so some font on this machine must have each."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from matplotlib.font_manager import findSystemFonts, fontManager
from matplotlib.ft2font import FT2Font

PREFERRED = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Arial", "DejaVu Sans")
ALWAYS_THERE = "DejaVu Sans"  # it comes with matplotlib
NO_LETTERS = ("Last Resort", "LastResort", "Emoji")  # these claim letters, and draw boxes or nothing


@cache
def usual_fonts() -> list[str]:
    installed = {font.name for font in fontManager.ttflist}
    return [name for name in PREFERRED if name in installed]


@cache
def _font_files() -> list[tuple[str, str]]:
    """Each font's family and path, the usual one first.

    matplotlib's own list misses fonts installed since it was made.
    """
    listed = {font.fname for font in fontManager.ttflist}
    for path in sorted(set(findSystemFonts()) - listed):
        with suppress(OSError, RuntimeError, ValueError, NotImplementedError):
            fontManager.addfont(path)
    plain = [font for font in fontManager.ttflist if font.style == "normal" and font.weight in (400, "normal")]
    files = {font.name: font.fname for font in plain if not any(word in font.name for word in NO_LETTERS)}
    return sorted(files.items(), key=lambda file: (file[0] != ALWAYS_THERE, "Sans" not in file[0], file[0]))


@cache
def _font_with(letter: str) -> str | None:
    for family, path in _font_files():
        with suppress(OSError, RuntimeError):
            if FT2Font(path).get_char_index(ord(letter)):
                return family
    return None


def _letters(texts: Iterable[str]) -> list[str]:
    return sorted({letter for text in texts for letter in text if not letter.isascii() and letter.isprintable()})


def fonts_for(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, map(_font_with, _letters(texts)))))


def can_be_drawn(text: str) -> bool:
    return all(map(_font_with, _letters([text])))
