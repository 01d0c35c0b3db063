"""A row for each respondent, with all of best-to-others in one cell and all of others-to-worst in another."""

import re
from collections.abc import Iterator, Sequence

from solver.files.cells.sheet import Cell, Row, ValueCells
from solver.files.cells.vectors import Vector, vector_in
from solver.files.detection.best_worst_pattern import ENOUGH, is_best_worst
from solver.files.detection.headings import item_named
from solver.files.detection.keywords import best_or_worst_sign, column_headed, normalise_heading, side_named
from solver.files.detection.orders import merged_order
from solver.files.detection.respondent_columns import NAME_HEADINGS, about_respondents
from solver.files.detection.table import (
    InputTable,
    cells_of,
    is_answer,
    is_name,
    is_vector,
    mostly,
    places_in,
    texts_of,
)
from solver.files.layouts.layout import SIDES_SWAPPED, Layout, TableContent
from solver.files.merging.comparisons import (
    AnswerCells,
    ComparisonSubject,
    ItemLabel,
    merge_comparison,
    subject_of_part,
)
from solver.files.merging.draft import Draft
from solver.files.merging.respondents import respondents
from solver.files.plans.plan import ABOUT_A_RESPONDENT, ColumnPlan, Confidence, Meaning, Plan, TablePart
from solver.files.plans.questions import which_comes_first
from solver.project import size_limits
from solver.project.messages import quoted
from solver.project.names import fold
from solver.project.value import Expert

TRIED_ROWS = 20
LETTERS = {"b": 1, "ab": 1, "w": -1, "aw": -1}  # as in A_B and A_W


def guess(table: InputTable) -> Plan:
    header = _header(table)
    rows = table.beneath(header)[:TRIED_ROWS]
    lists = [place for place in places_in(rows) if mostly(is_vector, cells_of(rows, place))]
    # Three numbers that rise are a fuzzy number. Of two real lists, at most one does.
    cells = [cell for place in lists for cell in cells_of(rows, place)]
    labels = [place for place in places_in(rows) if mostly(side_named, texts_of(rows, place))]
    are_lists = 4 * sum(map(_is_a_triple, cells)) <= 3 * len(cells)
    if are_lists and len(lists) == 1 and labels:
        return _with_a_row_for_each_list(table, header, lists[0], labels[0])
    if len(lists) < 2 or not are_lists:
        return Plan(table.sheet, VECTOR_CELLS.key, Confidence.NO, header.number, about_respondents(header, rows, ()))
    return _with_a_column_for_each_list(table, header, rows, lists)


def _with_a_column_for_each_list(table: InputTable, header: Row, rows: Sequence[Row], lists: Sequence[int]) -> Plan:
    """Guesses a table with a column for each list.

    Their headings tell the two lists apart. Where they do not, best-to-others is first.
    """
    leans = {place: _lean(header.text(place)) for place in lists}
    bo = max(lists, key=leans.__getitem__)
    ow = min((place for place in lists if place != bo), key=leans.__getitem__)
    is_headed = leans[bo] > leans[ow]
    if table.shape.swapped:
        bo, ow = ow, bo
    columns = {bo: ColumnPlan(Meaning.BO_LIST), ow: ColumnPlan(Meaning.OW_LIST)}
    columns |= _naming_columns(header, rows, bo, ow)
    columns |= about_respondents(header, table.beneath(header), columns)
    confidence = Confidence.SURE if is_headed else Confidence.NO
    if not is_headed and _fit(rows, bo, ow):
        confidence = Confidence.LIKELY
    questions = () if is_headed or table.shape.swapped is not None else (which_comes_first("list"),)
    return Plan(
        table.sheet, VECTOR_CELLS.key, confidence, header.number, columns, questions=questions, parts=_parts(table)
    )


def _with_a_row_for_each_list(table: InputTable, header: Row, place: int, labels: int) -> Plan:
    """Guesses a table in which one column holds both lists, and another says which each is."""
    rows = table.beneath(header)
    columns = {place: ColumnPlan(Meaning.BO_LIST), labels: ColumnPlan(Meaning.LABEL)}
    free = [other for other in places_in(rows) if other not in columns]
    experts = column_headed(header, NAME_HEADINGS) or next((other for other in free if other < labels), 0)
    if experts:
        columns[experts] = ColumnPlan(Meaning.EXPERT)
    return Plan(table.sheet, VECTOR_CELLS.key, Confidence.SURE, header.number, columns, parts=_parts(table))


def _parts(table: InputTable) -> tuple[TablePart, ...]:
    return (TablePart(table.sheet.name or "", ()),)


def _header(table: InputTable) -> Row:
    """The row above the first list of answers, or the one above that if only it speaks of the best and the worst."""
    for row in table.top if table.shape.header is None else ():
        if any(map(is_vector, row.cells.values())):
            lower = table.above(row)
            is_named = [any(_lean(each.text(place)) for place in each.cells) for each in (table.above(lower), lower)]
            return table.above(lower) if is_named == [True, False] else lower
    return table.likeliest_header


def _is_a_triple(cell: Cell) -> bool:
    vector = vector_in(cell)
    return vector is not None and len(vector.answers) == 3 and is_answer(cell)


def _lean(heading: str) -> int:
    return best_or_worst_sign(heading) or LETTERS.get(normalise_heading(heading).rpartition(" ")[2], 0)


def _fit(rows: Sequence[Row], bo: int, ow: int) -> bool:
    fitting = 0
    for row in rows:
        first, second = vector_in(row.cells.get(bo)), vector_in(row.cells.get(ow))
        if first and second and first.names:
            fitting += bool(second.names)
        elif first and second and len(first.answers) == len(second.answers):
            fitting += is_best_worst(first.answers, second.answers)
    return fitting >= ENOUGH * len(rows)


def _naming_columns(header: Row, rows: Sequence[Row], bo: int, ow: int) -> dict[int, ColumnPlan]:
    """The columns that list the criteria, and that name the best and the worst."""
    columns = {}
    vectors = [vector for place in (bo, ow) for vector in map(vector_in, cells_of(rows, place)) if vector]
    items = list(dict.fromkeys(name for vector in vectors for name in vector.names))
    free = [place for place in places_in(rows) if place not in (bo, ow)]
    if not items:
        for place in free:
            names = _names_listed_in(cells_of(rows, place)[0])
            if names and len(names) == len(vectors[0].answers):
                columns[place], items = ColumnPlan(Meaning.ITEM_LIST), names
                break
    for place in free:
        names_items = mostly(lambda text: is_name(text) and item_named(text, items) is not None, texts_of(rows, place))
        if names_items and place not in columns and (lean := best_or_worst_sign(header.text(place))):
            columns[place] = ColumnPlan(Meaning.BEST if lean > 0 else Meaning.WORST)
    return columns


def _names_listed_in(cell: Cell) -> list[str]:
    """The criteria in a cell such as “[Price, Quality]”. Empty for any other cell."""
    listed = vector_in(cell)
    if listed is None or listed.names:
        return []
    are_names = all(is_name(text) and not is_answer(text) for text in listed.answers)
    return list(listed.answers) if are_names else []


def read(plan: Plan, draft: Draft) -> None:
    bo = plan.place(Meaning.BO_LIST)
    items = _items(plan, draft)
    labels = [ItemLabel(ValueCells(plan.header_row, bo), item) for item in items]
    if not items:
        draft.problems.add(plan.sheet.within(plan.sheet.column_name(bo)), "no cell holds a list of answers")
        return
    subject = subject_of_part(draft, plan.sheet, labels, plan.part)
    if subject is None:
        return
    best, worst = plan.place(Meaning.BEST), plan.place(Meaning.WORST)
    for row, expert, lists in _lists_by_expert(plan, draft):
        first, second = (_spots(plan, draft, subject, spot, expert.name) for spot in lists)
        if first is not None and second is not None:
            cells = AnswerCells(
                first, second, ValueCells(row, best) if best else None, ValueCells(row, worst) if worst else None
            )
            merge_comparison(draft, plan.sheet, expert.name, subject, cells)


def _lists_by_expert(plan: Plan, draft: Draft) -> Iterator[tuple[Row, Expert, tuple[ValueCells, ValueCells]]]:
    """Each row's BO and OW cells. Where a row has only one of them, the other half follows in another row."""
    bo, ow, labels = (plan.place(meaning) for meaning in (Meaning.BO_LIST, Meaning.OW_LIST, Meaning.LABEL))
    if not labels:
        for row, respondent in respondents(draft, plan, [bo, ow]):
            yield row, respondent, (ValueCells(row, bo), ValueCells(row, ow))
        return
    seen: set[tuple[str, Meaning | None]] = set()
    expert = None
    for row in plan.body:
        if expert is None or plan.place(Meaning.EXPERT) in row.cells:
            expert = draft.expert(plan, ValueCells(row, plan.place(Meaning.EXPERT)))
        half, lists = side_named(row.text(labels)), (ValueCells(row, bo), ValueCells(row, 0))
        if expert and (half is None or (expert.name, half) in seen):
            draft.problems.at(
                plan.sheet, ValueCells(row, labels), "each expert needs one BO row and one OW row", expert.name
            )
        elif expert:
            seen.add((expert.name, half))
            yield row, expert, lists if half is Meaning.BO else lists[::-1]


def _items(plan: Plan, draft: Draft) -> list[str]:
    """The criteria that the answers are about: the keys of objects, or the names in a column of their own."""
    places = plan.places(Meaning.BO_LIST, Meaning.OW_LIST)
    vectors = [vector for row in plan.body for place in places if (vector := vector_in(row.cells.get(place)))]
    if named := [vector.names for vector in vectors if vector.names]:
        names = {fold(name): name for names in named for name in names}
        size_limits.refuse_above(len(names), size_limits.ITEMS_IN_COMPARISON, "criteria in one comparison")
        order = merged_order([names[fold(name)] for name in each] for each in named)
        return _as_the_headings_have_them(order, plan.header_row)
    if listed := next(filter(None, map(vector_in, cells_of(plan.body, plan.place(Meaning.ITEM_LIST)))), None):
        return list(listed.answers)
    return _unnamed_items(plan, draft, vectors)


def _unnamed_items(plan: Plan, draft: Draft, vectors: Sequence[Vector]) -> list[str]:
    """The items of plain lists: the names in their heading, the project's criteria, or numbers."""
    lengths = [len(vector.answers) for vector in vectors]
    count = max(set(lengths), key=lengths.count, default=0)
    in_heading = re.search(r"[(\[].*[)\]]", plan.header_row.text(plan.place(Meaning.BO_LIST)))
    if (
        in_heading
        and (listed := vector_in(in_heading[0]))
        and len(listed.answers) == count
        and all(map(is_name, listed.answers))
    ):
        return list(listed.answers)
    known = [criterion.name for criterion in draft.criteria if criterion.parent is None]
    if count and len(known) == count:
        draft.notes.append(
            f"The lists name no criteria, so they were taken to run in the order {quoted(known, count)}."
        )
        return known
    return [f"Criterion {number + 1}" for number in range(count)]


def _as_the_headings_have_them(items: list[str], header: Row) -> list[str]:
    """The items in the form's own order.

    A database sorts an object's keys as it likes. Other questions about each criterion show the form's own order.
    """
    mentioned = [item_named(header.text(place), items) for place in header.cells]
    order = list(dict.fromkeys(items[number] for number in mentioned if number is not None))
    return order if len(order) == len(items) else items


def _spots(
    plan: Plan, draft: Draft, subject: ComparisonSubject, spot: ValueCells, expert: str
) -> dict[str, ValueCells] | None:
    """A cell's answers by item. None, with a fault, if it is no list of them."""
    if spot.value is None:
        return {}
    vector = vector_in(spot.value)
    if vector is None or (not vector.names and len(vector.answers) != len(subject.items)):
        why = f"“{spot.text[:60]}” is not a list of {len(subject.items)} answers"
        draft.problems.at(plan.sheet, spot, why, expert)
        return None
    spelt = subject.spellings
    own_list = vector_in(spot.row.cells.get(plan.place(Meaning.ITEM_LIST)))
    names = vector.names or (own_list.answers if own_list else subject.written)
    if len(set(map(fold, names)) & spelt.keys()) != len(vector.answers):
        draft.problems.at(plan.sheet, spot, "these answers do not go with the criteria one to one", expert)
        return None
    answers = zip(names, vector.answers, strict=True)
    return {spelt[fold(name)]: ValueCells(spot.row, spot.column, part=answer) for name, answer in answers}


VECTOR_CELLS = Layout(
    key="vector-cells",
    title="comparisons with all of a respondent's answers in two cells",
    holds=TableContent.WEIGHING,
    precedence=15,
    guess=guess,
    read=read,
    columns=(
        *(Meaning.BO_LIST, Meaning.OW_LIST, Meaning.ITEM_LIST, Meaning.LABEL, Meaning.BEST, Meaning.WORST),
        *ABOUT_A_RESPONDENT,
    ),
    needs=[[Meaning.BO_LIST], [Meaning.OW_LIST, Meaning.LABEL]],
    swap=SIDES_SWAPPED,
    summary='What survey apps export: a list such as [1, 2, 8], or an object such as {"Price": 1, "Quality": 2}.',
    template=[
        ["Name", "Criteria", "Best to others", "Others to worst"],
        ["Buyer", "[Price, Quality, Delivery]", "[1, 2, 8]", "[8, 4, 1]"],
        ["Planner", "[Price, Quality, Delivery]", "[3, 1, 6]", "[2, 6, 1]"],
    ],
)
