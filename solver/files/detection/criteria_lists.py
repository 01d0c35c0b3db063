"""What a list of criteria may hold under headings of its own: codes, and weights that are crisp or fuzzy."""

import re
from collections.abc import Sequence
from math import isclose

from solver.files.cells.sheet import Row
from solver.files.detection import keywords
from solver.files.detection.calculated_cells import rough_number
from solver.files.detection.keywords import (
    HIGH,
    LOW,
    MIDDLE,
    corner_named,
    is_code,
    mentions_weights,
    normalise_heading,
)
from solver.files.detection.side_tables import shares_differ
from solver.files.detection.table import InputTable, cells_of, is_figure, is_name, mostly, places_in, texts_of
from solver.files.plans.plan import ColumnPlan, Confidence, Meaning, Plan
from solver.files.plans.questions import Question, option
from solver.project.messages import quoted
from solver.project.names import fold
from solver.project.value import ListKind

AT_CORNER = {LOW: Meaning.MIN, MIDDLE: Meaning.WEIGHT, HIGH: Meaning.MAX}
HEADED_DETAILS = {Meaning.DESCRIPTION: keywords.DESCRIPTION, Meaning.UNIT: keywords.UNIT}
ROUNDED_SUM = 0.02  # how far rounded weights may add up to something else than the whole
YES, NO = {"true", "yes", "y", "1"}, {"false", "no", "n", "0"}
ABOUT_WEIGHTS = {"rank", "ranking", "sd", "std", "cr", "n", "count", "%", "percent", "percentage", "share"}


def counts_rows(rows: Sequence[Row], place: int) -> bool:
    """Whether a column holds 1, 2, 3 and so on, or the same from 0."""
    numbers = [str(number) for number in range(len(rows) + 1)]
    return len(rows) > 1 and texts_of(rows, place) in (numbers[1:], numbers[:-1])


def direction_in(header: Row, row: Row, place: int) -> str:
    """A cell's word for a direction. Under a heading such as “is_benefit”, yes and no stand for one."""
    words = normalise_heading(header.text(place)).split() if row.word(place) in YES | NO else []
    words = [word for word in words if len(word) > 2 and keywords.direction_named(word)]
    if len(words) != 1:
        return row.text(place)
    is_higher = (keywords.direction_named(words[0]) is Meaning.HIGHER) == (row.word(place) in YES)
    return Meaning.HIGHER if is_higher else Meaning.LOWER


def column_of_directions(header: Row, rows: Sequence[Row]) -> int:
    """The first column that holds a direction in words for every criterion, whatever its heading.

    0 if there is none.
    """
    for place in rows[0].cells if rows else ():
        if not keywords.direction_named(direction_in(header, rows[0], place)):
            continue
        words = [direction_in(header, row, place) for row in rows]
        if all(is_name(word) and keywords.direction_named(word) for word in words) and set(map(fold, words)) != {"-"}:
            is_the_names = len(set(words)) == len(words) and place == min(places_in(rows))
            if (
                not is_the_names
                and normalise_heading(header.text(place)) not in keywords.CRITERION | keywords.PARENT | keywords.GROUP
            ):
                return place
    return 0


def codes_in(plan: Plan) -> dict[str, str]:
    """A list's criteria by their codes. Where it has none, they go by their numbers in the list."""
    names = plan.place(Meaning.CRITERION)
    rows = [row for row in plan.body if names in row.cells]
    for place in places_in(rows):
        codes = [normalise_heading(row.text(place)) for row in rows]
        is_unused = plan.columns.get(place, ColumnPlan(Meaning.UNUSED)).meaning is Meaning.UNUSED
        is_headed = normalise_heading(plan.header_row.text(place)) in keywords.COUNTER | keywords.CRITERION_CODE
        if is_unused and len(set(codes)) == len(rows) and (is_headed or mostly(is_code, texts_of(rows, place))):
            return {code: row.text(names) for code, row in zip(codes, rows, strict=True)}
    return {str(number): row.text(names) for number, row in enumerate(rows, 1)}


def guess_weights(table: InputTable) -> Plan:
    """Guesses a list of weights: a column of names with weights beside it, whatever the names are headed."""
    header = table.likeliest_header
    rows = table.beneath(header)
    units = {row.number: Meaning.UNUSED for row in rows[:1] if _holds_units(row)}
    rows = rows[len(units) :]
    names = _column_of_names(header, rows)
    figures = [place for place in places_in(rows) if place != names and mostly(is_figure, cells_of(rows, place))]
    counters = [place for place in figures if counts_rows(rows, place)]
    figures = [place for place in figures if place not in counters]
    weights, questions = _weight_columns(table, header, rows, figures)
    columns = dict.fromkeys(counters, ColumnPlan(Meaning.UNUSED)) | _codes_and_details(header, rows)
    columns |= {place: ColumnPlan(meaning) for place, meaning in weights.items()}
    columns[names] = ColumnPlan(Meaning.CRITERION)
    others = [place for place in figures if place not in columns and not _is_about_weights(header.text(place))]
    confidence = _confidence(header, rows, names, weights) if names and weights and len(others) < 2 else Confidence.NO
    if (
        confidence
        and others
        and normalise_heading(header.text(names)) not in keywords.CRITERION
        and not _add_up(rows, weights)
    ):
        confidence = Confidence.NO  # a weight in kilograms, beside a price
    return Plan(table.sheet, ListKind.CRITERIA, confidence, header.number, columns, units, questions=tuple(questions))


def _codes_and_details(header: Row, rows: Sequence[Row]) -> dict[int, ColumnPlan]:
    """The columns of codes, which are not used, and those that say more about each criterion."""
    codes = [place for place in places_in(rows) if mostly(is_code, texts_of(rows, place))]
    columns = dict.fromkeys(codes, ColumnPlan(Meaning.UNUSED))
    details = {Meaning.DIRECTION: column_of_directions(header, rows)}
    details |= {meaning: keywords.column_headed(header, words) for meaning, words in HEADED_DETAILS.items()}
    return columns | {place: ColumnPlan(meaning) for meaning, place in details.items() if place}


def _holds_units(row: Row) -> bool:
    """Whether a column holds the criteria's units. A criterion whose weight is missing has its name alone."""
    return len(row.cells) > 2 and not any(map(is_figure, row.cells.values()))


def _column_of_names(header: Row, rows: Sequence[Row]) -> int:
    def merit(place: int) -> tuple[bool, bool, int]:
        is_headed = normalise_heading(header.text(place)) in keywords.CRITERION | keywords.NAME
        return not mostly(is_code, texts_of(rows, place)), is_headed, -place

    worded = [place for place in places_in(rows) if mostly(is_name, cells_of(rows, place))]
    distinct = [place for place in worded if len(set(texts_of(rows, place))) == len(rows)]
    return max(distinct, key=merit, default=0)


def _is_about_weights(heading: str) -> bool:
    words = set(normalise_heading(heading).split())
    return bool(words & (keywords.WEIGHT | ABOUT_WEIGHTS)) or _corner_in(heading) is not None


def _corner_in(heading: str) -> int | None:
    """The corner that a heading such as “l”, “wl”, “w_lower” or “Upper bound” names."""
    corners = {corner_named(re.sub("^w(?=[lmu]$)", "", word)) for word in normalise_heading(heading).split()} - {None}
    return corners.pop() if len(corners) == 1 else None


def _weight_columns(
    table: InputTable, header: Row, rows: Sequence[Row], figures: list[int]
) -> tuple[dict[int, Meaning], list[Question]]:
    """The columns of weights.

    A crisp weight is taken before a triple. With neither heading, it is the one column that adds up.
    """
    corners = {place: number for place in figures if (number := _corner_in(header.text(place))) is not None}
    headed = [place for place in figures if place not in corners and _mentions_weights(header.text(place))]
    if len(headed) > 1:
        return _one_of(table, header, headed)
    if headed:
        return {headed[0]: Meaning.WEIGHT}, []
    if sorted(corners.values()) == [LOW, MIDDLE, HIGH]:
        return {place: AT_CORNER[number] for place, number in corners.items()}, []
    whole = [place for place in figures if _add_up(rows, {place: Meaning.WEIGHT})]
    return dict.fromkeys(whole if len(figures) == 1 else [], Meaning.WEIGHT), []


def _mentions_weights(heading: str) -> bool:
    words = normalise_heading(heading).split()
    is_a_priority = normalise_heading(heading) in keywords.IMPORTANCE
    return is_a_priority or mentions_weights(heading) or any(word in keywords.WEIGHT - {"w"} for word in words)


def _one_of(table: InputTable, header: Row, headed: list[int]) -> tuple[dict[int, Meaning], list[Question]]:
    said = [place for place in headed if table.shape.meanings.get(place) is Meaning.WEIGHT]
    said = said or [
        place for place in headed if "global" in normalise_heading(header.text(place)).split()
    ]  # the list is flat
    rows = table.beneath(header)
    lines = [[row.cells.get(place) for row in rows] for place in headed]
    if said or not any(shares_differ(lines[0], line) for line in lines[1:]):
        return {(said or headed)[0]: Meaning.WEIGHT}, []
    label = table.sheet.column_label
    ways = tuple(option(f"“{header.text(place)}”", "column", f"{label(place)}=weight") for place in headed)
    text = f"{quoted(map(header.text, headed))} hold different weights. Which count?"
    return {headed[0]: Meaning.WEIGHT}, [Question(text, ways, blocking=True)]


def _add_up(rows: Sequence[Row], weights: dict[int, Meaning]) -> bool:
    """Whether the weights make 1 or 100."""
    place = next(place for place, meaning in weights.items() if meaning is Meaning.WEIGHT)
    total = sum(rough_number(cell) or 0 for cell in cells_of(rows, place))
    return any(isclose(total, whole, rel_tol=ROUNDED_SUM) for whole in (1, 100))


def _confidence(header: Row, rows: Sequence[Row], names: int, weights: dict[int, Meaning]) -> Confidence:
    heading = normalise_heading(header.text(names))
    if len(rows) < 2 or heading in keywords.ALTERNATIVE | keywords.KINDS_OF_ALTERNATIVE | keywords.EXPERT:
        return Confidence.NO
    headings = [header.text(place) for place in weights]
    are_headed = any(map(_mentions_weights, headings)) or all(
        re.match(r"w(\b|[lmu]$)", normalise_heading(text)) for text in headings
    )
    names_criteria = heading in keywords.CRITERION
    # “BWM_weight” and “w_lower” say more than “Weight” and “Weight (kg)” do.
    says_which = are_headed and (
        len(weights) > 1 or (mentions_weights(headings[0]) and " " in normalise_heading(headings[0]))
    )
    if (names_criteria and (are_headed or len(weights) > 1)) or says_which or (are_headed and _add_up(rows, weights)):
        return Confidence.SURE
    return Confidence.LIKELY if _add_up(rows, weights) else Confidence.NO
