"""Any text as LaTeX that prints it as it is, with pdfLaTeX and no font beyond the usual ones.

Words in a script that pdfLaTeX cannot set, such as Arabic or Chinese, are set here, each as a page of one PDF.
"""

import re
import textwrap
import unicodedata
from itertools import groupby

from solver.report.right_to_left import starts_right_to_left

COMMANDS = {
    **{sign: f"\\{sign}" for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},  # after the end of a row they would be taken for its options
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "\u00a0": "~",
    "−": "$-$",
    "≈": r"$\approx$",
    "√": r"$\surd$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "▲": r"$\uparrow$",
    "▼": r"$\downarrow$",
    "│": r"\quad{}",
    "└": r"\quad{}",
}
GREEK = {"α": "alpha", "ε": "varepsilon", "η": "eta", "ξ": "xi", "Σ": "Sigma", "Π": "Pi"}  # those in our formulas
SET_AS_THEY_ARE = "‘’“”„«»–—…€£¥§©®°±²³µ·×÷¡¿ßæÆøØœŒłŁđĐðÐþÞı"
ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328"
LAST_LATIN_LETTER = "\u017e"
LONGEST_WORD = 18  # a longer one may be broken, or it would run out of its column
_LIGATURES = re.compile(r"(?<=-)(?=-)|(?<=,)(?=,)|(?<=')(?=')")
_LONE_GREEK = re.compile(f"(?<![\u0370-\u03ff])[{''.join(GREEK)}](?![\u0370-\u03ff])")
_INVISIBLE = dict.fromkeys(map(ord, "\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069\u00ad"))


class LatexText:
    """Escapes texts, and collects the words that have to be set as pictures."""

    def __init__(self) -> None:
        self.pictured: dict[str, int] = {}  # the page of each

    def __call__(self, text: str) -> str:
        text = re.sub(r"[\t\n]", " ", text.translate(_INVISIBLE))
        pieces = []
        for is_pictured, letters in groupby(zip(text, _to_be_pictured(text), strict=True), key=lambda pair: pair[1]):
            run = "".join(letter for letter, _ in letters)
            pieces.append(self._pictured(run) if is_pictured else _escaped(run))
        return "".join(pieces)

    def _pictured(self, run: str) -> str:
        """The run in pieces, between which a line can break."""
        if starts_right_to_left(run):
            pieces, between = textwrap.wrap(run, 80), r"\newline "  # each fills a line, so their order is kept
        elif " " in run:
            pieces, between = run.split(), " "
        else:
            pieces, between = [run[start : start + 6] for start in range(0, len(run), 6)], r"\allowbreak"
        commands = []
        for piece in pieces:
            page = self.pictured.setdefault(piece, len(self.pictured) + 1)
            commands.append(f"\\otherscript{{{page}}}{{{_escaped(piece)}}}")
        return between.join(commands)


def _to_be_pictured(text: str) -> list[bool]:
    """Marks each letter that pdfLaTeX cannot set, and the spaces and punctuation between two of those."""
    marks = [not _can_be_set(letter) for letter in text]
    for symbol in _LONE_GREEK.finditer(text):
        marks[symbol.start()] = False
    last = None
    for place in [place for place, is_marked in enumerate(marks) if is_marked]:
        if last is not None and not any(letter.isalpha() or letter == "," for letter in text[last + 1 : place]):
            marks[last:place] = [True] * (place - last)
        last = place
    return marks


def _can_be_set(letter: str) -> bool:
    if " " <= letter <= "~" or letter in COMMANDS or letter in SET_AS_THEY_ARE:
        return True
    parts = unicodedata.normalize("NFD", letter)
    return letter <= LAST_LATIN_LETTER and len(parts) == 2 and parts[0].isascii() and parts[1] in ACCENTS


def _escaped(text: str) -> str:
    words = []
    for word in text.split(" "):
        letters = [f"$\\{GREEK[letter]}$" if letter in GREEK else COMMANDS.get(letter, letter) for letter in word]
        if len(letters) > LONGEST_WORD:
            letters = [f"\\allowbreak{{}}{each}" if at and at % 7 == 0 else each for at, each in enumerate(letters)]
        words.append("".join(letters))
    return _LIGATURES.sub("{}", " ".join(words))
