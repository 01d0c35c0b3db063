"""Turns the weights that a panel's comparisons give into typed ones, so that they can no longer move."""

from dataclasses import replace

from solver.errors import NoResultError
from solver.method.fuzzy import crisp_all
from solver.method.weights import Memo
from solver.project.value import Project
from solver.solve import solve

PERCENT = 100


def with_weights_typed_in(project: Project, memo: Memo) -> Project:
    """The project with today's weight typed, as a percentage of its group, for each criterion that experts compared."""
    try:
        result = solve(project, memo)
    except NoResultError:
        return project
    criteria = []
    for criterion, weight in zip(project.criteria, crisp_all(result.panel.local).tolist(), strict=True):
        is_compared = result.pool.local.is_compared(criterion.parent) and criterion.parent in project.compared_groups
        if is_compared and criterion.name not in result.assumed.unweighed:
            criterion = replace(criterion, weight=PERCENT * weight)
        criteria.append(criterion)
    return replace(project, criteria=tuple(criteria))
