"""Stored comparisons, fitted to the lists and ratings as they are now."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from elicitation import models
from elicitation.store.last_complete import ColumnReader
from elicitation.store.stored_project import StoredProject
from solver.method.fuzzy import Tfn
from solver.method.references import extremes, repair_references
from solver.project.last_complete import with_last_complete, with_last_complete_line
from solver.project.parts import Part
from solver.project.posed_comparisons import Ends, ends_among, moved_figures
from solver.project.readiness import is_rated, possible_references, shown_values, with_figures
from solver.project.value import Answers, Criterion, CriterionKind, Expert, Pair


@dataclass
class _Kept:
    """Every answer that a comparison's row holds, whether or not it applies now."""

    row: models.Comparison
    names: Mapping[int, str]
    pairs: dict[Pair, int] = field(default_factory=dict)
    seconds: dict[Pair, int] = field(default_factory=dict)

    @property
    def ends(self) -> Ends:
        return self.names.get(self.row.best_id or 0), self.names.get(self.row.worst_id or 0)

    @property
    def figures(self) -> dict[str, float]:
        return {self.names[int(pk)]: figure for pk, figure in self.row.figures.items() if int(pk) in self.names}

    def about(self, items: tuple[str, ...], ends: Ends) -> Answers:
        if len(items) == 1:
            return Answers(items)
        best, worst = (end if end in items else None for end in ends)
        applying = {
            pair: value
            for pair, value in self.pairs.items()
            if (pair[0] == best or pair[1] == worst) and set(pair) <= set(items)
        }
        first = first_answers(self.row, items, self.names)
        if first and first.pairs == applying:
            first = None
        second = self.seconds.get((best or "", worst or ""))
        return Answers(items, best, worst, applying, self.row.reason, first, second)

    def without(self, names: set[str]) -> "_Kept":
        pairs = {pair: value for pair, value in self.pairs.items() if not names & set(pair)}
        return replace(self, pairs=pairs, seconds={pair: step for pair, step in self.seconds.items() if pair in pairs})


def with_comparisons(stored: StoredProject) -> StoredProject:
    project, names = stored.project, stored.names
    experts = {row.pk: expert for row, expert in zip(stored.expert_rows, project.experts, strict=True)}
    importance: dict[int, dict[str | None, Answers]] = defaultdict(dict)
    comparisons: dict[int, dict[str, Answers]] = defaultdict(dict)
    leaves: dict[str | None, Criterion] = {leaf.name: leaf for leaf in project.leaves}
    reader = ColumnReader(stored)
    for kept in _read(stored, list(experts)):
        row = kept.row
        name = names.get(row.criterion_id or 0)
        if row.criterion_id and name is None:
            continue
        if row.part == Part.IMPORTANCE and name in project.compared_groups:
            if given := _of_criteria(kept, project.groups[name], reader.answers(row, None)):
                importance[row.expert_id][name] = given
        elif row.part == Part.REFERENCES and name in leaves:
            leaf = leaves[name]
            given = _of_alternatives(stored, kept, experts[row.expert_id], leaf, reader.answers(row, leaf))
            if given.items or given.last_complete:
                comparisons[row.expert_id][leaf.name] = given
    answered = (
        replace(expert, importance=importance[pk], comparisons=comparisons[pk]) for pk, expert in experts.items()
    )
    return replace(stored, project=replace(project, experts=tuple(answered)))


def _read(stored: StoredProject, experts: list[int]) -> list[_Kept]:
    names = stored.names
    rows = list(models.Comparison.objects.filter(expert_id__in=experts, **stored.only).order_by("id"))
    kept = {row.pk: _Kept(row, names) for row in rows}
    if stored.only:
        answers = models.Answer.objects.filter(comparison__in=rows)
    else:
        answers = models.Answer.objects.filter(comparison__expert__in=experts)
    for pk, more, less, value, second in answers.values_list("comparison_id", "more_id", "less_id", "value", "second"):
        if pk in kept and more in names and less in names:
            kept[pk].pairs[names[more], names[less]] = value
            if second:
                kept[pk].seconds[names[more], names[less]] = second
    return list(kept.values())


def _of_criteria(kept: _Kept, siblings: tuple[str, ...], earlier: Answers | None) -> Answers | None:
    """A row's comparison of criteria. None where nothing that the row holds applies."""
    given = with_last_complete(kept.about(siblings, kept.ends), earlier, siblings)
    return given if given.best or given.worst or given.last_complete else None


def _of_alternatives(
    stored: StoredProject, kept: _Kept, expert: Expert, leaf: Criterion, earlier: Answers | None
) -> Answers:
    project, row = stored.project, kept.row
    items = tuple(stored.names[pk] for pk in row.references if pk in stored.names)
    given = kept.about(items, kept.ends)
    if row.asked_as not in ("", leaf.kind):
        given = replace(given, asked_as=CriterionKind(row.asked_as))
    if earlier is None:
        return _fitted(stored, kept, expert, leaf, given)
    if not earlier.figures:
        judged = project.judged_alternatives(expert, leaf)
        return with_last_complete(_fitted(stored, kept, expert, leaf, given), earlier, judged)
    pinned = {name: figure for name, figure in kept.figures.items() if name in items}
    as_stored = with_last_complete_line(given, earlier, pinned, stored.alternative_ids)
    if not as_stored.items:
        return as_stored
    fitted = _fitted(stored, kept, expert, leaf, given)
    shown = shown_values(fitted, project.ratings(expert, leaf))
    return with_last_complete_line(fitted, earlier, shown, stored.alternative_ids)


def _fitted(stored: StoredProject, kept: _Kept, expert: Expert, leaf: Criterion, given: Answers) -> Answers:
    """The comparison on the figures that its answers were about, or if nothing ties it to those, on today's."""
    project, row, figures, items = stored.project, kept.row, kept.figures, given.items
    ratings = project.ratings(expert, leaf)
    lost_an_end = len(items) < len(row.references) and not (given.best and given.worst)
    if given.pairs and not lost_an_end and figures.keys() >= set(items):
        return with_figures(given, figures, ratings)
    may_be_complete = project.short or is_rated(project, expert, leaf)  # who is set aside is not known here
    if given.asked_as or not ratings or not may_be_complete:
        return given
    return _repaired(kept, items, possible_references(project, expert, leaf), leaf, project.references)


def _repaired(kept: _Kept, items: tuple[str, ...], ratings: Mapping[str, Tfn], leaf: Criterion, count: int) -> Answers:
    """The comparison on references that follow today's ratings, as nothing ties it to earlier figures."""
    repaired = repair_references(items, ratings, count)
    moved = set(moved_figures(kept.figures, ratings))
    best, worst = (None if end in moved else end for end in kept.ends)
    unchanged = [name for name in items if name not in moved]
    ends = _ends_after_repair((best, worst), unchanged, repaired, extremes(repaired, ratings, leaf.better))
    return kept.without(moved).about(repaired, ends)


def _ends_after_repair(given: Ends, earlier: Sequence[str], items: Sequence[str], proposed: tuple[str, str]) -> Ends:
    if set(earlier) == set(items) and given[0] is not None:
        return given
    return ends_among(given, earlier, items, proposed)


def first_answers(row: models.Comparison, items: tuple[str, ...], names: Mapping[int, str]) -> Answers | None:
    """The answers as first completed, if they were about these same items."""
    pairs = {(names.get(more, ""), names.get(less, "")): value for more, less, value in row.first or ()}
    if not pairs or {name for pair in pairs for name in pair} != set(items):
        return None
    return Answers(items, *next(iter(pairs)), pairs)
