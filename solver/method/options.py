"""Which model turns a comparison into weights."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal

from solver.errors import InputError
from solver.method.scales import PAPER, Scale
from solver.project import size_limits

Levels = int | Literal["exact"]


class ErrorKind(Enum):
    """What is made as small as possible."""

    LINEAR = auto()  # the largest |w_i - a w_j|
    RATIO = auto()  # the largest |w_i / w_j - a|


@dataclass(frozen=True)
class Method:
    title: str
    model: ErrorKind
    is_fuzzy: bool


METHODS = {
    "fuzzy-linear": Method("Linear α-FBWM", ErrorKind.LINEAR, is_fuzzy=True),
    "fuzzy-ratio": Method("α-FBWM", ErrorKind.RATIO, is_fuzzy=True),
    "crisp-linear": Method("Linear BWM", ErrorKind.LINEAR, is_fuzzy=False),
    "crisp-ratio": Method("Original BWM", ErrorKind.RATIO, is_fuzzy=False),
}


@dataclass(frozen=True)
class Options:
    method: str = "fuzzy-linear"
    levels: Levels = 129
    equal_ties: bool = True
    answer_scale: Scale = PAPER
    crisp_only: bool = False  # the corners l and u will not be read, so a ratio method may take a quicker way

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"The method “{self.method}” is unknown; choose one of {', '.join(METHODS)}.")
        object.__setattr__(self, "levels", parse_levels(self.levels))

    @property
    def fuzzy(self) -> bool:
        return METHODS[self.method].is_fuzzy

    @property
    def model(self) -> ErrorKind:
        return METHODS[self.method].model

    @property
    def ratio(self) -> bool:
        return self.model is ErrorKind.RATIO

    @property
    def is_an_lp(self) -> bool:
        """Whether the weights come from `formulation`, so that its model can be written out."""
        return self.model in (ErrorKind.LINEAR, ErrorKind.RATIO)

    @property
    def solved_scale(self) -> Scale:
        """What each answer stands for in this method's model."""
        return self.answer_scale if self.fuzzy else self.answer_scale.crisp

    @property
    def grid_bound(self) -> float | None:
        """The paper's bound 11/(k-1) on the grid's error. It is proved for the linear model on its own scale."""
        if not self.fuzzy or self.levels == "exact":
            return 0.0
        if self.model is not ErrorKind.LINEAR or self.answer_scale != PAPER:
            return None
        return 11 / (self.levels - 1)


def parse_levels(given: object) -> Levels:
    text = str(given).strip().lower().removesuffix(".0")  # as programs write whole numbers
    if text == "exact":
        return "exact"
    if text.isdecimal() and len(text) < 10 and size_limits.MIN_LEVELS <= int(text) <= size_limits.MAX_LEVELS:
        return int(text)
    raise InputError(
        f"Levels must be a whole number from {size_limits.MIN_LEVELS} to {size_limits.MAX_LEVELS:,}, "
        f"or “exact”, not “{given}”."
    )
