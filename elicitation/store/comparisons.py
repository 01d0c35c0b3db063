"""Stored comparisons, fitted to the lists and ratings as they are now."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from elicitation import models
from elicitation.store.stored import Stored
from solver.method.references import extremes, repair_references
from solver.project import Answers

Ends = tuple[str | None, str | None]


def with_comparisons(stored: Stored) -> Stored:
    project, names = stored.project, stored.names
    experts = {row.pk: expert for row, expert in zip(stored.expert_rows, project.experts, strict=True)}
    rows = list(models.Comparison.objects.filter(expert_id__in=experts, **stored.only).order_by("id"))
    pairs: dict[int, dict[tuple[str, str], int]] = defaultdict(dict)
    answers = models.Answer.objects.filter(
        **({"comparison__in": rows} if stored.only else {"comparison__expert__in": experts})
    )
    for comparison, more, less, value in answers.values_list("comparison_id", "more_id", "less_id", "value"):
        if more in names and less in names:
            pairs[comparison][names[more], names[less]] = value
    importance: dict[int, dict[str | None, Answers]] = defaultdict(dict)
    comparisons: dict[int, dict[str, Answers]] = defaultdict(dict)
    for row in rows:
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
    answered = (
        replace(expert, importance=importance[pk], comparisons=comparisons[pk]) for pk, expert in experts.items()
    )
    return replace(stored, project=replace(project, experts=tuple(answered)))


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
