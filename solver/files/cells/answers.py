"""A comparison's answer as people write it: a number, a numbered label, a word, or a triple."""

import re
from dataclasses import dataclass
from functools import lru_cache
from math import isclose

from solver.files.cells.numbers import Notation, NumberError, split_numbers, with_latin_digits
from solver.files.cells.ratings import LIKE_DIGITS
from solver.method.fuzzy import Tfn
from solver.method.scales import FIVE_WORDS, PAPER, Scale
from solver.project.names import clean_name, fold, plain_number

ROUNDING = 0.035  # 2/3 is often written 0.67 or 0.7
_NUMBER_FIRST = re.compile(r"\(?(?P<number>\d{1,2})(?![\d.,]?\d)[\s:=.,()\]–—-]*(?P<word>[^\W\d_].*)")
_NUMBER_LAST = re.compile(r"(?P<word>[^\W\d_]\D*?)\s*(?:[(\[]|[:=–—]|\s-)\s*(?P<number>\d{1,2})[)\]]?")
_ZERO = re.compile(r"0([.,]0+)?([eE][-+]?0+)?")
_MONTH = re.compile(r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\.?([- ]\d+)?")
_FILLER = re.compile(r"\(.*\)|\b(preferred|preference|preferable|important|importance|more|better|significant|as|of)\b")
_SECOND_THOUGHT = re.compile(r"(or|to|and|maybe|oder|ou|atau|veya)\b")
SHORT_REMARK = 3  # words; “2: between 1 and 3” is a label
_EXPONENT = re.compile(r"\d([.,]\d+)?e[-+]?\d+")
_FRACTION = re.compile(r"(\d+)\s*/\s*([1-9]\d*)")

# By the stem of each word. Saaty's words for 1, 3, 5, 7 and 9 are as common as the paper's.
STEPS_OF_WORDS = {
    PAPER: {
        **dict.fromkeys(("equal", "same", "ei"), 1),
        **dict.fromkeys(("weak", "moderate"), 3),
        **dict.fromkeys(("essential", "strong"), 5),
        "very strong": 7,
        **dict.fromkeys(("absolute", "extreme"), 9),
    },
    FIVE_WORDS: {
        **dict.fromkeys(("equal", "same", "ei"), 1),
        **dict.fromkeys(("weak", "wi"), 2),
        **dict.fromkeys(("fair", "fi"), 3),
        **dict.fromkeys(("very", "vi"), 4),
        **dict.fromkeys(("absolute", "ai"), 5),
    },
}
_ROUGH_SIZES = {"fair": 5, "fi": 5, "very": 7, "vi": 7, "wi": 3, "ai": 9, **STEPS_OF_WORDS[PAPER]}
LARGEST_USUAL = 11  # the top of (7, 9, 11), the widest last step in the literature


@dataclass(frozen=True)
class ParsedAnswer:
    """What a cell says, before any scale is applied. A numbered label has both a number and a stem."""

    number: float | None = None
    stem: str = ""
    triple: Tfn | None = None


def stem_of(word: str) -> str:
    """The words that carry a label's strength. “Very strongly more important” and “very strong preference” have the
    same.
    """
    stem = " ".join(_FILLER.sub("", fold(word)).split()).removesuffix("ly")
    return stem or fold(word)


def parse_written(value: object) -> ParsedAnswer:
    if isinstance(value, str):
        return _written_text(value)
    low, middle, high = Notation().rating(value)
    return ParsedAnswer(number=middle) if low == high else ParsedAnswer(triple=(low, middle, high))


@lru_cache(maxsize=4096)
def _written_text(text: str) -> ParsedAnswer:
    folded = fold(text)
    if _EXPONENT.fullmatch(folded):
        return ParsedAnswer(number=Notation().number(folded))
    labelled = _NUMBER_FIRST.fullmatch(folded) or _NUMBER_LAST.fullmatch(folded)
    if labelled and _is_in_doubt(labelled):
        raise NumberError(f"“{clean_name(text)[:60]}” is not one answer; give a single step")
    if labelled and not _MONTH.fullmatch(labelled["word"]):
        return ParsedAnswer(number=int(labelled["number"]), stem=stem_of(labelled["word"]))
    if not re.search(r"\d", folded):
        return ParsedAnswer(stem=stem_of(text))
    parts = split_numbers(with_latin_digits(text))  # among answers, a slash makes a fraction
    if len(parts) == 1:
        return ParsedAnswer(number=number_or_fraction(parts[0]))
    low, middle, high = map(number_or_fraction, parts)
    if not low <= middle <= high:
        raise NumberError(f"the three values of “{clean_name(text)}” must run from low to high")
    return ParsedAnswer(triple=(low, middle, high))


def _is_in_doubt(labelled: re.Match[str]) -> bool:
    """Whether what follows a number is a second thought or a slip, as in “3 or 4” and “1O”, and not its label."""
    word = labelled["word"]
    others = set(re.findall(r"\d+", word)) - {labelled["number"]}
    if others and len(word.split()) <= SHORT_REMARK:
        return True
    return bool(_SECOND_THOUGHT.match(word)) or word in LIKE_DIGITS


def number_or_fraction(value: object) -> float:
    if isinstance(value, str) and (fraction := _FRACTION.fullmatch(value.strip())):
        return Notation().number(fraction[1]) / Notation().number(fraction[2])
    return Notation().number(value)


def same_triple(first: Tfn, second: Tfn, rounding: float = ROUNDING) -> bool:
    return all(isclose(one, other, abs_tol=rounding) for one, other in zip(first, second, strict=True))


def step_of_triple(triple: Tfn, scale: Scale) -> int | None:
    for rounding in (0, ROUNDING):
        for step in scale.steps:
            if same_triple(triple, scale.value(step), rounding):
                return step
    if scale == PAPER and triple[0] == triple[2] and triple[1] in scale.steps:
        return int(triple[1])
    return None


def step_of_stem(stem: str, scale: Scale) -> int | None:
    if scale in STEPS_OF_WORDS:
        return STEPS_OF_WORDS[scale].get(stem)
    return next((step for step in scale.steps if stem_of(scale.word(step)) == stem), None)


def step_of(answer: ParsedAnswer, scale: Scale) -> int | None:
    if answer.triple:
        return step_of_triple(answer.triple, scale)
    if answer.number is None:
        return step_of_stem(answer.stem, scale)
    return int(answer.number) if answer.number in scale.steps else None


def parse_answer(value: object, scale: Scale = PAPER) -> int:
    """The step that a cell stands for."""
    if type(value) is int and value in scale.steps:  # as nearly every answer in a project file is
        return value
    if isinstance(value, str) and (step := _step_of_choice(value, scale)):
        return step
    answer = parse_written(value)
    if step := step_of(answer, scale):
        return step
    if answer.number is None:
        raise NumberError(f"“{clean_name(str(value))[:60]}” is not one of the scale's steps")
    raise NumberError(
        f"{plain_number(answer.number)} is not on the scale; an answer is a whole number from 1 to {scale.steps[-1]}"
    )


def _step_of_choice(text: str, scale: Scale) -> int | None:
    """The step in an entry of one of our drop-downs.

    Our own drop-downs write the step and then its word, which in one's own scale may be a number too.
    """
    number, _, word = clean_name(text).partition(" ")
    for step in scale.steps:
        if number == str(step) and word == scale.word(step):
            return step
    return None


def is_zero(cell: object) -> bool:
    return cell == 0 or (isinstance(cell, str) and bool(_ZERO.fullmatch(cell.strip())))


def triple_text(triple: Tfn) -> str:
    return f"({', '.join(f'{value:.4g}' for value in triple)})"


@lru_cache(maxsize=4096)
def rough_size(cell: object) -> float | None:
    """How strong an answer is before its scale is known, with 1 for “equally”. None if the cell holds no answer."""
    if cell is None:
        return None
    try:
        answer = parse_written(cell)
    except NumberError:
        return None
    if answer.triple:
        low, middle, high = answer.triple
        return (middle + high) / 2 if low > 0 and high <= LARGEST_USUAL else None
    if answer.number is None:
        return _ROUGH_SIZES.get(answer.stem)
    return answer.number if answer.number in PAPER.steps else None
