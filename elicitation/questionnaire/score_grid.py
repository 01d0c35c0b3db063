"""One page with every score and measured value, for someone who decides alone.

It is each criterion's own grid of ratings, side by side. A box is the unit `rate-<alternative>-<criterion>`, or
`word-…` for a rating word, so it is saved exactly as on that criterion's own page.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.contrib.auth.models import User
from django.urls import reverse

from elicitation import models
from elicitation.questionnaire.grid_changes import changes_to_rows
from elicitation.questionnaire.local_numbers import LocalNumbers, experts_notation, measured_numbers, shown_typed
from elicitation.questionnaire.rating_row import RatingRow
from elicitation.questionnaire.ratings import RatingGrid
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.questionnaire.visit import Visit
from elicitation.store.history import record_figures
from elicitation.store.loading import without_answers
from elicitation.store.transactions import locked_for_change
from solver.project.parts import Part
from solver.project.rating_scale_conversion import scale_name
from solver.project.value import Criterion

MOST_COLUMNS = 7


@dataclass(frozen=True)
class ScoreBox:
    unit: str
    shown: RatingRow  # with what was typed but came too late, if anything did
    was: str
    word_key: str


@dataclass(frozen=True)
class ScoreRow:
    """One criterion's boxes."""

    leaf: Criterion
    own_page: str  # where a range can be given
    is_in_words: bool
    boxes: list[ScoreBox]


class ScoreGrid:
    def __init__(self, expert: models.Expert, analyst: User) -> None:
        self.visit = visit = Visit(expert, analyst)
        self._analyst = analyst
        lists, own = visit.lists, without_answers(visit.lists, visit.expert)
        self._grids: dict[int, RatingGrid] = {}
        for leaf in lists.project.rated_leaves:
            pk = lists.criterion_ids[leaf.name]
            if leaf.measured:
                self._grids[pk] = RatingGrid(lists, None, leaf.name)
            elif leaf.rated and lists.project.is_assigned(own, leaf) and own.cannot_judge.get(leaf.name) != "all":
                self._grids[pk] = RatingGrid(lists, visit.expert, leaf.name, in_score_grid=True)

    @property
    def basis(self) -> str:
        return scale_name(self.visit.lists.project.scale)

    @property
    def outdated(self) -> list[SubmittedChange]:
        return [change for grid in self._grids.values() for change in grid.outdated]

    @property
    def has_refused(self) -> bool:
        return any(grid.has_refused for grid in self._grids.values())

    def save(self, changes: Sequence[SubmittedChange], basis: str, is_going_on: bool) -> None:
        """Saves each criterion's changes. In a later round, going on keeps the scores that were not changed."""
        for pk, grid in self._grids.items():
            own = [change for change in changes if (change.ids("rate") or change.ids("word"))[1:] == [pk]]
            if grid.scale is None:
                self._save_values(grid, own)
            elif own or (is_going_on and self.visit.is_unseen(Part.RATINGS, grid.leaf)):
                with self.visit.saving(Part.RATINGS, grid.leaf) as changed:
                    grid.follow_scale()
                    grid.save(changes_to_rows(grid, own, basis, LocalNumbers(experts_notation(), grid.scale)))
                    changed += grid.changed

    def _save_values(self, grid: RatingGrid, changes: Sequence[SubmittedChange]) -> None:
        if not changes:
            return
        row, unit = grid.lists.row, grid.lists.project.criterion[grid.leaf].unit
        with locked_for_change(row):
            grid.save(changes_to_rows(grid, changes, "", measured_numbers(unit)))
            record_figures(grid.lists, self._analyst, grid.changed)

    def saved_boxes(self) -> list[ScoreBox]:
        return [_box(pk, grid, row) for pk, grid in self._grids.items() for row in grid.saved_rows()]

    @cached_property
    def rows(self) -> list[ScoreRow]:
        rows = []
        for pk, grid in self._grids.items():
            leaf = grid.lists.project.criterion[grid.leaf]
            own_page = f"{self.visit.home}ratings/{pk}/"
            if leaf.measured:
                own_page = reverse("item-worth", args=[grid.lists.row.pk, pk])
            rows.append(ScoreRow(leaf, own_page, grid.is_in_words, [_box(pk, grid, row) for row in grid.rows()]))
        return rows

    @property
    def missing(self) -> int:
        return sum(not box.shown.is_settled for row in self.rows for box in row.boxes)

    @property
    def columns(self) -> list[str]:
        return [entry.name for entry in self.visit.lists.project.alternatives if not entry.is_ruled_out]

    @property
    def fits_in_columns(self) -> bool:
        return len(self.columns) <= MOST_COLUMNS


def _box(leaf_id: int, grid: RatingGrid, row: RatingRow) -> ScoreBox:
    stored_as = f"rate-{row.id}-{leaf_id}"
    shown, word_key = row, row.word_key
    for change in grid.outdated:
        if change.unit == stored_as:
            shown, word_key = replace(row, typed=list(map(shown_typed, change.values))), ";".join(change.values)
    if grid.is_in_words:
        return ScoreBox(f"word-{row.id}-{leaf_id}", shown, row.word_key, word_key)
    return ScoreBox(stored_as, shown, row.was, word_key)
