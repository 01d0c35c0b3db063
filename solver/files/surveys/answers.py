"""A survey's answers, as numbers from 1 to 5 or as five ordered words."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from solver.errors import InputError
from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.sheet import Cell, cell_text
from solver.files.detection.keywords import normalise_heading
from solver.method.screening import STEPS
from solver.project.messages import listed, quoted

# Each lists its five steps, with other words for a step after a bar. X stands for the quality that is asked about.
WORD_SCALES = (
    "very low, low, medium|moderate|average|neutral, high, very high",
    "vl, l, m, h, vh",
    "strongly disagree, disagree, neutral|undecided|neither agree nor disagree, agree, strongly agree",
    "very poor, poor, fair|average|medium, good, very good",
    "very weak, weak, medium|moderate, strong, very strong",
    "not X|not at all X|not X at all|unX, slightly X|somewhat X, moderately X|fairly X, X, very X",
    "not X|not at all X|not X at all|unX, slightly X, moderately X|somewhat X, very X, extremely X",
    "very unX|extremely unX|not at all X, unX|not X, neutral|medium|moderately X, X, very X|extremely X",
)
OF_LONGER_SCALES = re.compile(
    r"(medium|fairly|extremely|absolutely) (low|high|poor|good)|(somewhat|slightly) (dis)?agree|ml|mh|none"
)
BLANKS = {"", "n a", "na", "x", "no answer", "don t know"}
_QUALITY = "relevant|important|significant|influential|useful|essential"
_NUMBERED = re.compile(r"(\d+) ?[-–.=:(] ?\D+|\D+ ?[(\[](\d+)[)\]]")  # “4 - High”, or “High (4)”


def _steps_of(listing: str) -> dict[str, int]:
    return {word: step for step, words in zip(STEPS, listing.split(", "), strict=True) for word in words.split("|")}


_SCALES = [_steps_of(listing) for listing in WORD_SCALES]


@lru_cache(maxsize=1024)
def word_of(text: str) -> str:
    """An answer's text as the scales spell it."""
    word = re.sub(rf"\b(un|ir|in)({_QUALITY})\b", "unX", normalise_heading(text))
    return re.sub(rf"\b({_QUALITY})\b", "X", word)


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and word_of(cell) in BLANKS


@lru_cache(maxsize=1024)
def number_in(cell: Cell) -> float | None:
    if isinstance(cell, str) and (numbered := _NUMBERED.fullmatch(cell.strip())):
        return float(numbered[1] or numbered[2])
    try:
        return Notation.of([cell]).number(cell)
    except NumberError:
        return None


@dataclass(frozen=True)
class AnswerReader:
    own_words: Mapping[str, int]  # the steps that the analyst has given, by `word_of`

    def is_an_answer(self, cell: Cell) -> bool:
        """Whether a cell could be an answer on some scale, which need not have five steps."""
        if number_in(cell) is not None:
            return True
        word = word_of(cell_text(cell))
        is_known = word in self.own_words or any(word in scale for scale in _SCALES)
        return is_known or bool(OF_LONGER_SCALES.fullmatch(word))

    def fitting_scales(self, texts: Sequence[str]) -> list[dict[str, int]]:
        """Each different way to read all these words as steps. Raises `InputError` if there is none."""
        readings: list[dict[str, int]] = []
        for scale in _SCALES:
            steps = {**scale, **self.own_words}
            if all(word_of(text) in steps for text in texts):
                reading = {text: steps[word_of(text)] for text in texts}
                if reading not in readings:
                    readings.append(reading)
        if not readings:
            raise unknown_scale(texts)
        return readings


def unknown_scale(texts: Iterable[str]) -> InputError:
    words = list({word_of(text): text for text in texts}.values())
    return InputError(
        f"The answers are on a scale of {len(words)} words, {quoted(words, 9)}, which are not five known steps. "
        "Screening needs 1 to 5. Put those numbers in the file, or on the command line give each as --word WORD=STEP."
    )


def words_as_steps(reading: Mapping[str, int]) -> str:
    """Says how words were read, as in “Low” as 2 and “High” as 4."""
    once = {word_of(text): text for text in reading}
    return listed((f"“{text}” as {reading[text]}" for text in sorted(once.values(), key=reading.__getitem__)), 9)
