"""What a table of values can leave open."""

from collections.abc import Iterator, Sequence

from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.ratings import quantity_of
from solver.files.cells.sheet import Cell, Row, looks_numeric
from solver.files.guessing.matrix_rows import look_like_weights
from solver.files.guessing.table import SAMPLE_ROWS, Table, cells_of, mostly
from solver.files.plans.plan import VALUES, Field, Meaning, Plan
from solver.files.plans.questions import Question, option
from solver.project.names import quoted

TOP_RATING = 100


def matrix_questions(plan: Plan, table: Table) -> Iterator[Question]:
    rows = [row for row in plan.body[:SAMPLE_ROWS] if row.number not in table.footer]
    yield from _about_directions(plan, table, rows)
    yield from _about_weights(plan, table, rows)
    yield from _about_rows_beneath(plan, table)


def _about_directions(plan: Plan, table: Table, rows: Sequence[Row]) -> Iterator[Question]:
    """Ratings are higher where better, but rents and distances are not."""
    unsaid = [field for field in plan.fields(Meaning.RATING) if _has_no_direction(field, table)]
    cells = [cell for field in unsaid for cell in cells_of(rows, field.place)]
    if not mostly(_is_number_or_quantity, cells):
        return
    label = plan.sheet.column_label
    values = [cell for field in plan.fields(Meaning.RATING) for cell in cells_of(rows, field.place)]
    if any(map(_is_off_any_scale, values)):
        for field in unsaid:
            yield _direction_of(field, label(field.place))
        return
    names = quoted(field.column.criterion for field in unsaid)
    text = f"The numbers for {names} were taken for ratings, on which higher is better. Is that right?"
    agreed = option("Yes", "column", f"{','.join(label(field.place) for field in unsaid)}=rating")
    yield Question(text, (agreed,), command=f"Where lower is better: --column {label(unsaid[0].place)}=lower.")


def _has_no_direction(field: Field, table: Table) -> bool:
    """A column with a Min and a Max holds ratings, and so does a table that is said to be an expert's."""
    is_settled = field.place in table.shape.meanings or table.known.criterion(field.column.criterion)
    return not is_settled and not table.known.rated and not field.low


def _direction_of(field: Field, label: str) -> Question:
    ways = (
        option("Measured, and lower is better", "column", f"{label}=lower"),
        option("Measured, and higher is better", "column", f"{label}=higher"),
        option("An expert's ratings", "column", f"{label}=rating"),
    )
    return Question(f"Is higher or lower better for “{field.column.criterion}”?", ways, blocking=True)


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


def _about_weights(plan: Plan, table: Table, rows: Sequence[Row]) -> Iterator[Question]:
    if len(rows) < 3 or plan.rows_that_are(Meaning.WEIGHT):
        return
    for row in (rows[0], rows[-1]):
        if row.number not in table.given_rows and look_like_weights(row, rows, plan.places(*VALUES)):
            label = plan.sheet.row_label(row.number)
            ways = (option("The weights", "row", f"{label}=weight"), option("An alternative", "row", f"{label}=entry"))
            yield Question(f"{plan.sheet.where(row)} adds up to 1. What is it?", ways, blocking=True)


def _about_rows_beneath(plan: Plan, table: Table) -> Iterator[Question]:
    places = plan.places(*VALUES, Meaning.ALTERNATIVE)
    beneath = []
    for row in plan.rows_that_are(Meaning.UNUSED):
        is_open = row.number > plan.header and row.number not in table.given_rows
        if is_open and any(place in row.cells for place in places):
            beneath.append(row)
    if beneath:
        first, last = (plan.sheet.row_label(row.number) for row in (beneath[0], beneath[-1]))
        text = f"The table was taken to end before {plan.sheet.row_name(beneath[0].number)}. Leave out what follows?"
        ways = (
            option("Yes, leave it out", "row", f"{first}-{last}=unused"),
            option("No, read it too", "row", f"{first}-{last}=entry"),
        )
        yield Question(text, ways)
