"""The eight other ways to rank, against published examples, whole projects and pymcdm."""

import json
from pathlib import Path

import numpy as np
import pytest
from pymcdm import correlations, methods, normalizations
from pytest import approx

import weighpoint
from solver.crosschecks.agreement import spearman, ws
from solver.crosschecks.checks import OTHER_METHODS, cross_check, rank_reversals, work
from solver.crosschecks.matrix import DecisionMatrix
from solver.crosschecks.sweep import swept_ranks
from solver.method.consistency import classic_ratio
from solver.solve import solve
from tests.builders import study

DATA = Path(__file__).parents[2] / "data"
PUBLISHED = json.loads((DATA / "published-rankings.json").read_text())
PROJECTS = json.loads((DATA / "cross-checks.json").read_text())
BY_KEY = {method.key: method for method in OTHER_METHODS}
SECOND_OPINIONS = {
    "saw": methods.WSM(normalizations.linear_normalization),
    "waspas": methods.WASPAS(),
    "topsis": methods.TOPSIS(normalizations.vector_normalization),
    "vikor": methods.VIKOR(),
    "edas": methods.EDAS(),
    "marcos": methods.MARCOS(),
    "cocoso": methods.COCOSO(),
}


def matrix_of(figures, weights, directions):
    figures, weights = np.array(figures, dtype=float), np.array(weights, dtype=float)
    if figures.ndim == 2:
        figures, weights = np.stack([figures] * 3, axis=-1), np.stack([weights] * 3, axis=-1)
    names = [f"C{number + 1}" for number in range(len(weights))]
    return DecisionMatrix(names, figures, weights, np.array(directions) == "min")


def random_matrix(seed):
    rng = np.random.default_rng(seed)
    count, criteria = rng.integers(5, 12), rng.integers(4, 8)
    directions = ["max", "min", *rng.choice(["max", "min"], criteria - 2)]
    return matrix_of(rng.uniform(1, 100, (count, criteria)), rng.dirichlet(np.ones(criteria)), directions)


def second_opinion(key, matrix):
    return SECOND_OPINIONS[key](matrix.x, matrix.weights, np.where(matrix.is_cost, -1, 1), validation=False)


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: f"{case['method']}, {case['source']}")
def test_published_examples(case):
    matrix = matrix_of(case["matrix"], case["weights"], case["directions"])
    assert work(BY_KEY[case["method"]], matrix).scores == approx(case["expected"], abs=case["tolerance"])


@pytest.mark.parametrize("case", PROJECTS, ids=lambda case: case["about"])
def test_whole_projects(case):
    found = weighpoint.solve(case["project"], cross_check=True).to_dict()["cross_checks"]
    assert list(found) == list(case["expected"])
    for key, expected in case["expected"].items():
        if expected is None:
            assert list(found[key]) == ["why_not"] and "cost of 0" in found[key]["why_not"]
        else:
            assert found[key]["scores"] == approx(expected["scores"], abs=1e-6)
            assert found[key]["spearman"] == approx(expected["spearman"], abs=1e-6)
            best = (min if key == "vikor" else max)(expected["scores"], key=expected["scores"].get)
            assert found[key]["ranks"][best] == 1


@pytest.mark.parametrize("key", SECOND_OPINIONS)
def test_pymcdm_agrees_on_random_matrices(key):
    for seed in range(20):
        matrix = random_matrix(seed)
        assert work(BY_KEY[key], matrix).scores == approx(second_opinion(key, matrix), abs=1e-9), seed


def test_the_coefficients():
    ours, theirs = np.array([1, 2, 3, 4, 5]), np.array([1, 3, 2, 4, 5])
    assert (spearman(ours, theirs), ws(ours, theirs)) == approx((0.9, 0.8542), abs=5e-5)
    assert spearman(np.array([1, 2, 2, 4]), np.array([1, 2, 3, 4])) == approx(4.5 / (4.5 * 5) ** 0.5)
    assert spearman(ours, np.ones(5, dtype=int)) is None
    rng = np.random.default_rng(0)
    for _ in range(20):
        ours, theirs = rng.permutation(9) + 1, rng.permutation(9) + 1
        assert ws(ours, theirs) == approx(correlations.rank_similarity_coef(ours, theirs))


@pytest.mark.parametrize(
    ("figures", "directions", "left_out", "reason"),
    [
        ([[1, 0], [2, 3], [3, 4]], ["max", "min"], {"saw", "waspas", "marcos", "fuzzy-topsis"}, "cost of 0 on “C2”"),
        ([[1, -1], [2, 4], [3, 3]], ["max", "max"], {"saw", "waspas", "marcos", "fuzzy-topsis", "cocoso"}, "below 0"),
        ([[2, 3], [2, 3]], ["max", "min"], {"topsis", "edas"}, "equal on every criterion"),
        ([[1, 1], [2, 2]], ["max", "max"], {"cocoso"}, "worst on every criterion"),
    ],
)
def test_a_method_that_the_data_does_not_allow_is_left_out_with_the_reason(figures, directions, left_out, reason):
    checks = cross_check(matrix_of(figures, [0.5, 0.5], directions), np.arange(1, len(figures) + 1))
    assert {entry.method.key for entry in checks.left_out} == left_out
    assert reason in checks.left_out[0].why_not


def test_no_data_gives_a_nan():
    rng = np.random.default_rng(3)
    for _ in range(300):
        count, criteria = rng.integers(2, 5), rng.integers(1, 4)
        figures = rng.choice([0, 0, 1, 1, 2, -1, 1e-200, 1e200], (count, criteria))
        weights = np.r_[1, rng.choice([0, 1], criteria - 1)]
        matrix = matrix_of(figures, weights / weights.sum(), rng.choice(["max", "min"], criteria))
        checks = cross_check(matrix, np.arange(1, count + 1))
        assert len(checks.done) + len(checks.left_out) == 8
        assert all(np.isfinite([*check.scores, check.ws, check.spearman or 0]).all() for check in checks.done)


def test_vikors_two_conditions():
    clear = work(BY_KEY["vikor"], matrix_of([[9, 9], [2, 3], [1, 1]], [0.5, 0.5], ["max", "max"]))
    close = work(BY_KEY["vikor"], matrix_of([[9, 9], [8, 9], [1, 1]], [0.5, 0.5], ["max", "max"]))
    assert clear.conditions == {"acceptable_advantage": True, "acceptable_stability": True}
    assert close.conditions == {"acceptable_advantage": False, "acceptable_stability": True}
    assert "leads by 0.0938, and 1 / (N − 1) is 0.5000" in close.remark  # S differs by 1/16, and R by 1/8 of its span


def test_rank_reversals_are_those_that_pymcdm_finds():
    reordering = 0
    for seed in range(6):
        matrix = random_matrix(seed)
        everyone = range(len(matrix.x))
        done = [
            check
            for check in cross_check(matrix, np.array(everyone) + 1).done
            if check.method.key in ("topsis", "edas")
        ]
        for found in rank_reversals(matrix, done, everyone):
            before, expected = second_opinion(found.method.key, matrix), []
            for left_out in everyone:
                after = second_opinion(found.method.key, matrix.without(left_out))
                if list(np.argsort(np.delete(before, left_out))) != list(np.argsort(after)):
                    expected.append(left_out)
            assert found.reorder == expected
            reordering += len(expected)
    assert reordering > 5


@pytest.mark.parametrize("swept", ["Economic", "Environmental risk"])
def test_a_sweep_sets_one_weight_and_rescales_the_rest(swept):
    result = solve(study(2, (2, 3), 6))
    inside = np.array([swept in (leaf.name, leaf.parent) for leaf in result.project.leaves])
    for step, found in enumerate(swept_ranks(result, swept), 1):
        weights = result.panel.leaf_weights.copy()
        weights[inside] *= step / 10 / weights[inside].sum()
        weights[~inside] *= (1 - step / 10) / weights[~inside].sum()
        scores = weights @ result.panel.crisp_priorities
        assert list(found) == [1 + (scores > score).sum() for score in scores]


def test_the_classic_ratio():
    assert classic_ratio(0.26, 8) == approx(0.26 / 4.47)
    assert classic_ratio(0, 1) == 0 and classic_ratio(0.5, 1) is None
