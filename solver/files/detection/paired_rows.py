"""What the layouts with a BO row and an OW row for each expert have in common."""

from dataclasses import dataclass, replace

from solver.files.cells.answers import is_zero, rough_size
from solver.files.cells.sheet import Cell, Row
from solver.files.detection import keywords
from solver.files.detection.answer_blocks import blocks_by_position
from solver.files.detection.best_worst_pattern import ENOUGH, is_best_worst
from solver.files.detection.headings import filled_across
from solver.files.detection.keywords import column_headed, corner_named, normalise_heading, side_named
from solver.files.detection.table import NO_ROW, InputTable, cells_of, is_answer, is_figure, is_name, mostly, places_in
from solver.files.plans.plan import ColumnPlan, Confidence, Meaning, Plan
from solver.files.plans.questions import which_comes_first
from solver.project.names import clean_name, fold

TRIED_PAIRS = 100
WORKED_OUT = keywords.WEIGHT | keywords.TOTAL | {"cr", "ksi", "consistency", "consistency ratio"}


@dataclass(frozen=True)
class PairedRows:
    plan: Plan  # all but the columns of answers
    items: dict[int, str]  # the headings of those columns
    above: dict[int, str]  # what stands over each, in a header of two rows; empty without one

    def groups(self) -> dict[str, list[int]]:
        gathered: dict[str, list[int]] = {}
        for place in self.items:
            gathered.setdefault(self.above.get(place, ""), []).append(place)
        return gathered

    @property
    def repeats_items(self) -> bool:
        """Whether the same items stand under several headings, as alternatives do under criteria."""
        return bool(self.above) and len({fold(item) for item in self.items.values()}) <= len(self.items) / 2


def find_paired_rows(table: InputTable, layout: str) -> PairedRows:
    first, labels = _first_labelled_row(table)
    header = _header(table, first)
    rows = table.beneath(header)
    about = _about_experts(table, header, rows, labels)
    free = [place for place in places_in([header, *rows]) if place not in about]
    items = _items(table, header, free, labels)
    plan = Plan(table.sheet, layout, Confidence.SURE if len(items) > 1 else Confidence.NO, header.number, about)
    if labels:
        plan = _with_labelled_rows(plan, labels)
    else:
        plan = _with_titled_tables(table, plan) or _with_unlabelled_rows(table, plan, list(items))
    plan = _with_groups_beneath_names(plan)
    upper = table.above(header)
    above = _spanning(upper, list(items))
    if above:
        plan = replace(plan, rows={**plan.rows, upper.number: Meaning.HEADING})
    if above and all(corner_named(item) is not None for item in items.values()):
        return PairedRows(plan, {place: f"{above[place]} {item}" for place, item in items.items()}, {})
    return PairedRows(plan, items, above)


def _items(table: InputTable, header: Row, free: list[int], labels: int) -> dict[int, str]:
    """The name of each column of answers."""
    rows = table.beneath(header)
    places = [place for place in free if not _is_beside(table, header, rows, place, labels)]
    places = [place for place in places if _holds_answers(table, header, rows, place)]
    if not header.cells:
        return {place: f"Criterion {number}" for number, place in enumerate(places, 1)}
    return {place: clean_name(header.text(place)) for place in places}


def _first_labelled_row(table: InputTable) -> tuple[Row, int]:
    """The first row that says BO or OW with answers beside that, and the column in which it says so."""
    given = [place for place, meaning in table.shape.meanings.items() if meaning is Meaning.LABEL]
    for row in table.top:
        for place in given or row.cells:
            if row.number > (table.shape.header or 0) and _is_label(table, row, place):
                return row, place
    return NO_ROW, 0


def _is_label(table: InputTable, row: Row, place: int) -> bool:
    if not is_name(row.cells.get(place)) or side_named(row.text(place)) is None:
        return False
    others = [cell for other, cell in row.cells.items() if other != place]
    if sum(map(is_answer, others)) > 1:
        return True
    below = [side_named(later.text(place)) for later in table.beneath(row)[:3]]
    return bool(row.cells.keys() & table.above(row).cells.keys() - {place}) and sum(map(bool, below)) > len(below) / 2


def _header(table: InputTable, first: Row) -> Row:
    if table.shape.header is not None or first is NO_ROW:
        return table.likeliest_header
    earlier = [row for row in table.top if row.number < first.number]
    named = [row for row in earlier if column_headed(row, keywords.EXPERT) and len(row.cells) > 2]
    header = named[-1] if named else table.above(first)
    lower = table.above(first)
    if len(lower.cells) > len(header.cells) and not any(map(is_figure, lower.cells.values())):
        return lower
    return header if 2 * len(header.cells) >= len(first.cells) else NO_ROW


def _about_experts(table: InputTable, header: Row, rows: list[Row], labels: int) -> dict[int, ColumnPlan]:
    columns = {labels: ColumnPlan(Meaning.LABEL)}
    headings = {
        Meaning.UNUSED: keywords.COUNTER,
        Meaning.GROUP: keywords.GROUP,
        Meaning.CRITERION: keywords.CRITERION,
        Meaning.EXPERT: keywords.EXPERT | keywords.NAME,
    }
    for meaning, words in headings.items():
        place = column_headed(header, words) or column_headed(table.above(header), words)
        is_answered = meaning is Meaning.GROUP and mostly(is_answer, cells_of(rows, place))
        if place != labels and not is_answered and cells_of(rows, place):
            columns[place] = ColumnPlan(meaning)
    if ColumnPlan(Meaning.EXPERT) not in columns.values():
        places = places_in(rows)
        before = [place for place in places if place < labels and columns.get(place, _UNUSED) == _UNUSED]
        if not labels:
            before = [place for place in places[:1] if not mostly(_is_answer_or_zero, cells_of(rows, place))]
        columns |= {place: ColumnPlan(Meaning.EXPERT) for place in before[-1:]}
    columns.pop(0, None)
    return columns


_UNUSED = ColumnPlan(Meaning.UNUSED)


def _is_answer_or_zero(cell: Cell) -> bool:
    """Whether a cell is an answer or 0. Some scripts want 0 where an item meets itself."""
    return is_answer(cell) or is_zero(cell)


def _is_beside(table: InputTable, header: Row, rows: list[Row], place: int, labels: int) -> bool:
    """Whether a column holds a figure about the expert or the comparison. Such a one stands before the labels and is
    given once, or is headed so.
    """
    if table.known.has(header.text(place)):
        return False
    if normalise_heading(header.text(place)) in WORKED_OUT and not any(map(is_answer, cells_of(rows, place))):
        return True
    is_before = place < labels < max(header.cells, default=0)
    before = [other for other in header.cells if other < labels]
    return is_before and all(
        _is_given_once(rows, other) for other in before if any(map(is_answer, cells_of(rows, other)))
    )


def _is_given_once(rows: list[Row], place: int) -> bool:
    pairs = zip(rows[::2], rows[1::2], strict=False)
    is_plain = all(row.text(place).isdecimal() for row in rows if place in row.cells)
    return is_plain and all(lower.text(place) in ("", upper.text(place)) for upper, lower in pairs)


def _holds_answers(table: InputTable, header: Row, rows: list[Row], place: int) -> bool:
    cells = cells_of(rows, place)
    if header.cells and place not in header.cells:
        return False
    if not cells or table.known.has(header.text(place)):
        return True
    if any(is_answer(cell) or is_figure(cell) for cell in cells):
        return True
    # Where no cell at all is understood, the answers are in words that the analyst will be asked about.
    return not any(is_answer(cell) for row in rows for cell in row.cells.values())


def _with_labelled_rows(plan: Plan, labels: int) -> Plan:
    rows: dict[int, Meaning] = {}
    notes = []
    for row in plan.body:
        if meaning := side_named(row.text(labels)):
            rows[row.number] = meaning
        elif row.cells == plan.header_row.cells:
            rows[row.number] = Meaning.HEADING
        elif len(row.cells) == 1 or normalise_heading(row.text(labels)) in WORKED_OUT:
            rows[row.number] = Meaning.UNUSED
            notes.append(f"{plan.sheet.where(row)} holds no answers and was skipped.")
    return replace(plan, rows=rows, notes=tuple(notes[:5]))


def _with_titled_tables(table: InputTable, plan: Plan) -> Plan | None:
    """Pairs the BO rows under one title with the OW rows under another, or those on sheets that are named so."""
    current = side_named(table.sheet.name or "")
    items = {place: plan.header_row.cells[place] for place in list(plan.header_row.cells)[-2:]}
    rows: dict[int, Meaning] = {}
    for row in table.sheet.rows:
        is_heading = len(row.cells) == 1 or items.items() <= row.cells.items()
        if is_heading:
            current = side_named(row.text(min(row.cells))) or current
            rows[row.number] = Meaning.HEADING
        elif current and row.number > plan.header and row.number not in table.footer:
            rows[row.number] = current
    found = {Meaning.BO, Meaning.OW}.intersection(rows.values())
    if len(found) == 2 or (found and side_named(table.sheet.name or "")):
        return replace(plan, rows=rows)
    return None


def _with_unlabelled_rows(table: InputTable, plan: Plan, places: list[int]) -> Plan:
    """Pairs rows that have no labels: BO and OW in turn, or all the BO rows and then all the OW rows."""
    body = [row for row in plan.body if row.number not in (*table.footer, *table.titles)]
    order = (Meaning.OW, Meaning.BO) if table.shape.swapped else (Meaning.BO, Meaning.OW)
    half, names = len(body) // 2, plan.place(Meaning.EXPERT)
    first, second = body[::2], body[1::2]
    in_halves, in_turn = _merit(body[:half], body[half:], places, names), _merit(first, second, places, names)
    has_zeros = any(is_zero(cell) for row in body[:1] for cell in row.cells.values())  # such files come in halves
    notes: tuple[str, ...] = ()
    if half > 1 and (in_halves > in_turn or (in_halves == in_turn and has_zeros)):
        first, second = body[:half], body[half:]
        notes = (f"{plan.sheet.where(first[0])} was paired with {plan.sheet.row_name(second[0].number)}, and so on.",)
    rows = {row.number: meaning for meaning, lines in zip(order, (first, second), strict=True) for row in lines}
    fits = _share_that_fits(first, second, places, names) >= ENOUGH
    if fits and blocks_by_position(places, body).fits:  # each row is a respondent's
        fits = False
    questions = (which_comes_first("row"),) if table.shape.swapped is None else ()
    return replace(
        plan, confidence=Confidence.LIKELY if fits else Confidence.NO, rows=rows, questions=questions, notes=notes
    )


def _merit(uppers: list[Row], lowers: list[Row], places: list[int], names: int) -> tuple[float, int]:
    """How good a way of pairing rows is.

    Where two ways of pairing rows fit alike, the right one has the same largest answer in both rows more often.
    """

    def largest(row: Row) -> float:
        return max((rough_size(row.cells.get(place)) or 0 for place in places), default=0)

    pairs = list(zip(uppers, lowers, strict=False))[:TRIED_PAIRS]
    agreeing = sum(largest(upper) == largest(lower) for upper, lower in pairs)
    return _share_that_fits(uppers, lowers, places, names), agreeing


def _share_that_fits(uppers: list[Row], lowers: list[Row], places: list[int], names: int) -> float:
    """How many of these pairs of rows behave as one expert's BO and OW rows do, from 0 to 1."""
    if not uppers or len(uppers) != len(lowers) or len(places) <= 2:
        return 0
    pairs = list(zip(uppers, lowers, strict=True))[:TRIED_PAIRS]
    fitting = 0
    for upper, lower in pairs:
        is_one_expert = lower.word(names) in ("", upper.word(names))
        first, second = list(map(upper.cells.get, places)), list(map(lower.cells.get, places))
        if is_one_expert and is_best_worst(first, second):
            fitting += 1
    return fitting / len(pairs)


def _with_groups_beneath_names(plan: Plan) -> Plan:
    names = plan.place(Meaning.EXPERT)
    upper = [row.word(names) for row in plan.rows_that_are(Meaning.BO)]
    lower = [row.word(names) for row in plan.rows_that_are(Meaning.OW)]
    if all(upper) and any(lower) and len(upper) == len(lower) and not set(upper) & set(lower):
        return replace(plan, columns={**plan.columns, names: ColumnPlan(Meaning.EXPERT_AND_GROUP)})
    return plan


def _spanning(upper: Row, places: list[int]) -> dict[int, str]:
    """The headings of a row that has one over each group of the columns."""
    if not places or places[0] not in upper.cells:
        return {}
    above = filled_across(upper, places)
    count = len(set(above.values()))
    return above if count <= len(places) / 2 and all(map(is_name, above.values())) else {}
