"""Invitations and reminders, as plain text."""

import logging
import smtplib
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.conf import settings
from django.contrib.auth.models import User
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from elicitation.access import Request
from elicitation.models import Expert
from elicitation.panel.links import site_address
from elicitation.panel.recipients import why_no_mail
from elicitation.panel.smtp import refusal_in_words, server_trouble
from elicitation.questionnaire.language import fixed_language, use_language
from elicitation.store.history import record
from solver.progress import ProgressCallback

logger = logging.getLogger(__name__)

CLOSING = 421  # the server is ending the connection


def is_configured() -> bool:
    return bool(settings.EMAIL_HOST)


@dataclass(frozen=True)
class Sender:
    user: User
    site: str  # the address that links begin with

    @classmethod
    def of(cls, request: Request) -> "Sender":
        return cls(request.user, site_address(request))


@dataclass
class Mailing:
    """How a mailing went. It holds only ids, as somebody may be erased while it runs."""

    refused: dict[int, str] = field(default_factory=dict)  # why, by expert
    not_tried: list[int] = field(default_factory=list)
    trouble: str = ""  # with the server, which is why those were not tried


def send_links(sender: Sender, expert_ids: Sequence[int], since: datetime, progress: ProgressCallback) -> Mailing:
    """Mails each an invitation, or a reminder if they have had one, unless they were mailed or sent `since` then."""
    mailing, waiting = Mailing(), deque(expert_ids)
    while waiting:
        before = len(waiting)
        try:
            with get_connection() as connection:
                while waiting:
                    if expert := _if_still_due(waiting[0], since):
                        _send(sender, connection, expert, mailing)
                    waiting.popleft()
                    progress(len(expert_ids) - len(waiting), len(expert_ids))
        except (OSError, UnicodeError) as error:
            # A server may take only so many messages on one connection, so another is tried while that helps.
            if len(waiting) == before:
                logger.warning("The mail server could not be used: %r", error)
                mailing.not_tried, mailing.trouble = list(waiting), server_trouble(error)
                break
    return mailing


def _if_still_due(expert_id: int, since: datetime) -> Expert | None:
    """The expert as they are now: a mailing can take minutes."""
    expert = Expert.objects.select_related("project").filter(pk=expert_id, project__deleted=None).first()
    if expert is None or why_no_mail(expert):
        return None
    is_overtaken = any(moment and moment >= since for moment in (expert.mailed, expert.sent))
    return None if is_overtaken else expert


def _send(sender: Sender, connection: BaseEmailBackend, expert: Expert, mailing: Mailing) -> None:
    """Mails one expert. Raises where it is the server that fails, and not this one address."""
    if refusal := _refusal(sender, connection, expert):
        mailing.refused[expert.pk] = refusal
        return
    # With the address, so that one that was corrected or erased meanwhile is not marked as mailed.
    if Expert.objects.filter(pk=expert.pk, email=expert.email).update(mailed=timezone.now(), mail_due=False):
        record(expert.project, sender.user, "sent a reminder" if expert.mailed else "sent an invitation", expert)


def _refusal(sender: Sender, connection: BaseEmailBackend, expert: Expert) -> str:
    """Sends the message, or says why that failed."""
    if not expert.email.rpartition("@")[0].isascii():
        return "only unaccented Latin letters can be sent to before the @. Copy the link instead."
    try:
        connection.send_messages([_message(sender, expert)])
    except smtplib.SMTPRecipientsRefused as error:
        ((code, _reply),) = error.recipients.values()
        if code == CLOSING:
            raise
        return refusal_in_words(code, "Check the address.")
    except smtplib.SMTPDataError as error:
        if error.smtp_code == CLOSING:
            raise
        return refusal_in_words(error.smtp_code, "Copy the link instead.")
    except ValueError:
        return "the address is not a valid one."
    return ""


def compose_mail(sender: Sender, expert: Expert, is_reminder: bool) -> tuple[str, str]:
    """The subject and the text of an invitation or a reminder."""
    address = sender.site + reverse("questionnaire", args=[expert.token])
    context = {"expert": expert, "sender": sender.user, "link": address, "is_reminder": is_reminder}
    context["has_sent"] = expert.sent is not None
    title = " ".join(expert.project.title.split())[:150]
    with use_language(fixed_language(expert)):
        subject = _("Reminder: %(title)s") if is_reminder else _("Your view is wanted: %(title)s")
        return subject % {"title": title}, render_to_string("elicitation/mail/link.txt", context)


def _message(sender: Sender, expert: Expert) -> EmailMessage:
    subject, body = compose_mail(sender, expert, is_reminder=bool(expert.mailed))
    return EmailMessage(subject, body, to=[expert.email], reply_to=[sender.user.email] if sender.user.email else [])
