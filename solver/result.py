"""The one immutable result that every page, workbook and JSON output is made from."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.method.agreement import kendalls_w
from solver.method.comparison import Comparison, question_count
from solver.method.consistency import EQUAL_WEIGHTS, Consistency
from solver.method.fuzzy import Array, crisp_all
from solver.method.priorities import EQUAL_SCORES, ranks
from solver.method.weights import Weights
from solver.project import Answers, Expert, Project


@dataclass(frozen=True)
class Notice:
    code: str
    message: str


@dataclass(frozen=True, eq=False)
class Check:
    """One solved comparison. `criterion` is the parent in Part I and the leaf in Part III."""

    about: str
    part: int
    criterion: str | None
    answers: Answers
    comparison: Comparison
    weights: Weights
    consistency: Consistency
    opv: float


@dataclass(frozen=True, eq=False)
class Curve:
    """One expert's line from rating to priority on one criterion."""

    references: tuple[str, ...]  # lowest rating first
    likely: Array  # [reference]
    priorities: Array  # [reference, corner]
    ratings: Array  # [alternative, corner]


@dataclass(frozen=True, eq=False)
class Standing:
    """Weights, priorities and scores: one expert's, or a panel's."""

    project: Project
    local: Array  # [criterion in the project's order, corner]
    priorities: Array  # [leaf, alternative, corner]

    @cached_property
    def fuzzy_weights(self) -> Array:
        """[criterion, corner]: the local fuzzy weight times the parent's crisp weight."""
        row = criterion_rows(self.project)
        weights = self.local.copy()
        for criterion, _ in self.project.tree():
            if criterion.parent is not None:
                weights[row[criterion.name]] *= crisp_all(weights[row[criterion.parent]])
        return weights

    @cached_property
    def leaf_fuzzy_weights(self) -> Array:
        row = criterion_rows(self.project)
        return self.fuzzy_weights[[row[leaf.name] for leaf in self.project.leaves]]

    @cached_property
    def leaf_weights(self) -> Array:
        return crisp_all(self.leaf_fuzzy_weights)

    @cached_property
    def crisp_priorities(self) -> Array:
        return crisp_all(self.priorities)

    @cached_property
    def contributions(self) -> Array:
        """[leaf, alternative]: each criterion's part of each score."""
        return np.asarray(self.leaf_weights[:, None] * self.crisp_priorities)

    @cached_property
    def fuzzy_scores(self) -> Array:
        return np.asarray(np.einsum("l,lac->ac", self.leaf_weights, self.priorities))

    @cached_property
    def scores(self) -> Array:
        return crisp_all(self.fuzzy_scores)

    @cached_property
    def ranks(self) -> Array:
        return ranks(self.scores)

    @cached_property
    def order(self) -> list[int]:
        return ranking_order(self.project, self.ranks)


def criterion_rows(project: Project) -> dict[str, int]:
    return {criterion.name: row for row, criterion in enumerate(project.criteria)}


def ranking_order(project: Project, places: Array) -> list[int]:
    """The alternatives best first. Those that share a rank go by name, so the list's order cannot matter."""
    keys = list(zip(places.tolist(), project.alternative_names, strict=True))
    return sorted(range(len(keys)), key=keys.__getitem__)


@dataclass(frozen=True, eq=False)
class ExpertResult:
    expert: Expert
    checks: tuple[Check, ...]
    curves: Mapping[str, Curve]
    standing: Standing


@dataclass(frozen=True, eq=False)
class Result:
    project: Project
    experts: tuple[ExpertResult, ...]
    shares: Array  # each expert's part in the panel; they sum to 1
    panel: Standing
    notices: tuple[Notice, ...]

    @property
    def is_panel(self) -> bool:
        return len(self.experts) > 1

    @property
    def shortlist(self) -> list[int]:
        return self.panel.order[: self.project.shortlist_size]

    @cached_property
    def expert_weights(self) -> Array:
        """[expert, leaf]"""
        return np.array([expert.standing.leaf_weights for expert in self.experts])

    @cached_property
    def weight_agreement(self) -> float | None:
        return kendalls_w(self.expert_weights, EQUAL_WEIGHTS)

    @cached_property
    def score_agreement(self) -> float | None:
        return kendalls_w(np.array([expert.standing.scores for expert in self.experts]), EQUAL_SCORES)

    @property
    def comparisons_asked(self) -> int:
        """Comparisons of alternatives that the experts made."""
        checks = (check for expert in self.experts for check in expert.checks if check.part == 3)
        return sum(question_count(len(check.comparison)) for check in checks)

    @property
    def comparisons_in_full(self) -> int:
        """The same, had they compared every alternative."""
        return len(self.experts) * len(self.project.rated_leaves) * question_count(len(self.project.alternatives))
