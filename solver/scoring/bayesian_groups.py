"""Each group of criteria as a problem for the Bayesian Best-Worst Method, and its posterior."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from solver.method.batches import solve_all
from solver.method.bayesian.posterior import KEPT_DRAWS, SEED, Posterior
from solver.method.bayesian.problem import FEWEST_EXPERTS, BayesianProblem
from solver.method.fuzzy import Array
from solver.method.scales import Scale
from solver.method.weights import Memo
from solver.project.value import Answers, Project
from solver.scoring.scores import global_leaf_weights


class GroupAnswers(NamedTuple):
    """The rows of the experts whose comparison covers a whole group, by [expert, sibling]."""

    parent: str | None
    bo: Array
    ow: Array

    @property
    def experts(self) -> int:
        return len(self.bo)

    @property
    def problem(self) -> BayesianProblem | None:
        return BayesianProblem.of(self.bo, self.ow) if self.experts >= FEWEST_EXPERTS else None


class GroupPosterior(NamedTuple):
    experts: int
    posterior: Posterior  # by the siblings in the project's order


Posteriors = Mapping[str | None, GroupPosterior]  # by parent


def group_answers(project: Project, weighings: Sequence[Mapping[str | None, Answers]]) -> list[GroupAnswers]:
    """The rows for each group. `weighings` has each expert's comparisons that count, by parent."""
    scale, groups = project.options.answer_scale, []
    for parent, siblings in project.compared_groups.items():
        rows = []
        for answers in (own[parent] for own in weighings if parent in own):
            if set(siblings) <= set(answers.items):
                rows.append(_middle_values(answers, siblings, scale))
        bo, ow = np.reshape(rows, (len(rows), 2, len(siblings))).transpose(1, 0, 2)
        groups.append(GroupAnswers(parent, bo, ow))
    return groups


def _middle_values(answers: Answers, siblings: Sequence[str], scale: Scale) -> list[list[float]]:
    """A comparison's two rows. An item that has gone since is left out of both."""
    comparison, places = answers.comparison(), [answers.items.index(name) for name in siblings]
    return [[scale.value(row[place])[1] for place in places] for row in (comparison.bo, comparison.ow)]


def bayesian_problems(groups: Sequence[GroupAnswers]) -> list[BayesianProblem]:
    return [problem for group in groups if (problem := group.problem)]


def posteriors_of(groups: Sequence[GroupAnswers], memo: Memo) -> Posteriors:
    """The posterior of each group that enough experts have compared. Those that are not in `memo` are sampled."""
    posteriors = {}
    for group in groups:
        if problem := group.problem:
            solved = solve_all([problem], memo)[problem.key]
            assert isinstance(solved, Posterior)
            posteriors[group.parent] = GroupPosterior(group.experts, problem.in_given_order(solved))
    return posteriors


def leaf_draws(project: Project, posteriors: Posteriors, local: Array) -> Array:
    """Draws of the leaves' weights, by [draw, leaf]. A group with no posterior stays at its crisp `local` weights."""
    weights, generator = np.tile(local, (KEPT_DRAWS, 1)), np.random.default_rng(SEED)
    for parent in sorted(posteriors, key=lambda name: name or ""):
        # Shuffled, as every group was sampled from the same seed.
        weights[:, project.group_rows[parent]] = generator.permutation(posteriors[parent].posterior.draws)
    return global_leaf_weights(project, weights)
