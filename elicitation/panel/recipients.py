"""Who gets an invitation or a reminder, and who does not."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from enum import Enum

from django.utils import timezone

from elicitation import models
from elicitation.questionnaire.progress import panel_progress
from elicitation.store.loading import load
from solver.project.messages import quoted
from solver.project.steps import Progress

ONE_MAILING = timedelta(days=1)  # pressing the button again within this time only finishes the last mailing


class NoMailReason(Enum):
    """Why somebody is not mailed."""

    CLOSED = "the questionnaire is closed"
    REVOKED = "their link is revoked"
    LEFT_OUT = "they are left out of the results"
    NOTHING_ASKED = "there are no questions for them"
    SENT = "they have sent their answers"
    NO_ADDRESS = "they have no mail address"
    JUST_MAILED = "the last mailing reached them"


def why_no_mail(expert: models.Expert, progress: Progress | None = None) -> NoMailReason | None:
    """Why an expert is not to be mailed, or None if they are. Without their `progress`, their answers are not
    considered.
    """
    if not expert.project.takes_answers:
        return NoMailReason.CLOSED
    if expert.revoked:
        return NoMailReason.REVOKED
    if not expert.included:
        return NoMailReason.LEFT_OUT
    if progress and not progress.steps:
        return NoMailReason.NOTHING_ASKED
    if progress and expert.sent and progress.finished and not expert.is_asked_again:
        return NoMailReason.SENT
    return None if expert.email else NoMailReason.NO_ADDRESS


@dataclass(frozen=True)
class Recipients:
    mailed: list[models.Expert]
    passed_over: dict[NoMailReason, list[models.Expert]]


def recipients_among(row: models.Project, experts: Sequence[models.Expert]) -> Recipients:
    """Sorts experts into those to mail and those not to.

    Of several, those whom an unfinished mailing has reached are passed over.
    """
    reasons = [(expert, why_no_mail(expert, progress)) for expert, progress in panel_progress(load(row, experts))]
    is_unfinished = any(expert.mail_due for expert, reason in reasons if reason is None)
    recipients = Recipients([], {})
    for expert, reason in reasons:
        if reason is None and is_unfinished and _was_just_reached(expert):
            reason = NoMailReason.JUST_MAILED
        if reason is None:
            recipients.mailed.append(expert)
        else:
            recipients.passed_over.setdefault(reason, []).append(expert)
    return recipients


def _was_just_reached(expert: models.Expert) -> bool:
    return not expert.mail_due and expert.mailed is not None and timezone.now() - expert.mailed < ONE_MAILING


def sharing_an_address(experts: Sequence[models.Expert]) -> list[str]:
    """A sentence for each address that several experts have. That may be meant, as with an assistant's."""
    names: dict[str, list[str]] = {}
    for expert in experts:
        if expert.email:
            names.setdefault(expert.email.casefold(), []).append(expert.name)
    return [f"{quoted(same)} have the same address, {address}." for address, same in names.items() if len(same) > 1]
