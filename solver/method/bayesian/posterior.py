"""Samples the panel's weights for one group of criteria until the figures can be trusted, and sums them up."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.method.bayesian.chains import Chains
from solver.method.bayesian.diagnostics import effective_draws, r_hat
from solver.method.bayesian.model import Model
from solver.method.fuzzy import Array

SEED = 1
INTERVAL = (0.05, 0.95)
MOST_R_HAT, FEWEST_EFFECTIVE_DRAWS = 1.01, 2_000
MOST_ERROR = 0.0007  # the standard error of a mean, so that it is right to 0.003
KEPT_DRAWS = 2_000
WARM_UP_STEPS, STEPS_BETWEEN_CHECKS, USUAL_STEPS = 100, 150, 900
MOST_STEPS = 4_000
NUMBERS_AT_ONCE = 3_000  # with fewer, a step's time goes to calling numpy
FEWEST_CHAINS, MOST_CHAINS = 12, 256


@dataclass(frozen=True, eq=False)
class Posterior:
    means: Array  # [criterion]
    intervals: Array  # [criterion, (low, high)]: the middle 90%
    credal: Array  # [i, j]: the probability that w*_i > w*_j
    draws: Array  # [draw, criterion]: an even sample of them
    r_hat: float
    effective_draws: float

    @property
    def has_converged(self) -> bool:
        return self.r_hat < MOST_R_HAT and self.effective_draws > FEWEST_EFFECTIVE_DRAWS

    def reordered(self, places: Array) -> "Posterior":
        """The posterior with the criteria at these places."""
        credal = self.credal[np.ix_(places, places)]
        figures = self.means[places], self.intervals[places], credal, self.draws[:, places]
        return Posterior(*figures, self.r_hat, self.effective_draws)


def sample(bo: Array, ow: Array, progress: Callable[[float], None] | None = None) -> Posterior:
    """The posterior of w*, from rows by [expert, criterion]. `progress` is told roughly which share is done."""
    count = int(np.clip(NUMBERS_AT_ONCE // bo.size, FEWEST_CHAINS, MOST_CHAINS))
    chains = Chains(Model(bo.T[..., None].copy(), ow.T[..., None].copy()), count, np.random.default_rng(SEED))
    for _ in range(WARM_UP_STEPS):
        chains.advance()
    chains.end_warm_up()
    steps: list[Array] = []
    while len(steps) < MOST_STEPS and not _is_enough(steps):
        if progress:
            progress(min(0.95, len(steps) / USUAL_STEPS))
        steps += [chains.advance() for _ in range(max(STEPS_BETWEEN_CHECKS, len(steps) // 4))]
    return _summary(np.array(steps))


def _is_enough(steps: list[Array]) -> bool:
    if not steps:
        return False
    draws = np.array(steps)
    if r_hat(draws) >= MOST_R_HAT:
        return False
    effective = effective_draws(draws)
    errors = draws.std(axis=(0, 2)) / np.sqrt(effective)
    return bool(effective.min() > FEWEST_EFFECTIVE_DRAWS and errors.max() < MOST_ERROR)


def _summary(draws: Array) -> Posterior:
    by_criterion = draws.transpose(1, 0, 2).reshape(draws.shape[1], -1)
    credal = np.array([(own > by_criterion).mean(axis=1) for own in by_criterion])
    kept = np.linspace(0, by_criterion.shape[1] - 1, KEPT_DRAWS).astype(int)
    return Posterior(
        means=by_criterion.mean(axis=1),
        intervals=np.quantile(by_criterion, INTERVAL, axis=1).T,
        credal=credal,
        draws=by_criterion[:, kept].T.astype(np.float32),  # as they are stored
        r_hat=r_hat(draws),
        effective_draws=float(effective_draws(draws).min()),
    )
