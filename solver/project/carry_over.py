"""Carries the experts' comparisons over to a project whose lists, figures or answers a file has changed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from solver.project.fixed_scale import has_floating_ends, line_through_the_ends, worth_facing
from solver.project.last_complete import with_last_complete
from solver.project.readiness import among, latest_complete, shown_values, with_figures, with_last_complete_on_leaf
from solver.project.value import Answers, Criterion, CriterionKind, Expert, Project

Value = TypeVar("Value")


def carried_over(before: Project, after: Project) -> Project:
    """`after`, with each comparison still tied to the figures that it was about, and its last complete form kept."""
    earlier = {expert.name: expert for expert in before.experts}
    experts = []
    for expert in after.experts:
        old = earlier.get(expert.name)
        experts.append(_Carrier(before, after, old, expert).expert() if old else expert)
    criteria = tuple(_with_its_worth(before, criterion) for criterion in after.criteria)
    return replace(after, criteria=criteria, experts=tuple(experts))


def _with_its_worth(before: Project, criterion: Criterion) -> Criterion:
    """A criterion whose line of worth follows a change of direction, or is fixed by its first values."""
    old = before.criterion.get(criterion.name)
    if old and old.measured and criterion.measured and old.kind is not criterion.kind:
        return replace(criterion, worth=worth_facing(criterion.worth, criterion.kind))
    had_values = old is not None and bool(old.values)
    if before.on_fixed_scale and not before.is_locked and not had_values and has_floating_ends(criterion):
        return replace(criterion, worth=line_through_the_ends(criterion))
    return criterion


class _Carrier:
    def __init__(self, before: Project, after: Project, old: Expert, new: Expert) -> None:
        self.before, self.after, self.old, self.new = before, after, old, new

    def expert(self) -> Expert:
        """One expert with their comparisons carried over.

        A criterion that has become a parent, or measured, leaves behind the answers that it no longer takes.
        """
        new, leaves = self.new, {leaf.name for leaf in self.after.leaves}
        rated = {leaf.name for leaf in self.after.leaves if not leaf.measured}
        importance, comparisons = dict(new.importance), _only(new.comparisons, leaves)
        for parent in importance.keys() & self.after.compared_groups.keys():
            importance[parent] = self._of_criteria(parent)
        for leaf in comparisons.keys() & self.old.comparisons.keys():
            comparisons[leaf] = self._of_alternatives(self.after.criterion[leaf])
        return replace(
            new,
            importance=importance,
            comparisons=comparisons,
            ratings=_only(new.ratings, rated),
            drafts=_only(new.drafts, rated),
            reasons=_only(new.reasons, rated),
            spreads=_only(new.spreads, rated),
            cannot_judge=_only(new.cannot_judge, leaves),
            left_out=frozenset(filter(self.after.has_comparison, new.left_out)),
        )

    def _of_criteria(self, parent: str | None) -> Answers:
        answers, siblings = self.new.importance[parent], self.after.groups[parent]
        earlier = self._last_complete(answers, self.old.importance.get(parent), None)
        return with_last_complete(among(answers, siblings), earlier, siblings)

    def _of_alternatives(self, leaf: Criterion) -> Answers:
        answers, old = self.new.comparisons[leaf.name], self.old.comparisons[leaf.name]
        then, ratings = self.before.criterion[leaf.name], self.after.ratings(self.new, leaf)
        earlier = self._last_complete(answers, old, then)
        if earlier:
            earlier = _with_kind(earlier, then, leaf)
        if answers == old:
            answers = _with_kind(answers, then, leaf)
            shown = shown_values(old, self.before.ratings(self.old, then))
            if old.pairs and len(shown) == len(old.items):
                answers = with_figures(answers, shown, ratings)
        return with_last_complete_on_leaf(self.after, self.new, leaf, answers, earlier)

    def _last_complete(self, answers: Answers, old: Answers | None, leaf: Criterion | None) -> Answers | None:
        """The last complete form: the one that the file brought, or else the one that counted before it."""
        if old is None or answers.last_complete not in (None, old.last_complete):
            return answers.last_complete
        return latest_complete(self.before, self.old, old, leaf)


def _only(by_leaf: Mapping[str, Value], leaves: set[str]) -> dict[str, Value]:
    return {leaf: value for leaf, value in by_leaf.items() if leaf in leaves}


def _with_kind(answers: Answers, then: Criterion, now: Criterion) -> Answers:
    asked_as: CriterionKind = answers.asked_as or then.kind
    return replace(answers, asked_as=None if asked_as is now.kind else asked_as)
