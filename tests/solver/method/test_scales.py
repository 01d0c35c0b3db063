import random

import pytest
from pytest import approx

from solver.errors import InputError
from solver.method.comparison import Comparison, from_rows
from solver.method.consistency import check_consistency
from solver.method.options import Options
from solver.method.revisions import smallest_reconciliations, smallest_revisions
from solver.method.scales import FIVE_WORDS, Term, answer_scale_of
from solver.method.weights import solve_weights
from tests.oracles import FullGrid, table_threshold

GUO_AND_ZHAO = [(1, 1, 1), (2 / 3, 1, 3 / 2), (3 / 2, 2, 5 / 2), (5 / 2, 3, 7 / 2), (7 / 2, 4, 9 / 2)]


def own(*values):
    return answer_scale_of([Term(f"Word {number}", value) for number, value in enumerate(values)])


def random_case(rng, steps):
    size = rng.randint(3, 6)
    bo, ow = ([rng.randint(1, steps) for _ in range(size)] for _ in range(2))
    bo[0] = ow[1] = 1
    bo[1] = ow[0] = rng.randint(2, steps)
    return Comparison(tuple(bo), tuple(ow), 0, 1)


def test_guo_and_zhaos_example():
    found = solve_weights(from_rows([5, 2, 1], [1, 3, 5]), Options("fuzzy-ratio", 2, answer_scale=FIVE_WORDS))
    assert found.crisp == approx([0.143, 0.349, 0.508], abs=5e-4)
    assert found.error == approx(0.4495, abs=5e-5)


@pytest.mark.parametrize("values", [GUO_AND_ZHAO, [(1, 1, 1), (0.5, 1.5, 4), (2, 6, 7), (10, 20, 40)]])
@pytest.mark.parametrize("method", ["fuzzy-linear", "crisp-linear"])
def test_other_scales_against_the_full_grid(values, method):
    rng, options = random.Random(1), Options(method, 17, answer_scale=own(*values))
    used = values if options.fuzzy else [(middle,) * 3 for _, middle, _ in values]
    for _ in range(8):
        case = random_case(rng, len(values))
        expected = FullGrid(case.bo, case.ow, 0, 1, 17, scale=used).minimum(eta=(0, None)).fun
        assert solve_weights(case, options).error == approx(expected, abs=1e-8)


def test_a_ratio_error_can_pass_nine():
    # The answers ask for w1/w2 = w2/w3 = w1/w3 = 50, so x² = 50 + ε and x = 50 - ε.
    options = Options("crisp-ratio", answer_scale=own((1, 1, 1), (50, 50, 50)))
    assert solve_weights(from_rows([1, 2, 2], [2, 2, 1]), options).error == approx(50 - (401**0.5 - 1) / 2, abs=1e-6)


def test_solutions_on_two_scales_are_never_mixed_up():
    case, memo = from_rows([1, 3], [3, 1]), {}
    assert solve_weights(case, Options("crisp-linear"), memo).crisp == approx([3 / 4, 1 / 4])
    assert solve_weights(case, Options("crisp-linear", answer_scale=FIVE_WORDS), memo).crisp == approx([2 / 3, 1 / 3])


def test_the_threshold_goes_by_the_middle_value_and_the_papers_bound_is_not_given():
    check = check_consistency(from_rows([1, 3, 5], [5, 4, 1]), FIVE_WORDS)
    assert check.threshold == table_threshold(4, 3)
    # R(fairly ⊗ very) = (3.75 + 24 + 8.75) / 6, and R(absolutely ⊗ absolutely) = (12.25 + 64 + 20.25) / 6
    assert check.cr == approx((36.5 / 6 - 4) / (96.5 / 6 - 4))
    assert Options(answer_scale=FIVE_WORDS).grid_bound is None


@pytest.mark.parametrize("scale", [FIVE_WORDS, FIVE_WORDS.crisp], ids=["fuzzy", "crisp"])
def test_revisions_stay_on_the_scale_and_pass(scale):
    rng, revisions = random.Random(2), []
    for _ in range(60):
        case = random_case(rng, 5)
        revisions += [*smallest_revisions(case, scale), *smallest_reconciliations(case, scale)]
    assert len(revisions) > 30
    assert all(max(*way.bo, *way.ow) <= 5 and check_consistency(way, scale).consistent for way in revisions)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([(1, 1, 1)], "2 to 9 steps"),
        ([(1, 1, 1)] * 10, "2 to 9 steps"),
        ([(1, 1, 2), (2, 3, 4)], "first step"),
        ([(1, 1, 1), (0, 2, 3)], "Step 2.*above 0"),
        ([(1, 1, 1), (3, 2, 4)], "Step 2.*low to high"),
        ([(1, 1, 1), (2, 3, 4), (1, 2, 9)], "never fall"),
    ],
)
def test_an_unsound_scale_is_refused(values, message):
    with pytest.raises(InputError, match=message):
        own(*values)
