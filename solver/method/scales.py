"""The scales on which experts answer, and the words in which they may rate."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from solver.errors import InputError
from solver.method.fuzzy import Tfn
from solver.project import size_limits
from solver.project.names import fold


@dataclass(frozen=True)
class Term:
    """A word, and the fuzzy number that it stands for."""

    word: str
    value: Tfn


@dataclass(frozen=True)
class Scale:
    """Terms from the least to the greatest. An answer is the number of a step, counted from 1."""

    terms: tuple[Term, ...]
    name: str = ""  # empty for a project's own

    @property
    def steps(self) -> range:
        return range(1, len(self.terms) + 1)

    def value(self, step: int) -> Tfn:
        return self.terms[step - 1].value

    def word(self, step: int) -> str:
        return self.terms[step - 1].word

    @cached_property
    def crisp(self) -> "Scale":
        """The same steps with only their middle values, as the crisp methods use them."""
        terms = []
        for term in self.terms:
            middle = term.value[1]
            terms.append(Term(term.word, (middle, middle, middle)))
        return Scale(tuple(terms), self.name)

    @property
    def span(self) -> tuple[float, float]:
        return min(term.value[0] for term in self.terms), max(term.value[2] for term in self.terms)

    def lies_within(self, span: tuple[float, float]) -> bool:
        return span[0] <= self.span[0] and self.span[1] <= span[1]


def _named(name: str, *terms: tuple[str, Tfn]) -> Scale:
    return Scale(tuple(Term(word, value) for word, value in terms), name)


PAPER = _named(
    "paper",
    ("equally", (1, 1, 1)),
    ("in between", (1, 2, 3)),
    ("weakly", (2, 3, 4)),
    ("in between", (3, 4, 5)),
    ("essentially", (4, 5, 6)),
    ("in between", (5, 6, 7)),
    ("very strongly", (6, 7, 8)),
    ("in between", (7, 8, 9)),
    ("absolutely", (9, 9, 9)),
)
# Guo and Zhao (2017)
FIVE_WORDS = _named(
    "five-words",
    ("equally", (1, 1, 1)),
    ("weakly", (2 / 3, 1, 3 / 2)),
    ("fairly", (3 / 2, 2, 5 / 2)),
    ("very", (5 / 2, 3, 7 / 2)),
    ("absolutely", (7 / 2, 4, 9 / 2)),
)
FIVE_RATINGS = _named(
    "five", ("VL", (1, 1, 3)), ("L", (1, 3, 5)), ("M", (3, 5, 7)), ("H", (5, 7, 9)), ("VH", (7, 9, 9))
)
SEVEN_RATINGS = _named(
    "seven",
    ("VP", (0, 0, 1)),
    ("P", (0, 1, 3)),
    ("MP", (1, 3, 5)),
    ("F", (3, 5, 7)),
    ("MG", (5, 7, 9)),
    ("G", (7, 9, 10)),
    ("VG", (9, 10, 10)),
)
ANSWER_SCALES = {scale.name: scale for scale in (PAPER, FIVE_WORDS)}
RATING_WORDS = {scale.name: scale for scale in (FIVE_RATINGS, SEVEN_RATINGS)}


def answer_scale_of(given: str | Sequence[Term]) -> Scale:
    """A published scale by its name, or one's own from its steps."""
    if isinstance(given, str):
        return _by_name(given, ANSWER_SCALES, "answer scale")
    if not 2 <= len(given) <= size_limits.SCALE_STEPS:
        raise InputError(f"An answer scale has 2 to {size_limits.SCALE_STEPS} steps, not {len(given)}.")
    _check_terms(given, "Step")
    if given[0].value != (1, 1, 1):
        raise InputError("The first step of an answer scale must be (1, 1, 1), which means “equally”.")
    for step, term in enumerate(given, 1):
        if term.value[0] < 1 / size_limits.LARGEST_STEP or term.value[2] > size_limits.LARGEST_STEP:
            raise InputError(
                f"Step {step}, “{term.word}”: its values must be above 0, "
                f"from {1 / size_limits.LARGEST_STEP} to {size_limits.LARGEST_STEP}."
            )
    for lower, higher in pairwise(given):
        if higher.value[1] < lower.value[1]:
            raise InputError(f"The middle value falls from “{lower.word}” to “{higher.word}”; it must never fall.")
    return Scale(tuple(given))


def rating_words_of(given: str | Sequence[Term]) -> Scale:
    if isinstance(given, str):
        return _by_name(given, RATING_WORDS, "set of rating words")
    if not 2 <= len(given) <= size_limits.RATING_WORDS:
        raise InputError(f"There are 2 to {size_limits.RATING_WORDS} rating words, not {len(given)}.")
    _check_terms(given, "Rating word")
    if len({fold(term.word) for term in given}) < len(given):
        raise InputError("A rating word is repeated; each can stand for one value only.")
    if len({term.value for term in given}) < len(given):
        raise InputError("Two rating words have the same values, so nobody could tell which was chosen.")
    return Scale(tuple(given))


def _by_name(name: str, known: dict[str, Scale], what: str) -> Scale:
    if fold(name) not in known:
        raise InputError(f"The {what} “{name}” is unknown; choose {' or '.join(known)}, or list your own.")
    return known[fold(name)]


def _check_terms(terms: Sequence[Term], what: str) -> None:
    for number, term in enumerate(terms, 1):
        low, middle, high = term.value
        if not term.word:
            raise InputError(f"{what} {number} has no word.")
        if not low <= middle <= high:
            raise InputError(f"{what} {number}, “{term.word}”: its three values must run from low to high.")
