"""A row for each criterion, with a BO column and an OW column, or three of each for triples."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection import keywords
from solver.files.detection.best_worst_pattern import is_best_worst
from solver.files.detection.headings import filled_across
from solver.files.detection.keywords import (
    HIGH,
    LOW,
    best_or_worst_sign,
    column_headed,
    corner_named,
    normalise_heading,
    side_named,
)
from solver.files.detection.table import InputTable, cells_of, is_answer, is_name, mostly, places_in, texts_of
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.comparisons import AnswerCells, ItemLabel, merge_comparison, subject_of_part
from solver.files.merging.draft import Draft
from solver.files.plans.plan import CORNERS, ColumnPlan, Confidence, Meaning, Plan, TablePart, ValueColumns
from solver.files.plans.questions import which_comes_first
from solver.project.names import clean_name, fold
from solver.project.size_limits import TEXT_LENGTH


def guess(table: InputTable) -> Plan:
    for header in table.worded_headers:
        rows = table.beneath(header)
        answers = _labelled_columns(table, header, rows)
        if answers and (plan := _plan(table, header, answers)).confidence:
            return plan
    return _by_its_numbers(table)


def _labelled_columns(table: InputTable, header: Row, rows: list[Row]) -> dict[int, ColumnPlan]:
    """The columns that are labelled BO and OW.

    Empty unless the header names both a BO column and an OW column, for one expert or for each of several.
    """
    above = filled_across(table.above(header), sorted(header.cells))
    has_criteria = bool(column_headed(header, keywords.CRITERION))
    has_criteria |= bool(column_headed(table.above(header), keywords.CRITERION))
    columns = {}
    for place in header.cells:
        if column := _labelled(header.text(place), above[place], has_criteria):
            columns[place] = column
    columns = _in_pairs(columns)
    return columns if has_criteria or _only_these_are_answers(header, rows, columns) else {}


def _in_pairs(columns: dict[int, ColumnPlan]) -> dict[int, ColumnPlan]:
    """Each expert's pair of columns.

    Empty unless each expert has one BO and one OW column. A single pair is nobody's by name.
    """
    bo = [column.expert for column in columns.values() if column.meaning is Meaning.BO]
    ow = [column.expert for column in columns.values() if column.meaning is Meaning.OW]
    if len(bo) == len(ow) == 1:
        return {place: replace(column, expert="") for place, column in columns.items()}
    if not bo or sorted(bo) != sorted(ow) or len(set(bo)) < len(bo):
        return {}
    return columns


def _only_these_are_answers(header: Row, rows: list[Row], columns: dict[int, ColumnPlan]) -> bool:
    others = [place for place in header.cells if place not in columns and best_or_worst_sign(header.text(place))]
    if any(mostly(is_answer, cells_of(rows, place)) for place in others):  # as in bo_A, bo_B, ow_A, ow_B
        return False
    if not rows or not any(is_answer(rows[0].cells.get(place)) for place in columns):
        return False
    return mostly(is_answer, (cell for place in columns for cell in cells_of(rows, place)))


def _labelled(heading: str, above: str, with_experts: bool) -> ColumnPlan | None:
    """Reads a label such as “BO”, “best_to_others_lower”, “l” under “Best to others”, or “BO” with an expert's name."""
    if meaning := side_named(heading):
        last_word = normalise_heading(heading).rpartition(" ")[2]
        return ColumnPlan(_at_corner(meaning, corner_named(last_word)), expert=above if with_experts else "")
    if corner_named(heading) is not None and (meaning := side_named(above)):
        return ColumnPlan(_at_corner(meaning, corner_named(heading)))
    words = clean_name(heading.replace("_", " ")).split()
    for cut in range(1, min(len(words), 8)):
        start, end = " ".join(words[:cut]), " ".join(words[cut:])
        for label, rest in ((start, end), (end, start)):
            meaning = side_named(label)
            if meaning and corner_named(rest) is not None:
                return ColumnPlan(_at_corner(meaning, corner_named(rest)))
    if not with_experts or not words:
        return None
    for word, others in ((words[0], words[1:]), (words[-1], words[:-1])):
        if meaning := side_named(word):
            return ColumnPlan(meaning, expert=" ".join(others).strip(" :-()"))
    return None


def _at_corner(meaning: Meaning, number: int | None) -> Meaning:
    low, high = CORNERS[meaning]
    if number == LOW:
        return low
    return high if number == HIGH else meaning


def _plan(table: InputTable, header: Row, answers: dict[int, ColumnPlan]) -> Plan:
    rows = table.beneath(header)
    columns = dict(answers)
    headings = {
        Meaning.UNUSED: keywords.COUNTER | keywords.CRITERION_CODE,
        Meaning.DESCRIPTION: keywords.DESCRIPTION,
        Meaning.PARENT: keywords.PARENT,
        Meaning.EXPERT: keywords.EXPERT,
    }
    for meaning, words in headings.items():
        if place := column_headed(header, words):
            columns.setdefault(place, ColumnPlan(meaning))
    names = _column_of_names(header, rows, columns)
    if names:
        columns[names] = ColumnPlan(Meaning.CRITERION)
    parts = (TablePart(table.sheet.name or "", tuple(texts_of(rows, names))),)
    confidence = Confidence.SURE if names and len(rows) > 1 else Confidence.NO
    return Plan(table.sheet, CRITERION_ROWS.key, confidence, header.number, columns, parts=parts)


def _column_of_names(header: Row, rows: list[Row], taken: dict[int, ColumnPlan]) -> int:
    free = [
        place for place in places_in(rows) if taken.get(place, ColumnPlan(Meaning.UNUSED)).meaning is Meaning.UNUSED
    ]

    def merit(place: int) -> tuple[bool, bool, int]:
        is_headed = normalise_heading(header.text(place)) in keywords.CRITERION | keywords.NAME
        return is_headed, not mostly(keywords.is_code, texts_of(rows, place)), -place

    worded = [place for place in free if mostly(is_name, cells_of(rows, place))]
    headed = [place for place in free if normalise_heading(header.text(place)) in keywords.CRITERION]
    return max([*worded, *headed], key=merit, default=0)


def _by_its_numbers(table: InputTable) -> Plan:
    """Guesses from two columns of answers whose headings, if there are any, are not understood."""
    header = table.likeliest_header
    rows = table.beneath(header)
    counter = column_headed(header, keywords.COUNTER)
    places = [place for place in places_in(rows) if place != counter and mostly(is_answer, cells_of(rows, place))]
    if len(places) < 2:
        return Plan(table.sheet, CRITERION_ROWS.key, Confidence.NO, header.number)
    first, second = places[-2:]
    lean = best_or_worst_sign(header.text(first)) - best_or_worst_sign(header.text(second))
    is_swapped = (lean < 0) != bool(table.shape.swapped)
    bo, ow = (second, first) if is_swapped else (first, second)
    plan = _plan(table, header, {bo: ColumnPlan(Meaning.BO), ow: ColumnPlan(Meaning.OW)})
    fits = is_best_worst(*([row.cells.get(place) for row in rows] for place in (bo, ow)))
    is_likely = plan.confidence and fits and len(places) == 2 and len(rows) > 2
    questions = (which_comes_first("column"),) if not lean and table.shape.swapped is None else ()
    return replace(plan, confidence=Confidence.LIKELY if is_likely else Confidence.NO, questions=questions)


@dataclass
class RowGroup:
    """The rows of one comparison."""

    expert: ValueCells | None
    parent: str
    rows: list[Row] = field(default_factory=list)


def read(plan: Plan, draft: Draft) -> None:
    ow_fields = {fold(each.column.expert): each for each in plan.fields(Meaning.OW)}
    for run in _runs(plan, draft):
        for bo in plan.fields(Meaning.BO):
            _merge(plan, draft, run, bo, ow_fields.get(fold(bo.column.expert)))


def _runs(plan: Plan, draft: Draft) -> list[RowGroup]:
    """The rows of each comparison. A blank expert or parent, as under a merged cell, repeats the one above."""
    experts, parents = plan.place(Meaning.EXPERT), plan.place(Meaning.PARENT)
    names = plan.place(Meaning.CRITERION)
    named_parents = {row.word(parents) for row in plan.body}
    runs: dict[tuple[str, str], RowGroup] = {}
    expert, parent = None, ""
    for row in _rows_of_criteria(plan, draft):
        if experts in row.cells:
            if expert is None or fold(expert.text) != row.word(experts):
                parent = ""
            expert = ValueCells(row, experts)
        is_main = parents not in row.cells and row.word(names) in named_parents
        parent = "" if is_main else row.text(parents) or parent
        key = (fold(expert.text) if expert else "", fold(parent))
        runs.setdefault(key, RowGroup(expert, parent)).rows.append(row)
    return list(runs.values())


def _rows_of_criteria(plan: Plan, draft: Draft) -> Iterator[Row]:
    names = plan.place(Meaning.CRITERION)
    places = [names, *plan.places(Meaning.BO, Meaning.OW)]
    for row in plan.body:
        if len(row.cells) == 1 and row is plan.body[-1] and not draft.criteria.find(row.text(names)):
            draft.notes.append(f"{plan.sheet.where(row)} holds no answers and was skipped.")
        elif any(place in row.cells for place in places):
            yield row


def _merge(plan: Plan, draft: Draft, run: RowGroup, bo: ValueColumns, ow: ValueColumns | None) -> None:
    expert = draft.expert(plan, run.expert, bo.column.expert)
    labels = [ItemLabel(ValueCells(row, plan.place(Meaning.CRITERION))) for row in run.rows]
    subject = subject_of_part(draft, plan.sheet, labels, replace(plan.part, parent=run.parent or plan.part.parent))
    if expert is None or subject is None:
        return
    rows = dict(zip(subject.items, run.rows, strict=True))
    for item, row in rows.items():
        if description := row.text(plan.place(Meaning.DESCRIPTION)):
            entries = draft.alternatives if subject.leaf else draft.criteria
            entries.update(item, description=description[:TEXT_LENGTH])
    cells = AnswerCells(
        {item: bo.spot(row) for item, row in rows.items()},
        {item: ow.spot(row) for item, row in rows.items()} if ow else {},
    )
    merge_comparison(draft, plan.sheet, expert.name, subject, cells)


CRITERION_ROWS = Layout(
    key="criterion-rows",
    title="comparisons with a row for each criterion",
    holds=TableContent.WEIGHING,
    precedence=30,
    guess=guess,
    read=read,
    columns=(
        *(Meaning.CRITERION, Meaning.BO, Meaning.OW),
        *(*CORNERS[Meaning.BO], *CORNERS[Meaning.OW]),
        *(Meaning.EXPERT, Meaning.PARENT, Meaning.DESCRIPTION),
    ),
    needs=[[Meaning.CRITERION], [Meaning.BO], [Meaning.OW]],
    named_by=("expert",),
    one_expert=True,
    summary="A BO column and an OW column, or three of each for triples. Columns Expert and Parent are optional.",
    template=[
        ["Criterion", "Best to others", "Others to worst"],
        ["Price", 1, 8],
        ["Quality", 2, 4],
        ["Delivery", 8, 1],
    ],
)
