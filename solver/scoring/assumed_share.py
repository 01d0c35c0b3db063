"""How much of a result rests on answers, how much on assumptions, and what is still awaited."""

from dataclasses import dataclass

import numpy as np

from solver.method.fuzzy import Array
from solver.project.value import Criterion, Project

MUCH_ASSUMED = 0.2  # above this share, nothing is called firm or safe
NEGLIGIBLE_SHARE = 1e-9


@dataclass(frozen=True, eq=False)
class AssumedShare:
    equal_groups: tuple[str | None, ...]  # the parents of the groups whose weights are assumed to be equal
    unweighed: tuple[str, ...]  # the criteria that take 1/n of their group, as nobody has given them a weight
    weights: Array  # [leaf]: true where the weight depends on such a criterion
    cells: Array  # [leaf, alternative]: the part of each priority that is filled in or read off an assumed line
    leaf_weights: Array
    in_running: Array  # [alternative]: false where the short questionnaire has left it without some priority

    @property
    def by_alternative(self) -> Array:
        """[alternative]: the weight on which its score has an assumed weight or an assumed priority."""
        assumed = np.where(self.weights[:, None], 1.0, self.cells)
        return np.asarray(self.leaf_weights @ assumed).clip(0, 1)

    @property
    def share(self) -> float:
        """The assumed share of the whole result: the mean of `by_alternative` over the alternatives in the running.
        With no alternatives, it is the weight that is itself assumed.
        """
        if self.in_running.any():
            return float(self.by_alternative[self.in_running].mean())
        if self.cells.size:
            return float(self.by_alternative.mean())
        return min(1.0, float(self.leaf_weights @ self.weights))

    @property
    def is_whole(self) -> bool:
        return self.share > 1 - NEGLIGIBLE_SHARE

    def is_shaky(self, alternative: int) -> bool:
        """Whether much is assumed, of the whole result or of this alternative's score."""
        return bool(max(self.share, self.by_alternative[alternative]) > MUCH_ASSUMED + NEGLIGIBLE_SHARE)

    def has_assumed_cell(self, leaf: int, alternative: int) -> bool:
        return bool(self.cells[leaf, alternative] > NEGLIGIBLE_SHARE)


def lies_under(project: Project, criterion: Criterion, names: tuple[str, ...]) -> bool:
    """Whether the criterion, or one above it, has one of these names."""
    if criterion.name in names:
        return True
    return criterion.parent is not None and lies_under(project, project.criterion[criterion.parent], names)
