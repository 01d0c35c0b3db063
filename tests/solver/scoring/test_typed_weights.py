"""A sibling that has no typed weight."""

from dataclasses import replace

from pytest import approx

from solver.analysis import Analysis
from solver.project.value import Criterion, Project
from solver.solve import solve

TYPED = Project(
    every_answer=True,
    criteria=(Criterion("Price", weight=60), Criterion("Quality", weight=20), Criterion("Speed", weight=20)),
)
WITH_A_NEWCOMER = replace(TYPED, criteria=(*TYPED.criteria, Criterion("Risk")))


def test_it_takes_an_even_share_and_the_others_keep_their_ratios():
    result = solve(WITH_A_NEWCOMER)
    assert result.panel.leaf_weights == approx([0.45, 0.15, 0.15, 0.25])
    assert [notice.code for notice in result.assumptions] == ["typed_weights", "even_share"]
    assert result.assumed.weights.tolist() == [False, False, False, True]
    assert result.is_provisional and not solve(TYPED).is_provisional


def test_its_share_is_drawn_from_a_flat_distribution():
    drawn = Analysis(solve(WITH_A_NEWCOMER)).simulation.weights
    # One of four parts of a flat Dirichlet distribution is Beta(1, 3), whose variance is 3/80.
    assert (drawn[:, 3].mean(), drawn[:, 3].var()) == approx((1 / 4, 3 / 80), abs=0.005)
    assert drawn[:, 0] / drawn[:, 1] == approx(3)
