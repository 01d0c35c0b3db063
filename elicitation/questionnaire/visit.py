"""One request by one expert: where they are, and the frame that every page of theirs shows."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import connection
from django.http import QueryDict
from django.urls import reverse
from django.utils import timezone

from elicitation import models
from elicitation.jobs import requesters
from elicitation.jobs.waiting import one_at_a_time
from elicitation.models import Stage
from elicitation.questionnaire.comparison_questions import vocabulary_of
from elicitation.questionnaire.own_answers import is_own
from elicitation.questionnaire.progress import progress_of
from elicitation.store import autosave_queries
from elicitation.store.comparisons import with_comparisons
from elicitation.store.figures import FigureChange
from elicitation.store.history import record, record_figures
from elicitation.store.loading import load_lists, with_answers
from elicitation.store.saving import now_stamp
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change, queued_transaction
from solver.files.cells.numbers import parse_id
from solver.project.parts import Page, Part
from solver.project.readiness import missing_measurements
from solver.project.steps import Progress, Step
from solver.project.value import Project, ProjectKind

SLUGS = {Part.IMPORTANCE: "importance", Part.RATINGS: "ratings", Part.REFERENCES: "references"}
MOST_BOXES_IN_A_GRID = 200
ONE_SITTING = timedelta(minutes=30)


@dataclass(frozen=True)
class ShownProgress:
    """How far a page's questionnaire had got. An autosave sends it back, so that the bar moves without loading it."""

    answered_elsewhere: int
    questions_elsewhere: int
    questions_here: int

    @classmethod
    def in_post(cls, post: QueryDict) -> "ShownProgress":
        answered, questions, here, *_rest = f"{post.get('elsewhere', '')}//".split("/")
        return cls(parse_id(answered), parse_id(questions), parse_id(here))

    def __str__(self) -> str:
        return f"{self.answered_elsewhere}/{self.questions_elsewhere}/{self.questions_here}"

    def percent(self, answered: int, questions: int) -> int:
        return min(100, 100 * (self.answered_elsewhere + answered) // max(1, self.questions_elsewhere + questions))


def uses_score_grid(project: Project) -> bool:
    """Whether all the scores and values are given on one page, as they are in a small decision by one person."""
    if project.kind is not ProjectKind.ALONE or not project.on_fixed_scale or project.short or project.asks_for_reasons:
        return False
    boxes = len(project.alternatives) * sum(not leaf.compared for leaf in project.leaves)
    return 0 < boxes <= MOST_BOXES_IN_A_GRID


def home_of(expert: models.Expert, analyst: User | None) -> str:
    if analyst:
        return reverse("interview-questionnaire", args=[expert.project_id, expert.pk])
    return reverse("questionnaire", args=[expert.token])


def stage_for(expert: models.Expert, analyst: User | None) -> Stage:
    """The stage that this visitor goes by. An analyst who enters answers need not keep pace with a room."""
    stage = Stage(expert.project.stage)
    if analyst and (expert.project.is_decided_alone or not stage.is_about_candidates):
        return Stage.NONE
    return stage


class Visit:
    def __init__(self, expert: models.Expert, analyst: User | None = None, **part: Any) -> None:
        """Starts a visit. An autosave passes the `part` of the project that it needs, as for `load_lists`.

        `analyst` is whoever has come signed in, to give their own answers or to enter those of an expert.
        """
        self.expert, self.analyst = expert, analyst
        self.is_own = analyst is not None and is_own(expert, analyst)
        self.interviewer = None if self.is_own else analyst
        self.is_alone = self.is_own and expert.project.is_decided_alone
        self.stage = stage_for(expert, analyst)
        self.is_in_the_room = expert.project.has_open_room and analyst is None
        needs_all = expert.sent or (expert.project.short and "criterion_id" in part)  # to tell what is sent, or due
        self.lists = load_lists(expert.project, **({} if needs_all else part))
        self.vocabulary = vocabulary_of(self.lists.project)
        self.home = home_of(expert, analyst)
        self.scope = f"{expert.project.uid}/{expert.lasting_key}"  # outlives the link, for answers kept in a browser
        if self.interviewer:
            self.scope += f"/{self.interviewer.pk}"
        self._loaded: tuple[StoredProject, Progress] | None = None
        self._is_autosave = bool(part)
        self._only_page: Page | None = None

    def confine_to(self, part: Part, criterion_id: int) -> None:
        """Has a short questionnaire solve nothing that follows this page, so that no save waits for its own solving."""
        if not self.expert.sent:
            self._only_page = Page(part, self.lists.names.get(criterion_id))

    def _turn_to_solve(self) -> AbstractContextManager[None]:
        """Waits for the panel's turn to solve, where that is slow.

        A short questionnaire's pages come from solving, so by a slow method a panel's pages take turns.

        Saves have too few threads to wait, and a lock must not be held meanwhile.
        """
        is_slow = self.lists.project.short and self.lists.project.options.ratio
        if not is_slow or self._is_autosave or connection.in_atomic_block:
            return nullcontext()
        return one_at_a_time(requesters.panel(self.expert.project_id))

    def _load(self) -> tuple[StoredProject, Progress]:
        if self._loaded is None:
            self._loaded = self._with_progress(with_answers(self.lists, [self.expert]))
        return self._loaded

    def _with_progress(self, stored: StoredProject) -> tuple[StoredProject, Progress]:
        with self._turn_to_solve():
            progress = progress_of(stored, self.expert, stored.project.experts[0], self._only_page)
        return replace(stored, project=replace(stored.project, experts=(progress.expert,))), progress

    @property
    def stored(self) -> StoredProject:
        return self._load()[0]

    @property
    def progress(self) -> Progress:
        return self._load()[1]

    @property
    def is_sent(self) -> bool:
        """Whether the questionnaire counts as sent.

        A sent questionnaire opens again by itself when the analyst adds to it, and is never shut to an analyst.
        """
        return bool(self.expert.sent) and not self.analyst and self.progress.finished

    def url(self, step: Step | None) -> str:
        """The address of a step's page. No step means the last page."""
        if step and not self.stage.asks(step.part):
            return self.home
        if self._is_in_the_grid(step):
            return f"{self.home}scores/"
        if step is None:
            return self.last_page
        return f"{self.home}{SLUGS[step.part]}/{self.lists.criterion_id(step.criterion) or 0}/"

    @property
    def last_page(self) -> str:
        """Where the questions end: on the results for someone who decides alone, and else on the review."""
        if self.stage:
            return self.home
        return reverse("results", args=[self.expert.project_id]) if self.is_alone else f"{self.home}review/"

    @property
    def has_score_grid(self) -> bool:
        return self.is_alone and uses_score_grid(self.lists.project)

    def _is_in_the_grid(self, step: Step | None) -> bool:
        """Whether this step is taken in the grid of scores. After the last, so are any values that are missing."""
        if not self.has_score_grid:
            return False
        if step is None:
            return any(missing_measurements(self.lists.project))
        return step.part is Part.RATINGS

    def onward(self, step: Step | None, post: QueryDict) -> str:
        """The page after this one. What the expert was led to expect is noted, to tell them if it grows."""
        if self.lists.project.short:
            shown = ShownProgress.in_post(post)
            expected = min(shown.questions_elsewhere + shown.questions_here, self.progress.questions) or None
            models.Expert.objects.filter(pk=self.expert.pk).update(expected_questions=expected)
        following = self.progress.next_open(step)
        if self.is_alone and following is None and self.progress.finished:  # there is no page on which to send
            with locked_for_change(self.expert):
                models.Expert.objects.filter(pk=self.expert.pk).update(sent=timezone.now())
        return self.url(following)

    @property
    def has_grown(self) -> bool:
        expected = self.expert.expected_questions
        return self.lists.project.short and expected is not None and self.progress.questions > expected

    @contextmanager
    def writing(self, page: str, what: str) -> Iterator[list[FigureChange]]:
        """Holds this expert's lock, and gives a list for the changes that the history is to have.

        Where there are none, `what` completes the history's “answered …”, once in a sitting on one page.
        """
        expert, now = self.expert, timezone.now()
        changed: list[FigureChange] = []
        step = f"{page}/{self.interviewer.pk}" if self.interviewer else page
        with queued_transaction():
            # Written first, as it also takes the lock that puts this expert's saves in line.
            autosave_queries.mark_active(expert.pk, now, step)
            yield changed
            is_new_sitting = not expert.last_activity or now - expert.last_activity > ONE_SITTING
            if (step != expert.last_step or is_new_sitting) and (self.interviewer or not changed):
                self._record(what)
            record_figures(self.lists, self.analyst, changed)
        expert.sent, expert.last_step, expert.last_activity = None, step, now

    @contextmanager
    def writing_beside_the_questionnaire(self, page: str, what: str) -> Iterator[list[FigureChange]]:
        """As `writing`, for an answer that takes back no sending."""
        sent = self.expert.sent
        with self.writing(page, what) as changed:
            yield changed
            if sent:
                models.Expert.objects.filter(pk=self.expert.pk).update(sent=sent)
        self.expert.sent = sent

    def _record(self, what: str) -> None:
        expert, interviewer = self.expert, self.interviewer
        if interviewer is None:
            record(expert.project, self.analyst, f"answered {what}", expert)
            return
        record(expert.project, interviewer, f"entered an expert's answers {what}", expert)
        expert.refresh_from_db(fields=["entered_by"])
        if interviewer.username not in expert.entered_by:
            expert.entered_by.append(interviewer.username)
            expert.save(update_fields=["entered_by"])

    @contextmanager
    def saving(self, part: Part, criterion: str | None) -> Iterator[list[FigureChange]]:
        page = self.lists.page_key(Page(part, criterion))
        with self.writing(page, f"in Part {part.numeral}, {criterion or 'Criteria'}") as changed:
            yield changed
            if self.is_unseen(part, criterion):
                self.expert.refresh_from_db(fields=["reviewed"])
                self.expert.reviewed.append(page)
                self.expert.save(update_fields=["reviewed"])
        self._loaded = None if part is Part.RATINGS else self._with_progress(with_comparisons(self.stored))

    def is_unseen(self, part: Part, criterion: str | None) -> bool:
        """Whether a page has yet to be changed or kept in this round."""
        return self.lists.row.round > 1 and self.lists.page_key(Page(part, criterion)) not in self.expert.reviewed

    def reload(self) -> None:
        self._loaded = None

    def frame(self, step: Step | None = None) -> dict[str, object]:
        """The template context of the header and the way back."""
        progress, steps = self.progress, self.progress.steps
        settled, questions = (step.settled, step.questions) if step else (0, 0)
        place = steps.index(step) if step else len(steps)
        context: dict[str, object] = {
            "visit": self,
            "project": self.lists.project,
            "progress": progress,
            "percent": progress.percent,
            "elsewhere": ShownProgress(progress.answered - settled, progress.questions - questions, questions),
            "step": step,
            "place": place + 1,
            "back": self.back_from(steps[:place]),
            "rendered": now_stamp(),
        }
        if step:
            context["numeral"] = step.part.numeral
            context["part_title"] = self.vocabulary.part_titles[step.part]
            context["step_title"] = step.criterion or self.vocabulary.criteria
        return context

    def back_from(self, earlier: list[Step]) -> str:
        """The address of the last of these steps that can be opened, or else of what comes before the first."""
        if ready := [step for step in earlier if not step.waiting and self.stage.asks(step.part)]:
            return self.url(ready[-1])
        if self.stage:  # nothing comes before its first page
            return ""
        if self.is_alone:
            return reverse("criteria", args=[self.expert.project_id])
        return f"{self.home}about/" if self.lists.project.questions else f"{self.home}welcome/"
