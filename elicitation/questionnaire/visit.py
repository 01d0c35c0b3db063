"""One request by one expert: where they are, and the frame that every page of theirs shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import groupby
from typing import Any

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.history import record
from elicitation.questionnaire.steps import Progress, Step
from elicitation.questionnaire.submission import whole
from elicitation.store import quick
from elicitation.store.comparisons import with_comparisons
from elicitation.store.loading import load_lists, with_answers
from elicitation.store.saving import now_stamp
from elicitation.store.stored import Stored
from elicitation.store.transactions import in_turn

SLUGS = {1: "importance", 2: "ratings", 3: "references"}
NUMERALS = {1: "I", 2: "II", 3: "III"}
ONE_SITTING = timedelta(minutes=30)


def part_titles() -> dict[int, str]:
    return {1: _("What matters most"), 2: _("Score the alternatives"), 3: _("Compare a few")}


def percent_after_saving(elsewhere: str, answered: int, questions: int) -> int:
    """An autosave sends back how far the other pages had got, so that the bar can move without loading them."""
    others_answered, _, other_questions = elsewhere.partition("/")
    return min(100, 100 * (whole(others_answered) + answered) // max(1, whole(other_questions) + questions))


def _with_progress(stored: Stored) -> tuple[Stored, Progress]:
    return stored, Progress(stored.project, stored.project.experts[0])


class Visit:
    def __init__(self, expert: models.Expert, **part: Any) -> None:
        """An autosave passes the `part` of the project that it needs, as for `load_lists`."""
        self.expert = expert
        self.lists = load_lists(expert.project, **({} if expert.sent else part))  # `is_sent` needs all of it
        self.home = reverse("questionnaire", args=[expert.token])
        self.scope = f"{expert.project.uid}/{expert.lasting_key}"  # outlives the link, for answers kept in a browser
        self._loaded: tuple[Stored, Progress] | None = None

    def _load(self) -> tuple[Stored, Progress]:
        if self._loaded is None:
            self._loaded = _with_progress(with_answers(self.lists, [self.expert]))
        return self._loaded

    @property
    def stored(self) -> Stored:
        return self._load()[0]

    @property
    def progress(self) -> Progress:
        return self._load()[1]

    @property
    def is_sent(self) -> bool:
        """A sent questionnaire opens again by itself when the analyst adds to it."""
        return bool(self.expert.sent) and self.progress.finished

    def url(self, step: Step | None) -> str:
        """No step means the last page."""
        if step is None:
            return f"{self.home}review/"
        return f"{self.home}{SLUGS[step.part]}/{self.lists.criterion_id(step.criterion) or 0}/"

    @contextmanager
    def saving(self, part: int, criterion: str | None) -> Iterator[None]:
        expert, now = self.expert, timezone.now()
        step = f"{part}:{self.lists.criterion_id(criterion)}"
        with in_turn():
            # Written first, as it also takes the lock that puts this expert's saves in line.
            quick.mark_active(expert.pk, now, step)
            yield
            if step != expert.last_step or not expert.last_activity or now - expert.last_activity > ONE_SITTING:
                record(expert.project, None, f"answered in Part {NUMERALS[part]}, {criterion or 'Criteria'}", expert)
        expert.sent = None
        self._loaded = None if part == 2 else _with_progress(with_comparisons(self.stored))

    def frame(self, step: Step | None = None) -> dict[str, Any]:
        """The template context of the header and the way back."""
        progress, steps = self.progress, self.progress.steps
        answered = progress.answered - (step.answered if step else 0)
        questions = progress.answered + progress.remaining - (step.questions if step else 0)
        place = steps.index(step) if step else len(steps)
        earlier = [other for other in steps[:place] if not other.waiting]
        return {
            "visit": self,
            "project": self.lists.project,
            "progress": self.progress,
            "percent": progress.percent,
            "elsewhere": f"{answered}/{questions}",
            "step": step,
            "place": place + 1,
            "part_title": step and part_titles()[step.part],
            "numeral": step and NUMERALS[step.part],
            "back": self.url(earlier[-1]) if earlier else f"{self.home}welcome/",
            "rendered": now_stamp(),
        }

    def outline(self) -> list[dict[str, Any]]:
        return [
            {"part": part, "numeral": NUMERALS[part], "title": part_titles()[part], "steps": list(steps)}
            for part, steps in groupby(self.progress.steps, lambda step: step.part)
        ]
