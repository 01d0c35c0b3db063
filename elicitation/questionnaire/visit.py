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
from elicitation.store.loading import Stored, load_lists, with_answers
from elicitation.store.saving import now_stamp
from elicitation.store.transactions import locked

SLUGS = {1: "importance", 2: "ratings", 3: "references"}
NUMERALS = {1: "I", 2: "II", 3: "III"}
ONE_SITTING = timedelta(minutes=30)


def part_titles() -> dict[int, str]:
    return {1: _("What matters most"), 2: _("Score the alternatives"), 3: _("Compare a few")}


class Visit:
    def __init__(self, expert: models.Expert) -> None:
        self.expert = expert
        self.lists = load_lists(expert.project)
        self.home = reverse("questionnaire", args=[expert.token])
        self._loaded: tuple[Stored, Progress] | None = None

    def _load(self) -> tuple[Stored, Progress]:
        if self._loaded is None:
            stored = with_answers(self.lists, [self.expert])
            self._loaded = stored, Progress(stored.project, stored.project.experts[0])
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
        step, project = f"{part}:{self.lists.criterion_id(criterion)}", expert.project
        with locked(expert):
            yield
            if step != expert.last_step or not expert.last_activity or now - expert.last_activity > ONE_SITTING:
                record(project, None, f"answered in Part {NUMERALS[part]}, {criterion or 'Criteria'}", expert)
            expert.last_activity, expert.last_step, expert.sent = now, step, None
            expert.save(update_fields=["last_activity", "last_step", "sent"])
        self._loaded = None

    def frame(self, step: Step | None = None) -> dict[str, Any]:
        """The template context of the header and the way back."""
        steps = self.progress.steps
        place = steps.index(step) if step else len(steps)
        earlier = [other for other in steps[:place] if not other.waiting]
        return {
            "visit": self,
            "project": self.lists.project,
            "progress": self.progress,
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
