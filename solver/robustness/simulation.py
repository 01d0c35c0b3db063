"""Rank acceptability by seeded simulation, as in SMAA. This is where Min and Max count."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.method.aggregation import contribution
from solver.method.fuzzy import Array
from solver.progress import ProgressCallback
from solver.robustness.sampling import Sampler
from solver.scoring.result import Result

DRAWS = 10_000
FEWEST_DRAWS = 200
DRAWN_RATINGS = 30_000_000  # the work allowed; a larger project gets fewer draws
KEPT_SCORES = 5_000_000
CELLS_AT_ONCE = 100_000  # small enough to stay in the processor's cache
INTERVAL = (0.05, 0.95)
SEED = 1
TIED = 1e-12


@dataclass(frozen=True, eq=False)
class Simulation:
    scores: Array  # [draw, alternative]
    weights: Array  # [draw, leaf]
    shortlist_size: int

    @property
    def draws(self) -> int:
        return len(self.weights)

    @cached_property
    def varies(self) -> bool:
        """Whether the draws differ. They do not if every weight and every rating is one exact figure."""
        return bool((np.ptp(self.scores, axis=0) > TIED).any())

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
    return max(1, len(result.experts)) * len(result.project.leaves) * max(1, len(result.project.alternatives))


def draws_for(result: Result) -> int:
    affordable = min(DRAWN_RATINGS // ratings_per_draw(result), KEPT_SCORES // max(1, len(result.project.alternatives)))
    return min(DRAWS, max(FEWEST_DRAWS, affordable // 100 * 100))


def simulate(result: Result, progress: ProgressCallback | None = None) -> Simulation:
    """Draws every score. Those that are out of the running are drawn too, so that no other's draws move."""
    project, draws = result.whole.project, draws_for(result.whole)
    sampler = Sampler(result.whole, draws, np.random.default_rng(SEED))
    weights = sampler.weights()
    scores = np.zeros((draws, len(project.alternatives)))
    leaves = sorted(enumerate(project.rated_leaves), key=lambda entry: entry[1].name)
    for done, (leaf, _) in enumerate(leaves, 1):
        for batch in _batches(draws, len(project.alternatives)):
            scores[batch] += contribution(weights[batch, leaf], sampler.priorities(leaf, batch))
        if progress:
            progress(done, len(leaves))
    ranked = np.argsort(sampler.by_name)[result.places_in_whole]
    return Simulation(scores[:, ranked], weights, result.project.shortlist_size)


def _batches(draws: int, alternatives: int) -> Iterator[slice]:
    size = max(1, CELLS_AT_ONCE // alternatives)
    return (slice(start, min(start + size, draws)) for start in range(0, draws, size))
