"""Weights, priorities and scores, and how they are pooled from what the experts gave."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.method.aggregation import contribution, fuzzy_weighted_sum
from solver.method.consistency import EQUAL_WEIGHTS
from solver.method.fuzzy import Array, Tfn, crisp_all
from solver.method.pooling import WeightedMean, fill_missing
from solver.method.ranks import ranks
from solver.method.worth import fuzzy_worths
from solver.project.fixed_scale import worth_rule
from solver.project.value import Criterion, Project
from solver.scoring.weight_pool import WeightPool

NO_RATING = (np.nan, np.nan, np.nan)


@dataclass(frozen=True, eq=False)
class Scores:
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
        return contribution(self.leaf_weights, self.crisp_priorities)

    @cached_property
    def fuzzy_scores(self) -> Array:
        return fuzzy_weighted_sum(self.leaf_weights, self.priorities)

    @cached_property
    def scores(self) -> Array:
        return crisp_all(self.fuzzy_scores)

    @cached_property
    def ranks(self) -> Array:
        return ranks(self.scores)

    @cached_property
    def weight_ranks(self) -> Array:
        """The rank of each leaf's weight. The solver's own tolerance must not tell equal weights apart."""
        return ranks(self.leaf_weights, EQUAL_WEIGHTS)

    @cached_property
    def order(self) -> list[int]:
        return ranking_order(self.project, self.ranks)

    def among(self, project: Project, places: list[int]) -> "Scores":
        """The same figures for the alternatives at these places, which are those that `project` has."""
        return Scores(project, self.local, self.priorities[:, places])


def by_alternative(project: Project, numbers: Mapping[str, Tfn]) -> Array:
    """Fuzzy numbers by [alternative, corner], with NaN for an alternative that has none."""
    return np.array([numbers.get(name, NO_RATING) for name in project.alternative_names], dtype=float)


def worth_cells(project: Project, leaf: Criterion, given: Mapping[str, Tfn]) -> Array:
    """What ratings or measured values are worth on a fixed scale, by [alternative, corner]."""
    return fuzzy_worths(worth_rule(project, leaf), by_alternative(project, given))


def laid_over(figures: Array, others: Array) -> Array:
    """The figures, with the others in their place wherever those are not NaN."""
    return np.where(np.isnan(others), figures, others)


def criterion_rows(project: Project) -> dict[str, int]:
    return {criterion.name: row for row, criterion in enumerate(project.criteria)}


def global_leaf_weights(project: Project, local: Array) -> Array:
    """Weights by [draw, leaf], from crisp local ones by [draw, criterion]: each times those of its ancestors."""
    row, weights = criterion_rows(project), local.copy()
    for criterion, _ in project.tree():
        if criterion.parent is not None:
            weights[:, row[criterion.name]] *= weights[:, row[criterion.parent]]
    return weights[:, [row[leaf.name] for leaf in project.leaves]]


def ranking_order(project: Project, places: Array) -> list[int]:
    """The alternatives best first. Those that share a rank go by name, so the list's order cannot matter."""
    keys = list(zip(places.tolist(), project.alternative_names, strict=True))
    return sorted(range(len(keys)), key=keys.__getitem__)


@dataclass(frozen=True, eq=False)
class Pool:
    """What some experts gave, summed. The pools of several experts add up to the panel's."""

    project: Project
    local: WeightPool
    cells: WeightedMean  # [leaf, alternative]

    @classmethod
    def of(cls, project: Project, local: Array, cells: Array, share: float) -> "Pool":
        return cls(project, WeightPool.of(project, local, share), WeightedMean.of(cells, share))

    @classmethod
    def empty(cls, project: Project) -> "Pool":
        return cls(
            project, WeightPool.empty(project), WeightedMean.empty(len(project.leaves), len(project.alternatives))
        )

    def __add__(self, other: "Pool") -> "Pool":
        return Pool(self.project, self.local + other.local, self.cells + other.cells)

    def known_cells(self, unasked: Mapping[int, Array]) -> Array:
        """The pooled priorities, NaN where a cell is missing. `unasked` holds, by leaf, the cells to use where no
        expert gave any. An agreed rating stands alone.
        """
        cells = self.cells.mean
        for leaf, own in unasked.items():
            if not self.cells.shares[leaf].any():
                cells[leaf] = own
        for place, criterion in enumerate(self.project.rated_leaves):
            if agreed := self.project.agreed(criterion):
                cells[place] = laid_over(cells[place], worth_cells(self.project, criterion, agreed))
        return cells

    def scores(self, unasked: Mapping[int, Array], settled_weights: Mapping[str | None, Array]) -> Scores:
        cells = self.known_cells(unasked)
        for leaf in range(len(cells)):
            cells[leaf] = fill_missing(cells[leaf], self.project.divisor)
        return Scores(self.project, self.local.local_weights(settled_weights), cells)
