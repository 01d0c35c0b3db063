"""Several experts' comparisons of one group, in a fixed order, under a key of their answers."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.method.bayesian.posterior import Posterior, sample
from solver.method.fuzzy import Array

# Raise this when a change alters any posterior, so that stored ones are not reused.
SAMPLER_VERSION = 1
KEY_PREFIX = "bayesian:"
FEWEST_EXPERTS = 2


@dataclass(frozen=True, eq=False)
class BayesianProblem:
    rows: Array  # [expert, criterion, (bo, ow)], both ordered by their answers, so that no name or order can matter
    order: Array  # the given position of each criterion

    @classmethod
    def of(cls, bo: Array, ow: Array) -> "BayesianProblem":
        """The problem for rows by [expert, criterion], which hold each step's middle value."""
        rows = np.stack([bo, ow], axis=-1).astype(float)
        order = sorted(range(rows.shape[1]), key=lambda criterion: sorted(rows[:, criterion].tolist()))
        return cls(np.array(sorted(rows[:, order].tolist())), np.array(order))

    @cached_property
    def key(self) -> str:
        digest = hashlib.blake2b(self.rows.astype("<f8").tobytes(), digest_size=20).hexdigest()
        return f"{KEY_PREFIX}{SAMPLER_VERSION}:{self.rows.shape[1]}:{digest}"

    def solve(self, progress: Callable[[float], None] | None = None) -> Posterior:
        return sample(self.rows[..., 0], self.rows[..., 1], progress)

    def in_given_order(self, solved: Posterior) -> Posterior:
        return solved.reordered(np.argsort(self.order))
