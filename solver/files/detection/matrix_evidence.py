"""How sure it is that a table is a decision matrix. Numbers under headings are not enough."""

import re
from collections.abc import Sequence

from solver.files.cells.ratings import is_rating, is_word, quantity_of
from solver.files.cells.sheet import Cell, Row
from solver.files.detection import keywords
from solver.files.detection.keywords import column_headed, normalise_heading
from solver.files.detection.table import (
    NAMES_COLUMN,
    SAMPLE_ROWS,
    InputTable,
    cells_of,
    is_figure,
    is_vector,
    mostly,
    texts_of,
)
from solver.files.plans.plan import VALUES, Confidence, Meaning, Plan

CODES = keywords.COUNTER | keywords.ALTERNATIVE_CODE


class MatrixEvidence:
    """The signs that a table is a decision matrix. `rows` are a sample of those that would be the alternatives."""

    def __init__(self, plan: Plan, table: InputTable, rows: Sequence[Row]) -> None:
        self.plan, self.table, self.known, self.rows = plan, table, table.known, rows
        self.fields = plan.fields(*VALUES)
        self.names = plan.place(Meaning.ALTERNATIVE)
        self.heading = normalise_heading(plan.header_row.text(self.names))
        self.cells = [cell for field in self.fields for cell in cells_of(rows, field.place)]
        self.has_corners = bool(plan.places(Meaning.MIN, Meaning.MAX))

    def confidence(self) -> Confidence:
        if not self._could_hold_values():
            return Confidence.NO
        if self._analyst_says_so():
            return Confidence.SURE
        if not self.plan.header or self._names_are_in_doubt() or self._is_something_else():
            return Confidence.UNSURE
        if self._headings_say_so():
            return Confidence.SURE
        return Confidence.LIKELY if self._contents_say_so() else Confidence.UNSURE

    def _could_hold_values(self) -> bool:
        if not self.rows:
            return False
        could_be_unknown_words = len(self.fields) > 1 and self.heading in NAMES_COLUMN
        return self.has_corners or could_be_unknown_words or any(map(is_figure, self.cells))

    def _analyst_says_so(self) -> bool:
        """Whether the analyst has given a column a direction.

        Only a matrix has columns on which higher or lower is better.
        """
        said = self.table.shape.meanings.values()
        return not self.plan.sheet.turned and (Meaning.HIGHER in said or Meaning.LOWER in said)

    def _is_something_else(self) -> bool:
        """Whether the table is a form's export, a list of weights, or answers about the best and the worst."""
        headings = [field.column.criterion for field in self.fields]
        if any(map(self.known.criterion, headings)):
            return False
        if any(is_vector(cell) and not is_rating(cell) for cell in self.cells[:SAMPLE_ROWS]):
            return True
        if self.heading in keywords.CRITERION and len(self.plan.places(Meaning.MIN)) == 1 and len(self.fields) < 3:
            return not self.plan.sheet.turned  # one fuzzy number for each criterion is its weight
        sides = set(map(keywords.side_named, headings))
        return bool(column_headed(self.plan.header_row, keywords.TIMES)) or {Meaning.BO, Meaning.OW} <= sides

    def _names_are_in_doubt(self) -> bool:
        if not self.names:
            return not self._has_a_row_of_directions()
        if self.known.alternatives:
            return False
        if self.plan.sheet.turned and self.heading not in keywords.CRITERION:
            return True
        is_headed_as_names = self.heading in {"", *NAMES_COLUMN, *CODES}
        return not is_headed_as_names and mostly(is_figure, cells_of(self.rows, self.names))

    def _has_a_row_of_directions(self) -> bool:
        return bool(self.plan.rows_that_are(Meaning.DIRECTION))

    def _headings_say_so(self) -> bool:
        plan = self.plan
        labels = {normalise_heading(row.text(self.names)) for row in plan.rows_that_are(Meaning.HEADING)}
        signs = (
            self.heading in NAMES_COLUMN - keywords.NAME,
            labels & keywords.ALTERNATIVE,
            column_headed(plan.header_row, keywords.ALTERNATIVE | keywords.ALTERNATIVE_CODE),
            self.has_corners,
            plan.places(Meaning.HIGHER, Meaning.LOWER),
            plan.rows_that_are(Meaning.WEIGHT),
            Meaning.WEIGHT in plan.details,
            self.known.codes and all(self.known.criterion(field.column.criterion) for field in self.fields),
            keywords.is_a_matrix_title(self.table.title) and not plan.sheet.turned,
            mostly(self.known.is_alternative, texts_of(self.rows, self.names)),
            self.known.rated,
        )
        return any(signs)

    def _contents_say_so(self) -> bool:
        if self.heading in keywords.CRITERION | keywords.EXPERT:
            return False
        signs = (
            mostly(self.known.criterion, (field.column.criterion for field in self.fields)),
            mostly(_is_more_than_a_number, self.cells),
            mostly(re.compile(r"A[ _-]?\d+").fullmatch, texts_of(self.rows, self.names)),
        )
        return any(signs)


def _is_more_than_a_number(cell: Cell) -> bool:
    """Whether a cell is a rating word, a quantity or a triple."""
    if not isinstance(cell, str) or not is_figure(cell):
        return False
    return is_word(cell) or quantity_of(cell) is not None or cell.strip().startswith(("(", "["))
