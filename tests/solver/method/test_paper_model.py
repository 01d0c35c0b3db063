"""`weighpoint.model` is the paper's model, and the fast path reaches its optimum."""

import random
import shutil

import pyomo.environ as pyo
import pytest
from pytest import approx

import weighpoint
from tests.builders import random_comparison
from tests.conftest import require

EXAMPLE_1 = [2, 1, 4, 2, 8], [3, 8, 5, 4, 1]
TIGHT = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


def solved(model):
    pyo.assert_optimal_termination(pyo.SolverFactory("highs").solve(model, options=TIGHT))
    return model


def crisp_weights(model):
    return [pyo.value(model.w_l[i] + 4 * model.w_m[i] + model.w_u[i]) / 6 for i in model.item]


@pytest.mark.parametrize(("levels", "error"), [(2, 0.084586), (129, 0.08543712), ("exact", 0.08543719)])
def test_the_papers_first_example(levels, error):
    model = solved(weighpoint.model(*EXAMPLE_1, levels=levels))
    assert pyo.value(model.error) == approx(error, abs=1e-6 if levels == 2 else 1e-8)


def test_another_solver_gives_the_papers_weights():
    require(shutil.which("glpsol"), "GLPK")
    model = weighpoint.model(*EXAMPLE_1)
    pyo.assert_optimal_termination(pyo.SolverFactory("glpk").solve(model))
    assert crisp_weights(model) == approx([0.2056, 0.3982, 0.1211, 0.2340, 0.0412], abs=1e-4)


def test_the_crisp_model_gives_rezaeis_weights():
    model = solved(weighpoint.model([2, 1, 4, 3, 8], [4, 8, 2, 3, 1], method="crisp-linear"))
    assert pyo.value(model.error) == approx(0.010929, abs=1e-6)
    assert crisp_weights(model) == approx([0.2295, 0.4481, 0.1148, 0.1530, 0.0546], abs=1e-4)


def test_it_is_a_plain_model_with_every_row():
    model = weighpoint.model(*EXAMPLE_1, levels=5)
    assert type(model) is pyo.ConcreteModel
    assert model.nvariables() == 3 * 5 + 1
    assert model.nconstraints() == 7 * 2 * 2 * 5 + 2 * 5 + 1  # answers × ends × signs × levels, order, and the sum


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.slow
def test_the_fast_path_finds_an_optimum_of_this_model(seed):
    rng = random.Random(seed)
    comparison = random_comparison(rng, rng.randint(1, 6), wild=rng.random() < 0.3)
    bo, ow, highest = list(comparison.bo), list(comparison.ow), 9
    options = {
        "method": rng.choice(["fuzzy-linear", "fuzzy-linear", "crisp-linear"]),
        "levels": rng.choice([2, 3, 17, "exact"]),
        "equal_ties": rng.random() < 0.7,
        "every_answer": True,
    }
    if rng.random() < 0.3:
        options["answer_scale"], highest = "five-words", 5
    if len(bo) > 1 and rng.random() < 0.2:
        ow[comparison.best] += 1
    bo, ow = ([min(step, highest) for step in row] for row in (bo, ow))
    fast, model = weighpoint.weights(bo, ow, **options), solved(weighpoint.model(bo, ow, **options))
    assert fast.error == approx(pyo.value(model.error), abs=1e-8)

    # The optimum need not be unique, so the fast path's weights are checked against the rows themselves.
    model.eta.value = fast.error
    for i, corners in enumerate(fast.fuzzy, 1):
        model.w_l[i].value, model.w_m[i].value, model.w_u[i].value = corners
    assert min(row.slack() for row in model.component_data_objects(pyo.Constraint)) > -1e-8


def test_a_ratio_method_is_refused():
    with pytest.raises(weighpoint.InputError, match="“fuzzy-ratio” has no linear model"):
        weighpoint.model(*EXAMPLE_1, method="fuzzy-ratio")


def test_bad_answers_are_refused_as_for_weights():
    with pytest.raises(weighpoint.InputError):
        weighpoint.model([1, 2], [2, 1, 3])
