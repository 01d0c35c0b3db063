"""The bound is checked against solving the whole project again with other answers."""

import random
from dataclasses import replace

import numpy as np
import pytest

from solver.robustness.decisive import decisive_answers
from solver.robustness.influence_bound import InfluenceBound
from solver.robustness.moved_answers import checks_within_reach
from solver.solve import solve
from tests.builders import flat_project, plausible_answers


def panel(seed):
    rng, project = random.Random(seed), flat_project(7, 3, experts=4, seed=seed)
    experts = [replace(expert, weight=rng.choice([0.02, 0.2, 1, 3])) for expert in project.experts]
    return replace(project, experts=tuple(experts), shortlist=2)


@pytest.mark.parametrize("seed", range(4))
def test_no_answers_at_all_move_a_gap_further_than_the_bound(seed):
    rng, project, memo = random.Random(seed), panel(seed), {}
    result = solve(project, memo)
    reach = InfluenceBound(result)
    for place, expert in enumerate(project.experts):
        for check in result.experts[place].checks:
            items = check.answers.items
            other = replace(plausible_answers(rng, rng.sample(items, len(items))), items=items)
            if check.part == 1:
                changed, bound = replace(expert, importance={None: other}), reach._by_weights(place, check)
            else:
                changed = replace(expert, comparisons={**expert.comparisons, check.criterion: other})
                bound = reach._by_priorities(place, check)
            experts = (*project.experts[:place], changed, *project.experts[place + 1 :])
            moved = solve(replace(project, experts=experts), memo).panel.scores - result.panel.scores
            assert np.ptp(moved) <= bound


def test_the_same_answers_are_decisive_as_when_every_one_is_tried(monkeypatch):
    results, memo = [solve(panel(seed)) for seed in range(6)], {}

    def found():
        return [
            (step.expert, step.check.about, step.more, step.less, step.moved, change)
            for result in results
            for step, change in decisive_answers(result, memo)
        ]

    def tried():
        return sum(len(list(checks_within_reach(result))) for result in results)

    with_the_bound, fewer = found(), tried()
    monkeypatch.setattr(InfluenceBound, "could_decide", lambda *_: True)
    assert with_the_bound == found() != [] and tried() > fewer
