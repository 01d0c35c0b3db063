"""The pages of one expert's questionnaire, how far each has got, and what is asked next."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from math import ceil

from solver.method.comparison import question_count
from solver.method.consistency import check_consistency
from solver.project.last_complete import CountingForm
from solver.project.parts import Page, Part
from solver.project.posed_comparisons import posed_references
from solver.project.readiness import (
    applying_comparison,
    counted_comparison,
    counted_importance,
    importance_answers,
    is_rated,
    possible_references,
    without_a_reason,
)
from solver.project.short_estimate import share_of_ratings
from solver.project.short_questionnaire import short_questionnaire
from solver.project.value import Answers, Criterion, Expert, Project

# Rough guesses, used only for "about how long".
SECONDS_PER_RATING, SECONDS_PER_COMPARISON, SECONDS_PER_REPLY = 5, 12, 10
SECONDS_PER_REASON = 45


class Status(StrEnum):
    NO_PART = "Has no part"
    ERASED = "Erased"
    NOT_STARTED = "Not started"
    IN_PROGRESS = "In progress"
    COMPLETE = "Complete"
    SENT = "Sent"


@dataclass(frozen=True)
class Step:
    part: Part
    criterion: str | None  # the group's parent in Part I, else the leaf
    answered: int
    questions: int
    waiting: bool = False  # for earlier answers, which decide what it asks
    inconsistent: bool = False
    must_pass: bool = False
    unseen: bool = False  # not yet looked at again in this round

    @property
    def page(self) -> Page:
        return Page(self.part, self.criterion)

    @property
    def title(self) -> str:
        return self.criterion or "Criteria"

    @property
    def is_about_alternatives(self) -> bool:
        return self.part is not Part.IMPORTANCE

    @property
    def missing(self) -> int:
        return self.questions - self.answered

    @property
    def settled(self) -> int:
        """The answers that count towards this round's progress."""
        return 0 if self.unseen else self.answered

    @property
    def is_open(self) -> bool:
        return not self.waiting and (self.unseen or not self.done)

    @property
    def done(self) -> bool:
        return not (self.missing or self.waiting or (self.inconsistent and self.must_pass))


class Progress:
    def __init__(
        self, project: Project, expert: Expert, seen: Container[Page] | None = None, up_to: Page | None = None
    ) -> None:
        """Works out one expert's steps.

        `seen` is given from the second round on, when every page is to be looked at again.

        With `up_to`, only that page's step is sure to be right.
        """
        narrowed = short_questionnaire(project, expert, up_to=up_to)
        self._project = project
        self.expert = narrowed.expert
        self.steps = _Steps(project, self.expert).in_order(narrowed.leaves)
        if seen is not None:
            self.steps = [replace(step, unseen=step.page not in seen) for step in self.steps]

    @property
    def answered(self) -> int:
        return sum(step.settled for step in self.steps)

    @property
    def questions(self) -> int:
        return sum(step.questions for step in self.steps)

    @property
    def remaining(self) -> int:
        return self.questions - self.answered

    @property
    def inconsistent(self) -> int:
        return sum(step.inconsistent for step in self.steps)

    @property
    def finished(self) -> bool:
        return bool(self._project.criteria) and all(step.done for step in self.steps)

    @property
    def percent(self) -> int:
        if self.finished and not self.remaining:
            return 100
        return min(99, 100 * self.answered // max(1, self.questions))

    @property
    def minutes(self) -> int:
        ratings = [step for step in self.steps if step.part is Part.RATINGS]
        asked: float = sum(step.questions for step in ratings)
        if self._project.short:
            expected = len(ratings) * len(self._project.alternatives) * share_of_ratings(self._project, self.expert)
            asked = min(asked, expected)
        compared = sum(step.questions for step in self.steps if step.part is not Part.RATINGS)
        seconds = SECONDS_PER_RATING * asked + SECONDS_PER_COMPARISON * compared
        if self._project.requires_reasons:
            seconds += SECONDS_PER_REASON * asked
        seconds += SECONDS_PER_REPLY * len(self._project.questions)
        if seconds < 300:
            return max(2, ceil(seconds / 60))
        return 5 * round(seconds / 300)

    @property
    def status(self) -> Status:
        if self.expert.erased:
            return Status.ERASED
        if not self._project.has_part(self.expert):
            return Status.NO_PART
        if self.finished and not self.remaining:
            return Status.SENT if self.expert.sent else Status.COMPLETE
        return Status.IN_PROGRESS if self.answered else Status.NOT_STARTED

    @property
    def compared(self) -> bool:
        return any(step.part is not Part.RATINGS and not step.missing for step in self.steps)

    def find(self, part: Part, criterion: str | None) -> Step | None:
        return next((step for step in self.steps if step.page == Page(part, criterion)), None)

    def next_open(self, after: Step | None = None) -> Step | None:
        """The first open step. In a full questionnaire, someone who has jumped ahead goes on from `after`."""
        start = 0
        if after and not self._project.short:
            start = self.steps.index(after) + 1
        return next((step for step in self.steps[start:] + self.steps[:start] if step.is_open), None)

    def items(self, step: Step) -> tuple[str, ...]:
        """What a step asks about: those to compare, or those still to rate."""
        project, expert = self._project, self.expert
        if step.part is Part.IMPORTANCE or step.criterion is None:
            return project.groups[step.criterion]
        leaf = project.criterion[step.criterion]
        if step.part is Part.REFERENCES:
            return posed_references(project, expert, leaf).items
        return _still_to_rate(project, expert, leaf)


@dataclass(frozen=True)
class _Steps:
    project: Project
    expert: Expert

    def in_order(self, leaves: tuple[Criterion, ...]) -> list[Step]:
        weighing = []
        for parent in self.project.asked_groups(self.expert):
            weighing.append(self._weighing(parent))
        scoring = [step for leaf in leaves for step in self._of_leaf(leaf)]
        if self.project.short:
            return [*weighing, *_one_at_a_time(scoring, all(step.done for step in weighing))]
        return [*weighing, *sorted(scoring, key=lambda step: step.part)]

    def _weighing(self, parent: str | None) -> Step:
        answers = importance_answers(self.project, self.expert, parent)
        step = self._comparison(Part.IMPORTANCE, parent, answers)
        return self._by_earlier_form(step, counted_importance(self.project, self.expert, parent))

    def _by_earlier_form(self, step: Step, counted: CountingForm | None) -> Step:
        """The step as an earlier form of its comparison leaves it.

        A step is answered if an earlier form of its comparison stands. Only its present form can be made to pass.
        """
        if counted is None or not counted.is_earlier or not counted.stands:
            return step
        check = check_consistency(counted.answers.comparison(), self.project.options.solved_scale)
        must_pass = step.must_pass and step.inconsistent
        return replace(
            step, answered=step.questions, inconsistent=must_pass or not check.consistent, must_pass=must_pass
        )

    def _of_leaf(self, leaf: Criterion) -> Iterator[Step]:
        asked = self.project.asked_alternatives(self.expert, leaf)
        if leaf.rated and (rows := len(self.project.alternatives_to_rate(self.expert, leaf))):
            missing = len(_still_to_rate(self.project, self.expert, leaf))
            yield Step(Part.RATINGS, leaf.name, rows - missing, rows)
        if asked and self.project.needs_comparison(leaf) and (step := self._references(leaf)):
            yield self._by_earlier_form(step, counted_comparison(self.project, self.expert, leaf))

    def _references(self, leaf: Criterion) -> Step | None:
        project, expert = self.project, self.expert
        if leaf.compared:
            given: Answers | None = posed_references(project, expert, leaf)
        else:
            given = applying_comparison(project, expert, leaf)
            if not is_rated(project, expert, leaf):
                return self._waiting(leaf, given)
            if given and given.missing:
                given = posed_references(project, expert, leaf)
        if given:
            return self._comparison(Part.REFERENCES, leaf.name, given) if len(given.items) > 1 else None
        ratings = possible_references(project, expert, leaf)
        size = min(project.references, len({rating[1] for rating in ratings.values()}))
        return Step(Part.REFERENCES, leaf.name, 0, question_count(size)) if size > 1 else None

    def _waiting(self, leaf: Criterion, given: Answers | None) -> Step:
        if given is None:
            return Step(Part.REFERENCES, leaf.name, 0, question_count(self.project.divisor), waiting=True)
        questions = question_count(len(given.items))
        return Step(Part.REFERENCES, leaf.name, questions - given.missing, questions, waiting=True)

    def _comparison(self, part: Part, criterion: str | None, answers: Answers) -> Step:
        questions = question_count(len(answers.items))
        step = Step(part, criterion, questions - answers.missing, questions, must_pass=self.project.require_consistency)
        if answers.missing:
            return step
        check = check_consistency(answers.comparison(), self.project.options.solved_scale)
        return replace(step, inconsistent=not check.consistent)


def _still_to_rate(project: Project, expert: Expert, leaf: Criterion) -> tuple[str, ...]:
    """The alternatives that lack a rating or a required reason.

    One that was retyped wrongly keeps its rating, but is still to be put right.
    """
    ratings = project.ratings(expert, leaf)
    unfinished = {*expert.drafts.get(leaf.name, ()), *without_a_reason(project, expert, leaf)}
    names = project.alternatives_to_rate(expert, leaf)
    return tuple(name for name in names if name not in ratings or name in unfinished)


def _one_at_a_time(steps: list[Step], is_due: bool) -> Iterator[Step]:
    """Marks the steps that must wait.

    A page that is not begun waits for every open one before it, as those decide who is on it.
    """
    for step in steps:
        yield step if is_due or step.answered else replace(step, waiting=True)
        if step.is_open:
            is_due = False
