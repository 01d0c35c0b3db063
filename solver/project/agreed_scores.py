"""The ratings that a panel has agreed in moderation. They stand in place of its members' own, which stay."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.project.value import Criterion, Project


class LaterScore(NamedTuple):
    """An expert's Likely that is no longer what it was when the panel agreed its rating."""

    expert: str
    alternative: str
    then: float | None
    now: float | None


def changed_since_agreed(project: Project, leaf: Criterion) -> Iterator[LaterScore]:
    for expert in project.experts:
        ratings = expert.ratings.get(leaf.name, {})
        for name, then in expert.scores_when_agreed.get(leaf.name, {}).items():
            if expert.included and name in project.agreed(leaf):
                yield LaterScore(expert.name, name, then, ratings[name][1] if name in ratings else None)


def without_agreed_scores(project: Project) -> Project:
    """The project as its experts' own ratings leave it. None is asked again about what an agreed score put out."""
    if not any(criterion.agreed for criterion in project.criteria):
        return project
    criteria = tuple(replace(criterion, agreed={}, agreed_reasons={}) for criterion in project.criteria)
    experts = tuple(replace(expert, scores_when_agreed={}) for expert in project.experts)
    return replace(project, criteria=criteria, experts=experts, out_by_ratings=project.out_names)
