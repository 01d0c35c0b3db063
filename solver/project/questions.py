"""The analyst's own questions about each expert, such as their role."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from solver.project import limits
from solver.project.names import fold, name_fault

Reply = str | float


class QuestionKind(StrEnum):
    CHOICE = "choice"
    NUMBER = "number"
    TEXT = "text"


@dataclass(frozen=True)
class OwnQuestion:
    text: str
    kind: QuestionKind = QuestionKind.TEXT
    choices: tuple[str, ...] = ()


def question_problems(questions: Sequence[OwnQuestion]) -> Iterator[str]:
    if len(questions) > limits.OWN_QUESTIONS:
        yield f"There are {len(questions)} questions about the expert; the limit is {limits.OWN_QUESTIONS}."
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
    if not 2 <= len(choices) <= limits.CHOICES:
        return f"needs from 2 to {limits.CHOICES} choices, and has {len(choices)}"
    folded = [fold(choice) for choice in choices]
    for choice in choices:
        if name_fault(choice):
            return f"has a choice that is empty or longer than {limits.NAME_LENGTH} characters"
        if folded.count(fold(choice)) > 1:
            return f"offers “{choice}” twice"
    return None
