"""One request by one expert: where they are, and the frame that every page of theirs shows."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import groupby
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.history import record
from elicitation.questionnaire.steps import Progress, Step
from elicitation.questionnaire.submission import whole
from elicitation.store.comparisons import with_comparisons
from elicitation.store.loading import load_lists, with_answers
from elicitation.store.saving import now_stamp
from elicitation.store.stored import Stored

SLUGS = {1: "importance", 2: "ratings", 3: "references"}
NUMERALS = {1: "I", 2: "II", 3: "III"}
ONE_SITTING = timedelta(minutes=30)


def part_titles() -> dict[int, str]:
    return {1: _("What matters most"), 2: _("Score the alternatives"), 3: _("Compare a few")}


def _with_progress(stored: Stored) -> tuple[Stored, Progress]:
    return stored, Progress(stored.project, stored.project.experts[0])


class Visit:
    def __init__(self, expert: models.Expert, saved_criterion: int | None = None) -> None:
        """An autosave names its criterion (0 for the top group), and then nothing else is loaded."""
        only = {} if saved_criterion is None or expert.sent else {"criterion_id": saved_criterion or None}
        self.expert = expert
        self.lists = load_lists(expert.project, **only)
        self.home = reverse("questionnaire", args=[expert.token])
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
        with transaction.atomic():
            # Written first, as it also takes the lock that puts this expert's saves in line.
            models.Expert.objects.filter(pk=expert.pk).update(last_activity=now, last_step=step, sent=None)
            yield
            if step != expert.last_step or not expert.last_activity or now - expert.last_activity > ONE_SITTING:
                record(expert.project, None, f"answered in Part {NUMERALS[part]}, {criterion or 'Criteria'}", expert)
        expert.sent = None
        self._loaded = None if part == 2 else _with_progress(with_comparisons(self.stored))

    def frame(self, step: Step | None = None, elsewhere: str = "") -> dict[str, Any]:
        """The template context of the header and the way back.

        `elsewhere` is how far the other criteria had got when the page was made. An autosave sends it back,
        so that the progress bar can move without loading them.
        """
        steps = self.progress.steps
        here = [other for other in steps if step and other.criterion == step.criterion]
        answered, questions = sum(other.answered for other in here), sum(other.questions for other in here)
        others = self.progress.answered - answered, self.progress.answered + self.progress.remaining - questions
        if self.lists.only:
            others = whole(elsewhere.partition("/")[0]), whole(elsewhere.partition("/")[2])
        place = steps.index(step) if step else len(steps)
        earlier = [other for other in steps[:place] if not other.waiting]
        return {
            "visit": self,
            "project": self.lists.project,
            "progress": self.progress,
            "percent": min(100, 100 * (others[0] + answered) // max(1, others[1] + questions)),
            "elsewhere": f"{others[0]}/{others[1]}",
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
