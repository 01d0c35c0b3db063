"""Puts ratings and measured values into the draft, whichever cells they came from."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import ceil, floor

from solver.files.cells.columns import NumberReader
from solver.files.cells.numbers import Notation, NotationSource
from solver.files.cells.problems import Problems
from solver.files.cells.ratings import is_blank, without_words
from solver.files.cells.sheet import Cell, Row, Sheet, ValueCells
from solver.files.merging.draft import Draft
from solver.files.plans.causes import assumed_decimal_question
from solver.files.plans.plan import Meaning, Plan, ValueColumns
from solver.files.plans.word_mapping import WordMapping
from solver.method.fuzzy import Tfn
from solver.project.names import plain_number
from solver.project.validation import rating_fault
from solver.project.value import RATIO, Criterion

USUAL_SCALES = ((1.0, 10.0), (0.0, 10.0), (1.0, 100.0), (0.0, 100.0))
TOP_PERCENTAGE = 100
PLAIN = WordMapping()


def read_rating(
    sheet: Sheet,
    spot: ValueCells,
    reader: NumberReader,
    problems: Problems,
    expert: str | None,
    wording: WordMapping = PLAIN,
) -> Tfn | None:
    """The rating in one cell, or in Min, Likely and Max. Blank ends equal Likely."""
    row = spot.row
    if spot.low not in row.cells and spot.high not in row.cells:
        return problems.parsed(lambda cell: wording.rating(cell, reader), sheet, row, spot.column, expert)
    filled = {place: row.cells[place] for place in (spot.low, spot.column, spot.high) if place in row.cells}
    row = Row(row.number, {place: cell for place, cell in filled.items() if not is_blank(cell)})
    earlier = len(problems.found)
    low = problems.parsed(reader.number, sheet, row, spot.low, expert)
    likely = problems.parsed(reader.number, sheet, row, spot.column, expert)
    high = problems.parsed(reader.number, sheet, row, spot.high, expert)
    if row.cells and spot.column not in row.cells:
        problems.at(sheet, spot, "Likely is missing, though Min or Max is given", expert)
    if likely is None or len(problems.found) > earlier:
        return None
    return likely if low is None else low, likely, likely if high is None else high


def cells_in(field: ValueColumns, rows: Iterable[Row]) -> list[Cell]:
    places = [place for place in (field.low, field.place, field.high) if place]
    return [row.cells[place] for row in rows for place in places if place in row.cells]


class RatingsMerger:
    """Stores the values of one table. It must be shown each criterion's cells before it stores any of them."""

    def __init__(self, draft: Draft, plan: Plan, fields: Sequence[ValueColumns]) -> None:
        self.draft, self.plan, self.sheet = draft, plan, plan.sheet
        places = [place for field in fields for place in (field.low, field.place, field.high) if place]
        self._notation = plan.sheet.notation
        if self._notation.source is not NotationSource.ANSWER:
            cells = {row.cells.get(place) for row in plan.body for place in places}
            self._notation = Notation.of(map(without_words, cells), self._notation)
        self._cells: dict[str, list[Cell]] = {}  # this and the next are by criterion
        self._readers: dict[str, NumberReader] = {}
        self._report_lone_corners(places)

    def look_at(self, criterion: Criterion, cells: Iterable[Cell]) -> None:
        self._cells.setdefault(criterion.name, []).extend(cells)

    def _reader(self, criterion: Criterion) -> NumberReader:
        """Settles a criterion's notation and unit, when its first value is read."""
        if criterion.name in self._readers:
            return self._readers[criterion.name]
        draft = self.draft
        unit = draft.criteria[criterion.name].unit if criterion.measured else ""
        reader = NumberReader.for_column(self._cells.pop(criterion.name, ()), self._notation, unit)
        if criterion.measured and not unit:
            draft.criteria.update(criterion.name, unit=reader.unit)
        if not criterion.measured and draft.base.criteria and draft.base.scale[1] >= TOP_PERCENTAGE:
            reader = replace(reader, has_percent_points=True)
        if reader.assumed_decimal and not any(each.assumed_decimal for each in self._readers.values()):
            draft.open_questions.append(assumed_decimal_question(self.sheet, criterion.name, reader.assumed_decimal))
        self._readers[criterion.name] = reader
        return reader

    def _report_lone_corners(self, used: Iterable[int]) -> None:
        for place in sorted(set(self.plan.places(Meaning.MIN, Meaning.MAX)) - set(used)):
            why = f"“{self.plan.columns[place].criterion}” has no Likely column"
            self.draft.problems.at(self.sheet, ValueCells(self.plan.header_row, place), why, self.draft.blamed)

    def leaf(self, spot: ValueCells, name: str, meaning: Meaning) -> Criterion | None:
        """The criterion that a heading or a cell names. A column of measured values makes it a measured one."""
        draft = self.draft
        count = len(draft.criteria)
        criterion = draft.criteria.resolve(self.sheet, spot, name, draft.blamed)
        if criterion is None:
            return None
        if criterion.name in draft.base.groups:
            why = f"“{criterion.name}” has sub-criteria; rate those instead"
            draft.problems.at(self.sheet, spot, why, draft.blamed)
            return None
        if meaning is not Meaning.RATING:
            return draft.criteria.update(criterion.name, better=meaning.value, compared=False)
        if draft.choices.measured and len(draft.criteria) > count:
            return draft.criteria.update(criterion.name, better=Meaning.HIGHER.value)
        return criterion

    def store(self, spot: ValueCells, expert: str | None, criterion: Criterion, alternative: str) -> None:
        """Stores one rating or value. `expert` is None for a measured criterion."""
        draft = self.draft
        rating = read_rating(self.sheet, spot, self._reader(criterion), draft.problems, expert, draft.wording)
        if rating is None:
            if is_blank(spot.row.cells.get(spot.column)):
                draft.blanks.setdefault(self.sheet, []).append(spot)
            return
        # A table that starts a project sets the scale itself.
        fault = rating_fault(rating, draft.base.scale if expert and draft.base.criteria else None)
        if criterion.worth == RATIO and draft.base.on_fixed_scale and rating[0] <= 0:
            fault = f"“{criterion.name}” is scored by a ratio, so its values must be above 0"
        if not fault:
            stored = draft.ratings.setdefault((expert, criterion.name), {})
            if stored.setdefault(alternative, rating) != rating:
                fault = f"“{alternative}” already has another rating on “{criterion.name}”"
        if fault:
            draft.problems.at(self.sheet, spot, fault, expert)


def is_filled(spot: ValueCells) -> bool:
    cells = spot.row.cells
    return spot.column in cells or spot.low in cells or spot.high in cells


def fitting_scale(draft: Draft, keep_if_it_fits: bool) -> tuple[float, float]:
    """The rating scale for a project that a table starts."""
    rated = [rating for (owner, _), ratings in draft.ratings.items() if owner for rating in ratings.values()]
    if not rated:
        return draft.base.scale
    low, high = min(rating[0] for rating in rated), max(rating[2] for rating in rated)
    candidates = list(USUAL_SCALES)
    if keep_if_it_fits:
        candidates.insert(0, draft.base.scale)
    if draft.wording.rating_words:
        candidates.insert(0, draft.wording.rating_words.span)
    candidates.append((min(0, floor(low)), max(1, ceil(high))))
    start, end = next(scale for scale in candidates if scale[0] <= low and high <= scale[1])
    sentence = f"The rating scale is taken to run from {plain_number(start)} to {plain_number(end)}."
    draft.understood.append(sentence)
    if draft.base.on_fixed_scale:  # where the scores depend on it
        draft.notes.append(f"{sentence} For another, give “scale” in a project file, or change it under Settings.")
    return float(start), float(end)
