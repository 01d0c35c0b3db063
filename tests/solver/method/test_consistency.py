import random
from itertools import product

import pytest
from pytest import approx

import weighpoint
from solver.method.comparison import from_rows
from solver.method.consistency import check_consistency, threshold
from solver.method.revisions import smallest_reconciliations, smallest_revisions
from solver.method.scales import PAPER
from tests.builders import random_comparison
from tests.oracles import PUBLISHED, consistency_ratio, table_threshold


def codes(bo, ow):
    return {warning["code"] for warning in weighpoint.weights(bo, ow).to_dict()["warnings"]}


@pytest.mark.parametrize(("number", "ratio", "passes"), [("1", 0.2189, True), ("2", 0.4066, False)])
def test_the_papers_examples(number, ratio, passes):
    found = weighpoint.weights(PUBLISHED["examples"][number]["bo"], PUBLISHED["examples"][number]["ow"])
    assert (round(found.cr, 4), found.consistent) == (ratio, passes)


def test_thresholds_are_the_published_ones_or_the_nearest():
    for extreme, items in product(range(1, 10), range(2, 31)):
        assert threshold(extreme, items) == table_threshold(extreme, items)


@pytest.mark.parametrize(
    ("bo", "ow", "code"),
    [
        ([1, 2, 2], [2, 1, 1], "threshold_outside_table"),
        ([1, *[3] * 8, 9], [9, *[3] * 8, 1], "threshold_outside_table"),
        ([1, *[3] * 8, 9], [9, *[3] * 8, 1], "large_comparison"),
        ([1, 7, 6], [6, 2, 1], "answer_above_best_over_worst"),
        ([2, 1, 4, 2, 8], [3, 8, 5, 4, 1], "opposite_orders"),
        ([1, 2, 4, 6, 8], [8, 2, 4, 6, 1], "row_backwards"),
    ],
)
def test_findings(bo, ow, code):
    assert code in codes(bo, ow)


def test_sound_answers_get_no_warning_and_no_revision():
    assert codes([1, 2, 4, 8], [8, 4, 2, 1]) == set()
    assert smallest_revisions(from_rows([1, 2, 4, 8], [8, 4, 2, 1])) == []


def moves(values, steps):
    """Every list of answers that lies exactly this many steps from the given one."""
    if not values:
        yield from [[]] * (steps == 0)
        return
    for value in range(max(1, values[0] - steps), min(9, values[0] + steps) + 1):
        yield from ([value, *rest] for rest in moves(values[1:], steps - abs(value - values[0])))


def flat(case):
    return [case.bo[case.worst], *(row[item] for item in case.others for row in (case.bo, case.ow))]


def acceptable(answers, fuzzy):
    extreme, bo, ow = answers[0], answers[1::2], answers[2::2]
    pairs = list(zip(bo, ow, strict=True))
    crossed = max(answers) > extreme or any(b < c and w < x for (b, w), (c, x) in product(pairs, pairs))
    passes = consistency_ratio(bo, ow, extreme, fuzzy) <= table_threshold(extreme, len(bo) + 2)
    return passes and extreme > 1 and not crossed


@pytest.mark.parametrize("reconcile", [False, True])
def test_every_revision_passes_and_none_is_smaller_than_the_first(reconcile):
    rng, checked, moved_extreme = random.Random(5), 0, 0
    while checked < 60:
        fuzzy, case = rng.random() < 0.6, random_comparison(rng, rng.randint(3, 5))
        check = check_consistency(case, PAPER if fuzzy else PAPER.crisp)
        assert check.cr == approx(consistency_ratio(case.bo, case.ow, case.bo[case.worst], fuzzy))
        revisions = (smallest_reconciliations if reconcile else smallest_revisions)(
            case, PAPER if fuzzy else PAPER.crisp
        )
        assert bool(revisions) == (check.is_doubtful if reconcile else not check.consistent)
        sizes = [sum(abs(a - b) for a, b in zip(flat(r), flat(case), strict=True)) for r in revisions]
        if revisions and sizes[0] <= 5:
            assert len(set(revisions)) == len(revisions) <= 3
            assert all(acceptable(flat(revision), fuzzy) for revision in revisions)
            assert not any(acceptable(m, fuzzy) for steps in range(sizes[0]) for m in moves(flat(case), steps))
            checked, moved_extreme = checked + 1, moved_extreme + (flat(revisions[0])[0] != flat(case)[0])
    assert moved_extreme or reconcile


def test_no_revision_of_noisy_answers_leads_to_another_warning():
    rng, offered = random.Random(7), 0
    for _ in range(88):
        for revision in smallest_revisions(random_comparison(rng, 7)):
            assert acceptable(flat(revision), fuzzy=True) and not check_consistency(revision).backwards
            offered += 1
    assert offered > 60
