"""Each answer moved one step, and the scores that the panel would then have."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.method.aggregation import contribution, scale_to_worths, weighted_sum
from solver.method.fuzzy import Array, crisp_all
from solver.method.options import Options
from solver.method.pooling import WeightedMean, fill_missing
from solver.method.weights import WeightProblem, Weights
from solver.project.parts import Part
from solver.project.value import Project
from solver.robustness.influence_bound import InfluenceBound
from solver.scoring.result import Check, Result
from solver.scoring.scores import Scores
from solver.scoring.weight_pool import WeightPool
from solver.solve import curve_of, direct_cells, with_group_weights


@dataclass(frozen=True, eq=False)
class MovedAnswer:
    """One answer moved one step."""

    expert: int
    check: Check
    more: int
    less: int
    given: int
    moved: int
    problem: WeightProblem  # the comparison with that answer


def checks_within_reach(result: Result) -> Iterator[tuple[int, Check]]:
    if len(result.project.alternatives) < 2:
        return
    reach = InfluenceBound(result)
    for expert, solved in enumerate(result.experts):
        for check in solved.checks:
            is_sampled = check.part is Part.IMPORTANCE and check.criterion in result.posteriors
            if not is_sampled and reach.could_decide(expert, check):
                yield expert, check


def moved_answers(expert: int, check: Check, options: Options) -> Iterator[MovedAnswer]:
    for more, less, given in check.comparison.constraints():
        for moved in (given - 1, given + 1):
            if moved in options.answer_scale.steps:
                problem = WeightProblem.of(check.comparison.with_answer(more, less, given, moved), options)
                yield MovedAnswer(expert, check, more, less, given, moved, problem)


def scores_with(result: Result, expert: int, check: Check, weights: Weights) -> Array:
    """The panel's scores with one comparison replaced. Pools are sums, so only its part is redone."""
    if check.part is Part.IMPORTANCE:
        return _scores_by_other_weights(result, expert, check, weights)
    return _scores_by_other_priorities(result, expert, check, weights)


def _scores_by_other_weights(result: Result, expert: int, check: Check, weights: Weights) -> Array:
    project, panel, share = result.project, result.panel, result.shares[expert]
    before = result.experts[expert].local
    after = with_group_weights(project, before, check, weights)
    difference = WeightPool.of(project, after, share) + WeightPool.of(project, before, -share)
    local = (result.pool.local + difference).local_weights(result.bayesian_weights)
    return weighted_sum(Scores(project, local, panel.priorities).leaf_weights, panel.crisp_priorities)


def _scores_by_other_priorities(result: Result, expert: int, check: Check, weights: Weights) -> Array:
    project, panel, answers = result.project, result.panel, check.answers
    solved, tally = result.experts[expert], result.pool.cells
    leaf = [criterion.name for criterion in project.leaves].index(str(check.criterion))
    if curve := solved.curves.get(project.leaves[leaf].name):
        shown = dict(zip(curve.references, curve.likely, strict=True))
        moved = curve_of(project, answers, weights, shown, curve.ratings).cells
    else:
        moved = direct_cells(project, check, weights)
        if check.lacking:
            moved = _beside_the_newcomers(project, moved, solved.cells[leaf])
    sums = tally.sums[leaf] + result.shares[expert] * np.nan_to_num(moved - solved.cells[leaf])
    priorities = crisp_all(fill_missing(WeightedMean(sums, tally.shares[leaf]).mean, project.divisor))
    change = contribution(panel.leaf_weights[leaf], priorities - panel.crisp_priorities[leaf])
    return np.asarray(panel.scores + change)


def _beside_the_newcomers(project: Project, moved: Array, before: Array) -> Array:
    """New cells for the alternatives that were compared. They share only what those that were added since leave."""
    is_compared = ~np.isnan(moved[:, 1])
    moved = moved * crisp_all(before)[is_compared].sum() / np.nansum(crisp_all(moved))
    cells = np.where(is_compared[:, None], moved, before)
    return scale_to_worths(cells) if project.on_fixed_scale else cells
