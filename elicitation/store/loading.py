"""Rows to the project value. Answers that no longer apply are left behind here, so results never mix old and new."""

import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.db.models import QuerySet

from elicitation import models
from elicitation.models.answers import NOT_RIGHT
from elicitation.store import autosave_queries
from elicitation.store.agreed_scores import with_agreed_scores, with_later_scores
from elicitation.store.answer_scale_conversion import answer_scale_of
from elicitation.store.choice import choice_of, facts_of
from elicitation.store.comparisons import with_comparisons
from elicitation.store.profiles import profile_of, questions_of
from elicitation.store.requirements import failures_of, requirements_of
from elicitation.store.screening import candidate_of, with_screening_answers
from elicitation.store.stored_project import EXPERT_FIELDS, StoredProject
from elicitation.store.transactions import consistent_read
from solver.files.formats.lock_entries import locks_of
from solver.files.formats.schema import read_rating_words
from solver.files.formats.worth_entries import worth_from_entry
from solver.method.fuzzy import Tfn
from solver.method.options import Options, parse_levels
from solver.method.pooling import Pooling
from solver.method.screening import ScreeningRule
from solver.project.choice import Fact
from solver.project.evaluation import WrittenReasons
from solver.project.own_text import OwnText
from solver.project.pass_marks import rated_with_pass_mark, with_settled_pass_marks
from solver.project.value import (
    PLAIN_SETTINGS,
    Alternative,
    Criterion,
    DescribedScore,
    Expert,
    ListKind,
    Project,
    ProjectKind,
    Scoring,
    Typed,
    Unjudged,
)
from solver.project.words import OwnWords

RatingsByLeaf = dict[str, dict[str, Tfn]]  # by leaf, then by alternative
Reasons = dict[str, dict[str, str]]
Drafts = dict[str, dict[str, Typed]]
FIGURES = ("alternative_id", "low", "likely", "high")


def load(row: models.Project, experts: Sequence[models.Expert] | None = None) -> StoredProject:
    """Loads a project with all the experts' answers, or with those of the given ones."""
    with consistent_read():
        return with_answers(load_lists(row), list(row.experts.all()) if experts is None else experts)


def load_lists(row: models.Project, alternatives: Sequence[int] | None = None, **only: int | None) -> StoredProject:
    """Loads a project's settings, criteria and alternatives, with no experts.

    An autosave needs only a part: the `alternatives` with these ids, or the answers of one `criterion_id`.
    """
    items = autosave_queries.items(row.pk, alternatives)
    has_pass_marks = any(item.pass_mark is not None for item in items)
    if alternatives is not None and (has_pass_marks or row.written_reasons == WrittenReasons.REQUIRED):
        return load_lists(row, None, **only)  # what is left to answer then depends on all of them
    lists = _lists(row, items, alternatives is None, {} if has_pass_marks else only)
    if has_pass_marks or (alternatives is None and not only):
        lists = with_agreed_scores(lists)
    return replace(_with_settled_pass_marks(lists), only=only)


def _lists(
    row: models.Project, items: list[autosave_queries.ItemRow], has_every_item: bool, only: Mapping[str, int | None]
) -> StoredProject:
    names = {item.id: item.name for item in items}
    values = _measured_values(items, names, only) if has_every_item else {}
    criteria = [item for item in items if item.kind == ListKind.CRITERIA]
    others = [item for item in items if item.kind == ListKind.ALTERNATIVES]
    is_whole = has_every_item and not only
    facts = facts_of(row) if is_whole else {}
    project = Project(
        title=row.title,
        scale=(float(row.scale_low), float(row.scale_high)),
        options=Options(row.method, parse_levels(row.levels), row.equal_ties, answer_scale_of(row)),
        pooling=Pooling(row.pooling),
        scoring=Scoring(row.scoring),
        kind=ProjectKind(row.kind),
        described_scores=tuple(DescribedScore(float(score), text) for score, text in row.described_scores),
        choice=choice_of(row, names),
        wording=OwnWords(**row.wording),
        report=OwnText(**row.report),
        rating_words=read_rating_words(row.rating_words) if row.rating_words else None,
        criteria=tuple(_criterion(item, names, values.get(item.id, {})) for item in criteria),
        alternatives=tuple(_alternative(row, item, facts.get(item.id, {})) for item in others),
        requirements=tuple(requirements_of(row).values()),
        written_reasons=WrittenReasons(row.written_reasons),
        locks=locks_of(row.locks),
        candidates=tuple(map(candidate_of, row.candidates.all())) if is_whole else (),
        screening_rule=ScreeningRule(row.screening_rule),
        range_threshold=row.range_threshold,
        questions=tuple(questions_of(row).values()),
        **{key: getattr(row, key) for key in PLAIN_SETTINGS},
    )
    ids = {
        ListKind.CRITERIA: {item.name: item.id for item in criteria},
        ListKind.ALTERNATIVES: {item.name: item.id for item in others},
    }
    return StoredProject(row, project, ids, names, only)


def _with_settled_pass_marks(lists: StoredProject) -> StoredProject:
    """Finds which alternatives the whole panel's ratings put out, as a questionnaire loads only its own expert."""
    leaves = {lists.criterion_ids[leaf.name] for leaf in rated_with_pass_mark(lists.project)}
    if not leaves:
        return lists
    ratings, _ = _ratings(lists, models.Rating.objects.filter(criterion_id__in=leaves), leaves)
    panel = tuple(replace(without_answers(lists, row), ratings=ratings[row.pk]) for row in lists.row.experts.all())
    out = with_settled_pass_marks(replace(lists.project, experts=panel)).out_by_ratings
    return replace(lists, project=replace(lists.project, out_by_ratings=out))


def _alternative(row: models.Project, item: autosave_queries.ItemRow, facts: Mapping[str, Fact]) -> Alternative:
    return Alternative(item.name, item.description, facts, failures_of(row, item.fails), item.withdrawn)


def _measured_values(
    items: list[autosave_queries.ItemRow], names: Mapping[int, str], only: Mapping[str, int | None]
) -> dict[int, dict[str, Tfn]]:
    values: dict[int, dict[str, Tfn]] = {item.id: {} for item in items if item.better}
    if not values:
        return values
    rows = models.Rating.objects.filter(expert=None, criterion_id__in=values, likely__isnull=False, **only)
    for criterion, alternative, low, likely, high in rows.values_list("criterion_id", *FIGURES):
        if alternative in names:
            values[criterion][names[alternative]] = (low, likely, high)
    return values


def _criterion(item: autosave_queries.ItemRow, names: Mapping[int, str], values: Mapping[str, Tfn]) -> Criterion:
    parent, better = names.get(item.parent_id or 0), item.better or None
    worth = worth_from_entry(json.loads(item.worth)) if better and item.worth else None
    return Criterion(
        item.name,
        item.description,
        parent,
        item.unit,
        better,
        values,
        item.weight,
        bool(item.compared),
        worth,
        item.pass_mark,
    )


def without_answers(lists: StoredProject, row: models.Expert) -> Expert:
    """An expert's value without their answers: who they are, and what their part is."""
    names = lists.names
    judges = None if row.judges is None else tuple(names[pk] for pk in row.judges if pk in names)
    cannot_judge: dict[str, Unjudged] = {}
    for leaf in lists.project.leaves:
        skipped = row.cannot_judge.get(str(lists.criterion_id(leaf.name)), ())
        if skipped == "all":
            cannot_judge[leaf.name] = "all"
        elif listed := tuple(names[pk] for pk in skipped if pk in names):
            cannot_judge[leaf.name] = listed
    details = {key: getattr(row, key) for key in EXPERT_FIELDS}
    return Expert(
        sent=bool(row.sent),
        judges=judges,
        cannot_judge=cannot_judge,
        profile=profile_of(questions_of(lists.row), row),
        entered_by=tuple(row.entered_by),
        brought_back=tuple(names[pk] for pk in row.brought_back if pk in names),
        left_out=lists.comparison_pages(row.left_out),
        **details,
    )


def with_answers(lists: StoredProject, rows: Sequence[models.Expert]) -> StoredProject:
    rated = {lists.criterion_ids[leaf.name] for leaf in lists.project.leaves if not leaf.measured}
    place = {"expert_id__in": [row.pk for row in rows], **lists.only}
    ratings, drafts = _ratings(lists, models.Rating.objects.filter(**place), rated)
    spreads: dict[int, dict[str, float]] = defaultdict(dict)
    for expert, criterion, spread in models.Spread.objects.filter(**place).values_list("expert", "criterion", "value"):
        if criterion in rated and spread is not None:
            spreads[expert][lists.names[criterion]] = spread
    reasons = _reasons(lists, rows, rated)
    experts = []
    for row in rows:
        rater = replace(without_answers(lists, row), ratings=ratings[row.pk], drafts=drafts[row.pk])
        experts.append(replace(rater, spreads=spreads[row.pk], reasons=reasons[row.pk]))
    stored = replace(lists, project=replace(lists.project, experts=tuple(experts)), expert_rows=rows)
    if not lists.only:
        stored = with_screening_answers(stored)
    return with_comparisons(with_later_scores(stored))


def _reasons(lists: StoredProject, experts: Sequence[models.Expert], rated: set[int]) -> dict[int, Reasons]:
    reasons: dict[int, Reasons] = defaultdict(dict)
    if lists.only:  # a comparison is being saved
        return reasons
    rows = models.Reason.objects.filter(expert_id__in=[expert.pk for expert in experts]).exclude(text="")
    for expert, criterion, alternative, text in rows.values_list("expert", "criterion", "alternative", "text"):
        if criterion in rated and alternative in lists.names:
            reasons[expert].setdefault(lists.names[criterion], {})[lists.names[alternative]] = text
    return reasons


def _ratings(
    lists: StoredProject, rows: QuerySet[models.Rating], rated: set[int]
) -> tuple[dict[int, RatingsByLeaf], dict[int, Drafts]]:
    """Each expert's ratings, and their rows whose boxes are not right."""
    names = lists.names
    grids: dict[tuple[int, int], dict[str, Tfn]] = defaultdict(dict)
    for expert, criterion, alternative, low, likely, high in rows.values_list("expert_id", "criterion_id", *FIGURES):
        if likely is not None and alternative in names:
            grids[expert, criterion][names[alternative]] = (low, likely, high)
    ratings: dict[int, RatingsByLeaf] = defaultdict(dict)
    for (expert, criterion), grid in grids.items():
        if criterion in rated:
            ratings[expert][names[criterion]] = grid
    return ratings, _drafts(names, rows, rated)


def _drafts(names: Mapping[int, str], rows: QuerySet[models.Rating], rated: set[int]) -> dict[int, Drafts]:
    drafts: dict[int, Drafts] = defaultdict(dict)
    unfinished = rows.filter(NOT_RIGHT).values_list("expert_id", "criterion_id", "alternative_id", "typed")
    for expert, criterion, alternative, typed in unfinished:
        if expert and criterion in rated and alternative in names and typed and any(typed):
            drafts[expert].setdefault(names[criterion], {})[names[alternative]] = tuple(typed)
    return drafts
