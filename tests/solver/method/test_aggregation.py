import numpy as np
from pytest import approx

from solver.method.aggregation import contribution, fuzzy_weighted_sum, scale_to_priorities, weighted_sum

WEIGHTS = np.array([0.75, 0.25])
PRIORITIES = np.array([[0.2, 0.4, 0.8], [0.8, 0.0, 0.4]])


def test_the_sum_its_terms_and_its_fuzzy_form_give_the_same_scores():
    by_hand = [0.35, 0.3, 0.7]
    assert weighted_sum(WEIGHTS, PRIORITIES) == approx(by_hand)
    assert contribution(WEIGHTS, PRIORITIES).sum(axis=0) == approx(by_hand)
    assert contribution(0.75, PRIORITIES[0]) + contribution(0.25, PRIORITIES[1]) == approx(by_hand)
    fuzzy = fuzzy_weighted_sum(WEIGHTS, PRIORITIES[..., None] * [0.5, 1, 2])
    assert fuzzy[0] == approx([0.175, 0.35, 0.7])


def test_each_draw_of_the_weights_has_its_own_scores():
    assert weighted_sum(np.eye(2), PRIORITIES) == approx(PRIORITIES)


def test_three_references_among_five_sum_to_three_fifths():
    assert scale_to_priorities(np.array([0.5, 0.3, 0.2]), 3, 5) == approx([0.3, 0.18, 0.12])
