"""One row of a grid of ratings, as a page shows it."""

import json
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from elicitation.questionnaire.last_round import ShownPosition
from elicitation.questionnaire.local_numbers import shown_number
from elicitation.questionnaire.reasons import ReasonBox
from elicitation.questionnaire.submission import shown_text
from solver.method.fuzzy import Tfn
from solver.project.vocabulary import rating_key

RatingScale = tuple[float, float] | None


@dataclass(frozen=True)
class RatingRow:
    id: int
    name: str
    description: str
    typed: list[str]
    rating: Tfn | None
    error: str
    scale: RatingScale
    unjudged: bool = False
    others: ShownPosition | None = None
    reason: ReasonBox | None = None  # where the project asks for one
    values: Sequence[tuple[str, str]] = ()  # each measured criterion with its value, where experts may see them
    is_optional: bool = False  # its alternative has missed a pass mark

    @property
    def is_settled(self) -> bool:
        if self.unjudged:
            return True
        has_rating = self.rating is not None or self.is_optional
        return has_rating and not self.error and (self.reason is None or self.reason.is_settled)

    @property
    def is_refused(self) -> bool:
        """Whether the boxes are not right, and are no draft either: an expert's new row is saved as one."""
        is_a_measured_value = self.scale is None and bool(self.typed[1])
        return bool(self.error) and (self.rating is not None or is_a_measured_value)

    @property
    def has_range(self) -> bool:
        return bool(self.typed[0] or self.typed[2])

    @property
    def was(self) -> str:
        return shown_text(self.typed)

    @property
    def word_key(self) -> str:
        return rating_key(self.rating) if self.rating else ""

    @property
    def typed_json(self) -> str:
        return json.dumps(self.typed)

    @property
    def boxes(self) -> list[tuple[str, str, str]]:
        """For each box: its label, its typed text, and what it stands for while it is blank."""
        implied = [shown_number(value) for value in self.rating] if self.rating else ["", "", ""]
        return list(zip((_("Min"), _("Likely"), _("Max")), self.typed, implied, strict=True))

    @property
    def marks(self) -> list[str]:
        """Where Min, Likely and Max lie along the scale."""
        low, high = self.scale or (0, 0)
        return (
            [f"{100 * (value - low) / (high - low):.1f}%" for value in self.rating]
            if self.rating and self.scale
            else []
        )
