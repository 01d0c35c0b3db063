"""One page of a grid of ratings, as it is shown."""

from dataclasses import replace
from typing import NamedTuple

from django.core.paginator import Paginator

from elicitation.questionnaire.local_numbers import shown_number, shown_typed
from elicitation.questionnaire.rating_row import RatingRow
from elicitation.questionnaire.ratings import RatingGrid

ROWS_PER_PAGE = 50


class ShownRow(NamedTuple):
    """One row of the grid as it is shown. What was typed but came too late is shown in the place of what is stored."""

    row: RatingRow
    stored: RatingRow
    word_key: str


class MissingRating(NamedTuple):
    page: int
    row: RatingRow


class GridPage:
    def __init__(self, grid: RatingGrid, number: str | None) -> None:
        self.grid = grid
        self._every_row = grid.rows()
        self.rows = Paginator(self._every_row, ROWS_PER_PAGE).get_page(number)
        self._unsaved = {change.unit: list(change.values) for change in grid.outdated}

    @property
    def is_finished(self) -> bool:
        return all(row.is_settled for row in self.rows)

    @property
    def missing(self) -> int:
        """How many ratings are missing, on all pages of the grid."""
        return sum(not row.is_settled for row in self._every_row)

    @property
    def first_gap(self) -> MissingRating | None:
        """The first missing rating, on any page of the grid."""
        for place, row in enumerate(self._every_row):
            if not row.is_settled:
                return MissingRating(place // ROWS_PER_PAGE + 1, row)
        return None

    @property
    def scale(self) -> list[str]:
        return [shown_number(end) for end in self.grid.scale or ()]

    @property
    def spread(self) -> str:
        return "" if self.grid.spread.value is None else shown_number(self.grid.spread.value)

    @property
    def has_range(self) -> bool:
        """Whether any Min, Max or margin is given, which must then be in view."""
        return bool(self.spread or self.spread_is_unsaved) or any(shown.row.has_range for shown in self.shown_rows())

    @property
    def spread_is_unsaved(self) -> bool:
        return bool(self.grid.spread_error) or "spread" in self._unsaved

    def shown_rows(self) -> list[ShownRow]:
        return [self._as_shown(row) for row in self.rows]

    def _as_shown(self, row: RatingRow) -> ShownRow:
        unsaved = self._unsaved.get(f"rate-{row.id}")
        if unsaved is None:
            return ShownRow(row, row, row.word_key)
        return ShownRow(replace(row, typed=list(map(shown_typed, unsaved))), row, ";".join(unsaved))
