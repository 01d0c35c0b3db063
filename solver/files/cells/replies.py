"""Reads a reply to one of the analyst's own questions."""

from solver.files.cells.numbers import Notation, NumberError
from solver.project import size_limits
from solver.project.messages import quoted
from solver.project.names import clean_text, plain_number
from solver.project.questions import OwnQuestion, QuestionKind, Reply


def read_reply(question: OwnQuestion, given: object, notation: Notation | None = None) -> Reply:
    """Reads one reply. Raises `NumberError` with what is wrong."""
    if question.kind is QuestionKind.NUMBER:
        return (notation or Notation()).number(given)
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        raise NumberError("this should be a text")
    text = clean_text(given) if isinstance(given, str) else plain_number(Notation().number(given))
    if question.kind is QuestionKind.CHOICE:
        return _choice(question, text)
    if len(text) > size_limits.REPLY_LENGTH:
        raise NumberError(f"the text has {len(text):,} characters; the limit is {size_limits.REPLY_LENGTH:,}")
    return text


def _choice(question: OwnQuestion, text: str) -> str:
    if choice := question.choice_for(text):
        return choice
    raise NumberError(f"“{text[:40]}” is not one of the choices {quoted(question.choices)}")


def reply_text(reply: Reply) -> str:
    return reply if isinstance(reply, str) else plain_number(reply)
