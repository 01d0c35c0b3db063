"""The decision matrix that every method takes, its two usual normalisations, and what a method gives back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.method.fuzzy import Array, crisp_all
from solver.project.messages import message, quoted


class NotAllowedError(Exception):
    """The data does not allow a method. The message says why, in a whole sentence."""


@dataclass(frozen=True, eq=False)
class DecisionMatrix:
    criteria: Sequence[str]
    fuzzy: Array  # [alternative, criterion, corner]
    fuzzy_weights: Array  # [criterion, corner]
    is_cost: Array  # [criterion]

    @cached_property
    def x(self) -> Array:
        return crisp_all(self.fuzzy)

    @cached_property
    def weights(self) -> Array:
        return crisp_all(self.fuzzy_weights)

    def without(self, alternative: int) -> "DecisionMatrix":
        return replace(self, fuzzy=np.delete(self.fuzzy, alternative, axis=0))

    def best(self, figures: Array) -> Array:
        """The best figure in each column."""
        return np.asarray(np.where(self.is_cost, figures.min(axis=0), figures.max(axis=0)))

    def worst(self, figures: Array) -> Array:
        return np.asarray(np.where(self.is_cost, figures.max(axis=0), figures.min(axis=0)))

    @cached_property
    def ratios(self) -> Array:
        """r = x / max, or min / x for a cost."""
        self.refuse_what_has_no_ratio(self.x, self.x)
        best = self.best(self.x)
        return np.asarray(np.where(self.is_cost, best, self.x) / np.where(self.is_cost, self.x, best))

    @cached_property
    def stretched(self) -> Array:
        """s = (x - worst) / (best - worst), and 1 where all are equal."""
        worst = self.worst(self.x)
        span = self.best(self.x) - worst
        stretched = np.divide(self.x - worst, span, out=np.ones_like(self.x), where=span != 0)
        return np.asarray(stretched + 0.0)  # which turns -0 into 0

    def refuse_what_has_no_ratio(self, lowest: Array, highest: Array) -> None:
        self.refuse(lowest.min(axis=0) < 0, "It takes ratios, and there is a value below 0 on {criteria}.")
        self.refuse(self.is_cost & (lowest == 0).any(axis=0), "It would divide by a cost of 0 on {criteria}.")
        self.refuse((highest == 0).all(axis=0), "It would divide by 0, as every value on {criteria} is 0.")

    def refuse(self, is_at_fault: Array, template: str) -> None:
        """Raises `NotAllowedError` if any criterion is at fault, and names those that are."""
        if is_at_fault.any():
            names = [self.criteria[place] for place in np.flatnonzero(is_at_fault).tolist()]
            raise NotAllowedError(message(template, criteria=quoted(names, most=3)))


class Working(NamedTuple):
    """A method's scores, and the steps on the way to them, each under the title of its table or column."""

    scores: Array  # [alternative]
    matrices: Mapping[str, Array]  # [alternative, criterion], or with a last axis of corners
    sums: Mapping[str, Array]  # [alternative]
    remark: str = ""
    conditions: Mapping[str, bool] = {}  # of accepting the winner, by their keys in the JSON output


@dataclass(frozen=True)
class Method:
    key: str
    title: str
    formula: str  # as a sentence or two, since libraries differ on these
    work: Callable[[DecisionMatrix], Working]
    lowest_wins: bool = False


ROUNDING = 1e-12
RATIOS = "r is x / max, or min / x for a cost."
STRETCHED = "s is (x − worst) / (best − worst), and 1 where all are equal."
ALL_EQUAL = "It would divide by 0, as the alternatives are equal on every criterion that has a weight."
