"""An alternative that was added to a compared leaf, for the experts who have not compared it yet.

As for a new criterion, it takes the pooled weight of those who have compared all the alternatives, or 1/n if nobody
has, and the expert's own weights share what is left. While nobody at all has compared it, it is a missing cell, which
comes to the same 1/n.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.method.fuzzy import Array, crisp_all
from solver.method.pooling import WeightedMean
from solver.project.fixed_scale import compared_priorities
from solver.project.last_complete import CountingForm
from solver.project.parts import Part
from solver.project.value import Project
from solver.scoring.result import SolvedAnswers
from solver.scoring.usable_answers import UsableAnswers


def with_newcomers(
    project: Project, counting: Sequence[UsableAnswers], given: Sequence[SolvedAnswers]
) -> list[SolvedAnswers]:
    """The experts' solved answers, with a priority for each added alternative.

    `given` has the solved answers of each expert in `counting`.
    """
    completed = list(given)
    for place, leaf in enumerate(project.rated_leaves):
        if leaf.compared:
            forms = [usable.comparisons.get(leaf.name) for usable in counting]
            completed = _on_one_leaf(project, place, forms, completed)
    return completed


def _on_one_leaf(
    project: Project, leaf: int, forms: Sequence[CountingForm | None], given: list[SolvedAnswers]
) -> list[SolvedAnswers]:
    if not any(map(_lacking, forms)):
        return given
    is_given = np.any([~np.isnan(own.cells[leaf, :, 1]) for own in given], axis=0)
    complete = [own for own, form in zip(given, forms, strict=True) if form and not form.lacking]
    pooled, completed = _pooled_weights(project, leaf, complete), []
    for own, form in zip(given, forms, strict=True):
        is_new = np.isin(project.alternative_names, _lacking(form)) & is_given
        completed.append(_completed(project, own, leaf, is_new, pooled))
    return completed


def _lacking(form: CountingForm | None) -> tuple[str, ...]:
    """The alternatives that were added after a comparison was made.

    A comparison that has no earlier form and leaves an alternative out simply gives it no priority.
    """
    return form.lacking if form and form.is_earlier else ()


def _pooled_weights(project: Project, leaf: int, experts: Sequence[SolvedAnswers]) -> Array:
    """The pooled weights by [alternative, corner], NaN where none of these experts has compared it."""
    tally = WeightedMean.empty(len(project.alternatives))
    for own in experts:
        tally += WeightedMean.of(own.cells[leaf] / np.nansum(crisp_all(own.cells[leaf])), own.expert.weight)
    return tally.mean


def _completed(project: Project, own: SolvedAnswers, leaf: int, is_new: Array, pooled: Array) -> SolvedAnswers:
    if not is_new.any():
        return own
    count = int(is_new.sum() + (~np.isnan(own.cells[leaf, :, 1])).sum())
    stand_ins = np.where(np.isnan(pooled), 1 / count, pooled)[is_new]
    weights = own.cells[leaf] / np.nansum(crisp_all(own.cells[leaf])) * (1 - crisp_all(stand_ins).sum())
    weights[is_new] = stand_ins
    cells = own.cells.copy()
    cells[leaf] = compared_priorities(project, weights, count)
    lacking = tuple(project.alternative_names[at] for at in np.flatnonzero(is_new))
    checks = list(own.checks)
    for number, check in enumerate(checks):
        if check.part is Part.REFERENCES and check.criterion == project.leaves[leaf].name:
            checks[number] = replace(check, lacking=lacking)
    return replace(own, cells=cells, checks=tuple(checks))
