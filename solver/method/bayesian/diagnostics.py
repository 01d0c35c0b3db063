"""Whether chains have run long enough: split R-hat and the effective number of draws.

Both take draws by [step, quantity, chain], cut each chain in two, and give the worst figure over the quantities.
"""

import numpy as np

from solver.method.fuzzy import Array


def _halves(draws: Array) -> Array:
    half = len(draws) // 2
    return np.concatenate([draws[:half], draws[half : 2 * half]], axis=-1)


def _variances(halves: Array) -> tuple[Array, Array]:
    """The variance within a chain, and that with the variance between chains added."""
    within = halves.var(axis=0, ddof=1).mean(axis=-1)
    between = halves.mean(axis=0).var(axis=-1, ddof=1)
    return within, within * (1 - 1 / len(halves)) + between


def r_hat(draws: Array) -> float:
    within, overall = _variances(_halves(draws))
    return float(np.sqrt(overall / within).max())


def effective_draws(draws: Array) -> Array:
    """For each quantity: the number of draws over 1 + 2 Σ ρ, summed while successive pairs of ρ stay above 0."""
    halves = _halves(draws)
    steps, _, chains = halves.shape
    within, overall = _variances(halves)
    spectrum = np.fft.rfft(halves - halves.mean(axis=0), 2 * steps, axis=0)
    covariances = np.fft.irfft((np.abs(spectrum) ** 2).mean(axis=-1), axis=0)[:steps] / steps
    correlations = 1 - (within - covariances) / overall
    pairs = correlations[: steps - steps % 2].reshape(steps // 2, 2, -1).sum(axis=1)
    is_counted = np.minimum.accumulate(pairs, axis=0) > 0
    time = 2 * (pairs * is_counted).sum(axis=0) - 1
    return np.asarray(steps * chains / time.clip(min=1))
