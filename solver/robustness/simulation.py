"""Rank acceptability by seeded simulation, as in SMAA. This is where Min and Max count."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.method.fuzzy import Array, crisp_all
from solver.method.priorities import segments
from solver.result import Curve, Result, criterion_rows

DRAWS = 10_000
FEWEST_DRAWS = 200
DRAWN_RATINGS = 30_000_000  # the work allowed; a larger project gets fewer draws
KEPT_SCORES = 5_000_000
CELLS_AT_ONCE = 100_000  # small enough to stay in the processor's cache
INTERVAL = (0.05, 0.95)
SEED = 1
TIED = 1e-12

Progress = Callable[[int, int], None]


@dataclass(frozen=True, eq=False)
class Simulation:
    scores: Array  # [draw, alternative]
    weights: Array  # [draw, leaf]
    shortlist_size: int

    @property
    def draws(self) -> int:
        return len(self.weights)

    @property
    def sampling_error(self) -> float:
        """The widest half-width of a 95% interval around any of the chances."""
        return float(0.98 / np.sqrt(self.draws))

    @cached_property
    def intervals(self) -> Array:
        """[alternative, (low, high)]: the middle 90% of each score's draws."""
        return np.quantile(self.scores, INTERVAL, axis=0).T if self.scores.size else np.empty((0, 2))

    @cached_property
    def first(self) -> Array:
        return self.among_top(1)

    @cached_property
    def in_shortlist(self) -> Array:
        return self.among_top(self.shortlist_size)

    def among_top(self, places: int) -> Array:
        """Each alternative's chance of one of the first places. Those that tie in a draw share it."""
        if not self.scores.size:
            return np.empty(0)
        last = self._descending[:, min(places, self.scores.shape[1]) - 1, None]
        above = self.scores > last + TIED
        level = (self.scores >= last - TIED) & ~above
        share = (min(places, self.scores.shape[1]) - above.sum(axis=1)) / level.sum(axis=1)
        return np.asarray((above.sum(axis=0) + np.einsum("d,da->a", share, level)) / self.draws).clip(0, 1)

    def rank_chances(self, ranks: int) -> Array:
        """[alternative, rank] for the first ranks."""
        cumulative = np.array([self.among_top(places) for places in range(1, ranks + 1)])
        return np.diff(cumulative, axis=0, prepend=0).T.clip(min=0)

    def beats(self, first: int, second: int) -> float:
        return _chance_above(self.scores[:, first], self.scores[:, second])

    def outweighs(self, first: int, second: int) -> float:
        return _chance_above(self.weights[:, first], self.weights[:, second])

    @cached_property
    def _descending(self) -> Array:
        return np.sort(self.scores, axis=1)[:, ::-1]


def _chance_above(first: Array, second: Array) -> float:
    return float(np.mean(first > second + TIED) + np.mean(np.abs(first - second) <= TIED) / 2)


def ratings_per_draw(result: Result) -> int:
    return len(result.experts) * len(result.project.leaves) * max(1, len(result.project.alternatives))


def draws_for(result: Result) -> int:
    affordable = min(DRAWN_RATINGS // ratings_per_draw(result), KEPT_SCORES // max(1, len(result.project.alternatives)))
    return min(DRAWS, max(FEWEST_DRAWS, affordable // 100 * 100))


def simulate(result: Result, progress: Progress | None = None) -> Simulation:
    project, draws = result.project, draws_for(result)
    generator = np.random.default_rng(SEED)
    # Drawing in the order of names keeps the chances the same however the lists are ordered.
    experts = sorted(range(len(result.experts)), key=lambda index: result.experts[index].expert.name)
    shares = generator.dirichlet(result.shares[experts] * len(experts), draws)
    weights = _draw_weights(result, experts, shares, generator)
    by_name = np.argsort(project.alternative_names) if project.alternatives else np.empty(0, dtype=int)
    scores = np.zeros((draws, len(by_name)))
    leaves = sorted(enumerate(project.rated_leaves), key=lambda entry: entry[1].name)
    for done, (column, leaf) in enumerate(leaves, 1):
        curves = [result.experts[index].curves[leaf.name] for index in experts]
        for batch in _batches(draws, len(by_name)):
            size, ratings = batch.stop - batch.start, None
            for place, curve in enumerate(curves):
                if ratings is None or not leaf.measured:  # a measured value is one fact for all experts
                    ratings = triangular(curve.ratings[by_name], size, generator)
                factor = weights[batch, column] * shares[batch, place]
                scores[batch] += factor[:, None] * _read_off(curve, ratings, generator)
        if progress:
            progress(done, len(leaves))
    return Simulation(scores[:, np.argsort(by_name)], weights, project.shortlist_size)


def triangular(numbers: Array, draws: int, generator: np.random.Generator) -> Array:
    """[draw, number] from each TFN's triangular distribution. Unlike numpy's own, it allows l = u."""
    low, middle, high = numbers.T
    first, second = generator.random((2, draws, len(numbers)))
    # A blend of the least and the greatest of two uniform draws is triangular.
    return np.asarray(low + (high - middle) * np.minimum(first, second) + (middle - low) * np.maximum(first, second))


def _batches(draws: int, alternatives: int) -> Iterator[slice]:
    size = max(1, CELLS_AT_ONCE // alternatives)
    return (slice(start, min(start + size, draws)) for start in range(0, draws, size))


def _draw_weights(result: Result, experts: list[int], shares: Array, generator: np.random.Generator) -> Array:
    project, row = result.project, criterion_rows(result.project)
    weights = np.zeros((len(shares), len(project.criteria)))
    for parent in sorted(project.groups, key=lambda name: name or ""):
        siblings = [row[name] for name in sorted(project.groups[parent])]
        for place, index in enumerate(experts):
            drawn = triangular(result.experts[index].standing.local[siblings], len(shares), generator)
            weights[:, siblings] += drawn * (shares[:, place] / drawn.sum(axis=1))[:, None]
    for criterion, _ in project.tree():
        if criterion.parent is not None:
            weights[:, row[criterion.name]] *= weights[:, row[criterion.parent]]
    return weights[:, [row[leaf.name] for leaf in project.leaves]]


def _read_off(curve: Curve, ratings: Array, generator: np.random.Generator) -> Array:
    """Drawn ratings' priorities, on a line through drawn reference priorities."""
    heights = triangular(curve.priorities, len(ratings), generator)
    heights *= crisp_all(curve.priorities).sum() / heights.sum(axis=1, keepdims=True)
    if len(curve.likely) == 1:
        return heights
    lower, fraction = segments(ratings, curve.likely)
    lower += np.arange(0, heights.size, heights.shape[1])[:, None]
    flat = heights.ravel()
    return np.asarray(np.maximum(flat[lower] + fraction * np.diff(flat)[lower], 0))
