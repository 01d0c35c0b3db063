"""The analyst's own questions about each expert, such as their role."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from enum import StrEnum

from solver.project import size_limits
from solver.project.names import fold, name_fault

Reply = str | float
ALIKE = 0.6  # difflib's own cut-off for a close match


class QuestionKind(StrEnum):
    CHOICE = "choice"
    NUMBER = "number"
    TEXT = "text"


@dataclass(frozen=True)
class OwnQuestion:
    text: str
    kind: QuestionKind = QuestionKind.TEXT
    choices: tuple[str, ...] = ()
    # Today's choice by its earlier wording, folded, for a page or a workbook that still shows that.
    reworded: Mapping[str, str] = field(default_factory=dict, compare=False)

    def choice_for(self, text: str) -> str | None:
        """The choice that a reply stands for."""
        by_fold = {fold(choice): choice for choice in self.choices}
        return by_fold.get(fold(text)) or by_fold.get(fold(self.reworded.get(fold(text), "")))


def rewordings(old: OwnQuestion, new: OwnQuestion) -> dict[str, str]:
    """The new choice that seems to stand in the place of each one that has gone: the most alike, else the next."""
    gone = [choice for choice in old.choices if fold(choice) not in map(fold, new.choices)]
    added = [choice for choice in new.choices if fold(choice) not in map(fold, old.choices)]
    likeness = {(one, other): SequenceMatcher(None, fold(one), fold(other)).ratio() for one in gone for other in added}
    found: dict[str, str] = {}
    for one, other in sorted(likeness, key=likeness.__getitem__, reverse=True):
        if likeness[one, other] >= ALIKE and one not in found and other not in found.values():
            found[one] = other
    gone = [choice for choice in gone if choice not in found]
    added = [choice for choice in added if choice not in found.values()]
    if len(gone) == len(added):
        found.update(zip(gone, added, strict=True))
    return found


def question_problems(questions: Sequence[OwnQuestion]) -> Iterator[str]:
    if len(questions) > size_limits.OWN_QUESTIONS:
        yield f"There are {len(questions)} questions about the expert; the limit is {size_limits.OWN_QUESTIONS}."
    seen = set()
    for number, question in enumerate(questions, 1):
        if fault := name_fault(question.text):
            yield f"Question {number} about the expert: {fault.replace('the name', 'its text')}."
        elif fold(question.text) in seen:
            yield f"The question “{question.text}” is asked twice."
        elif fault := _choices_fault(question):
            yield f"The question “{question.text}” {fault}."
        seen.add(fold(question.text))


def _choices_fault(question: OwnQuestion) -> str | None:
    choices = question.choices
    if question.kind is not QuestionKind.CHOICE:
        return f"asks for a {question.kind}, so it cannot have choices" if choices else None
    if not 2 <= len(choices) <= size_limits.CHOICES:
        return f"needs from 2 to {size_limits.CHOICES} choices, and has {len(choices)}"
    folded = [fold(choice) for choice in choices]
    for choice in choices:
        if name_fault(choice):
            return f"has a choice that is empty or longer than {size_limits.NAME_LENGTH} characters"
        if folded.count(fold(choice)) > 1:
            return f"offers “{choice}” twice"
    return None
