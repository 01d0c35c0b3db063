"""The layouts that fit what the analyst says a table's rows, columns and numbers are."""

from dataclasses import replace

from solver.files.detection import keywords
from solver.files.detection.keywords import normalise_heading
from solver.files.detection.table import InputTable, cells_of, is_figure, is_name, mostly, places_in
from solver.files.plans.corrections import LayoutCorrections
from solver.files.plans.description import Description, EachColumn, EachNumber, EachRow
from solver.files.plans.plan import Meaning

ALTERNATIVE, CRITERION, EXPERT, ANSWER, BOTH, DETAIL = "alternative", "criterion", "expert", "answer", "both", "detail"
ONE_CRITERION = "Score"  # for a table that rates the alternatives as a whole

# By what the numbers, a row and a column are. Each also serves for the table that is turned the other way.
LAYOUTS = {
    (EachNumber.MEASURED, ALTERNATIVE, CRITERION): ("matrix",),
    (EachNumber.RATING, ALTERNATIVE, CRITERION): ("matrix",),
    (EachNumber.RATING, EXPERT, BOTH): ("form-ratings",),
    (EachNumber.RATING, EXPERT, ALTERNATIVE): ("form-ratings",),
    (EachNumber.RATING, CRITERION, EXPERT): ("criteria",),
    (EachNumber.WEIGHT, CRITERION, EXPERT): ("criteria",),
    (EachNumber.WEIGHT, CRITERION, DETAIL): ("criteria",),
    (EachNumber.COMPARISON, EXPERT, CRITERION): ("respondent-rows", "panel", "branching-form"),
    (EachNumber.COMPARISON, EXPERT, DETAIL): ("vector-cells", "respondent-rows"),
    (EachNumber.COMPARISON, EXPERT, ALTERNATIVE): ("compared",),
    (EachNumber.COMPARISON, EXPERT, BOTH): ("compared", "respondent-rows"),
    (EachNumber.COMPARISON, CRITERION, EXPERT): ("criterion-rows",),
    (EachNumber.COMPARISON, CRITERION, DETAIL): ("criterion-rows",),
    (EachNumber.FACT, ALTERNATIVE, DETAIL): ("facts",),
    (EachNumber.FACT, ALTERNATIVE, CRITERION): ("facts",),
}
WITH_A_ROW_FOR_EACH_ANSWER = {
    EachNumber.MEASURED: ("long",),
    EachNumber.RATING: ("long",),
    EachNumber.COMPARISON: ("pair-rows", "answer-rows"),
}


def shapes_for(description: Description, shape: LayoutCorrections) -> list[LayoutCorrections]:
    """The analyst's corrections, once with each layout that the description allows."""
    number, row, column = description.number, str(description.row), str(description.column)
    assert number
    if description.row is EachRow.ANSWER and number in WITH_A_ROW_FOR_EACH_ANSWER:
        return [replace(shape, layout=key, turned=False) for key in WITH_A_ROW_FOR_EACH_ANSWER[number]]
    row = DETAIL if row == ANSWER else row
    if description.column is EachColumn.DETAIL and row == ALTERNATIVE:
        column = CRITERION
    shapes = [replace(shape, layout=key, turned=False) for key in LAYOUTS.get((number, row, column), ())]
    return shapes + [replace(shape, layout=key, turned=True) for key in LAYOUTS.get((number, column, row), ())]


def with_what_is_implied(table: InputTable) -> InputTable:
    """Gives the columns the meanings that a description implies where no heading can. The analyst's own stand."""
    shape, description = table.shape, table.shape.description
    header = table.likeliest_header
    rows = table.beneath(header)
    counters = [
        place for place in header.cells if normalise_heading(header.text(place)) in keywords.COUNTER | keywords.TIMES
    ]
    places = [place for place in places_in(rows) if place not in counters]
    names = next((place for place in places if mostly(is_name, cells_of(rows, place))), 0)
    figures = [place for place in places if place != names and mostly(is_figure, cells_of(rows, place))]
    meanings: dict[int, Meaning] = {}
    about: dict[int, dict[str, str]] = {}
    sides = {str(description.row), str(description.column)}
    if shape.layout == "criteria" and (EXPERT in sides or len(figures) == 1):
        meanings = {**dict.fromkeys(figures, Meaning.WEIGHT), names: Meaning.CRITERION}
    elif shape.layout == "form-ratings" and ALTERNATIVE in sides:
        meanings = dict.fromkeys(figures, Meaning.RATING)
        for number, place in enumerate(figures, 1):
            about[place] = {"criterion": ONE_CRITERION, "alternative": header.text(place) or f"Alternative {number}"}
    elif shape.layout == "long" and len(figures) == 1:
        meanings = {figures[0]: Meaning.RATING}
    meanings.pop(0, None)
    header_number = header.number if meanings and shape.header is None else shape.header
    shape = replace(shape, header=header_number, meanings=meanings | shape.meanings, names=about | shape.names)
    return replace(table, shape=shape, known=replace(table.known, rated=description.number is EachNumber.RATING))
