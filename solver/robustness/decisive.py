"""The single answers, and the single experts, that the winner or the shortlist hangs on."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.method.batches import RATIO_COST, solve_all
from solver.method.fuzzy import Array
from solver.method.ranks import ranks
from solver.method.ties import share_a_shortlist
from solver.method.weights import Memo, Weights
from solver.progress import ProgressCallback
from solver.robustness.close_calls import close_calls
from solver.robustness.moved_answers import MovedAnswer, checks_within_reach, scores_with
from solver.scoring.result import Result
from solver.scoring.scores import Pool, ranking_order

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
    steps = sum(4 * len(check.comparison) for _, check in checks_within_reach(result))
    return steps * (RATIO_COST if result.project.options.ratio else 1)


def decisive_answers(
    result: Result, memo: Memo, progress: ProgressCallback | None = None
) -> list[tuple[MovedAnswer, OutcomeChange]]:
    """Every one-step move that changes the winner or the shortlist, those that change the winner first.

    The answers behind Bayesian weights are not tried, as each would need a run of the sampler.
    """
    steps = close_calls(result, progress)
    solve_all([step.problem for step in steps], memo, progress)
    decisive = []
    for step in steps:
        solved = memo[step.problem.key]
        assert isinstance(solved, Weights)
        scores = scores_with(result.whole, step.expert, step.check, step.problem.in_given_order(solved))
        if change := change_in(result, scores[result.places_in_whole]):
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
