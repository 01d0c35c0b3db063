"""The single answers, and the single experts, that the winner or the shortlist hangs on."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.method.comparison import Comparison
from solver.method.fuzzy import Array, crisp_all
from solver.method.priorities import ranks
from solver.method.weights import Memo, Problem, Weights, solve_weights
from solver.result import Check, Result, Standing, criterion_rows, ranking_order
from solver.solve import curve_of, curve_priorities, mean_standing

QUICK_STEPS = 400


@dataclass(frozen=True)
class Change:
    """How other scores differ from the result's."""

    winner: str | None  # the new winner, if there is one
    enters: tuple[str, ...]
    leaves: tuple[str, ...]

    def __bool__(self) -> bool:
        return bool(self.winner or self.enters)


@dataclass(frozen=True)
class Step:
    """One answer moved one step."""

    expert: int
    check: Check
    more: int
    less: int
    given: int
    moved: int

    @property
    def comparison(self) -> Comparison:
        return self.check.comparison.with_answer(self.more, self.less, self.moved)


def change_in(result: Result, scores: Array) -> Change:
    project, names = result.project, result.project.alternative_names
    places, before = ranks(scores), result.shortlist
    outside = np.delete(places, before)
    if places[before[0]] == 1 and (not len(outside) or places[before].max() <= outside.min()):
        return Change(None, (), ())
    after = ranking_order(project, places)[: project.shortlist_size]
    return Change(
        None if places[before[0]] == 1 else names[after[0]],
        tuple(names[index] for index in after if index not in before),
        tuple(names[index] for index in before if index not in after),
    )


def step_problems(result: Result) -> list[Problem]:
    """The comparisons that `decisive_answers` needs, for a caller that wants to show progress."""
    return [Problem.of(step.comparison, result.project.options) for step in _steps(result)]


def is_quick(result: Result) -> bool:
    """Whether the search for decisive answers takes about a second or less."""
    steps = sum(4 * len(check.comparison) for solved in result.experts for check in solved.checks)
    return steps * (15 if result.project.options.ratio else 1) <= QUICK_STEPS


def decisive_answers(result: Result, memo: Memo) -> list[tuple[Step, Change]]:
    """Every one-step move that changes the winner or the shortlist, those that change the winner first."""
    changes = (
        (step, change_in(result, _scores(result, step, solve_weights(step.comparison, result.project.options, memo))))
        for step in _steps(result)
    )
    return sorted((entry for entry in changes if entry[1]), key=lambda entry: entry[1].winner is None)


def without_each_expert(result: Result) -> Iterator[Standing]:
    """The panel's standing with each expert left out in turn."""
    panel = result.panel
    for index, (share, solved) in enumerate(zip(result.shares, result.experts, strict=True)):
        if share > 0.5:  # subtracting would lose the others' digits
            rest = np.delete(result.shares, index)
            others = [other.standing for other in result.experts if other is not solved]
            yield mean_standing(result.project, others, rest / rest.sum())
        else:
            local = (panel.local - share * solved.standing.local) / (1 - share)
            yield Standing(result.project, local, (panel.priorities - share * solved.standing.priorities) / (1 - share))


def _steps(result: Result) -> Iterator[Step]:
    for expert, solved in enumerate(result.experts if len(result.project.alternatives) > 1 else ()):
        for check in solved.checks:
            for more, less, given in check.comparison.answers():
                moves = (
                    moved for moved in (given - 1, given + 1) if moved in result.project.options.answer_scale.steps
                )
                yield from (Step(expert, check, more, less, given, moved) for moved in moves)


def _scores(result: Result, step: Step, weights: Weights) -> Array:
    """The panel's scores with one comparison replaced. Means are linear, so only its part is redone."""
    project, panel, check = result.project, result.panel, step.check
    solved, share = result.experts[step.expert], result.shares[step.expert]
    if check.part == 1 or check.criterion is None:
        rows = [criterion_rows(project)[name] for name in check.answers.items]
        local = panel.local.copy()
        local[rows] += share * (np.array(weights.fuzzy) - solved.standing.local[rows])
        return np.asarray(Standing(project, local, panel.priorities).leaf_weights @ panel.crisp_priorities)
    leaf, curve = list(solved.curves).index(check.criterion), solved.curves[check.criterion]
    likely = [curve.likely[curve.references.index(name)] for name in check.answers.items]
    moved = crisp_all(curve_priorities(curve_of(project, check.answers, weights, likely, curve.ratings)))
    return np.asarray(
        panel.scores + panel.leaf_weights[leaf] * share * (moved - solved.standing.crisp_priorities[leaf])
    )
