"""Markov chains for the model, many side by side.

Each expert's weights are written as gammas g divided by their sum. Two more gammas for each expert undo the sums of g
and of 1/g, and one more undoes γ in the prior. The criteria are then independent of each other, and each x = ln g has
the density exp(p x - a e^x - b e^-x), for which a normal at its mode is a good proposal.

Experts who agree hold w* tightly to their own weights, so that it could hardly move alone. Two of the moves therefore
carry the experts' weights along with α.
"""

from typing import NamedTuple

import numpy as np

from solver.method.bayesian.model import (
    CRITERIA,
    EXPERTS,
    GAMMA_RATE,
    WEIGHTS_PRIOR,
    Model,
    log_gamma,
    normalised,
    total,
)
from solver.method.fuzzy import Array

BEST_ACCEPTANCE = 0.44  # for a random walk in one dimension
FIRST_GAMMA = 10  # for each criterion
FIRST_SCATTER = 0.3  # of ln α between chains, so that R-hat can tell whether they have met


class Peak(NamedTuple):
    """The normal that fits a density at its mode."""

    mode: Array
    width: Array


class Conditional(NamedTuple):
    """The density of each x = ln g, given α and the further gammas."""

    excess: Array  # ow - bo, so that p = α + excess
    a: Array
    b: Array

    def log_density(self, alpha: Array, x: Array) -> Array:
        g = np.exp(x)
        return np.asarray((alpha + self.excess) * x - self.a * g - self.b / g)

    def peak(self, alpha: Array) -> Peak:
        p = alpha + self.excess
        curvature = np.sqrt(p * p + 4 * self.a * self.b)
        # The mode solves a g² - p g - b = 0. This form of the root loses no digits, whatever the sign of p.
        root = curvature + np.abs(p)
        g = np.where(p > 0, root / (2 * self.a), 2 * self.b / root)
        return Peak(np.log(g), 1 / np.sqrt(curvature))


class RandomWalk:
    """The size of one move's steps. While the chains warm up, it is tuned by how often they are accepted."""

    def __init__(self, size: float, shape: tuple[int, ...], generator: np.random.Generator) -> None:
        self._size = np.full((*shape[:-1], 1), size)
        self._shape, self._generator = shape, generator
        self.is_tuning = True

    def steps(self) -> Array:
        return np.asarray(self._size * self._generator.standard_normal(self._shape))

    def accepts(self, log_ratio: Array) -> Array:
        is_accepted = log_ratio > -self._generator.standard_exponential(self._shape)
        if self.is_tuning:
            self._size *= np.exp(0.5 * (is_accepted.mean(axis=-1, keepdims=True) - BEST_ACCEPTANCE))
        return np.asarray(is_accepted)


class Chains:
    def __init__(self, model: Model, count: int, generator: np.random.Generator) -> None:
        self._model, self._generator = model, generator
        own = normalised(np.log(model.ow / model.bo) / 2)
        centre = np.exp(normalised(own.mean(axis=EXPERTS, keepdims=True)))
        scatter = generator.normal(0, FIRST_SCATTER, (model.criteria, 1, count))
        self._alpha = FIRST_GAMMA * model.criteria * centre * np.exp(scatter)
        self._log_weights = np.repeat(own, count, axis=-1)
        size = 1 / np.sqrt(model.experts)
        self._each_alpha = RandomWalk(size, (model.criteria, 1, count), generator)
        self._gamma_alone = RandomWalk(size, (1, 1, count), generator)
        self._gamma_with_experts = RandomWalk(size, (1, 1, count), generator)

    def end_warm_up(self) -> None:
        for walk in (self._each_alpha, self._gamma_alone, self._gamma_with_experts):
            walk.is_tuning = False

    def advance(self) -> Array:
        """Takes every chain one step on, and returns w* by [criterion, chain]."""
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):  # a wild proposal is simply refused
            x, conditional = self._with_further_gammas()
            self._log_weights = normalised(self._move_criteria(x, conditional))
            self._move_gamma()
        return np.asarray((self._alpha / total(self._alpha, CRITERIA))[:, 0])

    def _with_further_gammas(self) -> tuple[Array, Conditional]:
        """Draws each expert's sum of g, and the two gammas that undo the sums. Returns x and its density."""
        model, draw = self._model, self._generator.standard_gamma
        shape = (1, *self._log_weights.shape[1:])
        sum_of_g = draw(total(self._alpha, CRITERIA), shape)
        x = self._log_weights + np.log(sum_of_g)
        a = 1 + draw(total(model.ow, CRITERIA), shape) / sum_of_g
        b = draw(total(model.bo, CRITERIA), shape) / total(np.exp(-x), CRITERIA)
        return x, Conditional(model.ow - model.bo, a, b)

    def _move_criteria(self, x: Array, conditional: Conditional) -> Array:
        """Draws every x anew, and then moves each α with its column of x. Returns x."""
        peak = conditional.peak(self._alpha)
        z, density = self._draw_each(x, peak, conditional)
        alpha = self._alpha * np.exp(self._each_alpha.steps())
        new_peak = conditional.peak(alpha)
        new_x = new_peak.mode + new_peak.width * z  # each x keeps its place within its own density
        change = conditional.log_density(alpha, new_x) - density + np.log(new_peak.width / peak.width)
        is_accepted = self._each_alpha.accepts(total(change, EXPERTS) + self._change_of_prior(alpha))
        self._alpha = np.where(is_accepted, alpha, self._alpha)
        return np.asarray(np.where(is_accepted, new_x, peak.mode + peak.width * z))

    def _draw_each(self, x: Array, peak: Peak, conditional: Conditional) -> tuple[Array, Array]:
        """Proposes every x from its normal. Returns each one's distance from its mode in widths, and its density."""
        z, new_z = (x - peak.mode) / peak.width, self._generator.standard_normal(x.shape)
        density = conditional.log_density(self._alpha, x)
        new_density = conditional.log_density(self._alpha, peak.mode + peak.width * new_z)
        log_ratio = new_density - density + (new_z * new_z - z * z) / 2
        is_accepted = log_ratio > -self._generator.standard_exponential(x.shape)
        return np.where(is_accepted, new_z, z), np.where(is_accepted, new_density, density)

    def _change_of_prior(self, alpha: Array) -> Array:
        """What a new α does to the terms that hold no x, for each criterion by itself."""
        model, gamma = self._model, total(self._alpha, CRITERIA)
        rate = GAMMA_RATE + self._generator.standard_gamma(model.gamma_power, gamma.shape) / gamma
        change = WEIGHTS_PRIOR * np.log(alpha / self._alpha) - rate * (alpha - self._alpha)
        return np.asarray(change - model.experts * (log_gamma(alpha) - log_gamma(self._alpha)))

    def _move_gamma(self) -> None:
        """Moves γ twice: by itself, and then with the experts' weights drawn nearer to w* as it grows."""
        model, log_weights = self._model, self._log_weights
        summed = total(log_weights, EXPERTS)
        alpha = self._alpha * np.exp(self._gamma_alone.steps())
        prior, new_prior = (model.log_prior_of_weights(each, summed) for each in (self._alpha, alpha))
        is_accepted = self._gamma_alone.accepts(new_prior - prior)
        self._alpha, prior = np.where(is_accepted, alpha, self._alpha), np.where(is_accepted, new_prior, prior)

        steps, centre = self._gamma_with_experts.steps(), np.log(self._alpha)
        alpha = self._alpha * np.exp(steps)
        moved = normalised(centre + (log_weights - centre) * np.exp(-steps / 2))
        change = model.log_prior_of_weights(alpha, total(moved, EXPERTS)) - prior
        change += model.log_likelihood(moved) - model.log_likelihood(log_weights)
        log_jacobian = -steps / 2 * model.experts * (model.criteria - 1)
        is_accepted = self._gamma_with_experts.accepts(change + log_jacobian)
        self._alpha = np.where(is_accepted, alpha, self._alpha)
        self._log_weights = np.where(is_accepted, moved, log_weights)
