import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

import weighpoint
from solver.errors import InputError, SolverError
from solver.method import highs
from solver.method.comparison import Comparison, from_rows
from solver.method.options import METHODS, Options
from solver.method.spacing import NumberLine
from solver.method.weights import solve_weights
from tests.builders import random_comparison
from tests.oracles import PUBLISHED, FullGrid, graded

PRINTED = 5.1e-5  # half of the fourth decimal
FIRST, SECOND = ([2, 1, 4, 2, 8], [3, 8, 5, 4, 1]), ([3, 1, 3, 2, 6], [2, 6, 6, 3, 1])
EDGES = [
    Comparison((1, 1, 1, 1), (1, 1, 1, 1), 0, 3),
    Comparison((1, 9, 9, 9), (9, 9, 9, 1), 0, 3),
    Comparison((1, 1, 3, 5, 5), (5, 5, 3, 1, 1), 0, 4),
    Comparison((1, 2), (2, 1), 0, 1),
    Comparison((1, 9, 1), (1, 9, 1), 0, 2),
]
CASES = EDGES + [
    random_comparison(random.Random(n), size, n % 3 == 0) for n, size in enumerate([*range(2, 31), 3, 4, 5, 6])
]


@pytest.mark.parametrize("levels", [2, 129, 513])
@pytest.mark.parametrize("number", ["1", "2"])
def test_fuzzy_weights_are_the_papers(number, levels):
    example = PUBLISHED["examples"][number]
    found = weighpoint.weights(example["bo"], example["ow"], levels=levels)
    assert np.array(found.fuzzy) == approx(np.array(example["fuzzy_weights"][str(levels)]), abs=PRINTED)


@pytest.mark.parametrize("number", ["1", "2"])
def test_crisp_weights_errors_and_opv_are_the_papers(number):
    example = PUBLISHED["examples"][number]
    linear, ratio = (weighpoint.weights(example["bo"], example["ow"], method=m).to_dict() for m in list(METHODS)[:2])
    assert linear["weights"] == approx(example["weights"], abs=PRINTED)
    assert linear["error"] == approx(example["error"], abs=PRINTED)
    assert np.mean(ratio["intervals"], axis=1) == approx(example["nonlinear_weights"], abs=1e-3)
    assert ratio["error"] == approx(example["nonlinear_error"], abs=2e-4)
    assert 100 * linear["opv"] == approx(example["opv_percent"], abs=0.005)
    assert 100 * ratio["opv"] == approx(example["nonlinear_opv_percent"], abs=0.005)


@pytest.mark.parametrize(
    ("method", "percents"),
    [
        ("fuzzy-linear", [10, 11.67, 10, 6.67, 8.33, 5, 10, 6.67, 3.33, 0]),
        ("fuzzy-ratio", [13.33, 11.67, 16.67, 10, 15, 8.33, 10, 10, 6.67, 0]),
    ],
)
def test_opv_of_the_ten_examples(method, percents):
    found = [
        weighpoint.weights(e["bo"], e["ow"], method=method).to_dict()["opv"] for e in PUBLISHED["examples"].values()
    ]
    assert 100 * np.array(found) == approx(percents, abs=0.005)


@pytest.mark.parametrize(
    ("rows", "method", "levels", "error", "weights"),
    [
        (FIRST, "fuzzy-linear", 2, "0.084586", None),
        (FIRST, "fuzzy-linear", 129, "0.08543712", None),
        (FIRST, "fuzzy-linear", "exact", "0.08543719", None),
        (SECOND, "fuzzy-linear", 2, "0.107782", None),
        (SECOND, "fuzzy-linear", 129, "0.109469", None),
        (SECOND, "fuzzy-linear", "exact", "0.10946895", None),
        (FIRST, "fuzzy-ratio", 129, "1.3944", None),
        (([2, 1, 4, 3, 8], [4, 8, 2, 3, 1]), "crisp-linear", 129, "0.010929", [0.2295, 0.4481, 0.1148, 0.1530, 0.0546]),
        (([2, 1, 4, 3, 8], [4, 8, 2, 3, 1]), "crisp-ratio", 129, "0.1459", None),
        (([8, 2, 1], [1, 5, 8]), "crisp-ratio", 129, "0.2583", [0.0714, 0.3387, 0.5899]),
    ],
)
def test_independently_computed_figures(rows, method, levels, error, weights):
    found = weighpoint.weights(*rows, method=method, levels=levels)
    assert f"{found.error:.{len(error) - 2}f}" == error
    assert weights is None or found.weights == approx(weights, abs=PRINTED)


def test_crisp_ratio_interval():
    found = weighpoint.weights([2, 1, 4, 3, 8], [4, 8, 2, 3, 1], method="crisp-ratio").to_dict()
    assert found["intervals"][0] == approx([0.2145, 0.2289], abs=PRINTED)


def test_a_tie_with_the_worst_is_held_equal_unless_turned_off():
    rows = [1, 3, 5, 5], [5, 3, 1, 1]
    assert weighpoint.weights(*rows).weights[2:] == approx([0.101, 0.101], abs=5e-4)
    assert weighpoint.weights(*rows, equal_ties=False).weights[2:] == approx([0.098, 0.128], abs=5e-4)


@pytest.mark.parametrize("method", METHODS)
def test_one_item_weighs_one(method):
    assert weighpoint.weights([1], [1], method=method).weights == (1,)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("method", "ties"), [("fuzzy-linear", True), ("fuzzy-linear", False), ("crisp-linear", True)])
@pytest.mark.slow
def test_linear_optimum_is_the_full_grids(case, method, ties):
    options = Options(method, 17 if len(case) > 6 else 129, ties)
    grid = FullGrid(case.bo, case.ow, case.best, case.worst, options.levels, options.fuzzy, ties)
    found = solve_weights(case, options)
    assert found.error == approx(grid.minimum().fun, abs=1e-9)
    assert grid.largest_residual(found.fuzzy) == approx(found.error, abs=2e-9)


@pytest.mark.parametrize("case", [case for case in CASES if len(case) <= 8])
@pytest.mark.parametrize("method", ["fuzzy-ratio", "crisp-ratio"])
def test_ratio_error_is_least_and_intervals_are_the_full_grids(case, method):
    options = Options(method, 9)
    grid = FullGrid(case.bo, case.ow, case.best, case.worst, 9, options.fuzzy)
    found = solve_weights(case, options)
    assert grid.minimum(epsilon=found.error).fun < 1e-9
    assert grid.minimum(epsilon=found.error - 1e-6).fun > 0
    for row, interval in zip(grid.crisp, found.intervals, strict=True):
        ends = [sign * grid.minimum(sign * row, found.error, eta=(0, 1e-9)).fun for sign in (1, -1)]
        assert interval == approx(ends, abs=1e-6)


@pytest.mark.parametrize("case", CASES[:14])
def test_exact_and_the_measured_error_agree_with_a_dense_grid(case):
    dense = FullGrid(case.bo, case.ow, case.best, case.worst, 1001)
    coarse, exact = solve_weights(case, Options(levels=5)), solve_weights(case, Options(levels="exact"))
    assert dense.largest_residual(exact.fuzzy) <= exact.error + 1e-9
    assert solve_weights(case, Options(levels=4097)).error == approx(exact.error, abs=1e-8)
    assert coarse.grid_error == approx(dense.largest_residual(coarse.fuzzy) - coarse.error, abs=1e-6)
    assert coarse.grid_error <= 11 / 4


@pytest.mark.parametrize("case", [*CASES[:14], CASES[-5]])
@pytest.mark.parametrize("options", [*map(Options, METHODS), Options(levels=2)], ids=str)
def test_weights_are_sound_and_blind_to_order(case, options):
    found = solve_weights(case, options)
    assert sum(map(graded, found.fuzzy)) == approx(1, abs=1e-12)
    assert all(0 <= low <= middle <= high for low, middle, high in found.fuzzy)
    assert len(set(zip(case.bo, case.ow, found.fuzzy, strict=True))) == len(set(zip(case.bo, case.ow, strict=True)))
    order = random.Random(1).sample(range(len(case)), len(case))
    bo, ow = (tuple(row[at] for at in order) for row in (case.bo, case.ow))
    shuffled = solve_weights(Comparison(bo, ow, order.index(case.best), order.index(case.worst)), options)
    assert shuffled.fuzzy == tuple(found.fuzzy[at] for at in order)


def test_a_flat_optimum_on_the_finest_grid_converges():
    bo, ow = (4, 1, 4, 9, 5, 2, 8, 9, 1, 8, 7, 1, 8, 1, 9), (8, 7, 5, 7, 9, 7, 2, 1, 4, 4, 6, 8, 1, 9, 6)
    fine, exact = (solve_weights(Comparison(bo, ow, 13, 7), Options("fuzzy-ratio", k)) for k in (4097, "exact"))
    assert fine.error == approx(exact.error, abs=1e-6)


def test_eight_threads_agree_with_one_and_print_nothing(capfd):
    def work(number):
        values = tuple(sorted(random.Random(number).sample(range(500), 40)))
        return solve_weights(CASES[number % 12], Options(list(METHODS)[number % 4])), NumberLine(values, 5).widest_gap()

    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(work, range(48)))
    assert together == [work(number) for number in range(48)]
    assert capfd.readouterr() == ("", "")


def test_a_solver_failure_is_an_error_and_never_a_number(monkeypatch):
    monkeypatch.setitem(highs.SETTINGS, "simplex_iteration_limit", 0)
    with pytest.raises(SolverError, match="without an optimum"):
        weighpoint.weights(*FIRST)


@pytest.mark.parametrize(
    ("bo", "ow", "message"),
    [
        ([1, 2, 8], [7, 3, 1], "is 8 in best-to-others but 7"),
        ([1, 3, 5, 8], [1, 3, 5, 8], "read backwards"),
        ([2, 3], [3, 1], "has no 1"),
        ([1, 10], [10, 1], "item 2: 10 is not a whole number from 1 to 9"),
        ([1, 2.5], [2.5, 1], "2.5 is not a whole"),
        ([1, 2], [2], "2 answers"),
        ([1] * 31, [1] * 31, "limit is 30"),
    ],
)
def test_bad_rows_are_named(bo, ow, message):
    with pytest.raises(InputError, match=message):
        from_rows(bo, ow)
