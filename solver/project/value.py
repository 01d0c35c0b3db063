"""The one immutable value that every form and file becomes before anything is solved."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from math import isclose
from typing import Final, Literal, NamedTuple

import numpy as np

from solver.method.comparison import SINGLE_ITEM, Comparison, question_count
from solver.method.fuzzy import Tfn
from solver.method.options import Options
from solver.method.pooling import Pooling
from solver.method.scales import Scale
from solver.method.screening import ScreeningRule
from solver.method.worth import WorthLine
from solver.project.candidates import Candidate, Proposal
from solver.project.choice import Choice, Fact
from solver.project.evaluation import Lock, Requirement, WrittenReasons
from solver.project.own_text import OwnText
from solver.project.parts import Page, Part
from solver.project.questions import OwnQuestion, Reply
from solver.project.words import OwnWords

Pair = tuple[str, str]  # (the preferred item, the other)
Typed = tuple[str, str, str]  # Min, Likely and Max as text
Unjudged = tuple[str, ...] | Literal["all"]  # the alternatives that an expert cannot judge on one criterion
WorthSetting = WorthLine | Literal["ratio"] | None  # with None, the ends float with the best and the worst value
RATIO: Final = "ratio"
FIXED_SCALE_DIVISOR = 2  # so that a criterion with no rating is worth ½


class ListKind(StrEnum):
    """A project's three lists, by their names in files, addresses and the database."""

    CRITERIA = "criteria"
    ALTERNATIVES = "alternatives"
    EXPERTS = "experts"


class CriterionKind(StrEnum):
    """Where a leaf's priorities come from."""

    RATED = "rated"
    HIGHER = "higher"  # measured, and higher is better
    LOWER = "lower"
    COMPARED = "compared"


class Scoring(StrEnum):
    """How ratings and measured values become priorities."""

    REFERENCES = "references"  # by comparing a few alternatives in Part III, as in the paper
    SCALE = "scale"  # by their worth on a fixed scale


class ProjectKind(StrEnum):
    """The job that a project is for. It chooses which steps are shown, and never changes a result."""

    PANEL = "panel"
    ALONE = "alone"  # the analyst is the one expert
    BIDS = "bids"  # the alternatives are bids, and the experts their evaluators
    WORKSHOP = "workshop"  # the experts answer together, in a room


class DescribedScore(NamedTuple):
    """One step of the rating scale, with what it means."""

    score: float
    description: str


@dataclass(frozen=True)
class Criterion:
    name: str
    description: str = ""
    parent: str | None = None
    unit: str = ""
    better: str | None = None  # "higher" or "lower" makes it a measured criterion
    values: Mapping[str, Tfn] = field(default_factory=dict)
    weight: float | None = None  # typed, for use where nobody compares its group
    compared: bool = False  # its alternatives are compared directly, with no ratings
    worth: WorthSetting = None  # of measured values, on a fixed scale
    pass_mark: float | None = None  # an alternative whose value or rating is worse than this is out of the running
    agreed: Mapping[str, Tfn] = field(default_factory=dict)  # by alternative: the rating that the panel has agreed
    agreed_reasons: Mapping[str, str] = field(default_factory=dict)  # by alternative: the panel's reason for it

    @property
    def kind(self) -> CriterionKind:
        if self.better:
            return CriterionKind(self.better)
        return CriterionKind.COMPARED if self.compared else CriterionKind.RATED

    @property
    def rated(self) -> bool:
        return self.kind is CriterionKind.RATED

    @property
    def measured(self) -> bool:
        return self.better is not None

    def misses_pass_mark(self, likely: float) -> bool:
        """Whether a value or a rating is worse than the pass mark. The last digits of a mean decide nothing."""
        if self.pass_mark is None or isclose(likely, self.pass_mark, rel_tol=1e-12, abs_tol=1e-12):
            return False
        if self.kind is CriterionKind.LOWER:
            return likely > self.pass_mark
        return likely < self.pass_mark


@dataclass(frozen=True)
class Alternative:
    name: str
    description: str = ""
    facts: Mapping[str, Fact] = field(default_factory=dict)
    fails: Mapping[str, str] = field(default_factory=dict)  # the reason, by the requirement that it fails
    withdrawn: str = ""  # the reason, if it has been withdrawn

    @property
    def is_ruled_out(self) -> bool:
        """Whether it is out of the running whatever its scores are."""
        return bool(self.withdrawn or self.fails)


@dataclass(frozen=True)
class Answers:
    """One comparison by name, finished or not."""

    items: tuple[str, ...]
    best: str | None = None
    worst: str | None = None
    pairs: Mapping[Pair, int] = field(default_factory=dict)
    reason: str = ""  # why the expert kept answers that did not pass
    first: "Answers | None" = None  # the answers as first completed, where they were changed later
    second: int | None = None  # best over worst in others-to-worst, where a file gave it twice, differently
    figures: Mapping[str, float] = field(default_factory=dict)  # likely values as shown, if the values have moved on
    asked_as: CriterionKind | None = None  # the criterion's kind at the time, if that has changed
    last_complete: "Answers | None" = None  # counts until these are complete; it may name items that have gone

    @property
    def questions(self) -> list[Pair]:
        """The pairs to ask about: best over worst first, then the rest of best-to-others, then others-to-worst."""
        best, worst = self.best, self.worst
        if best is None or worst is None or len(self.items) < 2:
            return []
        others = [item for item in self.items if item not in (best, worst)]
        return [(best, worst), *((best, item) for item in others), *((item, worst) for item in others)]

    @property
    def missing(self) -> int:
        return question_count(len(self.items)) - sum(question in self.pairs for question in self.questions)

    @property
    def counting_form(self) -> "Answers":
        """The last complete form while there is one, or else these answers."""
        return self.last_complete or self

    def comparison(self) -> Comparison:
        """The finished comparison by position."""
        if len(self.items) == 1:
            return SINGLE_ITEM
        assert self.best is not None and self.worst is not None
        best, worst = self.items.index(self.best), self.items.index(self.worst)
        bo = [1 if item == self.best else self.pairs[self.best, item] for item in self.items]
        ow = [1 if item == self.worst else self.pairs[item, self.worst] for item in self.items]
        ow[best] = self.second or ow[best]
        return Comparison(tuple(bo), tuple(ow), best, worst)

    @classmethod
    def of(cls, items: tuple[str, ...], comparison: Comparison) -> "Answers":
        pairs = {(items[more], items[less]): value for more, less, value in comparison.answers()}
        return cls(items, items[comparison.best], items[comparison.worst], pairs, second=comparison.second)


@dataclass(frozen=True)
class Expert:
    name: str
    weight: float = 1.0
    group: str = ""
    email: str = ""
    included: bool = True
    sent: bool = False
    importance: Mapping[str | None, Answers] = field(default_factory=dict)  # by parent criterion
    ratings: Mapping[str, Mapping[str, Tfn]] = field(default_factory=dict)
    comparisons: Mapping[str, Answers] = field(default_factory=dict)
    spreads: Mapping[str, float] = field(default_factory=dict)
    drafts: Mapping[str, Mapping[str, Typed]] = field(default_factory=dict)  # rows whose boxes are not right yet
    faults: tuple[str, ...] = ()  # what was wrong with this expert's answers in a file
    weighs: bool = True  # takes Part I
    judges: tuple[str, ...] | None = None  # the criteria that they score; None for all
    cannot_judge: Mapping[str, Unjudged] = field(default_factory=dict)
    profile: Mapping[str, Reply] = field(default_factory=dict)  # by the text of the analyst's own question
    consented: datetime | None = None
    entered_by: tuple[str, ...] = ()  # the analysts who entered answers for them
    brought_back: tuple[str, ...] = ()  # the alternatives that the short questionnaire must not set aside
    language: str = ""  # their own choice, as a code
    submitted: str = ""  # they handed in a form; an anonymous one's timestamp tells them in a later export
    left_out: frozenset[Page] = frozenset()  # the comparisons that the analyst has left out of the results
    erased: bool = False  # their personal data and their link are gone, so no more answers will come
    reasons: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # for ratings: by leaf, then alternative
    # By leaf, then alternative: their Likely when a rating was agreed, if it is now another. None if they had none.
    scores_when_agreed: Mapping[str, Mapping[str, float | None]] = field(default_factory=dict)
    proposals: tuple[Proposal, ...] = ()
    relevance: Mapping[str, int] = field(default_factory=dict)  # from 1 to 5, by candidate
    comments: Mapping[str, str] = field(default_factory=dict)  # by candidate
    set_aside: Mapping[str, frozenset[str]] = field(
        default_factory=dict
    )  # by leaf; never stored, see `short_questionnaire`


@dataclass(frozen=True)
class Round:
    """A round that has been closed: the project as it was then."""

    project: "Project"
    closed: datetime
    # By list, then by the name in this round: the name today, where that is another.
    renamed: Mapping[ListKind, Mapping[str, str]] = field(default_factory=dict)

    def today(self, kind: ListKind, name: str) -> str | None:
        """An entry's name today. None for what has gone, and whose name another entry has taken."""
        renamed = self.renamed.get(kind, {})
        if name in renamed:
            return renamed[name]
        return None if name in renamed.values() else name


@dataclass(frozen=True)
class Subset:
    """The part of a panel that a project has been narrowed to, for showing its results."""

    name: str  # such as “Finance”
    description: str  # such as “the group “Finance””
    panel: int  # how many experts the whole project has


# A text, a number or a switch that has the same name in the value, in a project file and in the database.
PLAIN_SETTINGS = (
    "description",
    "introduction",
    "references",
    "shortlist",
    "require_consistency",
    "show_own_result",
    "every_answer",
    "short",
    "consent",
    "language",
    "show_values",
    "hide_others",
)


@dataclass(frozen=True)
class Project:
    title: str = "Untitled project"
    description: str = ""
    introduction: str = ""
    scale: tuple[float, float] = (1.0, 100.0)
    references: int = 5
    shortlist: int = 5
    options: Options = field(default_factory=Options)
    require_consistency: bool = False
    show_own_result: bool = False
    criteria: tuple[Criterion, ...] = ()
    alternatives: tuple[Alternative, ...] = ()
    experts: tuple[Expert, ...] = ()
    every_answer: bool = False
    pooling: Pooling = Pooling.ARITHMETIC
    rating_words: Scale | None = None
    consent: str = ""  # what an expert must accept before answering
    questions: tuple[OwnQuestion, ...] = ()
    rounds: tuple[Round, ...] = ()
    round_closed: bool = False  # the last of `rounds` has no successor yet
    short: bool = False  # experts are asked only about what can still make the shortlist
    wording: OwnWords = field(default_factory=OwnWords)
    language: str = ""  # the code of the experts' pages; empty for each browser's own
    choice: Choice = field(default_factory=Choice)
    scoring: Scoring = Scoring.REFERENCES
    described_scores: tuple[DescribedScore, ...] = ()  # by rising score
    kind: ProjectKind = ProjectKind.PANEL
    report: OwnText = field(default_factory=OwnText)
    requirements: tuple[Requirement, ...] = ()
    written_reasons: WrittenReasons = WrittenReasons.NONE
    show_values: bool = False  # experts see the measured values on their pages of ratings
    hide_others: bool = False  # a later round does not show where the other experts stood
    locks: tuple[Lock, ...] = ()  # the earliest first
    candidates: tuple[Candidate, ...] = ()
    screening_rule: ScreeningRule = ScreeningRule.SHARE
    range_threshold: float | None = None  # for the range rule, in place of the candidates' mean
    subset: Subset | None = None  # never stored
    # Out of the running by the panel's ratings. It is never stored; `pass_marks.py` works it out.
    out_by_ratings: frozenset[str] = field(default=frozenset(), compare=False)

    def __post_init__(self) -> None:
        if self.short:
            object.__setattr__(self, "every_answer", True)
        if len(self.experts) > 1 and self.kind is ProjectKind.ALONE:
            object.__setattr__(self, "kind", ProjectKind.PANEL)

    @property
    def on_fixed_scale(self) -> bool:
        return self.scoring is Scoring.SCALE

    @property
    def is_locked(self) -> bool:
        return bool(self.locks) and self.locks[-1].unlocked is None

    @property
    def asks_for_reasons(self) -> bool:
        return self.written_reasons is not WrittenReasons.NONE

    @property
    def requires_reasons(self) -> bool:
        return self.written_reasons is WrittenReasons.REQUIRED

    @property
    def round_number(self) -> int:
        """The round that the answers belong to."""
        return len(self.rounds) if self.round_closed else len(self.rounds) + 1

    def entries(self, kind: ListKind) -> tuple[Criterion | Alternative | Expert, ...]:
        if kind is ListKind.CRITERIA:
            return self.criteria
        return self.alternatives if kind is ListKind.ALTERNATIVES else self.experts

    @cached_property
    def criterion(self) -> dict[str, Criterion]:
        return {criterion.name: criterion for criterion in self.criteria}

    @cached_property
    def groups(self) -> dict[str | None, tuple[str, ...]]:
        """The names of each group of siblings, by their parent."""
        groups: dict[str | None, list[str]] = {}
        for criterion in self.criteria:
            groups.setdefault(criterion.parent, []).append(criterion.name)
        return {parent: tuple(names) for parent, names in groups.items()}

    @cached_property
    def group_rows(self) -> dict[str | None, list[int]]:
        """The places of each group's siblings among the criteria, by their parent."""
        rows: dict[str | None, list[int]] = {}
        for row, criterion in enumerate(self.criteria):
            rows.setdefault(criterion.parent, []).append(row)
        return rows

    @cached_property
    def compared_groups(self) -> dict[str | None, tuple[str, ...]]:
        """The groups that need a comparison, parents first."""
        parents = [None, *(criterion.name for criterion, _ in self.tree())]
        return {parent: self.groups[parent] for parent in parents if len(self.groups.get(parent, ())) > 1}

    def tree(self, parent: str | None = None, depth: int = 0) -> Iterator[tuple[Criterion, int]]:
        """Each criterion with its depth, a parent before its children."""
        for name in self.groups.get(parent, ()):
            yield self.criterion[name], depth
            yield from self.tree(name, depth + 1)

    @cached_property
    def leaves(self) -> tuple[Criterion, ...]:
        return tuple(criterion for criterion, _ in self.tree() if criterion.name not in self.groups)

    @cached_property
    def alternative_names(self) -> tuple[str, ...]:
        return tuple(alternative.name for alternative in self.alternatives)

    @cached_property
    def out_names(self) -> frozenset[str]:
        """The alternatives that are out of the running."""
        return self.out_without_ratings | self.out_by_ratings

    @cached_property
    def out_without_ratings(self) -> frozenset[str]:
        """The alternatives that are out of the running whatever the experts' ratings are."""
        names = {alternative.name for alternative in self.alternatives if alternative.is_ruled_out}
        for leaf in self.leaves:
            if leaf.pass_mark is not None:
                figures = leaf.values if leaf.measured else self.agreed(leaf)
                names.update(name for name, figure in figures.items() if leaf.misses_pass_mark(figure[1]))
        return frozenset(names)

    def agreed(self, leaf: Criterion) -> Mapping[str, Tfn]:
        """The agreed ratings that count on a leaf. Off a fixed scale they are kept, and none counts."""
        return leaf.agreed if self.on_fixed_scale and leaf.rated else {}

    @property
    def has_agreed(self) -> bool:
        return any(map(self.agreed, self.leaves))

    @cached_property
    def fact_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for alternative in self.alternatives for name in alternative.facts))

    @property
    def rated_leaves(self) -> tuple[Criterion, ...]:
        """The criteria on which alternatives are judged; none when the project only weighs criteria."""
        return self.leaves if self.alternatives else ()

    @property
    def judged_leaves(self) -> list[Criterion]:
        """The leaves that experts are asked about. On a fixed scale, a measured one needs nobody's judgement."""
        return [leaf for leaf in self.rated_leaves if not (self.on_fixed_scale and leaf.measured)]

    def needs_comparison(self, leaf: Criterion) -> bool:
        """Whether this leaf has a Part III. If not, a comparison that was made earlier is kept but does not count."""
        return leaf.compared or not self.on_fixed_scale

    @property
    def shortlist_size(self) -> int:
        return min(self.shortlist, len(self.alternatives))

    @property
    def has_shortlist(self) -> bool:
        """Whether the shortlist says anything, which it does not if it is only the winner or holds everyone."""
        return 1 < self.shortlist < len(self.alternatives)

    @property
    def divisor(self) -> int:
        """T, the usual number of references, by which every criterion's priorities are scaled alike."""
        if self.on_fixed_scale:
            return FIXED_SCALE_DIVISOR
        return min(self.references, len(self.alternatives))

    def typed_weights(self, parent: str | None) -> list[float]:
        """The group's typed weights, if any is above 0. A sibling that has none takes 1/n of the whole."""
        given = [self.criterion[name].weight for name in self.groups[parent]]
        typed = [weight for weight in given if weight is not None]
        if not any(typed):
            return []
        mean = sum(typed) / len(typed)
        return [mean if weight is None else weight for weight in given]

    def unasked_weights(self, parent: str | None) -> list[float]:
        """The weights of a group that nobody compares: its typed weights, or else equal ones. They sum to 1."""
        weights = np.array(self.typed_weights(parent) or [1.0] * len(self.groups[parent]))
        return list(map(float, weights / weights.sum()))

    def has_comparison(self, page: Page) -> bool:
        """Whether this is the page of a group with two or more criteria, or a leaf's Part III."""
        if page.part is Part.IMPORTANCE:
            return page.criterion in self.compared_groups
        return page.criterion in self.criterion and page.criterion not in self.groups

    def asked_groups(self, expert: Expert) -> Mapping[str | None, tuple[str, ...]]:
        """The groups that this expert compares. While the project is locked, its typed weights stand in their place."""
        return self.compared_groups if expert.weighs and not self.is_locked else {}

    def assigned_leaves(self, expert: Expert) -> list[Criterion]:
        return [leaf for leaf in self.judged_leaves if self.is_assigned(expert, leaf)]

    def asked_leaves(self, expert: Expert) -> list[Criterion]:
        """The leaves on which this expert judges at least one alternative."""
        return [leaf for leaf in self.assigned_leaves(expert) if self.asked_alternatives(expert, leaf)]

    def is_assigned(self, expert: Expert, criterion: Criterion) -> bool:
        """Whether the analyst gave it to this expert, who may still be unable to judge it."""
        if expert.judges is None or criterion.name in expert.judges:
            return True
        return criterion.parent is not None and self.is_assigned(expert, self.criterion[criterion.parent])

    def has_part(self, expert: Expert) -> bool:
        """Whether the expert is asked anything. It is true too where the project has no questions at all."""
        if not self.compared_groups and not self.judged_leaves:
            return True
        return bool(self.asked_groups(expert)) or bool(self.assigned_leaves(expert))

    def asked_alternatives(self, expert: Expert, leaf: Criterion) -> tuple[str, ...]:
        """The alternatives that this expert's answers on a leaf are to cover.

        One that is out of the running is among them only where it has its answer, as that goes on counting.
        """
        names = self.judged_alternatives(expert, leaf)
        if not self.out_names:
            return names
        answered = self._answered_alternatives(expert, leaf)
        return tuple(name for name in names if name in answered or name not in self.out_names)

    def judged_alternatives(self, expert: Expert, leaf: Criterion) -> tuple[str, ...]:
        """The alternatives that this expert would be asked about if none were out of the running."""
        unjudged = expert.cannot_judge.get(leaf.name, ())
        if unjudged == "all":
            return ()
        skipped = expert.set_aside.get(leaf.name, frozenset()).union(unjudged)
        if not skipped:
            return self.alternative_names
        return tuple(name for name in self.alternative_names if name not in skipped)

    def _answered_alternatives(self, expert: Expert, leaf: Criterion) -> Container[str]:
        if not leaf.compared:
            return self.ratings(expert, leaf)
        given = expert.comparisons.get(leaf.name)
        return given.items if given and not given.missing else ()

    def hidden_from_experts(self, leaf: Criterion) -> frozenset[str]:
        """The alternatives that are out, and that no page of ratings on this leaf shows.

        A rating that helped to put one under the pass mark stays in view, so that a slip can be corrected.
        """
        return self.out_names if leaf.pass_mark is None else self.out_without_ratings

    def alternatives_to_rate(self, expert: Expert, leaf: Criterion) -> tuple[str, ...]:
        """The alternatives on this expert's page of ratings."""
        asked, hidden = self.asked_alternatives(expert, leaf), self.hidden_from_experts(leaf)
        if not hidden:
            return asked
        return tuple(name for name in asked if name not in hidden)

    def ratings(self, expert: Expert, leaf: Criterion) -> Mapping[str, Tfn]:
        """This expert's ratings, or the measured values, of the alternatives that they can judge."""
        if leaf.compared:
            return {}
        ratings = leaf.values if leaf.measured else expert.ratings.get(leaf.name, {})
        if leaf.name not in expert.cannot_judge:
            return ratings
        unjudged = expert.cannot_judge[leaf.name]
        if unjudged == "all":
            return {}
        return {name: rating for name, rating in ratings.items() if name not in unjudged}
