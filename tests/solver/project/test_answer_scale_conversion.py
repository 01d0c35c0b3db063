import random

import pytest

from solver.method.scales import FIVE_WORDS, PAPER, Scale, Term
from solver.project.answer_scale_conversion import nearest_steps, scale_digest, steps_today, with_former


def test_the_published_scales_meet_where_they_mean_the_same():
    assert nearest_steps(FIVE_WORDS, PAPER) == [1, 2, 2, 3, 4]
    assert nearest_steps(PAPER, FIVE_WORDS) == [1, 3, 4, 5, 5, 5, 5, 5, 5]


def random_scale(rng):
    middles = [1, *sorted(rng.uniform(1, 20) for _ in range(rng.randint(1, 8)))]
    return Scale(tuple(Term(f"Step {middle}", (middle,) * 3) for middle in middles))


@pytest.mark.parametrize("seed", range(20))
def test_converting_never_reverses_two_answers_or_makes_one_equal(seed):
    rng = random.Random(seed)
    old, new = random_scale(rng), random_scale(rng)
    steps = nearest_steps(old, new)
    assert steps == sorted(steps) and steps.count(1) == 1
    assert nearest_steps(old, old) == list(old.steps)


def test_an_answer_follows_two_changes_of_scale():
    three = Scale(tuple(Term(word, (size,) * 3) for word, size in (("same", 1), ("more", 2), ("much", 5))))
    former = with_former(with_former({}, PAPER, [1, 3, 4, 5, 5, 5, 5, 5, 5]), FIVE_WORDS, [1, 2, 2, 2, 3])
    assert steps_today(scale_digest(PAPER), three, former) == [1, 2, 2, 3, 3, 3, 3, 3, 3]
