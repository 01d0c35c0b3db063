"""The single answers, and the single experts, that the winner or the shortlist hangs on."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.method.aggregation import contribution, scale_to_worths, weighted_sum
from solver.method.batches import RATIO_COST, ProgressCallback, solve_all
from solver.method.comparison import Comparison
from solver.method.fuzzy import Array, crisp_all
from solver.method.pooling import WeightedMean, fill_missing
from solver.method.priorities import ranks
from solver.method.ties import share_a_shortlist
from solver.method.weights import Memo, WeightProblem, Weights
from solver.project.parts import Part
from solver.project.value import Project
from solver.robustness.influence_bound import InfluenceBound
from solver.scoring.result import Check, Result
from solver.scoring.scores import Pool, Scores, ranking_order
from solver.scoring.weight_pool import WeightPool
from solver.solve import curve_of, direct_cells, with_group_weights

QUICK_STEPS = 400
AFFORDABLE_STEPS = 100_000


@dataclass(frozen=True)
class OutcomeChange:
    """How other scores differ from the result's."""

    winner: str | None  # the new winner, if there is one
    enters: tuple[str, ...]
    leaves: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.winner or self.enters)


@dataclass(frozen=True)
class MovedAnswer:
    """One answer moved one step."""

    expert: int
    check: Check
    more: int
    less: int
    given: int
    moved: int

    @property
    def comparison(self) -> Comparison:
        return self.check.comparison.with_answer(self.more, self.less, self.given, self.moved)


def change_in(result: Result, scores: Array) -> OutcomeChange:
    """How other scores change the winner and the shortlist.

    A tie that opens or closes changes nothing, so long as the old winner and shortlist could still be chosen.
    """
    project, names = result.project, result.project.alternative_names
    earlier, size = result.panel.ranks, project.shortlist_size
    if _clearly_stands(result, scores):
        return OutcomeChange(None, (), ())
    places = ranks(scores)
    same_winner = bool(((earlier == 1) & (places == 1)).any())
    same_shortlist = share_a_shortlist([earlier, places], size)
    if same_winner and same_shortlist:
        return OutcomeChange(None, (), ())
    order = ranking_order(project, places)
    winner = None if same_winner else names[order[0]]
    if same_shortlist:
        return OutcomeChange(winner, (), ())
    before = result.shortlist
    after = sorted(order, key=lambda index: (places[index], index not in before))[:size]
    enters = tuple(names[index] for index in after if index not in before)
    return OutcomeChange(winner, enters, tuple(names[index] for index in before if index not in after))


def _clearly_stands(result: Result, scores: Array) -> bool:
    """Whether the winner and the shortlist are still strictly ahead of the rest. That is the usual case, and needs no
    sorting.
    """
    ordered, size = scores[result.panel.order], result.project.shortlist_size
    if len(ordered) < 2 or ordered[0] <= ordered[1:].max():
        return False
    return size >= len(ordered) or bool(ordered[:size].min() > ordered[size:].max())


def is_quick(result: Result) -> bool:
    """Whether the search for decisive answers takes about a second or less."""
    return _cost(result) <= QUICK_STEPS


def is_affordable(result: Result) -> bool:
    """Whether the search for decisive answers takes a few minutes at most."""
    return _cost(result) <= AFFORDABLE_STEPS


def _cost(result: Result) -> int:
    steps = sum(4 * len(check.comparison) for _, check in _within_reach(result))
    return steps * (RATIO_COST if result.project.options.ratio else 1)


def decisive_answers(
    result: Result, memo: Memo, progress: ProgressCallback | None = None
) -> list[tuple[MovedAnswer, OutcomeChange]]:
    """Every one-step move that changes the winner or the shortlist, those that change the winner first.

    The answers behind Bayesian weights are not tried, as each would need a run of the sampler.
    """
    options, steps = result.project.options, list(_steps(result))
    problems = [WeightProblem.of(step.comparison, options) for step in steps]
    solve_all(problems, memo, progress)
    decisive = []
    for step, problem in zip(steps, problems, strict=True):
        solved = memo[problem.key]
        assert isinstance(solved, Weights)
        weights = problem.in_given_order(solved)
        if change := change_in(result, _scores(result.whole, step, weights)[result.places_in_whole]):
            decisive.append((step, change))
    return sorted(decisive, key=lambda entry: entry[1].winner is None)


def without_each_expert(result: Result) -> Iterator[Pool]:
    """The panel's pool with each expert left out in turn. Subtracting them would lose slighter experts' digits."""
    yield from _pools_without(result.whole, range(len(result.experts)), Pool.empty(result.whole.project))


def _pools_without(result: Result, experts: range, others: Pool) -> Iterator[Pool]:
    """The pool without each of these experts in turn.

    `others` holds everyone outside `experts`. Halving adds each expert in only a few times.
    """
    if len(experts) == 1:
        yield others
        return
    first, second = experts[: len(experts) // 2], experts[len(experts) // 2 :]
    for half, rest in ((first, second), (second, first)):
        pool = others
        for index in rest:
            solved = result.experts[index]
            pool += Pool.of(result.project, solved.local, solved.cells, result.shares[index])
        yield from _pools_without(result, half, pool)


def scores_of(result: Result, pool: Pool) -> Array:
    """The scores by part of the panel. An alternative that none of them rated is not ranked, so it comes last."""
    measured = result.whole.measured_cells
    has_no_cell = np.isnan(pool.known_cells(measured)[..., 1]).all(axis=0)
    scores = np.where(has_no_cell, -1.0, pool.scores(measured, result.bayesian_weights).scores)
    return scores[result.places_in_whole]


def _within_reach(result: Result) -> Iterator[tuple[int, Check]]:
    if len(result.project.alternatives) < 2:
        return
    reach = InfluenceBound(result)
    for expert, solved in enumerate(result.experts):
        for check in solved.checks:
            is_sampled = check.part is Part.IMPORTANCE and check.criterion in result.posteriors
            if not is_sampled and reach.could_decide(expert, check):
                yield expert, check


def _steps(result: Result) -> Iterator[MovedAnswer]:
    scale = result.project.options.answer_scale
    for expert, check in _within_reach(result):
        for more, less, given in check.comparison.constraints():
            for moved in (given - 1, given + 1):
                if moved in scale.steps:
                    yield MovedAnswer(expert, check, more, less, given, moved)


def _scores(result: Result, step: MovedAnswer, weights: Weights) -> Array:
    """The panel's scores with one comparison replaced. Pools are sums, so only its part is redone."""
    if step.check.part is Part.IMPORTANCE:
        return _scores_by_other_weights(result, step, weights)
    return _scores_by_other_priorities(result, step, weights)


def _scores_by_other_weights(result: Result, step: MovedAnswer, weights: Weights) -> Array:
    project, panel, share = result.project, result.panel, result.shares[step.expert]
    before = result.experts[step.expert].local
    after = with_group_weights(project, before, step.check, weights)
    difference = WeightPool.of(project, after, share) + WeightPool.of(project, before, -share)
    local = (result.pool.local + difference).local_weights(result.bayesian_weights)
    return weighted_sum(Scores(project, local, panel.priorities).leaf_weights, panel.crisp_priorities)


def _scores_by_other_priorities(result: Result, step: MovedAnswer, weights: Weights) -> Array:
    project, panel, answers = result.project, result.panel, step.check.answers
    solved, tally = result.experts[step.expert], result.pool.cells
    leaf = [criterion.name for criterion in project.leaves].index(str(step.check.criterion))
    if curve := solved.curves.get(project.leaves[leaf].name):
        shown = dict(zip(curve.references, curve.likely, strict=True))
        moved = curve_of(project, answers, weights, shown, curve.ratings).cells
    else:
        moved = direct_cells(project, step.check, weights)
        if step.check.lacking:
            moved = _beside_the_newcomers(project, moved, solved.cells[leaf])
    sums = tally.sums[leaf] + result.shares[step.expert] * np.nan_to_num(moved - solved.cells[leaf])
    priorities = crisp_all(fill_missing(WeightedMean(sums, tally.shares[leaf]).mean, project.divisor))
    change = contribution(panel.leaf_weights[leaf], priorities - panel.crisp_priorities[leaf])
    return np.asarray(panel.scores + change)


def _beside_the_newcomers(project: Project, moved: Array, before: Array) -> Array:
    """New cells for the alternatives that were compared. They share only what those that were added since leave."""
    is_compared = ~np.isnan(moved[:, 1])
    moved = moved * crisp_all(before)[is_compared].sum() / np.nansum(crisp_all(moved))
    cells = np.where(is_compared[:, None], moved, before)
    return scale_to_worths(cells) if project.on_fixed_scale else cells
