"""The pages of one expert's questionnaire, and how far each has got."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from math import ceil

from solver.method.comparison import question_count
from solver.method.consistency import check_consistency
from solver.project import Answers, Criterion, Expert, Project
from solver.readiness import applying_comparison, importance_answers, is_rated, posed_references

# Rough guesses, used only for "about how long".
SECONDS_PER_RATING, SECONDS_PER_COMPARISON, SECONDS_PER_REPLY = 5, 12, 10


@dataclass(frozen=True)
class Step:
    part: int
    criterion: str | None  # the group's parent in Part I, else the leaf
    answered: int
    questions: int
    waiting: bool = False  # for the ratings that its references are chosen from
    inconsistent: bool = False
    must_pass: bool = False
    unseen: bool = False  # not yet looked at again in this round

    @property
    def title(self) -> str:
        return self.criterion or "Criteria"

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


Page = tuple[int, str | None]  # a step's part and criterion


class Progress:
    def __init__(self, project: Project, expert: Expert, seen: Container[Page] | None = None) -> None:
        """`seen` is given from the second round on, when every page is to be looked at again."""
        self._project, self._expert = project, expert
        self.steps = list(self._steps())
        if seen is not None:
            self.steps = [replace(step, unseen=(step.part, step.criterion) not in seen) for step in self.steps]
        self.answered = sum(step.settled for step in self.steps)
        self.remaining = sum(step.questions for step in self.steps) - self.answered
        self.finished = bool(project.criteria) and all(step.done for step in self.steps)
        self.inconsistent = sum(step.inconsistent for step in self.steps)

    @property
    def percent(self) -> int:
        if self.finished and not self.remaining:
            return 100
        return min(99, 100 * self.answered // max(1, self.answered + self.remaining))

    @property
    def minutes(self) -> int:
        seconds = SECONDS_PER_REPLY * len(self._project.questions)
        for step in self.steps:
            seconds += step.questions * (SECONDS_PER_RATING if step.part == 2 else SECONDS_PER_COMPARISON)
        return max(2, ceil(seconds / 60)) if seconds < 300 else 5 * round(seconds / 300)

    @property
    def status(self) -> str:
        if not self._project.has_part(self._expert):
            return "Has no part"
        if self.finished and not self.remaining:
            return "Sent" if self._expert.sent else "Complete"
        return "In progress" if self.answered else "Not started"

    @property
    def compared(self) -> bool:
        return any(step.part != 2 and not step.missing for step in self.steps)

    def find(self, part: int, criterion: str | None) -> Step | None:
        return next((step for step in self.steps if (step.part, step.criterion) == (part, criterion)), None)

    def next_open(self, after: Step | None = None) -> Step | None:
        start = self.steps.index(after) + 1 if after else 0
        return next((step for step in self.steps[start:] + self.steps[:start] if step.is_open), None)

    def _steps(self) -> Iterator[Step]:
        project, expert = self._project, self._expert
        for parent in project.asked_groups(expert):
            yield self._comparison_step(1, parent, importance_answers(project, expert, parent))
        leaves = project.asked_leaves(expert)
        for leaf in leaves:
            if leaf.rated:
                asked = project.asked_alternatives(expert, leaf)
                yield Step(2, leaf.name, len(project.ratings(expert, leaf)), len(asked))
        yield from filter(None, map(self._references_step, leaves))

    def _references_step(self, leaf: Criterion) -> Step | None:
        project, expert = self._project, self._expert
        if leaf.compared:
            given: Answers | None = posed_references(project, expert, leaf)
        else:
            given = applying_comparison(project, expert, leaf)
            if not is_rated(project, expert, leaf):
                return self._waiting_step(leaf, given)
        if given:
            return self._comparison_step(3, leaf.name, given) if len(given.items) > 1 else None
        size = min(project.references, len({rating[1] for rating in project.ratings(expert, leaf).values()}))
        return Step(3, leaf.name, 0, question_count(size)) if size > 1 else None

    def _waiting_step(self, leaf: Criterion, given: Answers | None) -> Step:
        if given is None:
            return Step(3, leaf.name, 0, question_count(self._project.divisor), waiting=True)
        questions = question_count(len(given.items))
        return Step(3, leaf.name, questions - given.missing, questions, waiting=True)

    def _comparison_step(self, part: int, criterion: str | None, answers: Answers) -> Step:
        questions, missing, project = question_count(len(answers.items)), answers.missing, self._project
        fails = not missing and not check_consistency(answers.comparison(), project.options.solved_scale).consistent
        return Step(part, criterion, questions - missing, questions, False, fails, project.require_consistency)
