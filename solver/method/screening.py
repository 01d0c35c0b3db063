"""Screening candidates by their relevance from 1 to 5: the share rule, and two forms of the fuzzy Delphi method."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from solver.method.fuzzy import Array

STEPS = (1, 2, 3, 4, 5)
RELEVANT_FROM = 4
RANGE_STEPS = np.array([(0.1, 0.1, 0.3), (0.1, 0.3, 0.5), (0.3, 0.5, 0.7), (0.5, 0.7, 0.9), (0.7, 0.9, 0.9)])
DISTANCE_STEPS = np.array([(0, 0, 0.2), (0, 0.2, 0.4), (0.2, 0.4, 0.6), (0.4, 0.6, 0.8), (0.6, 0.8, 1)])
LEAST_SHARE = 0.75
MOST_DISTANCE = 0.2
LEAST_CONSENSUS = 0.75
LEAST_MEAN_SCORE = 0.5
TOLERANCE = 1e-9  # these figures often fall exactly on a threshold


class ScreeningRule(StrEnum):
    SHARE = "share"
    RANGE = "range"
    DISTANCE = "distance"


@dataclass(frozen=True)
class RelevanceFigures:
    """What the three rules make of one candidate's answers."""

    share: float  # of those who answered 4 or 5
    range_score: float
    mean_score: float
    distance: float  # the mean of the experts' distances from their mean
    consensus: float  # the share of experts who are near that mean
    range_threshold: float = 0.0

    @property
    def keep(self) -> Mapping[ScreeningRule, bool]:
        is_agreed = _reaches(MOST_DISTANCE, self.distance) and _reaches(self.consensus, LEAST_CONSENSUS)
        return {
            ScreeningRule.SHARE: _reaches(self.share, LEAST_SHARE),
            ScreeningRule.RANGE: _reaches(self.range_score, self.range_threshold),
            ScreeningRule.DISTANCE: is_agreed and _reaches(self.mean_score, LEAST_MEAN_SCORE),
        }


def relevance_figures(
    answers: Sequence[Sequence[int]], range_threshold: float | None = None
) -> list[RelevanceFigures | None]:
    """The figures for each candidate's answers, or None where it has none.

    Without a threshold, the range rule goes by the mean of these candidates' range scores.
    """
    figures = [_figures(np.array(given)) if given else None for given in answers]
    scores = [entry.range_score for entry in figures if entry]
    if range_threshold is None:
        range_threshold = float(np.mean(scores)) if scores else 0.0
    return [entry and replace(entry, range_threshold=range_threshold) for entry in figures]


def _figures(answers: Array) -> RelevanceFigures:
    fuzzy = DISTANCE_STEPS[answers.astype(int) - 1]
    distances = np.sqrt(((fuzzy - fuzzy.mean(axis=0)) ** 2).mean(axis=1))
    return RelevanceFigures(
        share=float(np.mean(answers >= RELEVANT_FROM)),
        range_score=_range_score(answers),
        mean_score=float(fuzzy.mean()),
        distance=float(distances.mean()),
        consensus=float(np.mean(distances <= MOST_DISTANCE + TOLERANCE)),
    )


def _range_score(answers: Array) -> float:
    """The mean of the lowest low corner, the geometric mean of the middles, and the highest high corner."""
    low, middle, high = RANGE_STEPS[answers.astype(int) - 1].T
    return float(low.min() + np.exp(np.log(middle).mean()) + high.max()) / 3


def _reaches(figure: float, threshold: float) -> bool:
    return figure >= threshold - TOLERANCE
