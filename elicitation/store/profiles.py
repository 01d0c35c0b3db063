"""The analyst's own questions and the replies to them. A question has a key, so rewording it loses no reply."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from elicitation import models
from elicitation.models.projects import new_key
from solver.files.cells.numbers import NumberError
from solver.files.cells.replies import read_reply, reply_text
from solver.project.names import fold
from solver.project.questions import OwnQuestion, QuestionKind, Reply


def questions_of(row: models.Project) -> dict[str, OwnQuestion]:
    """The analyst's own questions, by their keys."""
    questions = {}
    for entry in row.questions:
        kind, choices = QuestionKind(entry["kind"]), tuple(entry["choices"])
        questions[entry["key"]] = OwnQuestion(entry["text"], kind, choices, entry.get("reworded", {}))
    return questions


def as_column(questions: Mapping[str, OwnQuestion]) -> list[dict[str, Any]]:
    column = []
    for key, question in questions.items():
        entry: dict[str, Any] = {"key": key, "text": question.text, "kind": question.kind.value}
        column.append(entry | {"choices": list(question.choices), "reworded": dict(question.reworded)})
    return column


def with_keys(row: models.Project, questions: Sequence[OwnQuestion]) -> dict[str, OwnQuestion]:
    """The questions by their keys. A question that the project has already keeps its key."""
    keys = {question.text: key for key, question in questions_of(row).items()}
    return {keys.get(question.text) or new_key(): question for question in questions}


def typed_reply(expert: models.Expert, key: str) -> str:
    return str(expert.profile.get(key, {}).get("text", ""))


def standing_reply(expert: models.Expert, key: str) -> str:
    """The text that counts: what was typed, or if that was refused, the last that was not."""
    return str(expert.profile.get(key, {}).get("standing") or typed_reply(expert, key))


def profile_of(questions: Mapping[str, OwnQuestion], expert: models.Expert) -> dict[str, Reply]:
    """An expert's replies, by the text of each question.

    What does not fit its question stays stored as it was typed, and is no reply.
    """
    replies = {}
    for key, question in questions.items():
        with suppress(NumberError):
            if text := standing_reply(expert, key):
                replies[question.text] = read_reply(question, text)
    return replies


def set_profile(row: models.Project, expert: models.Expert, replies: Mapping[str, Reply], stamp: int) -> None:
    """Puts replies into an expert's row. The caller saves the expert."""
    for key, question in questions_of(row).items():
        if question.text in replies:
            expert.profile[key] = {"text": reply_text(replies[question.text]), "stamp": stamp}


def reword_replies(row: models.Project, key: str, new_wordings: Mapping[str, str]) -> None:
    """Rewords the stored replies to a question with choices.

    `new_wordings` are by the old ones, folded. Call it inside the project's lock.
    """
    for expert in row.experts.select_for_update(no_key=True):
        if new := new_wordings.get(fold(typed_reply(expert, key))):
            expert.profile[key]["text"] = new
            expert.save(update_fields=["profile"])
