"""The one immutable result that every page, workbook and JSON output is made from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.method.agreement import kendalls_w
from solver.method.comparison import Comparison, question_count
from solver.method.consistency import EQUAL_WEIGHTS, Consistency
from solver.method.fuzzy import Array
from solver.method.interpolation import interpolate
from solver.method.ranks import EQUAL_SCORES
from solver.method.weights import Weights
from solver.project.parts import Page, Part
from solver.project.readiness import without_a_value
from solver.project.value import Alternative, Answers, Expert, Project
from solver.scoring.assumed_share import AssumedShare, lies_under
from solver.scoring.bayesian_groups import GroupAnswers, Posteriors, group_answers
from solver.scoring.scores import Pool, Scores, worth_cells


@dataclass(frozen=True)
class Notice:
    """A warning or an assumption. What it is about lets a page link to where it is put right."""

    code: str
    message: str
    expert: str = ""
    page: Page | None = None  # of that expert's questionnaire
    criterion: str = ""  # whose line of worth, or whose agreed scores, it is about


class OutAlternative(NamedTuple):
    """An alternative that is out of the running."""

    name: str
    reasons: tuple[str, ...]  # each is a sentence or two


@dataclass(frozen=True, eq=False)
class Check:
    """One solved comparison. `criterion` is the parent in Part I and the leaf in Part III."""

    about: str
    part: Part
    criterion: str | None
    answers: Answers
    comparison: Comparison
    weights: Weights
    consistency: Consistency
    opv: float
    gone: tuple[str, ...] = ()  # its items that are no longer asked about
    lacking: tuple[str, ...] = ()  # the items that have been added since, and take an assumed weight

    @property
    def page(self) -> Page:
        return Page(self.part, self.criterion)

    @property
    def reason(self) -> str:
        """Why the expert kept doubtful answers. Once they are mended, it explains nothing."""
        return self.answers.reason if self.consistency.is_doubtful else ""


@dataclass(frozen=True, eq=False)
class Curve:
    """A line from rating to priority on one criterion."""

    references: tuple[str, ...]  # lowest rating first
    likely: Array  # [reference], as shown when they were compared
    priorities: Array  # [reference, corner]
    ratings: Array  # [alternative, corner], as they are now; NaN where there is none
    assumed: bool = False  # a straight line, for want of a comparison

    @property
    def cells(self) -> Array:
        return interpolate(self.ratings[:, 1], self.likely, self.priorities)


@dataclass(frozen=True, eq=False)
class SolvedAnswers:
    """One expert's solved answers. The arrays are NaN wherever they gave nothing."""

    expert: Expert
    checks: tuple[Check, ...]
    curves: Mapping[str, Curve]  # a compared leaf has none, nor has any leaf on a fixed scale
    local: Array  # [criterion, corner]
    cells: Array  # [leaf, alternative, corner]


@dataclass(frozen=True, eq=False)
class ExpertResult(SolvedAnswers):
    own: Scores  # their own figures, with the panel's wherever they gave none
    weighed: bool  # they compared every group of criteria
    scored: bool  # they gave every cell that rests on judgement


@dataclass(frozen=True, eq=False)
class Result:
    project: Project  # with only the alternatives that are ranked
    experts: tuple[ExpertResult, ...]
    shares: Array  # each expert's part in the panel; they sum to 1
    pool: Pool
    straight: Mapping[int, Curve]  # by measured leaf: the line to assume if nobody compared on it
    unrated: tuple[str, ...]
    notices: tuple[Notice, ...] = ()
    assumptions: tuple[Notice, ...] = ()
    awaited: tuple[str, ...] = ()  # the experts whose answers would count, and who have yet to finish
    posteriors: Posteriors = field(default_factory=dict)  # under Bayesian pooling
    out: tuple[OutAlternative, ...] = ()
    every_alternative: tuple[Alternative, ...] = ()  # ranked, unrated or out, in the project's order
    with_those_out: "Result | None" = None  # where any that is out has a cell

    @property
    def whole(self) -> "Result":
        """The result with the alternatives that are out still in it. They count for T, lines and filled gaps."""
        return self.with_those_out or self

    @cached_property
    def places_in_whole(self) -> list[int]:
        """Where each ranked alternative is in the arrays of `whole`."""
        ranked = set(self.project.alternative_names)
        return [place for place, name in enumerate(self.whole.project.alternative_names) if name in ranked]

    @cached_property
    def bayesian_weights(self) -> dict[str | None, Array]:
        """By parent: the local weights that come from a posterior."""
        return {parent: group.posterior.means for parent, group in self.posteriors.items()}

    @cached_property
    def group_answers(self) -> list[GroupAnswers]:
        weighings = []
        for solved in self.experts:
            weighings.append({c.criterion: c.answers for c in solved.checks if c.part is Part.IMPORTANCE})
        return group_answers(self.project, weighings)

    @cached_property
    def measured_cells(self) -> dict[int, Array]:
        """By measured leaf: the cells that its values give where no expert's line counts."""
        project = self.project
        if not project.on_fixed_scale:
            return {leaf: curve.cells for leaf, curve in self.straight.items()}
        cells = {}
        for place, leaf in enumerate(project.rated_leaves):
            if leaf.measured and leaf.values:
                cells[place] = worth_cells(project, leaf, leaf.values)
        return cells

    @cached_property
    def panel(self) -> Scores:
        if self.with_those_out:
            return self.with_those_out.panel.among(self.project, self.places_in_whole)
        return self.pool.scores(self.measured_cells, self.bayesian_weights)

    @cached_property
    def has_cell(self) -> Array:
        """[leaf, alternative]: false where the priority is filled in from the other alternatives'."""
        return np.asarray(~np.isnan(self.pool.known_cells(self.measured_cells)[..., 1]))

    @cached_property
    def known(self) -> Array:
        """[alternative]: the share of the weight on which it has a cell."""
        return np.asarray(1 - self.panel.leaf_weights @ ~self.has_cell).clip(min=0)

    @cached_property
    def uncompared_groups(self) -> list[str | None]:
        """The parents of the groups that nobody compared."""
        return [parent for parent in self.project.compared_groups if not self.pool.local.is_compared(parent)]

    def unweighed(self, parent: str | None) -> tuple[str, ...]:
        """The criteria in this group that nobody has given a weight, so that each takes 1/n."""
        project, siblings = self.project, self.project.groups[parent]
        if self.pool.local.is_compared(parent):
            shares = self.pool.local.shares[project.group_rows[parent]]
            return tuple(name for name, share in zip(siblings, shares, strict=True) if not share)
        if project.typed_weights(parent):
            return tuple(name for name in siblings if project.criterion[name].weight is None)
        return siblings

    @cached_property
    def assumed(self) -> AssumedShare:
        """How much of the result is assumed.

        Typed weights are the analyst's own figures, so they are not counted as assumed.
        """
        project = self.project
        equal = tuple(parent for parent in self.uncompared_groups if not project.typed_weights(parent))
        unweighed = tuple(name for parent in project.compared_groups for name in self.unweighed(parent))
        weights = np.array([lies_under(project, leaf, unweighed) for leaf in project.leaves])
        in_running = np.asarray(~self.set_aside.any(axis=0))
        return AssumedShare(equal, unweighed, weights, self._assumed_cells(), self.panel.leaf_weights, in_running)

    @cached_property
    def set_aside(self) -> Array:
        """[leaf, alternative]: true where there is no cell, and the short questionnaire did not ask for one."""
        marks = np.zeros(self.has_cell.shape, dtype=bool)
        for place, leaf in enumerate(self.project.leaves):
            if names := frozenset().union(*(own.expert.set_aside.get(leaf.name, ()) for own in self.experts)):
                marks[place] = [name in names for name in self.project.alternative_names]
        return np.asarray(marks & ~self.has_cell & self.has_cell.any(axis=1, keepdims=True))

    @property
    def is_rough(self) -> bool:
        """Whether the short questionnaire has set any alternative aside, for any expert."""
        return any(own.expert.set_aside for own in self.experts)

    def _assumed_cells(self) -> Array:
        if self.project.on_fixed_scale:
            return np.asarray(~self.has_cell, dtype=float)
        given = self.pool.cells.shares
        on_straight_lines = np.zeros_like(given)
        places = {leaf.name: place for place, leaf in enumerate(self.project.leaves)}
        for solved, share in zip(self.experts, self.shares, strict=True):
            for name, curve in solved.curves.items():
                if curve.assumed:
                    on_straight_lines[places[name]] += share * ~np.isnan(curve.ratings[:, 1])
        return np.asarray(np.divide(on_straight_lines, given, out=np.ones_like(given), where=given > 0))

    @cached_property
    def is_provisional(self) -> bool:
        """Whether anything is still to come. A gap that the experts cannot fill does not keep it so."""
        if self.awaited or self.unrated or self.assumed.unweighed:
            return True
        for leaf, has_cell in zip(self.project.rated_leaves, self.has_cell, strict=False):
            if not has_cell.any() or (leaf.measured and without_a_value(self.project, leaf)):
                return True
        return False

    @property
    def is_assumed(self) -> bool:
        """Whether any figure rests on an assumption.

        An alternative that is only listed as unrated needs no assumption.
        """
        return any(notice.code != "unrated" for notice in self.assumptions)

    def assumed_curve(self, leaf: int) -> Curve | None:
        """The straight line that stands in on a measured leaf that nobody compared on."""
        return None if self.pool.cells.shares[leaf].any() else self.straight.get(leaf)

    def curves_of(self, leaf: int) -> Iterator[tuple[Expert | None, Curve]]:
        """Every line that counts on this leaf, with whose it is."""
        if curve := self.assumed_curve(leaf):
            yield None, curve
        for solved in self.experts:
            if curve := solved.curves.get(self.project.leaves[leaf].name):
                yield solved.expert, curve

    @property
    def is_everyone_out(self) -> bool:
        return bool(self.out) and not self.project.alternatives and not self.unrated

    @property
    def is_panel(self) -> bool:
        return len(self.experts) > 1

    @property
    def shortlist(self) -> list[int]:
        return self.panel.order[: self.project.shortlist_size]

    @cached_property
    def weighers(self) -> tuple[ExpertResult, ...]:
        return tuple(solved for solved in self.experts if solved.weighed)

    @cached_property
    def scorers(self) -> tuple[ExpertResult, ...]:
        return tuple(solved for solved in self.experts if solved.scored)

    @cached_property
    def expert_weights(self) -> Array:
        """The leaf weights of each expert who compared every group, by [expert, leaf]."""
        weights = [solved.own.leaf_weights for solved in self.weighers]
        return np.array(weights).reshape(len(weights), len(self.project.leaves))

    @cached_property
    def weight_agreement(self) -> float | None:
        return kendalls_w(self.expert_weights, EQUAL_WEIGHTS) if len(self.weighers) > 1 else None

    @cached_property
    def score_agreement(self) -> float | None:
        scores = np.array([solved.own.scores for solved in self.scorers])
        return kendalls_w(scores, EQUAL_SCORES) if len(self.scorers) > 1 else None

    @property
    def comparisons_asked(self) -> int:
        """Comparisons of alternatives that the experts made."""
        checks = (check for expert in self.experts for check in expert.checks if check.part is Part.REFERENCES)
        return sum(question_count(len(check.comparison)) for check in checks)

    @property
    def comparisons_in_full(self) -> int:
        """How many comparisons there would be, had the experts compared every alternative wherever they gave
        priorities.
        """
        leaves = sum(int((~np.isnan(solved.cells)).any(axis=(1, 2)).sum()) for solved in self.experts)
        return leaves * question_count(len(self.project.alternatives))
