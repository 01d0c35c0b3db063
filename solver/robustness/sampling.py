"""Random draws of every weight and priority, within what the experts gave and what had to be assumed."""

from collections.abc import Mapping

import numpy as np

from solver.method.fuzzy import Array, Tfn, crisp_all
from solver.method.interpolation import read_off_lines
from solver.method.pooling import SMALLEST, Pooling, to_pool
from solver.project.fixed_scale import worth_rule
from solver.project.value import Criterion
from solver.scoring.result import Curve, ExpertResult, Result
from solver.scoring.scores import by_alternative, criterion_rows, global_leaf_weights, laid_over

LARGEST_BEND = 2.0  # an assumed line's λ is raised to a power between the inverse of this and this
ORDERING_DIGITS = 6

Generator = np.random.Generator


def triangular(numbers: Array, draws: int, generator: Generator) -> Array:
    """[draw, number] from each TFN's triangular distribution. Unlike numpy's own, it allows l = u."""
    low, middle, high = numbers.T
    first, second = generator.random((2, draws, len(numbers)))
    # A blend of the least and the greatest of two uniform draws is triangular.
    return np.asarray(low + (high - middle) * np.minimum(first, second) + (middle - low) * np.maximum(first, second))


def _experts_by_figures(result: Result) -> list[int]:
    """The experts' places, ordered by all that is drawn for them. Two who tie can be exchanged with no effect."""
    project = result.project
    criteria = np.argsort([criterion.name for criterion in project.criteria])
    alternatives = np.argsort(project.alternative_names)
    leaves = sorted(enumerate(project.rated_leaves), key=lambda entry: entry[1].name)

    def figures_of(place: int) -> bytes:
        solved = result.experts[place]
        arrays = [np.array(solved.expert.weight), solved.local[criteria]]
        for number, leaf in leaves:
            arrays.append(solved.cells[number, alternatives])
            if curve := solved.curves.get(leaf.name):
                arrays += [curve.likely, curve.ratings[alternatives]]
        figures = np.nan_to_num(np.concatenate(arrays, axis=None), nan=-1)
        # Rounded, so that a solver's last digits decide nothing. Big-endian, so that every machine orders them alike.
        return np.asarray(figures.round(ORDERING_DIGITS) + 0.0, dtype=">f8").tobytes()

    return sorted(range(len(result.experts)), key=figures_of)


class Sampler:
    """The draws of one simulation.

    Criteria and alternatives are taken in the order of their names, and experts in the order of their figures. So the
    chances are the same however the lists are ordered, and whatever the experts are called.
    """

    def __init__(self, result: Result, draws: int, generator: Generator) -> None:
        self.result, self.draws, self.generator = result, draws, generator
        self.by_name = np.argsort(result.project.alternative_names)
        order = _experts_by_figures(result)
        self.experts = [result.experts[index] for index in order]
        self.shares = np.empty((draws, 0))
        if order:  # a slight expert's share can round to 0, and they may be the only one to give some figure
            self.shares = generator.dirichlet(result.shares[order] * len(order), draws) + SMALLEST

    def weights(self) -> Array:
        """Draws the leaf weights, by [draw, leaf]."""
        project, row = self.result.project, criterion_rows(self.result.project)
        weights = np.zeros((self.draws, len(project.criteria)))
        for parent in sorted(project.groups, key=lambda name: name or ""):
            rows = [row[name] for name in sorted(project.groups[parent])]
            weights[:, rows] = self._with_unweighed_drawn(parent, self._local_weights(parent, rows))
        return global_leaf_weights(project, weights)

    def _local_weights(self, parent: str | None, rows: list[int]) -> Array:
        project = self.result.project
        if group := self.result.posteriors.get(parent):
            draws = group.posterior.draws[:, np.argsort(project.groups[parent])]
            return np.asarray(self.generator.choice(draws, self.draws), dtype=float)
        places = [place for place, solved in enumerate(self.experts) if not np.isnan(solved.local[rows, 1]).all()]
        if not places and project.typed_weights(parent):
            return np.array(project.unasked_weights(parent))[np.argsort(project.groups[parent])]
        if not places:
            return self.generator.dirichlet(np.ones(len(rows)), self.draws)
        total = self.shares[:, places].sum(axis=1)
        pooled = np.zeros((self.draws, len(rows)))
        for place in places:
            drawn = triangular(self.experts[place].own.local[rows], self.draws, self.generator)
            drawn /= drawn.sum(axis=1, keepdims=True)
            pooled += to_pool(drawn, project.pooling) * (self.shares[:, place] / total)[:, None]
        if project.pooling is Pooling.GEOMETRIC:
            pooled = np.exp(pooled)
        return np.asarray(pooled / pooled.sum(axis=1, keepdims=True))

    def _with_unweighed_drawn(self, parent: str | None, weights: Array) -> Array:
        """The group's weights with a share drawn for any unweighed criterion.

        A criterion that nobody has weighed takes its share from a flat Dirichlet distribution.
        """
        siblings = sorted(self.result.project.groups[parent])
        is_unweighed = np.isin(siblings, self.result.unweighed(parent))
        if is_unweighed.all() or not is_unweighed.any():
            return weights
        flat = self.generator.dirichlet(np.ones(len(siblings)), self.draws)
        left = flat[:, ~is_unweighed].sum(axis=1, keepdims=True)
        rescaled = weights * left / weights[..., ~is_unweighed].sum(axis=-1, keepdims=True)
        return np.where(is_unweighed, flat, rescaled)

    def priorities(self, leaf: int, batch: slice) -> Array:
        """Draws one leaf's priorities, by [draw of this batch, alternative in the order of names]."""
        size, project = batch.stop - batch.start, self.result.project
        has_cell = self.result.has_cell[leaf, self.by_name]
        if not has_cell.any():
            return np.full((size, len(has_cell)), 1 / project.divisor)
        criterion = project.leaves[leaf]
        if project.on_fixed_scale and criterion.measured:
            drawn = self._worths(criterion, criterion.values, size)
        elif curve := self.result.assumed_curve(leaf):
            drawn = self._read_off(curve, self._ratings(curve, size))
        else:
            drawn = self._pooled(leaf, batch)
        if agreed := project.agreed(criterion):
            drawn = laid_over(drawn, self._worths(criterion, agreed, size))
        if not has_cell.all():
            donors = self.generator.choice(np.flatnonzero(has_cell), (size, int((~has_cell).sum())))
            drawn[:, ~has_cell] = np.take_along_axis(drawn, donors, axis=1)
        return drawn

    def _pooled(self, leaf: int, batch: slice) -> Array:
        size, criterion = batch.stop - batch.start, self.result.project.leaves[leaf]
        gave = np.array([~np.isnan(solved.cells[leaf, self.by_name, 1]) for solved in self.experts])
        sums = np.zeros((size, len(self.by_name)))
        if not self.experts:  # every rating is an agreed one
            return sums
        measured = None  # a measured value is one fact for all experts
        if criterion.measured:
            measured = self._ratings(self.result.straight[leaf], size)
        for place in np.flatnonzero(gave.any(axis=1)):
            solved = self.experts[place]
            if criterion.compared:
                drawn = self._compared(solved, leaf, size)
            elif self.result.project.on_fixed_scale:  # worth is linear in a rating, so its worths can be drawn
                drawn = triangular(np.nan_to_num(solved.cells[leaf, self.by_name]), size, self.generator)
            else:
                curve = solved.curves[criterion.name]
                drawn = self._read_off(curve, self._ratings(curve, size) if measured is None else measured)
            drawn[:, ~gave[place]] = 0
            sums += self.shares[batch, place, None] * drawn
        if gave.all():
            return sums
        return np.asarray(sums / (self.shares[batch] @ gave).clip(min=SMALLEST))

    def _ratings(self, curve: Curve, size: int) -> Array:
        """Draws the ratings. An alternative with no rating is drawn as 0, and masked later."""
        return triangular(np.nan_to_num(curve.ratings[self.by_name]), size, self.generator)

    def _worths(self, leaf: Criterion, values: Mapping[str, Tfn], size: int) -> Array:
        """The worths of drawn values or ratings. An alternative with none is NaN, and is filled in later."""
        project = self.result.project
        drawn = triangular(by_alternative(project, values)[self.by_name], size, self.generator)
        return worth_rule(project, leaf).worth_of(drawn)

    def _compared(self, solved: ExpertResult, leaf: int, size: int) -> Array:
        heights = self._heights(np.nan_to_num(solved.cells[leaf, self.by_name]), size)
        if self.result.project.on_fixed_scale:
            heights /= heights.max(axis=1, keepdims=True)
        return heights

    def _heights(self, priorities: Array, size: int) -> Array:
        """Drawn priorities of what was compared, rescaled to their crisp total."""
        heights = triangular(priorities, size, self.generator)
        return np.asarray(heights * crisp_all(priorities).sum() / heights.sum(axis=1, keepdims=True))

    def _read_off(self, curve: Curve, ratings: Array) -> Array:
        """Drawn ratings' priorities, on a line through drawn reference priorities."""
        heights = self._heights(curve.priorities, len(ratings))
        if len(curve.likely) == 1:
            return np.repeat(heights, ratings.shape[1], axis=1)
        if curve.assumed:
            ratings = self._bent(ratings, curve)
        return read_off_lines(ratings, curve.likely, heights)

    def _bent(self, ratings: Array, curve: Curve) -> Array:
        """Bends an assumed line, by moving the ratings along it.

        λ, which runs towards the better end, is raised to a log-uniform power per draw.
        """
        power = LARGEST_BEND ** self.generator.uniform(-1, 1, (len(ratings), 1))
        is_rising = curve.priorities[0, 1] < curve.priorities[1, 1]
        worse, better = curve.likely if is_rising else curve.likely[::-1]
        position = ((ratings - worse) / (better - worse)).clip(0, 1)
        return np.asarray(ratings + (position**power - position) * (better - worse))
