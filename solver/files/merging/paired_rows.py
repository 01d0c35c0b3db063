"""Reads a BO row and an OW row for each expert, whether criteria or alternatives are compared."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection.table import is_name
from solver.files.merging.comparisons import (
    AnswerCells,
    ComparisonSubject,
    by_comparison,
    merge_comparison,
    subject_of_columns,
)
from solver.files.merging.draft import Draft
from solver.files.plans.plan import Meaning, Plan, ValueColumns
from solver.project.names import clean_name, fold
from solver.project.size_limits import NAME_LENGTH
from solver.project.value import Expert


@dataclass
class RowPair:
    expert: str
    criterion: str  # where a column says on which criterion the alternatives are compared
    rows: dict[Meaning, Row] = field(default_factory=dict)


def read_paired_rows(plan: Plan, draft: Draft) -> None:
    _check_later_headers(plan, draft)
    pairs = _pairs(plan, draft)
    for criterion in dict.fromkeys(pair.criterion for pair in pairs):
        fields = plan.fields(Meaning.ANSWER)
        if criterion:
            fields = [replace(each, column=replace(each.column, criterion=criterion)) for each in fields]
        for columns in by_comparison(fields).values():
            if subject := subject_of_columns(draft, plan, columns):
                _merge(plan, draft, subject, columns, [pair for pair in pairs if pair.criterion == criterion])


def _check_later_headers(plan: Plan, draft: Draft) -> None:
    places = plan.places(Meaning.ANSWER)
    headings = [plan.header_row.word(place) for place in places]
    for row in plan.rows_that_are(Meaning.HEADING, Meaning.ENTRY, Meaning.BO, Meaning.OW):
        if not is_name(row.cells.get(places[0])):
            continue
        words = [row.word(place) for place in places]
        if words != headings and sorted(words) == sorted(headings):
            why = "these headings are in another order than the first ones; give every table the same order"
            draft.problems.add(plan.sheet.where(row), why)


def _merge(
    plan: Plan, draft: Draft, subject: ComparisonSubject, columns: Sequence[ValueColumns], pairs: Sequence[RowPair]
) -> None:
    def spots(row: Row | None) -> dict[str, ValueCells]:
        if row is None:
            return {}
        return {item: column.spot(row) for item, column in zip(subject.items, columns, strict=True)}

    for pair in pairs:
        cells = AnswerCells(spots(pair.rows.get(Meaning.BO)), spots(pair.rows.get(Meaning.OW)))
        merge_comparison(draft, plan.sheet, pair.expert, subject, cells)


def _pairs(plan: Plan, draft: Draft) -> list[RowPair]:
    """Each expert's pair of rows. A blank name, as under a merged cell, repeats the one above."""
    pairs: dict[tuple[str, str], RowPair] = {}
    names = plan.place(Meaning.EXPERT) or plan.place(Meaning.EXPERT_AND_GROUP)
    criteria = plan.place(Meaning.CRITERION)
    expert: Expert | None = None
    criterion = ""
    seen: Counter[Meaning] = Counter()
    for row in plan.body:
        meaning = plan.row_meaning(row)
        groups = _group_column(plan, meaning)
        if not names:
            seen[meaning] += 1
            expert = _unnamed(plan, draft, seen[meaning])
        elif (names in row.cells and names != groups) or row is plan.body[0]:
            expert = draft.expert(plan, ValueCells(row, names))
        if expert is None:
            continue
        if groups in row.cells:
            draft.experts.update(expert.name, group=clean_name(row.text(groups))[:NAME_LENGTH])
        criterion = row.text(criteria) or criterion
        pair = pairs.setdefault((expert.name, fold(criterion)), RowPair(expert.name, criterion))
        _add_row(plan, draft, pair, row, names)
    return list(pairs.values())


def _add_row(plan: Plan, draft: Draft, pair: RowPair, row: Row, names: int) -> None:
    meaning, label = plan.row_meaning(row), ValueCells(row, plan.place(Meaning.LABEL) or min(row.cells))
    if stray := plan.slipped(row):
        draft.problems.at(plan.sheet, stray, plan.why_stray, pair.expert)
    elif meaning is Meaning.ENTRY:
        draft.problems.at(plan.sheet, label, "the row must be labelled BO or OW", pair.expert)
    elif meaning in pair.rows:
        why = f"“{pair.expert}” already has a {meaning.name} row; each expert needs a name of their own"
        draft.problems.at(plan.sheet, ValueCells(row, names) if names else label, why, pair.expert)
    else:
        pair.rows[meaning] = row


def _group_column(plan: Plan, meaning: Meaning) -> int:
    if meaning is Meaning.OW and plan.place(Meaning.EXPERT_AND_GROUP):
        return plan.place(Meaning.EXPERT_AND_GROUP)
    return plan.place(Meaning.GROUP)


def _unnamed(plan: Plan, draft: Draft, number: int) -> Expert | None:
    """The expert of a row that names none.

    With no column of names, the second BO row and the second OW row are the second expert's.
    """
    is_alone = max(Counter(map(plan.row_meaning, plan.body[:3])).values()) == 1
    if is_alone or plan.place(Meaning.CRITERION):
        return draft.expert(plan)
    return draft.expert(plan, name=f"Expert {number}")
