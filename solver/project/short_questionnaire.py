"""The short questionnaire: the order of an expert's criteria, and who is set aside before each.

It is a function of that expert's own answers, so a changed answer can bring an alternative back. A rating that has been
given always counts. A measured criterion sets nobody aside, as its values cost the expert nothing.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from solver.method.aggregation import contribution
from solver.method.comparison import Comparison
from solver.method.fuzzy import Array, crisp_all
from solver.method.interpolation import interpolate
from solver.method.options import Options
from solver.method.removal import without_items
from solver.method.shortlist_chances import least_likely, uncertainty
from solver.method.weights import Memo, Weights, solve_weights
from solver.project.fixed_scale import compared_priorities, ratio_fault, worth_rule
from solver.project.last_complete import CountingForm
from solver.project.parts import Page, Part
from solver.project.readiness import applying_comparison, counted_comparison, counted_importance, shown_values
from solver.project.value import RATIO, Answers, Criterion, Expert, Project

DIGITS = 6  # weights that agree so far are equal, and keep the project's order


@dataclass(frozen=True)
class ShortQuestionnaire:
    expert: Expert  # with `set_aside` filled in
    leaves: tuple[Criterion, ...]  # in the order in which they are asked


def with_alternatives_set_aside(project: Project, memo: Memo | None = None) -> Project:
    """The project with what each expert is no longer asked about."""
    if not project.short:
        return project
    return replace(
        project, experts=tuple(short_questionnaire(project, expert, memo).expert for expert in project.experts)
    )


def short_questionnaire(
    project: Project, expert: Expert, memo: Memo | None = None, up_to: Page | None = None
) -> ShortQuestionnaire:
    """Works out one expert's short questionnaire.

    With `up_to`, it solves only what that page depends on, and is right for that page alone.
    """
    is_in_part_one = up_to is not None and up_to.part is Part.IMPORTANCE
    if not project.short or not project.alternatives or is_in_part_one:
        return ShortQuestionnaire(expert, tuple(project.asked_leaves(expert)))
    return _Planner(project, replace(expert, set_aside={}), memo).run(up_to.criterion if up_to else None)


@lru_cache(maxsize=8192)
def _remembered(comparison: Comparison, options: Options) -> Weights:
    """A comparison's weights, cached. Every page of a questionnaire needs all its earlier comparisons again."""
    return solve_weights(comparison, options)


class _Planner:
    def __init__(self, project: Project, expert: Expert, memo: Memo | None) -> None:
        self.project, self.expert, self.memo = project, expert, memo
        self.names = sorted(project.alternative_names)  # so that the list's order cannot matter
        self.scores = np.zeros(len(self.names))
        self.is_in = ~self._mask(set(project.out_names))
        self.is_kept = self._mask(set(expert.brought_back))

    def run(self, last_leaf: str | None) -> ShortQuestionnaire:
        project, weights = self.project, self._leaf_weights()

        def turn(leaf: Criterion) -> tuple[bool, float]:
            return not leaf.measured, -round(weights[leaf.name], DIGITS)

        leaves = sorted(project.asked_leaves(self.expert), key=turn)
        groups = project.asked_groups(self.expert)
        if not all(counted_importance(project, self.expert, parent) for parent in groups):
            return ShortQuestionnaire(self.expert, tuple(leaves))
        open_weights = dict(weights)  # other experts' criteria stay open to the end
        for leaf in [*sorted(self._known_without_asking(), key=turn), *leaves]:
            self._set_aside(leaf)
            if leaf.name == last_leaf:
                break
            priorities = self._priorities(leaf)
            if priorities is not None and leaves and leaf is not leaves[-1]:
                self._add(leaf, priorities, open_weights.pop(leaf.name))
                self._drop(uncertainty(list(open_weights.values()), project.divisor))
        return ShortQuestionnaire(self.expert, tuple(leaves))

    def _known_without_asking(self) -> list[Criterion]:
        """The measured leaves of a project on a fixed scale."""
        if not self.project.on_fixed_scale:
            return []
        return [leaf for leaf in self.project.leaves if leaf.measured and leaf.values]

    def _mask(self, names: set[str]) -> Array:
        return np.array([name in names for name in self.names], dtype=bool)

    def _solved(self, answers: Answers) -> Weights:
        if self.memo is None:
            return _remembered(answers.comparison(), self.project.options)
        return solve_weights(answers.comparison(), self.project.options, self.memo)

    def _leaf_weights(self) -> dict[str, float]:
        """The expert's own leaf weights. A group that they do not compare has its typed weights, or equal ones."""
        project = self.project
        local: dict[str, float] = {}
        for parent, siblings in project.groups.items():
            is_asked = parent in project.asked_groups(self.expert)
            if is_asked and (counted := counted_importance(project, self.expert, parent)):
                local.update(self._weights_in(counted, len(siblings)))
            else:
                local.update(zip(siblings, project.unasked_weights(parent), strict=True))
        overall: dict[str | None, float] = {None: 1.0}
        for criterion, _ in project.tree():
            overall[criterion.name] = local[criterion.name] * overall[criterion.parent]
        return {leaf.name: overall[leaf.name] for leaf in project.leaves}

    def _weights_in(self, counted: CountingForm, siblings: int) -> dict[str, float]:
        """The local weights in one group. A criterion that the comparison lacks takes 1/n."""
        names, weights = without_items(counted.answers.items, self._solved(counted.answers), counted.gone)
        own = crisp_all(weights) * (1 - len(counted.lacking) / siblings)
        return dict(zip(names, own.tolist(), strict=True)) | dict.fromkeys(counted.lacking, 1 / siblings)

    def _set_aside(self, leaf: Criterion) -> None:
        if leaf.measured or self.is_in.all():
            return
        dropped = frozenset(self.names[place] for place in np.flatnonzero(~self.is_in).tolist())
        dropped -= self.project.out_names
        dropped = dropped.difference(self.expert.ratings.get(leaf.name, ()) if leaf.rated else self._compared(leaf))
        if dropped:
            self.expert = replace(self.expert, set_aside={**self.expert.set_aside, leaf.name: dropped})

    def _compared(self, leaf: Criterion) -> tuple[str, ...]:
        given = applying_comparison(self.project, self.expert, leaf)
        return given.items if given and given.pairs else ()

    def _priorities(self, leaf: Criterion) -> Array | None:
        """Each alternative's priority on a leaf, NaN where there is none.

        None until the leaf's comparison is complete.
        """
        if not self.project.needs_comparison(leaf):
            return self._worths(leaf)
        counted = counted_comparison(self.project, self.expert, leaf)
        if counted is None:
            return None
        answers = counted.answers
        names, weights = without_items(answers.items, self._solved(answers), counted.gone if leaf.compared else ())
        heights = compared_priorities(self.project, weights, len(names))
        if leaf.compared:
            return self._by_name(dict(zip(names, crisp_all(heights).tolist(), strict=True)))
        ratings = self.project.ratings(self.expert, leaf)
        shown = shown_values(answers, ratings)
        line = np.array([shown[name] for name in answers.items])
        ascending = np.argsort(line)
        likely = self._by_name({name: rating[1] for name, rating in ratings.items()})
        return crisp_all(interpolate(likely, line[ascending], heights[ascending]))

    def _worths(self, leaf: Criterion) -> Array | None:
        """Each alternative's worth on a leaf, NaN where there is none. None until half of those asked are rated."""
        project = self.project
        given = leaf.values if leaf.measured else project.ratings(self.expert, leaf)
        if leaf.rated and (not given or 2 * len(given) < len(project.asked_alternatives(self.expert, leaf))):
            return None
        if leaf.worth == RATIO and ratio_fault(leaf):  # the results page names it
            return None
        worths = crisp_all(worth_rule(project, leaf).worth_of(np.array(list(given.values()))))
        return self._by_name(dict(zip(given, worths.tolist(), strict=True)))

    def _by_name(self, figures: Mapping[str, float]) -> Array:
        return np.array([figures.get(name, np.nan) for name in self.names])

    def _add(self, leaf: Criterion, priorities: Array, weight: float) -> None:
        """Adds a leaf's part to each score.

        One that cannot be judged takes the mean. One whose rating is still to come is kept until then.
        """
        is_blank = np.isnan(priorities)
        self.scores += contribution(weight, np.where(is_blank, priorities[~is_blank].mean(), priorities))
        if (is_blank & self.is_in).any():
            self.is_kept |= is_blank & self._mask(set(self.project.asked_alternatives(self.expert, leaf)))

    def _drop(self, sigma: float) -> None:
        places = np.flatnonzero(self.is_in)
        dropped = least_likely(self.scores[places], sigma, self.project.shortlist_size, self.is_kept[places])
        self.is_in[places[dropped]] = False
