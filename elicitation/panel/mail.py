"""Invitations and reminders, as plain text."""

import smtplib
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field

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
from elicitation.questionnaire.language import fixed_language, speaking
from elicitation.store.history import record
from solver.method.batches import Progress
from solver.project.names import listed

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
    reached: list[Expert] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)


def still_due(experts: Sequence[Expert]) -> list[Expert]:
    """Whom a mailing to the panel is for: all of these, unless the last one was cut short and left some."""
    due = [expert for expert in experts if expert.mail_due]
    if due:
        return [expert for expert in experts if expert.mail_due or not expert.mailed]
    Expert.objects.filter(pk__in=[expert.pk for expert in experts]).update(mail_due=True)
    return list(experts)


def send_links(sender: Sender, experts: Sequence[Expert], progress: Progress) -> Mailing:
    """An invitation, or a reminder to someone who has had one."""
    mailing, waiting = Mailing(), deque(experts)
    while waiting:
        before = len(waiting)
        try:
            with get_connection() as connection:
                while waiting:
                    _send(sender, connection, waiting[0], mailing)
                    waiting.popleft()
                    progress(len(experts) - len(waiting), len(experts))
        except (OSError, UnicodeError) as error:
            # A server may take only so many messages on one connection, so another is tried while that helps.
            if len(waiting) == before:
                mailing.failures.append(
                    f"The mail server could not be used ({error}), and no mail went to "
                    f"{listed(expert.name for expert in waiting)}. Try again later, which mails nobody twice, "
                    "or copy the links and send them yourself."
                )
                break
    return mailing


def _send(sender: Sender, connection: BaseEmailBackend, expert: Expert, mailing: Mailing) -> None:
    """Raises where it is the server that fails, and not this one address."""
    refusal = _refusal(sender, connection, expert)
    this = Expert.objects.filter(pk=expert.pk)
    if refusal:
        mailing.failures.append(f"The mail to {expert.name} ({expert.email}) was refused{refusal}")
        this.update(mail_due=False)
        return
    record(expert.project, sender.user, "sent a reminder" if expert.mailed else "sent an invitation", expert)
    this.update(mailed=timezone.now(), mail_due=False)
    mailing.reached.append(expert)


def _refusal(sender: Sender, connection: BaseEmailBackend, expert: Expert) -> str:
    if not expert.email.rpartition("@")[0].isascii():
        return ": only unaccented Latin letters can be sent to before the @. Copy the link instead."
    try:
        connection.send_messages([_message(sender, expert)])
    except smtplib.SMTPRecipientsRefused as error:
        if any(code == CLOSING for code, _ in error.recipients.values()):
            raise
        return "."
    except smtplib.SMTPDataError as error:
        if error.smtp_code == CLOSING:
            raise
        return "."
    except ValueError:
        return ": the address is not a valid one."
    return ""


def letter(sender: Sender, expert: Expert, is_reminder: bool) -> tuple[str, str]:
    """The subject and the text."""
    address = sender.site + reverse("questionnaire", args=[expert.token])
    context = {"expert": expert, "sender": sender.user, "link": address, "is_reminder": is_reminder}
    title = " ".join(expert.project.title.split())[:150]
    with speaking(fixed_language(expert)):
        subject = _("Reminder: %(title)s") if is_reminder else _("Your view is wanted: %(title)s")
        return subject % {"title": title}, render_to_string("elicitation/mail/link.txt", context)


def _message(sender: Sender, expert: Expert) -> EmailMessage:
    subject, body = letter(sender, expert, is_reminder=bool(expert.mailed))
    return EmailMessage(subject, body, to=[expert.email], reply_to=[sender.user.email] if sender.user.email else [])
