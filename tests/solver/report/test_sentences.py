"""Every sentence against the figures, on projects that are rich in ties."""

import random
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from solver.analysis import Analysis
from solver.crosschecks.other_models import MethodFigures
from solver.method.comparison import from_rows
from solver.method.options import METHODS
from solver.project.subsets import by_method
from solver.project.value import Alternative, Answers, Criterion, Expert, Project
from solver.report.sections.alternative import place_of
from solver.report.sections.methods import methods_agree
from solver.report.sections.panel import agreement, dependence, members_table, widest_disagreement
from solver.report.sections.weights import heaviest
from solver.solve import solve
from tests.builders import summary_of

NEAR = 2e-6


def compared(items, strengths):
    bo = [max(strengths) // strength for strength in strengths]
    ow = [strength // min(strengths) for strength in strengths]
    return Answers.of(items, from_rows(bo, ow))


def tied_project(rng):
    """Strengths of 1 and 3 only, so that weights, scores and experts often coincide."""
    criteria = tuple(f"C{number}" for number in range(rng.randint(2, 4)))
    names = tuple(f"A{number}" for number in rng.sample(range(5), rng.choice([0, 3, 4, 4])))

    def about(items):
        return compared(items, [rng.choice([1, 3]) for _ in items])

    experts = tuple(
        Expert(f"E{n}", importance={None: about(criteria)}, comparisons={c: about(names) for c in criteria if names})
        for n in range(rng.randint(1, 3))
    )
    leaves = tuple(Criterion(name, compared=bool(names)) for name in criteria)
    return Project(criteria=leaves, alternatives=tuple(map(Alternative, names)), experts=experts, shortlist=2)


def named(text):
    return set(re.findall(r"\b[ACE]\d\b", text))


def top(figures):
    return {name for name, figure in figures.items() if figure > max(figures.values()) - NEAR}


def weights_of(scores):
    return {f"C{number}": weight for number, weight in enumerate(scores.leaf_weights)}


def outcome(result, scores=None):
    scores = scores or result.panel
    names = result.project.alternative_names
    return dict(zip(names, scores.scores, strict=True)) if names else weights_of(scores)


def shortlists(figures):
    """Every pair that nobody outside it beats."""
    pairs = map(set, combinations(figures, 2))
    return {
        frozenset(pair)
        for pair in pairs
        if min(figures[name] for name in pair) > max(figures[name] for name in figures.keys() - pair) - NEAR
    }


@pytest.fixture(params=range(60), scope="module")
def result(request):
    return solve(tied_project(random.Random(request.param)))


def test_the_heaviest_and_the_lightest(result):
    weights, sentence = weights_of(result.panel), heaviest(result)
    if top(weights) == weights.keys():
        assert sentence.startswith("All criteria weigh the same")
        return
    most, least = sentence.split(" most ")
    assert named(most) == top(weights)
    assert named(least) == top({name: -weight for name, weight in weights.items()})
    assert f"{max(weights.values()):.1%}" in least and f"{min(weights.values()):.1%}" in least


def test_the_leader_the_shortlist_and_each_place(result):
    scores, names = outcome(result), result.project.alternative_names
    said = summary_of(Analysis(result), simulated=False)
    if not names:
        assert not any("leads" in sentence for sentence in said)
        return
    assert named(re.split("leads|share", said[0])[0]) == top(scores)
    assert frozenset(named(said[1])) in shortlists(scores)
    assert ("only their names decide" in said[2]) == (len(shortlists(scores)) > 1)
    for index, name in enumerate(names):
        sentence = place_of(result, index)
        assert f"ank {1 + sum(score > scores[name] + NEAR for score in scores.values())} of" in sentence
        assert named(sentence) == top({f"C{at}": part for at, part in enumerate(result.panel.contributions[:, index])})


def test_leaving_out_an_expert(result):
    if not result.is_panel:
        assert not any("experts" in sentence for sentence in summary_of(Analysis(result), simulated=False))
        return
    project, pivotal = result.project, set()
    for expert in project.experts:
        others = tuple(other for other in project.experts if other is not expert)
        before, after = outcome(result), outcome(solve(replace(project, experts=others)))
        same_shortlist = not project.alternatives or shortlists(before) & shortlists(after)
        if not (top(before) & top(after) and same_shortlist):
            pivotal.add(expert.name)
    analysis = Analysis(result)
    assert named(dependence(analysis)) == pivotal
    for solved, row in zip(result.experts, members_table(analysis).rows, strict=True):
        assert named(row[3]) == top(outcome(result, solved.own))
    spreads = {f"C{at}": spread for at, spread in enumerate(np.ptp(result.expert_weights, axis=0))}
    assert named(widest_disagreement(result)) == (top(spreads) if max(spreads.values()) > NEAR else set())


@pytest.mark.slow
def test_comparing_the_methods(result):
    results = [solve(by_method(result.project, method)) for method in METHODS]
    outcomes = [outcome(solved) for solved in results]
    sentence = methods_agree([MethodFigures.of(solved) for solved in results])
    always = set.intersection(*map(top, outcomes))
    assert named(sentence) == (always or set.union(*map(top, outcomes)))
    assert sentence.startswith("All four") == bool(always)
    if always and result.project.alternatives:
        assert ("the same shortlist" in sentence) == bool(set.intersection(*map(shortlists, outcomes)))


def weighing(*strengths):
    items = ("Rent", "Noise", "Light", "Size")[: len(strengths[0])]
    experts = (Expert(f"E{n}", importance={None: compared(items, each)}) for n, each in enumerate(strengths))
    return solve(Project(criteria=tuple(map(Criterion, items)), experts=tuple(experts)))


def test_two_criteria_that_tie_for_least_are_both_named():
    assert "and Noise and Light least" in heaviest(weighing([3, 1, 1]))


def test_two_unrelated_experts_do_not_agree_moderately():
    # The ranks 1 2 3 4 and 2 4 1 3 have a Spearman correlation of 0, and so a W of one half.
    sentence = agreement(weighing([8, 4, 2, 1], [4, 1, 8, 2]))
    assert "hardly at all" in sentence and "0.50" in sentence
