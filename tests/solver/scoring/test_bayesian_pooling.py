"""Bayesian weights of a whole project, as a check and as its pooling."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import weighpoint
from solver.analysis import Analysis
from solver.files.formats.project_json import document_of
from solver.method.comparison import from_rows
from solver.method.pooling import Pooling
from solver.project.parts import Part
from solver.project.value import Answers, Criterion, Expert, Project
from solver.report.sections.bayesian import leaf_weights
from solver.solve import solve
from tests.builders import study
from tests.solver.method.test_bayesian import CASES


def panel_of(case, **settings):
    names = tuple(f"C{number}" for number in range(len(case["best_to_others"][0])))
    experts = []
    for number, (bo, ow) in enumerate(zip(case["best_to_others"], case["others_to_worst"], strict=True)):
        answers = Answers.of(names, from_rows(bo, ow, names, Project().options.answer_scale, True))
        experts.append(Expert(f"E{number}", importance={None: answers}))
    return Project(criteria=tuple(map(Criterion, names)), experts=tuple(experts), every_answer=True, **settings)


@pytest.fixture(scope="module")
def sampled():
    return solve(replace(study(4, (2, 3), 4), pooling=Pooling.BAYESIAN))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["about"])
def test_the_json_has_the_expected_weights_and_probabilities(case):
    (group,) = weighpoint.solve(document_of(panel_of(case)), bayesian=True).to_dict()["bayesian"]
    assert (group["parent"], group["experts"]) == (None, len(case["best_to_others"]))
    assert list(group["weights"].values()) == approx(case["expected"]["weights"], abs=0.003)
    assert list(group["credal"]["C0"].values()) == approx(case["expected"]["credal"][0][1:], abs=0.04)
    assert all(low < group["weights"][name] < high for name, (low, high) in group["intervals"].items())


def test_as_the_pooling_they_are_the_projects_weights():
    solution = weighpoint.solve(document_of(panel_of(CASES[1])), pooling="bayesian")
    assert list(solution.weights.values()) == approx(CASES[1]["expected"]["weights"], abs=0.003)
    assert solution.to_dict()["pooling"] == "bayesian" and "bayesian" not in solution.to_dict()


def test_the_simulation_takes_its_weights_from_the_posterior():
    simulation = Analysis(solve(panel_of(CASES[1], pooling=Pooling.BAYESIAN))).simulation
    chances = [simulation.outweighs(0, other) for other in (1, 2, 3)]
    assert chances == approx(CASES[1]["expected"]["credal"][0][1:], abs=0.04)


def test_leaves_take_the_products_down_the_tree(sampled):
    main, economic, environmental = (sampled.posteriors[name].posterior for name in (None, "Economic", "Environmental"))
    expected = [*(main.means[0] * economic.means), *(main.means[1] * environmental.means)]
    assert sampled.panel.leaf_weights == approx(expected)
    assert sampled.panel.scores == approx(expected @ sampled.panel.crisp_priorities)
    every_pair = np.outer(main.draws[:500, 0], economic.draws[:, 0])
    assert leaf_weights(Analysis(sampled)).intervals[0] == approx(np.quantile(every_pair, [0.05, 0.95]), abs=0.02)


def test_a_group_that_one_expert_has_compared_is_pooled_as_usual():
    project = study(3, (2, 3), 0)
    first, *others = project.experts
    others = [
        replace(e, importance={key: own for key, own in e.importance.items() if key != "Economic"}) for e in others
    ]
    project = replace(project, experts=(first, *others), every_answer=True)
    result, rows = solve(replace(project, pooling=Pooling.BAYESIAN)), project.group_rows["Economic"]
    assert set(result.posteriors) == {None, "Environmental"}
    assert result.panel.local[rows] == approx(solve(project).panel.local[rows])
    entry = weighpoint.solve(document_of(project), bayesian=True).to_dict()["bayesian"][1]
    assert entry == {
        "parent": "Economic",
        "experts": 1,
        "why_not": "Economic: only 1 expert has compared all of it, and Bayesian weights need 2.",
    }


def test_one_expert_gives_the_usual_result(warehouse):
    solution = weighpoint.solve(document_of(warehouse), pooling="bayesian", bayesian=True)
    assert solution.scores == weighpoint.solve(document_of(warehouse)).scores
    assert "need the answers of at least two experts" in repr(solution)
    json.dumps(solution.to_dict(), allow_nan=False)


@pytest.mark.parametrize(
    "options", [{"bayesian": True}, {"pooling": "bayesian"}, {"bayesian": True, "pooling": "bayesian"}]
)
def test_it_is_said_once_that_experts_count_equally(options):
    project = panel_of(CASES[2])
    weighted = replace(project, experts=(replace(project.experts[0], weight=5), *project.experts[1:]))
    warnings = weighpoint.solve(document_of(weighted), **options).warnings
    assert sum("every expert counts equally" in warning for warning in warnings) == 1
    assert not any("equally" in warning for warning in weighpoint.solve(document_of(project), **options).warnings)


def test_no_answer_behind_a_sampled_weight_is_called_decisive(sampled):
    usual = Analysis(solve(replace(sampled.project, pooling=Pooling.ARITHMETIC, shortlist=2)))
    bayesian = Analysis(solve(replace(sampled.project, shortlist=2)))
    assert any(step.check.part is Part.IMPORTANCE for step, _ in usual.decisive)
    assert all(step.check.part is Part.REFERENCES for step, _ in bayesian.decisive)
