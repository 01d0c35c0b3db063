"""Reads Part II. It is put back into English and numbers, and then read as any decision matrix is."""

from dataclasses import replace

from solver.files.cells.sheet import Cell, Row, Sheet, Spot, cell_text
from solver.files.formats.offline.judging import set_unjudged
from solver.files.formats.offline.keys import Keys, is_cross
from solver.files.guessing.table import Known, Table
from solver.files.layouts.decision_matrix import MATRIX
from solver.files.merging.draft import Draft
from solver.files.plans.plan import VALUES, Meaning, Plan, Sureness
from solver.project.names import fold

HEADINGS_OVER_NUMBERS, HEADINGS_OVER_WORDS = 2, 1  # rows


def read_ratings(draft: Draft, sheet: Sheet, keys: Keys) -> None:
    names = [*draft.base.alternative_names, *draft.alternatives.renamed]
    known = Known({fold(criterion.name): criterion for criterion in draft.criteria}, frozenset(map(fold, names)))
    headings = HEADINGS_OVER_WORDS if keys.of("rating-word") else HEADINGS_OVER_NUMBERS
    as_sent = _in_english(sheet, keys, headings)
    bare = replace(sheet, rows=[_without_crosses(row) if row.number > headings else row for row in as_sent])
    plan = MATRIX.guess(Table(bare, known)) if sheet.rows else None
    if plan is None or plan.sureness is not Sureness.SURE:
        draft.problems.add(sheet.title, "its headings were changed, so the ratings cannot be found")
        return
    MATRIX.read(plan, draft)
    _read_crosses(draft, plan, {row.number: row for row in as_sent})


def _in_english(sheet: Sheet, keys: Keys, headings: int) -> list[Row]:
    english = keys.by_text("heading")
    numbers = {text: f"({key})" for text, key in keys.by_text("rating-word").items()}
    rows = []
    for row in sheet.rows:
        first, cells = min(row.cells), dict(row.cells)
        for place, cell in row.cells.items():
            if row.number == headings and (place == first or not numbers):
                cells[place] = _replaced(cell, english)
            elif row.number > headings and place != first and numbers:
                cells[place] = _replaced(cell, numbers)
        rows.append(Row(row.number, cells))
    return rows


def _replaced(cell: Cell, by_text: dict[str, str]) -> Cell:
    return by_text.get(fold(cell_text(cell)), cell)


def _without_crosses(row: Row) -> Row:
    """The name in a row's first cell may be an X too."""
    first = min(row.cells)
    return Row(row.number, {place: cell for place, cell in row.cells.items() if place == first or not is_cross(cell)})


def _read_crosses(draft: Draft, plan: Plan, as_sent: dict[int, Row]) -> None:
    names = plan.place(Meaning.ALTERNATIVE)
    for field in plan.fields(*VALUES):
        leaf = draft.criteria.resolve(plan.sheet, Spot(plan.header_row, field.place), field.column.criterion)
        if leaf is None:
            continue
        crossed = []
        for row in plan.body:
            if any(is_cross(as_sent[row.number].cells.get(place)) for place in (field.low, field.place, field.high)):
                entry = draft.alternatives.resolve(plan.sheet, Spot(row, names))
                if entry:
                    crossed.append(entry.name)
        set_unjudged(draft, leaf.name, crossed, draft.ratings.get((draft.choices.expert, leaf.name), {}))
