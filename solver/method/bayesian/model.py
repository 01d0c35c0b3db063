"""The model for one group of criteria, as logarithms of densities.

    w* ~ Dirichlet(0.01, …)      γ ~ Gamma(shape 0.01, rate 0.01)      w_k ~ Dirichlet(γ w*)
    others-to-worst_k ~ Multinomial(w_k)      best-to-others_k ~ Multinomial(1 / w_k, rescaled to sum to 1)

The sampler works with α = γ w*. Arrays run by [criterion, expert, chain], and α has one expert, so that they broadcast.
"""

from dataclasses import dataclass

import numpy as np

from solver.method.fuzzy import Array

WEIGHTS_PRIOR = 0.01
GAMMA_SHAPE = GAMMA_RATE = 0.01
CRITERIA, EXPERTS = 0, 1  # axes
STIRLING_FROM = 6


def log_gamma(x: Array) -> Array:
    """ln Γ(x) for x > 0, to about 1e-9: Stirling's series at x + 6, brought back by Γ(x + 1) = x Γ(x)."""
    z = x + STIRLING_FROM
    inverse_square = 1 / (z * z)
    series = (1 / 12 - inverse_square * (1 / 360 - inverse_square / 1260)) / z
    product = x * (x + 1) * (x + 2) * (x + 3) * (x + 4) * (x + 5)
    return np.asarray((z - 0.5) * np.log(z) - z + 0.5 * np.log(2 * np.pi) + series - np.log(product))


def total(numbers: Array, axis: int) -> Array:
    return np.asarray(numbers.sum(axis=axis, keepdims=True))


def normalised(logs: Array) -> Array:
    """The logarithms of weights that sum to 1, from those of any positive numbers."""
    centred = logs - logs.max(axis=CRITERIA, keepdims=True)
    return np.asarray(centred - np.log(total(np.exp(centred), CRITERIA)))


@dataclass(frozen=True, eq=False)
class Model:
    bo: Array  # [criterion, expert, 1]
    ow: Array

    @property
    def criteria(self) -> int:
        return int(self.bo.shape[CRITERIA])

    @property
    def experts(self) -> int:
        return int(self.bo.shape[EXPERTS])

    @property
    def gamma_power(self) -> float:
        """q in the prior of ln α, which is γ^-q · exp(-0.01 γ) · Π α^0.01. It is above 0."""
        return self.criteria * WEIGHTS_PRIOR - GAMMA_SHAPE

    def log_prior_of_weights(self, alpha: Array, summed_log_weights: Array) -> Array:
        """The density of ln α and of the experts' log-ratios, before any answer, by [1, 1, chain].

        `summed_log_weights` is Σ_k ln w_k, which is all that it needs of the experts' weights.
        """
        gamma = total(alpha, CRITERIA)
        each = WEIGHTS_PRIOR * np.log(alpha) - self.experts * log_gamma(alpha) + alpha * summed_log_weights
        whole = self.experts * log_gamma(gamma) - self.gamma_power * np.log(gamma) - GAMMA_RATE * gamma
        return np.asarray(total(each, CRITERIA) + whole)

    def log_likelihood(self, log_weights: Array) -> Array:
        """That of every expert's two rows, by [1, 1, chain]."""
        products = total((self.ow - self.bo) * log_weights, CRITERIA)
        sum_of_inverses = total(np.exp(-log_weights), CRITERIA)
        return total(products - total(self.bo, CRITERIA) * np.log(sum_of_inverses), EXPERTS)
