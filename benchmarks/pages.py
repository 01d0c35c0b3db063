"""Saves, results, robustness and the workbook: `python -m benchmarks.pages`.

Requests go through Django's whole stack to an SQLite file, without the network.
"""

import gc
import random
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.measuring import command, medians, percentile, report, scratch_installation, timed, within
from solver.analysis import Analysis
from solver.examples import example_path
from solver.files.formats.project_json import write_json
from solver.files.reading import read_path
from solver.project.value import Project
from solver.robustness.decisive import decisive_answers
from solver.robustness.simulation import simulate
from solver.solve import solve
from tests.builders import flat_project, workbook_of_results

INSTALLATION = scratch_installation()

from django.contrib.auth.models import User  # noqa: E402
from django.db import connection  # noqa: E402
from django.test import Client  # noqa: E402
from django.test.utils import CaptureQueriesContext  # noqa: E402

from elicitation.models import Job, Solution  # noqa: E402
from elicitation.store.saving import create_project  # noqa: E402
from tests.elicitation.helpers import Answering, forget_results  # noqa: E402

OWNER = User.objects.create_user("analyst")
ANALYST = Client()
ANALYST.force_login(OWNER)
WAREHOUSE = read_path(example_path("warehouse")).project


def saves(project: Project) -> None:
    expert, rng = Answering(create_project(OWNER, project)), random.Random(0)
    leaf, given = next(iter(project.experts[0].comparisons.items()))
    name = next(name for name in project.alternative_names if name not in given.items)
    likely = project.experts[0].ratings[leaf][name][1]
    kinds = {
        "a rating": lambda: expert.rate(leaf, name, "", likely, rng.choice([99.9, 100])),
        "a comparison answer": lambda: expert.pair(leaf, *rng.choice(given.questions), rng.randint(1, 9)),
    }
    for kind, save in kinds.items():
        assert save()["Weighpoint-Saved"] == "yes"
        with CaptureQueriesContext(connection) as queries:
            save()
        count, slow = len(queries), percentile([timed(save) for _ in range(200)])
        what = f"saving {kind}, {len(project.alternatives)} × {len(project.criteria)}, 95th percentile"
        report(what, f"{1000 * slow:.1f} ms, {count} queries", "under 50 ms", slow < 0.05)


def page_of(project: Project) -> tuple[partial[object], partial[object]]:
    """The whole first results page, cold and warm."""
    address = f"/projects/{create_project(OWNER, project).pk}/results/"

    def load(cold: bool) -> None:
        if cold:
            Solution.objects.all().delete()
            Job.objects.all().delete()
            forget_results()
        assert b"it comes first in" in ANALYST.get(address).content

    return partial(load, True), partial(load, False)


def results() -> None:
    def parts(project: Project) -> list[float]:
        result = solve(project)
        return medians(
            partial(simulate, result),
            lambda: decisive_answers(result, {}),
            *page_of(project),
            lambda: workbook_of_results(Analysis(solve(project))),
            rounds=5,
        )

    targets = {
        "10,000 draws": 0.3,
        "decisive answers": 1,
        "results page, cold": 1,
        "results page, warm": 0.15,
        "workbook, cold": 1,
    }
    for (what, limit), base, tenfold in zip(
        targets.items(), parts(WAREHOUSE), parts(flat_project(200, 5)), strict=True
    ):
        within(f"warehouse: {what}", base, limit)
        report("  with 200 alternatives", f"{tenfold / base:.1f}× the time", "at most about 10×", tenfold / base < 11)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "p.json").write_text(write_json(flat_project(200, 5)))
        _, peak, failure = command("solve", Path(folder, "p.json"), "--robustness", "--xlsx", Path(folder, "p.xlsx"))
        report("200 × 5 with robustness and workbook", f"{peak:.0f} MB", "under 500 MB", peak < 500 and not failure)


if __name__ == "__main__":
    ANALYST.get("/")
    gc.freeze()  # as `weighpoint serve` does
    for case in (WAREHOUSE, flat_project(500, 5), flat_project(500, 20)):
        saves(case)
    results()
