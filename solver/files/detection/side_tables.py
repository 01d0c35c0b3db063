"""Finds a matrix's weights, directions and units in the other blocks of its sheet."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import isclose

from solver.files.cells.sheet import HEADER_ROWS, Cell, Row, Sheet, ValueCells
from solver.files.detection import keywords
from solver.files.detection.calculated_cells import rough_number
from solver.files.detection.headings import item_named
from solver.files.detection.keywords import direction_named, is_code, normalise_heading
from solver.files.detection.table import is_name
from solver.files.plans.plan import Detail, Meaning
from solver.project import size_limits

LARGEST = size_limits.LEAF_CRITERIA + HEADER_ROWS  # rows of a block that lists criteria
SAME_SHARE = 0.011  # weights are often rounded to two places

DetailLine = dict[int, Detail]  # by the matrix's column


@dataclass
class SideTables:
    """Every line of weights, directions or units that was found, in the sheet's order."""

    lines: dict[Meaning, list[DetailLine]] = field(default_factory=dict)
    names: dict[int, str] = field(default_factory=dict)  # for the columns that the matrix heads with codes


def side_tables(blocks: Sequence[Sheet], criteria: Mapping[int, str]) -> SideTables:
    """Finds a matrix's weights, directions and units in other blocks.

    `criteria` are the matrix's headings, by column.
    """
    found = SideTables()
    for block in blocks if len(criteria) > 1 else ():
        _take(found, block, criteria, is_upright=True)
        if len(block.rows) <= LARGEST:
            _take(found, block.with_rows_as_columns(), criteria, is_upright=False)
    return found


def _take(found: SideTables, block: Sheet, criteria: Mapping[int, str], is_upright: bool) -> None:
    rows = block.rows[:LARGEST]
    heading, places = _matching(rows, criteria, is_upright)
    if not places:
        return
    others = [row for row in rows if row is not heading and any(place in row.cells for place in places.values())]
    before = sum(map(len, found.lines.values()))
    for row in others:
        if meaning := _meaning(block, row, list(places.values())):
            line = {
                column: Detail(block, ValueCells(row, place)) for column, place in places.items() if place in row.cells
            }
            found.lines.setdefault(meaning, []).append(line)
    if sum(map(len, found.lines.values())) > before and all(map(is_code, criteria.values())):
        found.names = found.names or _names(others, places)


def _matching(rows: Sequence[Row], criteria: Mapping[int, str], is_upright: bool) -> tuple[Row | None, dict[int, int]]:
    """The row that names the criteria, and its column for each of the matrix's. With no names, they go by order."""
    for row in rows[:HEADER_ROWS]:
        places = _by_name(row, criteria)
        if len(places) > 1 and 2 * len(places) > len(criteria):
            return row, places
    for row in rows:
        numbers = [place for place, cell in row.cells.items() if rough_number(cell) is not None]
        if len(numbers) == len(criteria) and _is_labelled_as_weights(row, numbers):
            by_order = dict(zip(criteria, numbers, strict=True))
            is_aligned = is_upright and list(criteria) == numbers
            return None, by_order if _can_go_by_order(rows, criteria, by_order, is_aligned) else {}
    return None, {}


def _can_go_by_order(
    rows: Sequence[Row], criteria: Mapping[int, str], places: dict[int, int], is_aligned: bool
) -> bool:
    """Whether a line's figures can go to the criteria by their order.

    Weights under other names are of something else, unless they are among working in the matrix's columns.
    """
    has_other_numbers = sum(_has_numbers(row, list(places.values())) for row in rows) > 2
    if has_other_numbers:
        return is_aligned
    if all(map(is_code, criteria.values())):
        return not any(all(is_code(row.text(place)) for place in places.values()) for row in rows)
    return not any(_are_other_names(row, places) for row in rows)


def _are_other_names(row: Row, places: Mapping[int, int]) -> bool:
    texts = [row.text(place) for place in places.values() if is_name(row.cells.get(place))]
    are_numbered = all(re.fullmatch(r"[CcKkWw][ _]?\d+", text) for text in texts)
    return len(set(texts)) == len(places) and not all(map(direction_named, texts)) and not are_numbered


def _by_name(row: Row, criteria: Mapping[int, str]) -> dict[int, int]:
    if not len(criteria) / 2 < len(row.cells) <= 2 * len(criteria) + HEADER_ROWS:
        return {}
    columns, names = list(criteria), list(criteria.values())
    places: dict[int, int] = {}
    for place, cell in row.cells.items():
        number = item_named(row.text(place), names) if is_name(cell) else None
        if number is not None:
            places.setdefault(columns[number], place)
    return places or _by_number(row, criteria)


def _by_number(row: Row, criteria: Mapping[int, str]) -> dict[int, int]:
    """Matches criteria by their numbers, as C1, C2 and C3 may be listed as 1, 2 and 3."""
    numbers = {re.sub(r"^\D+", "", name): column for column, name in criteria.items() if is_code(name)}
    texts = [row.text(place) for place in row.cells if not is_name(row.cells[place])]
    if sorted(texts) != sorted(numbers) or _is_labelled_as_weights(row, ()):
        return {}
    return {numbers[row.text(place)]: place for place in row.cells if row.text(place) in numbers}


def _labels(row: Row, places: Sequence[int]) -> list[str]:
    return [row.text(place) for place in row.cells if place not in places]


def _is_labelled_as_weights(row: Row, places: Sequence[int]) -> bool:
    labels = _labels(row, places)
    return any(keywords.mentions_weights(label) or normalise_heading(label) in keywords.IMPORTANCE for label in labels)


def _meaning(block: Sheet, row: Row, places: Sequence[int]) -> Meaning | None:
    labels = set(map(normalise_heading, _labels(row, places)))
    texts = [row.text(place) for place in places if place in row.cells]
    numbers = [rough_number(row.cells[place]) for place in places if place in row.cells]
    if None not in numbers and _is_labelled_as_weights(row, places):
        return Meaning.WEIGHT
    if all(map(direction_named, texts)) and (labels & keywords.DIRECTION or all(map(is_name, texts))):
        return Meaning.DIRECTION
    if labels & keywords.UNIT:
        return Meaning.UNIT
    if not _adds_up(row, places):
        return None
    rows = [other for other in block.rows[:LARGEST] if _has_numbers(other, places)]
    stands_out = not labels and sum(_adds_up(other, places) for other in rows) == 1
    return Meaning.WEIGHT if stands_out or len(rows) == 1 else None


def _adds_up(row: Row, places: Sequence[int]) -> bool:
    """Whether its numbers make 1 or 100, as weights do."""
    total = sum(rough_number(row.cells.get(place)) or 0 for place in places)
    return _has_numbers(row, places) and (isclose(total, 1, abs_tol=SAME_SHARE) or total == 100)


def _has_numbers(row: Row, places: Sequence[int]) -> bool:
    return all(rough_number(row.cells.get(place)) is not None for place in places)


def _names(rows: Sequence[Row], places: Mapping[int, int]) -> dict[int, str]:
    """The first row that has a different name for each criterion."""
    for row in rows:
        names = {column: row.text(place) for column, place in places.items() if is_name(row.cells.get(place))}
        is_other = set(map(normalise_heading, _labels(row, list(places.values())))) & (
            keywords.UNIT | keywords.DESCRIPTION
        )
        are_names = (
            not is_other and not all(map(direction_named, names.values())) and not all(map(is_code, names.values()))
        )
        if are_names and len(set(names.values())) == len(places):
            return names
    return {}


def shares_differ(first: Sequence[Cell | None], second: Sequence[Cell | None]) -> bool:
    """Whether two lines of weights differ by more than their sum and their rounding."""
    numbers = zip(map(rough_number, first), map(rough_number, second), strict=True)
    pairs = [(one, other) for one, other in numbers if one is not None and other is not None]
    totals = sum(pair[0] for pair in pairs) or 1, sum(pair[1] for pair in pairs) or 1
    return any(abs(one / totals[0] - other / totals[1]) > SAME_SHARE for one, other in pairs)
