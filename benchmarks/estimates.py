"""How much of its margin an estimate's error uses: `python -m benchmarks.estimates [COMPARISONS]`.

Decisive answers are ruled out by estimates whose margins are measured and not proved. This is the measurement.
"""

import random
import sys

import numpy as np

from benchmarks.measuring import report
from solver.method.estimates import estimators_for
from solver.method.options import METHODS, Options
from tests.builders import random_problem

COMPARISONS = 10_000  # for a linear method
RATIO_SHARE = 0.1  # of that number, for a ratio method


def measure(method: str, count: int) -> None:
    rng = random.Random(0)
    problems = [random_problem(rng, method) for _ in range(count)]
    solutions = [np.array(problem.solve().crisp) for problem in problems]
    for estimator in estimators_for(Options(method)):
        used = []
        estimates = estimator.estimate_each(problems)
        for problem, solution, estimate in zip(problems, solutions, estimates, strict=True):
            if estimator in estimators_for(problem.options):
                used.append(abs(estimate.weights - solution).sum() / estimate.margin)
        figure = f"{np.median(used):.1%} as a rule, {max(used):.0%} at worst"
        report(f"{method}, {len(used):,} comparisons, {estimator}", figure, "under 100%", max(used) < 1)


if __name__ == "__main__":
    wanted = int(sys.argv[1]) if sys.argv[1:] else COMPARISONS
    for name in METHODS:
        measure(name, round(wanted * RATIO_SHARE) if Options(name).ratio else wanted)
