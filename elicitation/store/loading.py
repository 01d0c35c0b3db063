"""Rows to the project value. Answers that no longer apply are left behind here, so results never mix old and new."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from elicitation import models
from elicitation.store.transactions import consistent_read
from solver.files.offline import Identity
from solver.method.fuzzy import Tfn
from solver.method.options import Options, parse_levels
from solver.method.references import extremes, repair_references
from solver.project import Alternative, Answers, Criterion, Expert, Project

PLAIN_SETTINGS = (
    "title",
    "description",
    "introduction",
    "references",
    "shortlist",
    "require_consistency",
    "show_own_result",
)
EXPERT_FIELDS = ("name", "weight", "group", "email", "included")


@dataclass(frozen=True)
class Stored:
    """A project value, with the rows' ids for its names."""

    row: models.Project
    project: Project
    ids: Mapping[str, Mapping[str, int]]  # by kind, then by name
    names: Mapping[int, str]  # of criteria and alternatives
    expert_rows: Sequence[models.Expert] = field(default_factory=list)

    def criterion_id(self, name: str | None) -> int | None:
        return None if name is None else self.ids["criteria"][name]

    def item_ids(self, part: int) -> Mapping[str, int]:
        """The ids of what is compared in this part."""
        return self.ids["criteria" if part == 1 else "alternatives"]

    @property
    def identity(self) -> Identity:
        ids = {**self.ids, "experts": {expert.name: expert.pk for expert in self.expert_rows}}
        return Identity(
            str(self.row.uid), {kind: {name: f"#{pk}" for name, pk in keys.items()} for kind, keys in ids.items()}
        )


def load(row: models.Project, experts: Sequence[models.Expert] | None = None) -> Stored:
    """With all the experts' answers, or those of the given ones."""
    with consistent_read():
        return with_answers(load_lists(row), list(row.experts.all()) if experts is None else experts)


def load_lists(row: models.Project) -> Stored:
    """Settings, criteria and alternatives, with no experts."""
    fields = ("id", "kind", "name", "description", "parent_id", "unit", "better")
    items = list(models.Item.objects.filter(project=row).order_by("position", "id").values_list(*fields))
    names = {item[0]: item[2] for item in items}
    values: dict[int, dict[str, Tfn]] = {item[0]: {} for item in items if item[6]}
    if values:
        measured = models.Rating.objects.filter(expert=None, criterion_id__in=values, likely__isnull=False)
        for criterion, alternative, *rating in measured.values_list(
            "criterion_id", "alternative_id", "low", "likely", "high"
        ):
            if alternative in names:
                values[criterion][names[alternative]] = _tfn(rating)
    project = Project(
        scale=(float(row.scale_low), float(row.scale_high)),
        options=Options(row.method, parse_levels(row.levels), row.equal_ties),
        criteria=tuple(
            Criterion(name, description, names.get(parent), unit, better or None, values.get(pk, {}))
            for pk, kind, name, description, parent, unit, better in items
            if kind == models.Item.CRITERIA
        ),
        alternatives=tuple(Alternative(item[2], item[3]) for item in items if item[1] == models.Item.ALTERNATIVES),
        **{key: getattr(row, key) for key in PLAIN_SETTINGS},
    )
    ids = {kind: {item[2]: item[0] for item in items if item[1] == kind} for kind in ("criteria", "alternatives")}
    return Stored(row, project, ids, names)


def _tfn(numbers: Sequence[Any]) -> Tfn:
    return numbers[0], numbers[1], numbers[2]


def with_answers(lists: Stored, rows: Sequence[models.Expert]) -> Stored:
    ids, names = [row.pk for row in rows], lists.names
    rated = {lists.ids["criteria"][leaf.name] for leaf in lists.project.leaves if not leaf.measured}
    parts: dict[str, dict[int, Any]] = {key: defaultdict(dict) for key in ("ratings", "drafts", "spreads")}
    ratings = models.Rating.objects.filter(expert_id__in=ids)
    grids: dict[tuple[Any, int], dict[str, Any]] = defaultdict(dict)
    fields = ("expert_id", "criterion_id", "alternative_id", "low", "likely", "high")
    blanks = False
    for expert, criterion, alternative, low, likely, high in ratings.values_list(*fields):
        if likely is None:
            blanks = True
        elif alternative in names:
            grids[expert, criterion][names[alternative]] = (low, likely, high)
    for (expert, criterion), grid in grids.items():
        if criterion in rated:
            parts["ratings"][expert][names[criterion]] = grid
    for draft in ratings.filter(likely=None, criterion_id__in=rated) if blanks else ():
        if draft.expert_id and any(draft.typed or ()) and draft.alternative_id in names:
            drafts = parts["drafts"][draft.expert_id].setdefault(names[draft.criterion_id], {})
            drafts[names[draft.alternative_id]] = tuple(draft.typed or ())
    for owner, criterion, spread in models.Spread.objects.filter(expert_id__in=ids).values_list(*fields[:2], "value"):
        if criterion in rated and spread is not None:
            parts["spreads"][owner][names[criterion]] = spread
    experts = {
        row.pk: Expert(
            sent=bool(row.sent),
            **{key: getattr(row, key) for key in EXPERT_FIELDS},
            **{key: by_expert[row.pk] for key, by_expert in parts.items()},
        )
        for row in rows
    }
    project = replace(lists.project, experts=tuple(_with_comparisons(lists, experts)))
    return replace(lists, project=project, expert_rows=rows)


def _with_comparisons(lists: Stored, experts: Mapping[int, Expert]) -> list[Expert]:
    project, names = lists.project, lists.names
    pairs: dict[int, dict[tuple[str, str], int]] = defaultdict(dict)
    answers = models.Answer.objects.filter(comparison__expert_id__in=experts)
    for comparison, more, less, value in answers.values_list("comparison_id", "more_id", "less_id", "value"):
        if more in names and less in names:
            pairs[comparison][names[more], names[less]] = value
    importance: dict[int, dict[str | None, Answers]] = defaultdict(dict)
    comparisons: dict[int, dict[str, Answers]] = defaultdict(dict)
    for row in models.Comparison.objects.filter(expert_id__in=experts).order_by("id"):
        name = names.get(row.criterion_id or 0)
        ends = (names.get(row.best_id or 0), names.get(row.worst_id or 0))
        if row.criterion_id and name is None:
            continue
        if row.part == 1 and name in project.compared_groups:
            given = _applicable(row, project.groups[name], ends, pairs[row.pk], names)
            if given.best or given.worst:
                importance[row.expert_id][name] = given
        elif row.part == 3 and name and name not in project.groups:
            items = tuple(names[pk] for pk in row.references if pk in names)
            leaf = project.criterion[name]
            ratings = project.ratings(experts[row.expert_id], leaf)
            if ratings and len(ratings) == len(project.alternatives):
                earlier, items = items, repair_references(items, ratings, project.references)
                ends = _ends_after_repair(ends, earlier, items, extremes(items, ratings, leaf.better))
            if items:
                comparisons[row.expert_id][name] = _applicable(row, items, ends, pairs[row.pk], names)
    return [replace(expert, importance=importance[pk], comparisons=comparisons[pk]) for pk, expert in experts.items()]


Ends = tuple[str | None, str | None]


def _ends_after_repair(given: Ends, earlier: Sequence[str], items: Sequence[str], proposed: tuple[str, str]) -> Ends:
    """The expert's own best and worst stand, unless one is gone or a new reference is rated beyond it."""
    if given == (None, None):
        return proposed
    if set(earlier) == set(items) and given[0] is not None:
        return given
    best, worst = (own if own in items and new in earlier else new for own, new in zip(given, proposed, strict=True))
    return proposed if best == worst else (best, worst)


def _applicable(
    row: models.Comparison,
    items: tuple[str, ...],
    ends: Ends,
    pairs: Mapping[tuple[str, str], int],
    names: Mapping[int, str],
) -> Answers:
    if len(items) == 1:
        return Answers(items)
    best, worst = (end if end in items else None for end in ends)
    applying = {
        pair: value
        for pair, value in pairs.items()
        if (pair[0] == best or pair[1] == worst) and set(pair) <= set(items)
    }
    first = first_answers(row, items, names)
    return Answers(items, best, worst, applying, row.reason, first if first and first.pairs != applying else None)


def first_answers(row: models.Comparison, items: tuple[str, ...], names: Mapping[int, str]) -> Answers | None:
    """The answers as first completed, if they were about these same items."""
    pairs = {(names.get(more, ""), names.get(less, "")): value for more, less, value in row.first or ()}
    if {name for pair in pairs for name in pair} != set(items):
        return None
    return Answers(items, *next(iter(pairs)), pairs)
