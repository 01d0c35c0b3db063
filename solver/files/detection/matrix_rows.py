"""The rows of a decision matrix that are not alternatives: weights, directions, units, and whatever follows it."""

from collections.abc import Sequence

from solver.files.cells.sheet import Row
from solver.files.detection import keywords
from solver.files.detection.calculated_cells import working_rows
from solver.files.detection.keywords import column_headed, mentions_weights, normalise_heading
from solver.files.detection.table import (
    SAMPLE_ROWS,
    InputTable,
    are_directions,
    is_figure,
    is_name,
    look_like_weights,
    mostly,
)
from solver.files.plans.plan import Meaning

LABELS = {
    Meaning.DIRECTION: keywords.DIRECTION,
    Meaning.UNIT: keywords.UNIT,
    Meaning.HEADING: keywords.CRITERION | keywords.ALTERNATIVE | keywords.CRITERION_CODE,
}


def special_rows(table: InputTable, header: Row, names: int, places: Sequence[int]) -> dict[int, Meaning]:
    """The rows that are not alternatives, by their numbers. `places` are the columns of values."""
    found: dict[int, Meaning] = {}
    rows = table.sheet.rows
    end = _end_of_table(table, header, names, places)
    inside = [row for row in rows if row.number < end and row.number != header.number]
    for row in _ends(inside):
        if meaning := _meaning(table, row, names, places, row.number < header.number):
            found[row.number] = meaning
    entries = [row for row in inside if row.number > header.number and row.number not in found]
    entries = [row for row in entries if table.given_rows.get(row.number) is not Meaning.UNUSED]
    for row in working_rows(table.sheet, entries, names, places):
        if not table.known.is_alternative(row.text(names)):
            found[row.number] = Meaning.UNUSED
    found |= {row.number: Meaning.UNUSED for row in rows if row.number >= end}
    return found | dict(table.given_rows)


def _ends(rows: Sequence[Row]) -> list[Row]:
    return [*rows[:SAMPLE_ROWS], *rows[SAMPLE_ROWS:][-SAMPLE_ROWS:]]


def _meaning(table: InputTable, row: Row, names: int, places: Sequence[int], is_above: bool) -> Meaning | None:
    if table.known.is_alternative(row.text(names)):
        return None
    labels = {normalise_heading(row.text(place)) for place in row.cells if place not in places}
    values = _values(row, places)
    if meaning := _by_label(labels, values):
        return meaning
    if values and any(mentions_weights(label) and label != "w" for label in labels):
        return Meaning.WEIGHT
    if len(values) > 1 and _are_directions(table, row, places):
        return Meaning.DIRECTION
    if not labels and look_like_weights(row, [], places):
        return Meaning.WEIGHT
    if _are_codes(values) and not _is_among_alternatives(table, row, names, places):
        return Meaning.HEADING
    if is_above or names in row.cells:
        return None
    return _without_a_name(values)


def _values(row: Row, places: Sequence[int]) -> list[str]:
    return [row.text(place) for place in places if place in row.cells]


def _are_codes(values: list[str]) -> bool:
    return len(values) > 1 and all(map(keywords.is_code, values)) and len(set(values)) == len(values)


def _is_among_alternatives(table: InputTable, row: Row, names: int, places: Sequence[int]) -> bool:
    """Whether it has a name, and the rows next to it have a name and figures, but are not the weights."""
    if names not in row.cells:
        return False
    for neighbour in (table.above(row), *table.beneath(row)[:1]):
        has_figures = mostly(is_figure, _values(neighbour, places))
        if (
            names not in neighbour.cells
            or not has_figures
            or mentions_weights(normalise_heading(neighbour.text(names)))
        ):
            return False
    return True


def _by_label(labels: set[str], values: list[str]) -> Meaning | None:
    for meaning, words in LABELS.items():
        fits = not mostly(is_figure, values) if meaning is Meaning.HEADING else bool(values)
        if labels & words and fits:
            return meaning
    return None


def _without_a_name(values: list[str]) -> Meaning | None:
    if not values:
        return Meaning.UNUSED
    if len(values) > 1 and not any(map(is_figure, values)):
        return Meaning.HEADING if mostly(keywords.is_code, values) else Meaning.UNIT
    return None if any(map(is_figure, values)) else Meaning.UNUSED


def _are_directions(table: InputTable, row: Row, places: Sequence[int]) -> bool:
    """Whether a row with no known label holds directions: words such as min and max, or the only row that is all 1 and
    -1.
    """
    values = _values(row, places)
    if not are_directions(values):
        return False
    if any(is_name(value) for value in values):
        is_labelled_elsewhere = any(column_headed(other, keywords.DIRECTION) for other in _ends(table.sheet.rows))
        return set(values) != {"-"} and not is_labelled_elsewhere  # or it is a row of units
    return "-1" in values and len(values) == len(places) and not _has_minus_one_elsewhere(table, row, places)


def _has_minus_one_elsewhere(table: InputTable, row: Row, places: Sequence[int]) -> bool:
    return any("-1" in _values(other, places) for other in table.sheet.rows[:SAMPLE_ROWS] if other is not row)


def _end_of_table(table: InputTable, header: Row, names: int, places: Sequence[int]) -> int:
    """The first row of what stands beneath the matrix: a second table, or notes after an empty row."""
    below = [row for row in table.sheet.rows if row.number > header.number]
    headings = {place: header.cells[place] for place in places if place in header.cells}
    repeat = next((row for row in below[1:] if len(headings) > 1 and headings.items() <= row.cells.items()), None)
    inside = [row for row in below if repeat is None or row.number < repeat.number]
    rated = [row.number for row in inside if any(place in row.cells for place in places)]
    end = max(rated, default=header.number) + 1
    for row in inside:
        if row.number == end or table.known.is_alternative(row.text(names)):
            end = max(end, row.number + 1)
    return end
