"""Numbers as people type them where the expert lives.

What is typed is stored, and read again later by people elsewhere. So the few forms that depend on the place are
rewritten, as they come in, to one that means the same everywhere.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from django.http import HttpRequest

from elicitation.questionnaire.language import active_language, decimal_mark
from elicitation.questionnaire.submission import Change
from solver.files.cells.numbers import AmbiguousNumberError, Notation, NumberError
from solver.project.languages import ENGLISH
from solver.project.rescaling import Span

_WITH_A_SLASH = re.compile(r"[-−]?\d+/\d+")  # Persian writes its decimal mark so


@dataclass
class LocalNumbers:
    language: str
    mark: str
    as_typed: dict[str, str] = field(default_factory=dict)  # by what each was rewritten to

    @classmethod
    def of(cls, request: HttpRequest) -> "LocalNumbers":
        return cls(active_language().code, decimal_mark(request))

    def in_changes(self, changes: Sequence[Change], scale: Span | None) -> list[Change]:
        return [
            replace(change, values=tuple(self.universal(text, scale) for text in change.values)) for change in changes
        ]

    def universal(self, text: str, scale: Span | None) -> str:
        rewritten = self._rewritten(text, scale)
        self.as_typed[rewritten] = text
        return rewritten

    def _rewritten(self, text: str, scale: Span | None) -> str:
        if self.language == ENGLISH.code:  # it is used everywhere, so it tells nothing
            return text
        if self.language == "fa" and _WITH_A_SLASH.fullmatch(text):
            return text.replace("/", "٫")
        try:
            Notation(None).number(text)
        except AmbiguousNumberError as both:
            return self._likelier(both, scale)
        except NumberError:
            pass
        return text

    def _likelier(self, both: AmbiguousNumberError, scale: Span | None) -> str:
        """Of 1,234 as a decimal or as thousands: the one on the scale, else the one that is usual there."""
        if scale and not scale[0] <= float(both.whole) <= scale[1]:
            return both.fraction
        return both.fraction if self.mark in both.fraction else both.whole
