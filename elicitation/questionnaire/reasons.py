"""The reasons that an expert writes beside their ratings on one criterion. Each is the unit `reason-<alternative>`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from elicitation import models
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.store import figures
from elicitation.store.bulk import save_reasons
from elicitation.store.figures import FigureChange, TrackedFigure
from elicitation.store.stored_project import StoredProject
from solver.project import size_limits


@dataclass(frozen=True)
class ReasonBox:
    id: int  # of its alternative
    text: str
    was: str  # what is stored, which `text` is not if it came too late
    error: str
    is_required: bool

    @property
    def is_settled(self) -> bool:
        return not self.error and (bool(self.was) or not self.is_required)


class ReasonBoxes:
    def __init__(self, lists: StoredProject, expert: int, criterion: int) -> None:
        self._lists, self._expert, self._criterion = lists, expert, criterion
        self.outdated: list[SubmittedChange] = []
        self.changed: list[FigureChange] = []
        self._saved: dict[int, models.Reason] = {}

    @cached_property
    def _rows(self) -> dict[int, models.Reason]:
        """The stored reasons by alternative. They are read on first use, so that a save reads them inside its lock."""
        rows = models.Reason.objects.filter(expert_id=self._expert, criterion_id=self._criterion)
        return {row.alternative_id: row for row in rows}

    def box(self, alternative: int) -> ReasonBox:
        row = self._rows.get(alternative) or models.Reason()
        stored = row.too_long or row.text
        late = [change.values[0] for change in self.outdated if change.ids("reason") == [alternative]]
        error = ""
        if row.too_long:
            numbers = {"count": len(row.too_long), "most": size_limits.REASON_LENGTH}
            error = _("This reason has %(count)s characters. Shorten it to %(most)s, or it will not count.") % numbers
        return ReasonBox(alternative, late[-1] if late else stored, stored, error, self._lists.project.requires_reasons)

    @property
    def saved_boxes(self) -> list[ReasonBox]:
        return [self.box(alternative) for alternative in self._saved]

    @property
    def has_refused(self) -> bool:
        return any(row.too_long for row in self._saved.values())

    def save(self, changes: Sequence[SubmittedChange]) -> None:
        """Saves the reasons among these changes. Call it inside the expert's lock."""
        for change in changes:
            ids = change.ids("reason")
            if ids and ids[0] in self._lists.alternative_ids.values():
                self._take(ids[0], change)
        save_reasons(list(self._saved.values()))

    def _take(self, alternative: int, change: SubmittedChange) -> None:
        place = {"expert_id": self._expert, "criterion_id": self._criterion, "alternative_id": alternative}
        old, typed = self._rows.get(alternative) or models.Reason(), change.values[0][: size_limits.TEXT_LENGTH]
        if not change.may_replace(old.stamp):
            if typed != (old.too_long or old.text):
                self.outdated.append(change)
            return
        new = models.Reason(text=typed, stamp=change.stamp, **place)
        if len(typed) > size_limits.REASON_LENGTH:
            new.text, new.too_long = old.text, typed
        self._rows[alternative] = self._saved[alternative] = new
        figure = TrackedFigure(figures.REASON, self._expert, self._criterion, alternative)
        self.changed.append(FigureChange(figure, old.text, new.text, change.typing_began))
