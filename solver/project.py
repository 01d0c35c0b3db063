"""The one immutable value that every form and file becomes before anything is solved."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from solver.method.comparison import SINGLE_ITEM, Comparison, question_count
from solver.method.fuzzy import Tfn
from solver.method.options import Options

Pair = tuple[str, str]  # (the preferred item, the other)
Typed = tuple[str, str, str]  # Min, Likely and Max as text


@dataclass(frozen=True)
class Criterion:
    name: str
    description: str = ""
    parent: str | None = None
    unit: str = ""
    better: str | None = None  # "higher" or "lower" makes it a measured criterion
    values: Mapping[str, Tfn] = field(default_factory=dict)

    @property
    def measured(self) -> bool:
        return self.better is not None


@dataclass(frozen=True)
class Alternative:
    name: str
    description: str = ""


@dataclass(frozen=True)
class Answers:
    """One comparison by name, finished or not."""

    items: tuple[str, ...]
    best: str | None = None
    worst: str | None = None
    pairs: Mapping[Pair, int] = field(default_factory=dict)
    reason: str = ""  # why the expert kept answers that did not pass
    first: "Answers | None" = None  # the answers as first completed, where they were changed later

    @property
    def questions(self) -> list[Pair]:
        """Best over worst first, then the rest of best-to-others, then others-to-worst."""
        best, worst = self.best, self.worst
        if best is None or worst is None or len(self.items) < 2:
            return []
        others = [item for item in self.items if item not in (best, worst)]
        return [(best, worst), *((best, item) for item in others), *((item, worst) for item in others)]

    @property
    def missing(self) -> int:
        return question_count(len(self.items)) - sum(question in self.pairs for question in self.questions)

    def comparison(self) -> Comparison:
        """The finished comparison by position."""
        if len(self.items) == 1:
            return SINGLE_ITEM
        assert self.best is not None and self.worst is not None
        return Comparison(
            tuple(1 if item == self.best else self.pairs[self.best, item] for item in self.items),
            tuple(1 if item == self.worst else self.pairs[item, self.worst] for item in self.items),
            self.items.index(self.best),
            self.items.index(self.worst),
        )

    @classmethod
    def of(cls, items: tuple[str, ...], comparison: Comparison) -> "Answers":
        pairs = {(items[more], items[less]): value for more, less, value in comparison.answers()}
        return cls(items, items[comparison.best], items[comparison.worst], pairs)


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
    drafts: Mapping[str, Mapping[str, Typed]] = field(default_factory=dict)  # rows that are not yet a rating
    faults: tuple[str, ...] = ()  # what was wrong with this expert's answers in a file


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

    @property
    def rated_leaves(self) -> tuple[Criterion, ...]:
        """The criteria on which alternatives are judged; none when the project only weighs criteria."""
        return self.leaves if self.alternatives else ()

    @property
    def shortlist_size(self) -> int:
        return min(self.shortlist, len(self.alternatives))

    def ratings(self, expert: Expert, leaf: Criterion) -> Mapping[str, Tfn]:
        return leaf.values if leaf.measured else expert.ratings.get(leaf.name, {})
