"""The three rules of screening, and the widest split of a panel."""

import json
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from solver.method.disagreement import Split, widest_split
from solver.method.screening import relevance_figures

CASE = json.loads((Path(__file__).parents[2] / "data" / "screening.json").read_text())
TENTHS = {1: (0, 0, 2), 2: (0, 2, 4), 3: (2, 4, 6), 4: (4, 6, 8), 5: (6, 8, 10)}


@pytest.mark.parametrize("name", CASE["expected"])
def test_the_worked_case(name):
    figures = dict(zip(CASE["answers"], relevance_figures(list(CASE["answers"].values())), strict=True))[name]
    expected = dict(CASE["expected"][name])
    assert figures.keep == expected.pop("keep")
    assert {key: getattr(figures, key) for key in expected} == approx(expected, abs=1e-6)


def test_a_set_threshold_stands_in_for_the_mean_and_a_candidate_without_answers_is_in_no_mean():
    low, none, high = relevance_figures([[3], [], [4]])
    assert none is None and low.range_threshold == approx(0.6)
    assert (low.keep["range"], high.keep["range"]) == (False, True)
    assert relevance_figures([[3], [4]], 0.5)[0].keep["range"]


def test_consensus_and_the_mean_score_agree_with_exact_arithmetic_even_on_a_threshold():
    rng, on_a_threshold = random.Random(1), 0
    for _ in range(1500):
        answers = [rng.randint(rng.randint(1, 3), 5) for _ in range(rng.randint(1, 8))]
        corners = [TENTHS[answer] for answer in answers]
        centre = [Fraction(sum(corner), len(answers)) for corner in zip(*corners, strict=True)]
        squares = [sum((own - mean) ** 2 for own, mean in zip(each, centre, strict=True)) / 3 for each in corners]
        on_a_threshold += 4 in squares
        (figures,) = relevance_figures([answers])
        assert figures.consensus == approx(sum(square <= 4 for square in squares) / len(answers))
        assert figures.mean_score == approx(float(sum(centre) / 30))
        assert figures.keep["share"] == (4 * sum(answer > 3 for answer in answers) >= 3 * len(answers))
        assert figures.keep["range"]
    assert on_a_threshold > 20


def test_the_widest_split_is_where_both_sides_feel_strongly():
    weights = np.array([[0.60, 0.21, 0.19], [0.60, 0.19, 0.21], [0.10, 0.30, 0.60]])
    assert widest_split(weights) == Split(0, 2, 2, 1)
    assert widest_split(np.array([[0.6, 0.3, 0.1], [0.4, 0.4, 0.2]])) is None
