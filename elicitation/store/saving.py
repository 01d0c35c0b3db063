"""A project value to rows: whatever differs from what is stored, all of it or none."""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from elicitation import models
from elicitation.store.agreed_scores import save_agreed_scores
from elicitation.store.answer_scale_conversion import answer_scale_of, set_answer_scale
from elicitation.store.bulk import BATCH, BulkWriter, PairAnswer, RatingColumns, as_typed
from elicitation.store.choice import choice_column, save_facts
from elicitation.store.last_complete import as_column as last_complete_column
from elicitation.store.loading import load_lists
from elicitation.store.profiles import as_column, set_profile, with_keys
from elicitation.store.requirements import failures_column, keyed_requirements, requirements_column
from elicitation.store.rounds import save_rounds
from elicitation.store.screening import save_new_candidates, save_screening_answers
from elicitation.store.shown_values import record_shown_values
from elicitation.store.stored_project import EXPERT_FIELDS, StoredProject
from elicitation.store.transactions import renew_version
from solver.files.formats.lock_entries import lock_entries
from solver.files.formats.project_json import scale_entry
from solver.files.formats.worth_entries import worth_entry
from solver.method.fuzzy import Tfn
from solver.project.answer_scale_conversion import nearest_steps
from solver.project.last_complete import is_complete
from solver.project.names import plain_number
from solver.project.parts import Part
from solver.project.readiness import applying_comparison, has_lapsed, line_fault, shown_values
from solver.project.validation import follows_margin
from solver.project.value import PLAIN_SETTINGS, Alternative, Answers, Criterion, Expert, ListKind, Project, Typed


def now_stamp() -> int:
    return time.time_ns() // 1_000_000


@transaction.atomic
def create_project(owner: User, project: Project) -> models.Project:
    row = models.Project(owner=owner)
    _save_settings(row, project)
    save_changes(load_lists(row), project)
    save_agreed_scores(row, project)
    if project.rounds:
        save_rounds(row, project)
    return row


@transaction.atomic
def save_changes(before: StoredProject, project: Project) -> None:
    """Stores whatever differs in a project value. Entries are matched by name. Nothing is removed."""
    if _settings_of(project) != _settings_of(before.project):
        _save_settings(before.row, project)
    _save_items(before, project)
    if project.candidates != before.project.candidates:
        save_new_candidates(before.row, project.candidates)
    lists = replace(load_lists(before.row), project=project)
    if project.choice != before.project.choice:
        save_choice(lists)
    bulk = BulkWriter()
    for criterion in project.criteria:
        earlier = before.project.criterion.get(criterion.name)
        changed = _changed(criterion.values, earlier.values if earlier else {})
        bulk.values += _rating_rows(lists, None, criterion.name, changed, {}, None)
    rows = {row.name: (row, expert) for row, expert in zip(before.expert_rows, before.project.experts, strict=True)}
    for expert in project.experts:
        row, old = rows.get(expert.name) or (models.Expert(project=before.row), Expert(expert.name))
        if not row.pk or expert != old:
            _save_expert(lists, row, old, expert, bulk)
    bulk.write()
    renew_version(before.row)


@transaction.atomic
def save_new_experts(lists: StoredProject, experts: Sequence[Expert]) -> None:
    bulk = BulkWriter()
    for expert in experts:
        _save_expert(lists, models.Expert(project=lists.row), Expert(expert.name), expert, bulk)
    bulk.write()


def save_choice(lists: StoredProject) -> None:
    lists.row.choice = choice_column(lists.project, lists.ids)
    lists.row.save(update_fields=["choice"])


def _settings_of(project: Project) -> Project:
    return replace(project, criteria=(), alternatives=(), experts=(), candidates=())


def _save_settings(row: models.Project, project: Project) -> None:
    for key in PLAIN_SETTINGS:
        setattr(row, key, getattr(project, key))
    row.title = project.title
    row.scale_low, row.scale_high = project.scale
    row.method = project.options.method
    row.levels = str(project.options.levels)
    row.equal_ties = project.options.equal_ties
    row.pooling = project.pooling.value
    row.scoring, row.kind = project.scoring.value, project.kind.value
    row.described_scores = [list(entry) for entry in project.described_scores]
    row.wording, row.report = project.wording.given, project.report.given
    old_scale, scale = answer_scale_of(row), project.options.answer_scale
    if scale != old_scale:
        set_answer_scale(row, scale, nearest_steps(old_scale, scale))
    row.rating_words = scale_entry(project.rating_words) if project.rating_words else None
    row.requirements = requirements_column(keyed_requirements(row, project.requirements))
    row.written_reasons, row.locks = project.written_reasons.value, lock_entries(project.locks)
    row.screening_rule, row.range_threshold = project.screening_rule.value, project.range_threshold
    row.questions = as_column(with_keys(row, project.questions))
    row.save()


def _save_items(before: StoredProject, project: Project) -> None:
    rows = {(row.kind, row.name): row for row in before.row.items.all()}
    new = _new_items(before.row, project, rows)
    rows |= {(row.kind, row.name): row for row in models.Item.objects.bulk_create(new, batch_size=BATCH)}
    _save_criteria(project, {name: rows[ListKind.CRITERIA, name] for name in project.criterion})
    alternatives = [rows[ListKind.ALTERNATIVES, name] for name in project.alternative_names]
    for row, alternative in zip(alternatives, project.alternatives, strict=True):
        fails = failures_column(before.row, alternative.fails)
        details = {"description": alternative.description, "withdrawn": alternative.withdrawn, "fails": fails}
        if any(getattr(row, key) != value for key, value in details.items()):
            models.Item.objects.filter(pk=row.pk).update(**details)
    _save_facts(before.row, project, alternatives)


def _new_items(
    row: models.Project, project: Project, known: Mapping[tuple[str, str], models.Item]
) -> list[models.Item]:
    last = max((item.position for item in known.values()), default=0)
    new = []
    lists: dict[ListKind, Sequence[Criterion | Alternative]] = {
        ListKind.CRITERIA: project.criteria,
        ListKind.ALTERNATIVES: project.alternatives,
    }
    for kind, entries in lists.items():
        for position, entry in enumerate(entries, last + 1):
            if (kind, entry.name) not in known:
                details = {"name": entry.name, "description": entry.description, "position": position}
                new.append(models.Item(project=row, kind=kind.value, **details))
    return new


def _save_criteria(project: Project, rows: Mapping[str, models.Item]) -> None:
    for criterion in project.criteria:
        row = rows[criterion.name]
        row.description, row.unit, row.better = criterion.description, criterion.unit, criterion.better or ""
        row.compared, row.weight, row.pass_mark = criterion.compared, criterion.weight, criterion.pass_mark
        if criterion.measured:  # or a line that is not in use stays, as the values do
            row.worth = worth_entry(criterion.worth)
        row.parent = rows[criterion.parent] if criterion.parent else None
    fields = ["description", "unit", "better", "parent", "compared", "weight", "worth", "pass_mark"]
    models.Item.objects.bulk_update(list(rows.values()), fields)


def _save_facts(row: models.Project, project: Project, items: list[models.Item]) -> None:
    changed = []
    for item, alternative in zip(items, project.alternatives, strict=True):
        if item.facts != alternative.facts:
            item.facts = dict(alternative.facts)
            changed.append(item)
    if changed:
        save_facts(changed)
        row.fact_names = list(dict.fromkeys([*row.fact_names, *project.fact_names]))
        row.save(update_fields=["fact_names"])


def _changed(new: Mapping[str, Tfn], old: Mapping[str, Tfn]) -> Mapping[str, Tfn]:
    if not old:
        return new
    return {name: rating for name, rating in new.items() if old.get(name) != rating}


def _save_expert(lists: StoredProject, row: models.Expert, old: Expert, expert: Expert, bulk: BulkWriter) -> None:
    if row.pk:  # waits for a save that the expert has under way
        row = models.Expert.objects.select_for_update(no_key=True).get(pk=row.pk)
        note_new_address(row, expert.email)
    for key in EXPERT_FIELDS:
        setattr(row, key, getattr(expert, key))
    row.revoked = row.revoked or expert.erased
    _assign(lists, row, expert)
    new_replies = {text: reply for text, reply in expert.profile.items() if old.profile.get(text) != reply}
    set_profile(lists.row, row, new_replies, now_stamp())
    row.entered_by = list(expert.entered_by)
    if expert.sent and not old.sent:
        row.sent = timezone.now()
    row.save()
    for leaf in {*expert.ratings, *expert.drafts}:
        ratings = expert.ratings.get(leaf, {})
        drafts, old_drafts = expert.drafts.get(leaf, {}), old.drafts.get(leaf, {})
        settled = {name: ratings[name] for name in old_drafts if name in ratings and name not in drafts}
        changed = {**_changed(ratings, old.ratings.get(leaf, {})), **settled}
        new_drafts = {} if old_drafts else drafts
        bulk.ratings += _rating_rows(lists, row.pk, leaf, changed, new_drafts, expert.spreads.get(leaf))
    for leaf, spread in expert.spreads.items():
        if leaf not in old.spreads:
            bulk.spreads.append(models.Spread(expert=row, criterion_id=lists.criterion_ids[leaf], value=spread))
    save_screening_answers(row, old, expert, now_stamp())
    bulk.reasons += _changed_reasons(lists, row, old, expert)
    bulk.comparisons += _changed_comparisons(lists, row, old, expert)


def _changed_reasons(lists: StoredProject, row: models.Expert, old: Expert, expert: Expert) -> Iterator[models.Reason]:
    for leaf, texts in expert.reasons.items():
        for name, text in texts.items():
            if text != old.reasons.get(leaf, {}).get(name):
                ids = {"criterion_id": lists.criterion_ids[leaf], "alternative_id": lists.alternative_ids[name]}
                yield models.Reason(expert=row, text=text, stamp=now_stamp(), **ids)


def note_new_address(row: models.Expert, address: str) -> None:
    """Notes that an expert's address is changing.

    Where this replaces another address, the link may be with a stranger, and the next mail is an invitation.
    """
    if row.email and row.email.casefold() != address.casefold():
        row.address_changed, row.mailed = True, None
        row.save(update_fields=["address_changed", "mailed"])


def _assign(lists: StoredProject, row: models.Expert, expert: Expert) -> None:
    criteria, alternatives = lists.criterion_ids, lists.alternative_ids
    row.judges = None if expert.judges is None else [criteria[name] for name in expert.judges]
    row.brought_back = [alternatives[name] for name in expert.brought_back]
    row.left_out = sorted(map(lists.page_key, expert.left_out))
    row.cannot_judge = {}
    for leaf, names in expert.cannot_judge.items():
        row.cannot_judge[str(criteria[leaf])] = names if names == "all" else [alternatives[name] for name in names]


def _rating_rows(
    lists: StoredProject,
    expert_id: int | None,
    leaf: str,
    ratings: Mapping[str, Tfn],
    drafts: Mapping[str, Typed],
    spread: float | None,
) -> Iterator[RatingColumns]:
    ids, leaf_id, stamp = lists.alternative_ids, lists.criterion_ids[leaf], now_stamp()
    for name, (low, likely, high) in ratings.items():
        follows = follows_margin((low, likely, high), spread, lists.project.scale)
        typed = as_typed(["", plain_number(likely), ""]) if follows else None
        if name in drafts:
            typed = as_typed(drafts[name])
        yield expert_id, leaf_id, ids[name], low, likely, high, typed, name in drafts, stamp, None
    for name, boxes in drafts.items():
        if name not in ratings:
            yield expert_id, leaf_id, ids[name], None, None, None, as_typed(boxes), False, stamp, None


def pairs_by_id(answers: Answers, ids: Mapping[str, int]) -> list[list[int]]:
    return [[ids[more], ids[less], answers.pairs[more, less]] for more, less in answers.questions]


def _changed_comparisons(
    lists: StoredProject, owner: models.Expert, old: Expert, expert: Expert
) -> Iterator[tuple[models.Comparison, list[PairAnswer]]]:
    stored = {(row.part, row.criterion_id): row for row in models.Comparison.objects.filter(expert=owner)}

    def row_for(part: Part, criterion: str | None) -> models.Comparison:
        criterion_id = lists.criterion_id(criterion)
        return stored.get((part, criterion_id)) or models.Comparison(expert=owner, part=part, criterion_id=criterion_id)

    for parent, answers in expert.importance.items():
        if answers != old.importance.get(parent):
            row = row_for(Part.IMPORTANCE, parent)
            earlier = old.importance.get(parent)
            _fill(lists, row, answers, earlier, None)
            yield row, _changed_pairs(lists.criterion_ids, answers, earlier)
    for leaf, answers in expert.comparisons.items():
        if answers != old.comparisons.get(leaf):
            row = row_for(Part.REFERENCES, leaf)
            yield row, _fill_of_alternatives(lists, row, old, expert, lists.project.criterion[leaf])


def _fill_of_alternatives(
    lists: StoredProject, row: models.Comparison, old: Expert, expert: Expert, leaf: Criterion
) -> list[PairAnswer]:
    project, ids, answers = lists.project, lists.alternative_ids, expert.comparisons[leaf.name]
    ratings = project.ratings(expert, leaf)
    shown = {} if line_fault(project, answers, ratings) else shown_values(answers, ratings)
    earlier = applying_comparison(project, old, leaf)
    figures = {ids[name]: figure for name, figure in shown.items()}
    has_dropped = record_shown_values(row, figures, answers.asked_as or leaf.kind, has_lapsed(old, leaf))
    row.references = [ids[name] for name in answers.items]
    _fill(lists, row, answers, earlier, leaf)
    return _changed_pairs(ids, answers, None if has_dropped else earlier)


def _fill(
    lists: StoredProject, row: models.Comparison, answers: Answers, old: Answers | None, leaf: Criterion | None
) -> None:
    """Sets the row's own fields. `leaf` is None for a comparison of criteria."""
    ids = lists.item_ids(Part(row.part))
    ends = ids.get(answers.best or ""), ids.get(answers.worst or "")
    if ends != (row.best_id, row.worst_id):
        row.best_id, row.worst_id = ends
        row.stamp, row.worst_stamp = now_stamp(), None
    first = answers.first or next((given for given in (old, answers) if given and is_complete(given)), None)
    row.first = pairs_by_id(first, ids) if first else None
    row.reason = answers.reason
    row.last_complete = last_complete_column(answers.last_complete, ids, leaf)


def _changed_pairs(ids: Mapping[str, int], answers: Answers, old: Answers | None) -> list[PairAnswer]:
    """The answers to write.

    An answer that stays keeps its stamp, so that a change of it that still waits in a browser is not too late.
    """
    pairs, stamp = [], now_stamp()
    for pair, value in answers.pairs.items():
        second = _second_of(answers, pair)
        if old is None or (old.pairs.get(pair), _second_of(old, pair)) != (value, second):
            pairs.append(PairAnswer(ids[pair[0]], ids[pair[1]], value, second, stamp))
    return pairs


def _second_of(answers: Answers, pair: tuple[str, str]) -> int | None:
    return answers.second if pair == (answers.best, answers.worst) else None


def save_answers(rows: list[models.Answer]) -> None:
    keys, fields = ["comparison", "more", "less"], ["value", "second", "stamp"]
    models.Answer.objects.bulk_create(rows, update_conflicts=True, unique_fields=keys, update_fields=fields)
