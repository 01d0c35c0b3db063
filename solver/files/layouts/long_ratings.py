"""Ratings or measured values with a row for each alternative and criterion."""

from solver.files.cells.sheet import Cell, Row, ValueCells
from solver.files.detection import keywords
from solver.files.detection.keywords import CORNER_WORDS, HIGH, LOW, MIDDLE, column_headed
from solver.files.detection.table import NAMES_COLUMN, InputTable
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.draft import Draft
from solver.files.merging.ratings import RatingsMerger, cells_in, is_filled
from solver.files.plans.description import EachNumber
from solver.files.plans.plan import VALUES, ColumnPlan, Confidence, Meaning, Plan
from solver.files.plans.questions import Question

HEADINGS = {
    Meaning.EXPERT: keywords.EXPERT,
    Meaning.CRITERION: keywords.CRITERION,
    Meaning.ALTERNATIVE: NAMES_COLUMN,
    Meaning.MIN: CORNER_WORDS[LOW],
    Meaning.RATING: CORNER_WORDS[MIDDLE] | keywords.VALUE,
    Meaning.MAX: CORNER_WORDS[HIGH],
}
NEEDED = {Meaning.CRITERION, Meaning.ALTERNATIVE, Meaning.RATING}
NO_DIRECTIONS = Question(
    "This table cannot say whether higher or lower is better. Bring in a list of its criteria with a Better column, "
    "before it or on another sheet.",
    blocking=True,
)


def guess(table: InputTable) -> Plan:
    lacks_directions = table.shape.description.number is EachNumber.MEASURED and not table.known.criteria
    questions = (NO_DIRECTIONS,) if lacks_directions else ()
    for header in table.worded_headers:
        columns = _columns(header)
        if {column.meaning for column in columns.values()} >= NEEDED:
            return Plan(table.sheet, LONG_RATINGS.key, Confidence.SURE, header.number, columns, questions=questions)
    header = table.likeliest_header
    return Plan(table.sheet, LONG_RATINGS.key, Confidence.NO, header.number, _columns(header), questions=questions)


def _columns(header: Row) -> dict[int, ColumnPlan]:
    places = {meaning: column_headed(header, words) for meaning, words in HEADINGS.items()}
    return {place: ColumnPlan(meaning) for meaning, place in places.items() if place}


def read(plan: Plan, draft: Draft) -> None:
    """Reads the ratings. A blank name, as under a merged cell, repeats the one above."""
    field = plan.fields(*VALUES)[0]
    rater = RatingsMerger(draft, plan, [field])
    experts, criteria = plan.place(Meaning.EXPERT), plan.place(Meaning.CRITERION)
    alternatives = plan.place(Meaning.ALTERNATIVE)
    unseen = _rows_by_criterion(plan)
    expert, criterion, alternative = None, None, None
    for row in plan.body:
        is_first = row is plan.body[0]
        if experts in row.cells:
            expert = draft.expert(plan, ValueCells(row, experts))
        if criteria in row.cells or is_first:
            criterion = rater.leaf(ValueCells(row, criteria), "", field.column.meaning)
            rows = unseen.pop(row.cells.get(criteria), [])
            if criterion and rows:
                rater.look_at(criterion, cells_in(field, rows))
        if alternatives in row.cells or is_first:
            alternative = draft.alternatives.resolve(plan.sheet, ValueCells(row, alternatives), "", draft.blamed)
        spot = field.spot(row)
        if criterion is None or alternative is None or not is_filled(spot):
            continue
        if criterion.measured:
            rater.store(spot, None, criterion, alternative.name)
        elif expert := expert or draft.expert(plan):
            rater.store(spot, expert.name, criterion, alternative.name)


def _rows_by_criterion(plan: Plan) -> dict[Cell | None, list[Row]]:
    """Each criterion's rows, by the cell that names it. Its values have a notation and a unit of their own."""
    place = plan.place(Meaning.CRITERION)
    gathered: dict[Cell | None, list[Row]] = {}
    name = None
    for row in plan.body:
        name = row.cells.get(place, name)
        gathered.setdefault(name, []).append(row)
    return gathered


LONG_RATINGS = Layout(
    key="long",
    title="ratings with a row for each alternative and criterion",
    holds=TableContent.VALUES,
    precedence=40,
    guess=guess,
    read=read,
    columns=(Meaning.ALTERNATIVE, Meaning.CRITERION, Meaning.RATING, Meaning.MIN, Meaning.MAX, Meaning.EXPERT),
    needs=[[Meaning.ALTERNATIVE], [Meaning.CRITERION], VALUES],
    summary="Columns Alternative, Criterion and Likely (or Rating, Value, Score). Min, Max and Expert are optional.",
    template=[
        ["Expert", "Criterion", "Alternative", "Min", "Likely", "Max"],
        ["Buyer", "Quality", "North", 7, 8, 9],
        ["Buyer", "Quality", "South", 4, 5, 7],
        ["Buyer", "Service", "North", 3, 4, 5],
        ["Buyer", "Service", "South", 6, 7, 9],
    ],
)
