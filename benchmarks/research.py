"""The Bayesian sampler beside JAGS, the eight other methods, and writing a paper: `python -m benchmarks.research`.

It needs Debian's `jags`.
"""

import random
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import weighpoint
from benchmarks.measuring import medians, report, timed, within
from solver.crosschecks.checks import cross_check
from solver.crosschecks.matrix import DecisionMatrix
from solver.files.formats.project_json import document_of
from solver.method.bayesian.diagnostics import effective_draws
from solver.method.bayesian.posterior import Posterior, sample
from solver.method.fuzzy import Array
from tests.builders import plausible_answers, study

CHAINS = 3
# Each Dirichlet is written as gammas over their sum. With `ddirch`, JAGS mixes far worse on a large panel.
MODEL = """model {
  for (j in 1:n) { h[j] ~ dgamma(0.01, 1) }
  panel <- h / sum(h)
  concentration ~ dgamma(0.01, 0.01)
  for (k in 1:experts) {
    for (j in 1:n) { w[k, j] ~ dgamma(concentration * panel[j], 1) }
    ow[k, 1:n] ~ dmulti(w[k, 1:n], sum_ow[k])
    bo[k, 1:n] ~ dmulti(1 / w[k, 1:n], sum_bo[k])
  }
}"""
SCRIPT = """model in model.bug
data in data.R
compile, nchains({chains})
parameters in start.R
initialize
adapt {warm_up}
update {warm_up}
monitor panel
update {steps}
coda *
exit
"""


def panel_rows(experts: int, criteria: int) -> tuple[Array, Array]:
    """The two rows of a made-up panel that agrees roughly on the order of the criteria."""
    rng, names = random.Random(0), tuple(map(str, range(criteria)))
    bo, ow = [], []
    for _ in range(experts):
        order = sorted(names, key=lambda name: int(name) + rng.gauss(0, 2))
        comparison = plausible_answers(rng, order).comparison()
        bo.append([comparison.bo[order.index(name)] for name in names])
        ow.append([comparison.ow[order.index(name)] for name in names])
    return np.array(bo, dtype=float), np.array(ow, dtype=float)


def as_r(**values: Array | float) -> str:
    lines = []
    for name, value in values.items():
        array = np.atleast_1d(value)
        numbers, shape = ", ".join(map(str, array.ravel(order="F"))), ", ".join(map(str, array.shape))
        lines.append(f'"{name}" <- structure(c({numbers}), .Dim = c({shape}))')
    return "\n".join(lines) + "\n"


def by_jags(bo: Array, ow: Array, steps: int) -> tuple[float, Array]:
    """Seconds, and the draws by [step, criterion, chain]."""
    experts, size = bo.shape
    data = as_r(n=size, experts=experts, bo=bo, ow=ow, sum_bo=bo.sum(1), sum_ow=ow.sum(1))
    start = as_r(h=np.full(size, 1 / size), concentration=20, w=np.full(bo.shape, 20 / size))
    script = SCRIPT.format(chains=CHAINS, warm_up=steps // 10, steps=steps)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in {"model.bug": MODEL, "data.R": data, "start.R": start, "script": script}.items():
            (folder / file).write_text(text)
        seconds = timed(lambda: subprocess.run(["jags", "script"], cwd=folder, check=True, capture_output=True))
        chains = [
            np.loadtxt(folder / f"CODAchain{chain + 1}.txt")[:, 1].reshape(size, steps) for chain in range(CHAINS)
        ]
    return seconds, np.array(chains).transpose(2, 1, 0)


def beside_jags(experts: int, criteria: int, jags_steps: int, limit: float) -> None:
    bo, ow = panel_rows(experts, criteria)
    found: list[Posterior] = []
    (seconds,) = medians(lambda: found.append(sample(bo, ow)), rounds=3)
    jags_seconds, draws = by_jags(bo, ow, jags_steps)
    ours, theirs = found[0].effective_draws / seconds, effective_draws(draws).min() / jags_seconds
    title = f"Bayesian weights, {experts} experts × {criteria} criteria"
    within(title, seconds, limit)
    report(
        "  effective draws a second, ours and JAGS's",
        f"{ours:,.0f} and {theirs:,.1f}: {ours / theirs:.0f}×",
        "10×",
        ours >= 10 * theirs,
    )
    report(
        "  the largest difference between their weights",
        f"{np.abs(found[0].means - draws.mean(axis=(0, 2))).max():.4f}",
    )


def other_methods() -> None:
    rng = np.random.default_rng(0)
    fuzzy = np.sort(rng.uniform(1, 100, (5_000, 100, 3)), axis=2)
    weights = rng.dirichlet(np.ones(100))[:, None] * [0.8, 1, 1.2]

    def all_eight() -> None:
        matrix = DecisionMatrix([str(number) for number in range(100)], fuzzy, weights, np.arange(100) % 3 == 0)
        assert len(cross_check(matrix, np.arange(1, 5_001)).done) == 8

    within("Eight other methods, 5,000 alternatives × 100 criteria", medians(all_eight)[0], 1)


def papers() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for document in ("board", "research"):
            solution = weighpoint.solve(document_of(study()))
            seconds = timed(partial(solution.to_docx, Path(folder) / "paper.docx", document))
            report(f"A {document} paper in Word with its analyses, 15 × 16 × 6", f"{seconds:.1f} s")


if __name__ == "__main__":
    beside_jags(6, 8, jags_steps=10_000, limit=3)
    beside_jags(50, 9, jags_steps=2_000, limit=15)
    beside_jags(500, 9, jags_steps=800, limit=15)
    other_methods()
    papers()
