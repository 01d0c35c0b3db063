"""The solver against its targets and its peers: `python -m benchmarks.solving`."""

import importlib.util
import random
import runpy
import statistics
import tempfile
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyomo.environ as pyo

import weighpoint
from benchmarks.measuring import command, medians, report, within
from solver.files.formats.project_json import document_of, write_json
from solver.method import spacing
from tests.builders import flat_project, plausible_answers
from tests.oracles import triangle

FIVE = [2, 1, 4, 2, 8], [3, 8, 5, 4, 1]
NINE = [1, 2, 3, 4, 5, 6, 7, 8, 9], [9, 7, 7, 5, 4, 4, 3, 2, 1]
PEERS = "left out: pip install --no-deps pyfdm==1.2.* pyDecision==5.1.* tabulate"


def written_out_in_full(bo: list[int], ow: list[int]) -> float:
    """Every row in Pyomo, solved through Pyomo's own HiGHS interface."""
    model = weighpoint.model(bo, ow)
    pyo.SolverFactory("highs").solve(model)
    return pyo.value(model.error)


def faster(what: str, ours: Any, theirs: Any, target: float) -> None:
    own, other = medians(ours, theirs)
    figure = f"{other / own:.1f}× ({1000 * own:.1f} ms, {1000 * other:.0f} ms)"
    report(what, figure, f"at least {target}×", other / own >= target)


def times_faster_than_pyfdm(bo: Sequence[int], ow: Sequence[int]) -> float:
    from pyfdm.weights.subjective import fBWM

    rows = {"best_to_others": list(map(triangle, bo)), "others_to_worst": list(map(triangle, ow))}
    theirs = partial(fBWM(), **rows, best_idx=bo.index(1), worst_idx=len(ow) - 1)
    own, other = medians(partial(weighpoint.weights, bo, ow), theirs, rounds=21)
    return other / own


def against_pyfdm() -> None:
    """Its search takes more steps on some answers than on others, so twenty seeded comparisons give the range."""
    if not importlib.util.find_spec("pyfdm"):
        report("pyfdm", PEERS)
        return
    for bo, ow in (FIVE, NINE):
        ratio = times_faster_than_pyfdm(bo, ow)
        report(f"fuzzy-linear, {len(bo)} items, against pyfdm", f"{ratio:.1f}×", "at least 5×", ratio >= 5)
    comparisons = [plausible_answers(random.Random(seed), list("abcde")).comparison() for seed in range(20)]
    ratios = [times_faster_than_pyfdm(comparison.bo, comparison.ow) for comparison in comparisons]
    median = statistics.median(ratios)
    figure = f"{median:.1f}×, from {min(ratios):.1f}× to {max(ratios):.1f}×"
    report("  the median of twenty other comparisons of 5 items", figure, "at least 5×", median >= 5)


def weights() -> None:
    for bo, ow in (FIVE, NINE):
        ours, size = partial(weighpoint.weights, bo, ow), len(bo)
        assert abs(ours().error - written_out_in_full(bo, ow)) < 1e-7
        faster(f"fuzzy-linear, {size} items, against Pyomo in full", ours, partial(written_out_in_full, bo, ow), 25)
        grid, exact = medians(ours, partial(ours, levels="exact"), rounds=41)
        report(
            f"exact against 129 levels, {size} items", f"{exact / grid:.2f}× the time", "at most 2×", exact <= 2 * grid
        )
    if package := importlib.util.find_spec("pyDecision"):
        # Its package imports many other libraries; this one module needs only scipy.
        peer = runpy.run_path(str(Path(package.submodule_search_locations[0], "algorithm", "bwm.py")))
        theirs = partial(peer["bw_method"], *map(np.array, FIVE), verbose=False)
        faster(
            "crisp-linear, 5 items, against pyDecision",
            partial(weighpoint.weights, *FIVE, method="crisp-linear"),
            theirs,
            100,
        )
    else:
        report("pyDecision", PEERS)
    within("fuzzy-ratio, 5 items", *medians(partial(weighpoint.weights, *FIVE, method="fuzzy-ratio")), 0.3)


def references() -> None:
    def choose(values: list[float], count: int) -> None:
        spacing._choose.cache_clear()
        weighpoint.references(values, count)

    rng = random.Random(0)
    for size, limit in ((20, 0.03), (1000, 1), (5000, 5)):
        kinds = [
            [rng.random() for _ in range(size)],
            list(range(size)),
            [rng.random() + 100 * (n % 2) for n in range(size)],
        ]
        times = medians(*(partial(choose, values, count) for values in kinds for count in (5, 9)), rounds=5)
        within(f"references from {size:,} values, slowest of 6 cases", max(times), limit)


def projects() -> None:
    small, large = (document_of(flat_project(size, 5)) for size in (20, 200))
    base, tenfold = medians(partial(weighpoint.solve, small), partial(weighpoint.solve, large))
    within("a project of 20 × 5, read and solved", base, 0.2)
    report("200 × 5 against 20 × 5", f"{tenfold / base:.1f}× the time", "at most 10×", tenfold <= 10 * base)
    with tempfile.TemporaryDirectory() as folder:
        for shape, seconds, megabytes in (((200, 5, 1), 30, 300), ((200, 20, 30), 30, 500)):
            path = Path(folder, "project.json")
            path.write_text(write_json(flat_project(*shape)))
            took, peak, failure = command("solve", path, "--json")
            what = "weighpoint solve, {} alternatives × {} criteria × {} experts".format(*shape)
            met = not failure and took < seconds and peak < megabytes
            report(what, f"{took:.1f} s, {peak:.0f} MB", f"under {seconds} s, {megabytes} MB", met)


if __name__ == "__main__":
    against_pyfdm()
    weights()
    references()
    projects()
