"""What a table of values can leave open."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.ratings import quantity_of
from solver.files.cells.sheet import Cell, Row, looks_numeric
from solver.files.detection.calculated_cells import rough_number
from solver.files.detection.side_tables import shares_differ
from solver.files.detection.table import SAMPLE_ROWS, InputTable, cells_of, look_like_weights, mostly
from solver.files.plans.description import EachNumber
from solver.files.plans.plan import SHOWN_TITLE, VALUES, Meaning, Plan, ValueColumns
from solver.files.plans.questions import Question, option
from solver.project.messages import listed, quoted
from solver.project.names import fold

TOP_RATING = 100
LISTED_ROWS = 20


def matrix_questions(plan: Plan, table: InputTable) -> Iterator[Question]:
    rows = [row for row in plan.body[:SAMPLE_ROWS] if row.number not in table.footer]
    yield from _about_missing_names(plan, table)
    yield from _about_directions(plan, table, rows)
    yield from _about_weights(plan, table, rows)
    yield from _about_switches(plan, table, rows)
    yield from _about_rows_beneath(plan, table)
    yield from _about_two_rows_of_weights(plan)
    yield from _about_rows_apart(plan, table, rows)


def _about_missing_names(plan: Plan, table: InputTable) -> Iterator[Question]:
    first = min(plan.places(*VALUES), default=0)
    if first and not plan.place(Meaning.ALTERNATIVE) and first not in table.shape.meanings:
        label = plan.sheet.column_label(first)
        column = plan.sheet.column_name(first)
        text = f"The alternatives were numbered, since {column} seems to hold values and not names. Is that right?"
        ways = (
            option("Yes", "column", f"{label}={plan.columns[first].meaning}"),
            option("No, it names them", "column", f"{label}=alternative"),
        )
        yield Question(text, ways)


def _about_directions(plan: Plan, table: InputTable, rows: Sequence[Row]) -> Iterator[Question]:
    """Asks whether higher or lower is better. Ratings are higher where better, but rents and distances are not."""
    unsaid = [field for field in plan.fields(Meaning.RATING) if _has_no_direction(field, table)]
    cells = [cell for field in unsaid for cell in cells_of(rows, field.place)]
    if not mostly(_is_number_or_quantity, cells):
        return
    label = plan.sheet.column_label
    values = [cell for field in plan.fields(Meaning.RATING) for cell in cells_of(rows, field.place)]
    has_directions = bool(plan.rows_that_are(Meaning.DIRECTION) or Meaning.DIRECTION in plan.details)
    are_measured = has_directions or table.shape.description.number is EachNumber.MEASURED
    if are_measured or any(map(_is_off_any_scale, values)):
        for field in unsaid:
            yield replace(_direction_of(field, label(field.place)), summary=_all_directions(plan, unsaid))
        return
    names = quoted(field.column.criterion for field in unsaid)
    text = f"The numbers for {names} were taken for ratings, on which higher is better. Is that right?"
    agreed = option("Yes", "column", f"{','.join(label(field.place) for field in unsaid)}=rating")
    yield Question(text, (agreed,), command=f"Where lower is better: --column {label(unsaid[0].place)}=lower.")


def _has_no_direction(field: ValueColumns, table: InputTable) -> bool:
    """Whether a column's direction is in question.

    A column with a Min and a Max holds ratings, and so does a table that is said to be an expert's.
    """
    is_known = (
        table.known.criterion(field.column.criterion) and fold(field.column.criterion) not in table.known.undirected
    )
    is_settled = field.place in table.shape.meanings or is_known
    return not is_settled and not table.known.rated and not field.low


def _direction_of(field: ValueColumns, label: str) -> Question:
    ways = (
        option("Measured, and lower is better", "column", f"{label}=lower"),
        option("Measured, and higher is better", "column", f"{label}=higher"),
        option("An expert's ratings", "column", f"{label}=rating"),
    )
    return Question(f"Is higher or lower better for “{field.column.criterion}”?", ways, blocking=True)


def _all_directions(plan: Plan, unsaid: Sequence[ValueColumns]) -> str:
    label = plan.sheet.column_label
    names = listed((f"“{field.column.criterion}” ({label(field.place)})" for field in unsaid), most=12)
    first = label(unsaid[0].place)
    return (
        f"Is higher or lower better for {names}? Say so for each. Measured, and lower is better: "
        f"--column {first}=lower. Measured, and higher is better: --column {first}=higher. "
        f"An expert's ratings: --column {first}=rating."
    )


def _is_number_or_quantity(cell: Cell) -> bool:
    is_triple = isinstance(cell, str) and cell.strip().startswith(("(", "["))
    return bool(quantity_of(cell)) or (looks_numeric(cell) and not is_triple)


def _is_off_any_scale(cell: Cell) -> bool:
    if not looks_numeric(cell):
        return quantity_of(cell) is not None
    try:
        return not 0 <= Notation().number(cell) <= TOP_RATING
    except NumberError:
        return False


def _about_weights(plan: Plan, table: InputTable, rows: Sequence[Row]) -> Iterator[Question]:
    if len(rows) < 3 or plan.rows_that_are(Meaning.WEIGHT):
        return
    for row in (rows[0], rows[-1]):
        if row.number not in table.given_rows and look_like_weights(row, rows, plan.places(*VALUES)):
            label = plan.sheet.row_label(row.number)
            ways = (option("The weights", "row", f"{label}=weight"), option("An alternative", "row", f"{label}=entry"))
            yield Question(f"{plan.sheet.where(row)} adds up to 1. What is it?", ways, blocking=True)


def _about_switches(plan: Plan, table: InputTable, rows: Sequence[Row]) -> Iterator[Question]:
    """Asks about a row of 0 and 1. Some tools mark the directions with 0 and 1, and do not agree on which is which."""
    places = plan.places(*VALUES)
    for row in (rows[0], rows[-1]) if len(rows) > 2 else ():
        others = [rough_number(other.cells.get(place)) for other in rows if other is not row for place in places]
        stands_out = all(number is None or number > 1 for number in others)
        if {row.text(place) for place in places} == {"0", "1"} and stands_out and row.number not in table.given_rows:
            label = plan.sheet.row_label(row.number)
            ways = (option("No, leave it out", "row", f"{label}=unused"), option("Yes", "row", f"{label}=entry"))
            yield Question(f"{plan.sheet.where(row)} holds only 0 and 1. Is it an alternative?", ways, blocking=True)


def _about_rows_beneath(plan: Plan, table: InputTable) -> Iterator[Question]:
    places = plan.places(*VALUES, Meaning.ALTERNATIVE)
    beneath = []
    for row in plan.rows_that_are(Meaning.UNUSED):
        is_open = row.number > plan.header and row.number not in table.given_rows
        if is_open and any(place in row.cells for place in places):
            beneath.append(row)
    if beneath:
        labels = _row_labels(plan, beneath)
        text = f"{_rows_named(plan, beneath)} taken for working or notes, and not for alternatives. Is that right?"
        ways = (option("Yes", "row", f"{labels}=unused"), option("No, read it too", "row", f"{labels}=entry"))
        yield Question(text, ways)


def _row_labels(plan: Plan, rows: Sequence[Row]) -> str:
    labels = [plan.sheet.row_label(row.number) for row in rows]
    return ",".join(labels) if len(labels) <= LISTED_ROWS else f"{labels[0]}-{labels[-1]}"


def _rows_named(plan: Plan, rows: Sequence[Row]) -> str:
    """The start of a sentence, as in “Row 8 (“Sum”) was”."""
    first = rows[0]
    name = first.text(plan.place(Meaning.ALTERNATIVE))[:SHOWN_TITLE]
    start = f"{plan.sheet.where(first)} (“{name}”)" if name else plan.sheet.where(first)
    return f"{start} was" if len(rows) == 1 else f"{start} and {len(rows) - 1:,} more were"


def _about_two_rows_of_weights(plan: Plan) -> Iterator[Question]:
    rows, places = plan.rows_that_are(Meaning.WEIGHT)[:LISTED_ROWS], plan.places(*VALUES)
    lines = [[row.cells.get(place) for place in places] for row in rows]
    if not any(shares_differ(lines[0], line) for line in lines[1:]):
        return
    ways = []
    for row in rows:
        others = _row_labels(plan, [other for other in rows if other is not row])
        ways.append(option(f"Those in {plan.sheet.row_name(row.number)}", "row", f"{others}=unused"))
    names = listed(plan.sheet.row_name(row.number) for row in rows)
    yield Question(f"There are different weights in {names}. Which count?", tuple(ways), blocking=True)


def _about_rows_apart(plan: Plan, table: InputTable, rows: Sequence[Row]) -> Iterator[Question]:
    """Asks about the rows beneath an empty one.

    What follows an empty row may be more alternatives or something else. Under a title, it is in real doubt.
    """
    filled = {row.number for row in table.sheet.rows[: 2 * SAMPLE_ROWS]} | table.sheet.hidden_rows
    apart = [lower for _, lower in pairwise(rows) if lower.number - 1 not in filled]
    if not apart or 2 * len(apart) > len(rows) - 1 or plan.sheet.turned:
        return
    first = apart[0]
    if first.number in table.given_rows or table.known.is_alternative(first.text(plan.place(Meaning.ALTERNATIVE))):
        return
    rest = [row for row in plan.body if row.number >= first.number]
    titles = [row for row in rest if len(row.cells) == 1]
    entries = [row for row in rest if len(row.cells) > 1]
    if not entries:
        return
    settings = [f"{_row_labels(plan, entries)}=entry", *(f"{row.number}=unused" for row in titles[:LISTED_ROWS])]
    ways = (option("Yes", "row", *settings), option("No, leave it out", "row", f"{_row_labels(plan, rest)}=unused"))
    text = f"{_rows_named(plan, rest)} found apart from the rows above. Do they hold alternatives too?"
    yield Question(text, ways, blocking=first in titles)
