"""A row for each alternative and a column for each criterion: ratings, or the decision matrix of other tools."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from solver.files.cells.ratings import is_rating
from solver.files.cells.sheet import Row, ValueCells, looks_numeric
from solver.files.detection import keywords
from solver.files.detection.calculated_cells import working_columns
from solver.files.detection.corner_columns import is_corner_row, under_flat_headings, under_merged_headings
from solver.files.detection.keywords import column_headed, direction_named, normalise_heading
from solver.files.detection.matrix_details import with_side_tables
from solver.files.detection.matrix_evidence import CODES, MatrixEvidence
from solver.files.detection.matrix_questions import matrix_questions
from solver.files.detection.matrix_rows import special_rows
from solver.files.detection.table import (
    NAMES_COLUMN,
    NO_ROW,
    InputTable,
    cells_of,
    is_about_the_columns,
    is_figure,
    is_name,
    mostly,
    places_in,
    texts_of,
)
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.draft import Draft
from solver.files.merging.fields import field_fault, read_direction, reader_of_weights, typed_weight
from solver.files.merging.ratings import RatingsMerger, cells_in, is_filled
from solver.files.plans.plan import DETAILS, VALUES, ColumnPlan, Confidence, Meaning, Plan, TablePart, ValueColumns
from solver.project.names import clean_name
from solver.project.size_limits import TEXT_LENGTH
from solver.project.value import Criterion

NAMED_ROWS = 30  # are enough to tell which column has the names
SHOWN_STRAYS = 3
_DIRECTED = re.compile(r"(?P<name>.+?)\s*(?:[(\[](?P<word>[^()\[\]]+)[)\]]|(?P<arrow>[↑↓]))")


def guess(table: InputTable) -> Plan:
    corners = next((row for row in table.worded_headers if is_corner_row(row) and table.above(row).cells), None)
    header = corners or table.likeliest_header
    above = table.above(header) if corners else NO_ROW
    sample = table.beneath(header)
    columns = _about_alternatives(table, [header, above], sample)
    names = next((place for place, column in columns.items() if column.meaning is Meaning.ALTERNATIVE), 0)
    places = [place for place in sorted(header.cells or places_in(sample)) if place not in columns]
    rows = special_rows(table, header, names, [place for place in places if _holds_figures(sample, place)] or places)
    if corners:
        rows[above.number] = Meaning.HEADING
    entries = [row for row in sample if rows.get(row.number, Meaning.ENTRY) is Meaning.ENTRY]
    values = _value_columns(table, header, above, entries, places)
    plan = Plan(table.sheet, MATRIX.key, Confidence.NO, header.number, columns | values, rows)
    plan = _with_directions(with_side_tables(_without_working(plan, entries), table), table)
    confidence = MatrixEvidence(plan, table, entries).confidence()
    plan = replace(plan, parts=(TablePart(table.sheet.name or "", ()),), confidence=confidence)
    return replace(plan, questions=(*plan.questions, *matrix_questions(plan, table)))


def _without_working(plan: Plan, entries: Sequence[Row]) -> Plan:
    """The plan without the columns of working.

    A column of formulas on the others is a result, unless it has a weight or a direction of its own.
    """
    fields = plan.fields(Meaning.RATING)
    working = working_columns(plan.sheet, entries, [field.place for field in fields]) if plan.sheet.formulas else []
    columns = dict(plan.columns)
    for field in fields:
        if (
            field.place in working
            and not plan.detail(Meaning.WEIGHT, field)
            and not plan.detail(Meaning.DIRECTION, field)
        ):
            del columns[field.place]
    return replace(plan, columns=columns)


def _about_alternatives(table: InputTable, headers: Sequence[Row], rows: Sequence[Row]) -> dict[int, ColumnPlan]:
    def headed(words: frozenset[str]) -> int:
        places = [column_headed(header, words) for header in headers]
        return next((place for place in places if place and not table.known.criterion(headers[0].text(place))), 0)

    names = _column_of_names(table, headers[0], rows, headed(keywords.ALTERNATIVE), headed(keywords.NAME))
    columns = {
        headed(CODES): ColumnPlan(Meaning.UNUSED),
        headed(keywords.DESCRIPTION): ColumnPlan(Meaning.DESCRIPTION),
        headed(keywords.EXPERT): ColumnPlan(Meaning.EXPERT),
    }
    for place in places_in(rows):
        if place < names and mostly(keywords.is_code, texts_of(rows, place)):
            columns.setdefault(place, ColumnPlan(Meaning.UNUSED))
    columns[names] = ColumnPlan(Meaning.ALTERNATIVE)
    columns.pop(0, None)
    return columns


def _column_of_names(table: InputTable, header: Row, rows: Sequence[Row], labelled: int, named: int) -> int:
    """The column that names the alternatives.

    `labelled` is the column headed as alternatives, and `named` the one headed as names; 0 for none.
    """
    for place, meaning in table.shape.meanings.items():
        if meaning is Meaning.ALTERNATIVE:
            return place
    if labelled and named and mostly(keywords.is_code, texts_of(rows, labelled)):
        return named
    likeliest = labelled or named or _likeliest_names(table, header, rows)
    return likeliest if labelled or named or _could_be_names(table, header, rows, likeliest) else 0


def _could_be_names(table: InputTable, header: Row, rows: Sequence[Row], place: int) -> bool:
    """Whether a column could name the alternatives.

    Numbers name the alternatives only if they count them, or if their heading is no criterion's.
    """
    entries = [row for row in rows if not is_about_the_columns(row)]
    texts = texts_of(entries, place)
    if place in table.shape.meanings and table.shape.meanings[place].is_figure:
        return False
    if not mostly(looks_numeric, texts) or mostly(table.known.is_alternative, texts):
        return True
    if header.cells and normalise_heading(header.text(place)) in {"", *NAMES_COLUMN, *CODES}:
        return True
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 10]
    if len(set(numbers)) < len(texts):
        return False
    if header.cells:
        return numbers == sorted(numbers)
    return numbers == list(range(1, len(numbers) + 1))


def _likeliest_names(table: InputTable, header: Row, rows: Sequence[Row]) -> int:
    entries = [row for row in rows[:NAMED_ROWS] if not is_about_the_columns(row)]
    places = places_in(entries)

    def merit(place: int) -> tuple[bool, bool, bool, bool, int]:
        texts = [row.text(place) for row in entries]
        heading = normalise_heading(header.text(place))
        are_words = mostly(lambda text: is_name(text) and text and not is_rating(text), texts)
        is_other = heading in keywords.DESCRIPTION | keywords.EXPERT
        is_worded = are_words and not is_other
        is_coded = mostly(keywords.is_code, texts)
        before = max((other for other in places if other < place), default=0)
        starts_with_digits = mostly(lambda text: text[:1].isdecimal(), texts)  # such as “12 or so”
        follows_codes = mostly(keywords.is_code, texts_of(entries, before)) and not starts_with_digits
        is_headed = heading in NAMES_COLUMN and not is_coded
        return mostly(table.known.is_alternative, texts), is_headed, is_worded, is_worded and follows_codes, -place

    return max(places or [1], key=merit)


def _holds_figures(rows: Sequence[Row], place: int) -> bool:
    return any(map(is_figure, cells_of(rows, place)))


def _value_columns(
    table: InputTable, header: Row, above: Row, rows: Sequence[Row], places: list[int]
) -> dict[int, ColumnPlan]:
    if above.cells:
        return _decoded(under_merged_headings(above, header, places), table)
    if not header.cells:
        return {place: ColumnPlan(Meaning.RATING, f"Criterion {number}") for number, place in enumerate(places, 1)}
    has_figures = any(_holds_figures(rows, place) for place in places)

    def is_criterion(place: int) -> bool:
        if table.known.criterion(header.text(place)):
            return True
        if keywords.is_result(header.text(place)) and len(places) > 1:
            return False
        is_beside = place - 1 not in header.cells and place != places[0]
        if not cells_of(rows, place):
            return not is_beside
        if is_beside:
            return 2 * sum(map(is_figure, cells_of(rows, place))) > len(rows)
        return _holds_figures(rows, place) or not has_figures

    return _decoded(under_flat_headings(header, list(filter(is_criterion, places)), table.known), table)


def _decoded(columns: dict[int, ColumnPlan], table: InputTable) -> dict[int, ColumnPlan]:
    """Turns headings such as C1 into the names that a list of criteria on another sheet has for them."""
    names = table.known.names_for([column.criterion for column in columns.values()])
    return {
        place: replace(each, criterion=names.get(each.criterion, each.criterion)) for place, each in columns.items()
    }


def _with_directions(plan: Plan, table: InputTable) -> Plan:
    """The plan with its columns' directions.

    A direction makes a criterion measured. Beside those, a column with no direction or weight is in question.
    """
    fields = plan.fields(Meaning.RATING)
    signs = any(plan.detail(Meaning.DIRECTION, field) for field in fields)
    in_headings = all(_directed(field.column.criterion) for field in fields)
    columns = dict(plan.columns)
    for field in fields:
        name = field.column.criterion
        known = table.known.criterion(name)
        sign = plan.detail(Meaning.DIRECTION, field)
        if sign:
            columns[field.place] = ColumnPlan(direction_named(sign.spot.text) or Meaning.HIGHER, name)
        elif known:
            columns[field.place] = ColumnPlan(Meaning(known.better or Meaning.RATING), name)
        elif signs and not field.low and not plan.detail(Meaning.WEIGHT, field):
            del columns[field.place]
        elif in_headings and (column := _directed(name)):
            columns[field.place] = column
        elif table.known.measured:
            columns[field.place] = ColumnPlan(Meaning.HIGHER, name)
    return replace(plan, columns=columns)


def _directed(heading: str) -> ColumnPlan | None:
    """Reads the direction in a heading such as “Rent (min)” or “Rent ↓”."""
    split = _DIRECTED.fullmatch(heading)
    if split is None or split["word"] in ("1", "b", "c", "B", "C"):
        return None
    meaning = direction_named(split["word"] or split["arrow"])
    return ColumnPlan(meaning, split["name"]) if meaning else None


def read(plan: Plan, draft: Draft) -> None:
    fields = plan.fields(*VALUES)
    rater = RatingsMerger(draft, plan, fields)
    rated = []
    for field in fields:
        if criterion := rater.leaf(
            ValueCells(plan.header_row, field.place), field.column.criterion, field.column.meaning
        ):
            rater.look_at(criterion, cells_in(field, plan.body))
            rated.append((field, criterion))
    _read_about_criteria(plan, draft, rated)
    for spot in _strays(plan)[:SHOWN_STRAYS]:
        draft.problems.at(plan.sheet, spot, plan.why_stray, draft.blamed)
    names, experts = plan.place(Meaning.ALTERNATIVE), plan.place(Meaning.EXPERT)
    expert = None
    for number, row in enumerate(plan.body, 1):
        if experts in row.cells:
            expert = draft.expert(plan, ValueCells(row, experts))
        spot = ValueCells(row, names or min(row.cells))
        alternative = draft.alternatives.resolve(
            plan.sheet, spot, "" if names else f"Alternative {number}", draft.blamed
        )
        if alternative is None:
            continue
        if description := row.text(plan.place(Meaning.DESCRIPTION)):
            draft.alternatives.update(alternative.name, description=description[:TEXT_LENGTH])
        for field, criterion in rated:
            if not is_filled(spot := field.spot(row)):
                continue
            if criterion.measured:
                rater.store(spot, None, criterion, alternative.name)
            elif expert := expert or draft.expert(plan):
                rater.store(spot, expert.name, criterion, alternative.name)


def _strays(plan: Plan) -> list[ValueCells]:
    """The numbers that have slipped out beside the table.

    In a workbook, a whole column of numbers without a heading is no slip. It is asked about as any other.
    """
    is_a_column = 2 * len(plan.strays) > len(plan.body)
    return [] if is_a_column and not plan.sheet.delimiter else list(plan.strays.values())


def _read_about_criteria(plan: Plan, draft: Draft, rated: Sequence[tuple[ValueColumns, Criterion]]) -> None:
    problems = draft.problems
    weights = [plan.detail(Meaning.WEIGHT, field) for field, _ in rated]
    reader = reader_of_weights((weight.spot.value for weight in weights if weight), plan.sheet.notation)
    for (field, criterion), weight in zip(rated, weights, strict=True):
        if sign := plan.detail(Meaning.DIRECTION, field):  # the plan has it already; this names a cell that holds none
            problems.parsed(read_direction, sign.sheet, sign.spot.row, sign.spot.column)
        if weight:
            share = problems.parsed(
                partial(typed_weight, reader=reader), weight.sheet, weight.spot.row, weight.spot.column
            )
            draft.criteria.update(criterion.name, weight=share)
        unit = plan.detail(Meaning.UNIT, field)
        if unit and (fault := field_fault("unit", unit.spot.text)):
            problems.at(unit.sheet, unit.spot, fault)
        elif unit:
            draft.criteria.update(criterion.name, unit=clean_name(unit.spot.text))


MATRIX = Layout(
    key="matrix",
    title="a decision matrix, with a row for each alternative",
    holds=TableContent.VALUES,
    precedence=60,
    guess=guess,
    read=read,
    columns=(Meaning.ALTERNATIVE, *VALUES, Meaning.MIN, Meaning.MAX, Meaning.DESCRIPTION, Meaning.EXPERT),
    rows=(Meaning.ENTRY, *DETAILS),
    needs=[[*VALUES, Meaning.MIN, Meaning.MAX]],
    named_by=("criterion",),
    turns=True,
    summary="Ratings or measured values, in one column for each criterion or three. Type and Weight are optional.",
    template=[
        ["Alternative", "Price", "Capacity", "Delivery"],
        ["North", 900, 40, 12],
        ["South", 1250, 65, 5],
        ["East", 700, 30, 9],
        ["Type", "min", "max", "min"],
        ["Weight", 0.5, 0.3, 0.2],
    ],
)
