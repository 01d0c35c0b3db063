"""The page “About you”: consent, and the replies to the analyst's own questions."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils import timezone
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.questionnaire.local_numbers import LocalNumbers, experts_notation, shown_typed
from elicitation.questionnaire.ratings import with_earlier_rating
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.questionnaire.visit import Visit
from elicitation.store.history import record
from elicitation.store.profiles import questions_of, standing_reply, typed_reply
from solver.files.cells.numbers import NumberError
from solver.files.cells.replies import read_reply
from solver.files.formats.offline.keys import digest_of
from solver.project import size_limits
from solver.project.questions import OwnQuestion, QuestionKind


def needs_consent(expert: models.Expert) -> bool:
    return bool(expert.project.consent) and expert.consented is None


def consent_signature(project: models.Project) -> str:
    return digest_of(project.consent)


def accept_consent(visit: Visit) -> None:
    expert = visit.expert
    expert.consented = timezone.now().replace(microsecond=0)
    expert.save(update_fields=["consented"])
    if visit.interviewer:
        record(expert.project, visit.interviewer, "recorded an expert's consent", expert)


@dataclass(frozen=True)
class ProfileField:
    unit: str
    question: OwnQuestion
    text: str
    error: str


def fields_of(expert: models.Expert) -> list[ProfileField]:
    fields = []
    for key, question in questions_of(expert.project).items():
        text = typed_reply(expert, key)
        text = question.choice_for(text) or text
        error = _error(question, text)
        if error:
            error = with_earlier_rating(error, expert.profile[key].get("standing"))
        if question.kind is QuestionKind.NUMBER:
            text = shown_typed(text)
        fields.append(ProfileField(f"about-{key}", question, text, error))
    return fields


def _error(question: OwnQuestion, text: str) -> str:
    if not text or question.kind is not QuestionKind.NUMBER:
        return ""
    try:
        read_reply(question, text)
    except NumberError:
        return _("Type one number, such as 12 or 7.5.")
    return ""


def save_replies(visit: Visit, changes: Sequence[SubmittedChange]) -> list[SubmittedChange]:
    """Saves an expert's replies about themselves, and returns the changes that came too late."""
    expert, outdated = visit.expert, []
    questions = questions_of(expert.project)
    keys = {f"about-{key}": key for key in questions}
    sent = expert.sent if visit.is_sent else None  # replying to a late question takes back no sending
    with visit.writing("about", "about themselves"):
        expert.refresh_from_db(fields=["profile"])
        for change in changes:
            if change.unit not in keys:
                continue
            key, text = keys[change.unit], change.values[0][: size_limits.REPLY_LENGTH]
            if questions[key].kind is QuestionKind.NUMBER:
                text = LocalNumbers(experts_notation()).universal(text)
            text = questions[key].choice_for(text) or text
            if change.may_replace(expert.profile.get(key, {}).get("stamp", 0)):
                earlier = standing_reply(expert, key)
                expert.profile[key] = {"text": text, "stamp": change.stamp}
                if _error(questions[key], text) and earlier and not _error(questions[key], earlier):
                    expert.profile[key]["standing"] = earlier
            elif text != typed_reply(expert, key):
                outdated.append(change)
        expert.sent = sent
        expert.save(update_fields=["profile", "sent"])
    expert.sent = sent
    return outdated
