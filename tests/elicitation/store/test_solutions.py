"""Comparisons are solved before anybody waits for the results."""

import time
from dataclasses import replace
from importlib import import_module

import pytest
from django.apps import apps

from elicitation import models
from elicitation.store.solutions import load_or_solve, stored_solutions
from elicitation.uploads import upload_step
from solver.files.formats.project_json import write_json
from solver.method import helpers
from solver.method.comparison import Comparison
from solver.method.options import METHODS, Options
from solver.method.weights import WeightProblem
from solver.project.subsets import unanswered
from solver.solve import problems_of
from tests.builders import flat_project
from tests.elicitation.helpers import Answering, text, upload_text, url

pytestmark = pytest.mark.database


def test_the_results_solve_nothing_that_an_experts_save_has_solved(owner, stored, monkeypatch):
    row = stored(replace(unanswered(flat_project(4, 3, experts=1)), alternatives=()))
    expert = Answering(row)
    expert.save(expert.page("importance"), "ends", [expert.ids["Criterion 1"], expert.ids["Criterion 3"]])
    expert.pair(None, "Criterion 1", "Criterion 2", 9)
    expert.pair(None, "Criterion 2", "Criterion 3", 1)
    expert.pair(None, "Criterion 1", "Criterion 3", 9)
    monkeypatch.delattr(WeightProblem, "solve")
    assert "81.8%" in text(owner.get(url("results", row)))  # 9/11, as these three answers are crisp and fit exactly


def test_a_helper_solves_a_new_projects_comparisons_while_it_is_stored(owner, monkeypatch):
    project, stage, take = flat_project(4, 3, experts=2), upload_step.stage_project, helpers.SharedWork._take
    taken = []

    def stage_slowly(*arguments):
        deadline = time.monotonic() + 60
        while None not in taken and time.monotonic() < deadline:
            time.sleep(0.02)
        return stage(*arguments)

    monkeypatch.setattr(helpers, "_helpers", lambda seconds: 1)
    monkeypatch.setattr(helpers.SharedWork, "_take", lambda work: taken.append(take(work)) or taken[-1])
    monkeypatch.setattr(upload_step, "stage_project", stage_slowly)
    expected = {problem.key: problem.solve() for problem in problems_of(project)}
    monkeypatch.delattr(WeightProblem, "solve")
    upload_text(owner, "/uploads/", "project.json", write_json(project))
    assert stored_solutions(list(expected)) == expected


def test_with_no_core_to_spare_an_import_solves_nothing(owner, monkeypatch):
    monkeypatch.setattr(helpers, "_helpers", lambda seconds: 0)
    upload_text(owner, "/uploads/", "project.json", write_json(flat_project(4, 3, experts=2)))
    assert models.Project.objects.count() == 1 and not models.Solution.objects.exists()


def test_an_upgrade_drops_only_the_solutions_by_fuzzy_ratio():
    problems = [WeightProblem.of(Comparison((1, 2), (2, 1), 0, 1), Options(method)) for method in METHODS]
    load_or_solve(problems, {})
    import_module("elicitation.migrations.0028_solve_fuzzy_ratio_again").drop_solutions(apps, None)
    kept = stored_solutions([problem.key for problem in problems])
    assert [problem.options.method for problem in problems if problem.key not in kept] == ["fuzzy-ratio"]
