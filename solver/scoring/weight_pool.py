"""The experts' local weights, pooled group by group.

An expert who compared a group before a criterion was added gives that criterion no weight. It takes the pooled weight
of those who have compared all the siblings, or 1/n if nobody has, and the expert's own weights share what is left.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.method.fuzzy import Array, crisp_all
from solver.method.pooling import Pooling, WeightedMean, from_pool, to_pool
from solver.project.value import Project


class MissingCriteria(NamedTuple):
    """The criteria that some experts' comparisons of one group lack."""

    parent: str | None
    is_lacking: tuple[bool, ...]  # for each sibling


@dataclass(frozen=True, eq=False)
class WeightPool:
    """What some experts gave, summed. The pools of several experts add up to the panel's."""

    project: Project
    complete: WeightedMean  # [criterion], of the comparisons that have every sibling
    partial: Mapping[MissingCriteria, WeightedMean]  # [sibling], of the others

    @classmethod
    def of(cls, project: Project, local: Array, share: float) -> "WeightPool":
        """The pool of one expert's weights by [criterion, corner], which are NaN where they gave none."""
        pooled, partial = to_pool(local, project.pooling).copy(), {}
        for parent in project.compared_groups:
            rows = project.group_rows[parent]
            is_lacking = np.isnan(local[rows, 1])
            if is_lacking.any() and not is_lacking.all():
                partial[MissingCriteria(parent, tuple(is_lacking.tolist()))] = WeightedMean.of(pooled[rows], share)
                pooled[rows] = np.nan
        return cls(project, WeightedMean.of(pooled, share), partial)

    @classmethod
    def empty(cls, project: Project) -> "WeightPool":
        return cls(project, WeightedMean.empty(len(project.criteria)), {})

    def __add__(self, other: "WeightPool") -> "WeightPool":
        partial = dict(self.partial)
        for gap, tally in other.partial.items():
            partial[gap] = partial[gap] + tally if gap in partial else tally
        return WeightPool(self.project, self.complete + other.complete, partial)

    @cached_property
    def shares(self) -> Array:
        """[criterion]: the part of the panel that has given it a weight of their own."""
        shares = self.complete.shares.copy()
        for gap, tally in self.partial.items():
            shares[self.project.group_rows[gap.parent]] += tally.shares
        return shares

    def is_compared(self, parent: str | None) -> bool:
        return bool(self.shares[self.project.group_rows[parent]].any())

    def is_fully_compared(self, parent: str | None) -> bool:
        """Whether anybody has compared all of the group's present siblings."""
        return bool(self.complete.shares[self.project.group_rows[parent][0]] > 0)

    def has_gaps(self, parent: str | None) -> bool:
        return any(gap.parent == parent for gap in self.partial)

    def completed(self, parent: str | None, own: Array) -> Array:
        """One group's [sibling, corner], with a weight in the place of each NaN and the others rescaled."""
        is_lacking = np.isnan(own[:, 1])
        stand_ins = np.full(own.shape, 1 / len(own))
        if self.is_fully_compared(parent):
            stand_ins = from_pool(self.complete.mean[self.project.group_rows[parent]], self.project.pooling)
        left = 1 - crisp_all(stand_ins[is_lacking]).sum()
        return np.where(is_lacking[:, None], stand_ins, own * left)

    def local_weights(self, settled: Mapping[str | None, Array]) -> Array:
        """The pooled local weights, by [criterion, corner].

        `settled` has, by parent, crisp weights that stand in place of the mean. A group that nobody compared takes its
        typed weights, or else equal ones.
        """
        project, local = self.project, self._with_gaps_filled().mean
        for parent, rows in project.group_rows.items():
            if parent in settled:
                local[rows] = settled[parent][:, None]
            elif self.is_compared(parent):
                local[rows] = from_pool(local[rows], project.pooling)
            else:
                local[rows] = np.array(project.unasked_weights(parent))[:, None]
        return local

    def _with_gaps_filled(self) -> WeightedMean:
        """The sums with every incomplete comparison completed.

        Those who lack the same criteria are all rescaled alike, so their mean can stand for them.
        """
        pooling = self.project.pooling
        sums, shares = self.complete.sums.copy(), self.complete.shares.copy()
        for gap, tally in self.partial.items():
            rows, share = self.project.group_rows[gap.parent], tally.shares.max()
            mean = np.exp(tally.mean) if pooling is Pooling.GEOMETRIC else tally.mean
            sums[rows] += share * to_pool(self.completed(gap.parent, mean), pooling)
            shares[rows] += share
        return WeightedMean(sums, shares)
