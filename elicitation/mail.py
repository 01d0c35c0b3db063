"""Invitations and reminders, as plain text."""

import smtplib
from collections.abc import Sequence

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from elicitation.access import Request
from elicitation.history import record
from elicitation.links import link
from elicitation.models import Expert


def is_configured() -> bool:
    return bool(settings.EMAIL_HOST)


def send_links(request: Request, experts: Sequence[Expert]) -> list[str]:
    """An invitation, or a reminder to someone who has had one. Returns what went wrong."""
    failures = []
    try:
        with get_connection() as connection:
            for expert in experts:
                try:
                    connection.send_messages([_message(request, expert)])
                except (smtplib.SMTPRecipientsRefused, smtplib.SMTPDataError, ValueError):
                    failures.append(f"The mail to {expert.name} ({expert.email}) was refused.")
                    continue
                record(
                    expert.project, request.user, "sent a reminder" if expert.mailed else "sent an invitation", expert
                )
                Expert.objects.filter(pk=expert.pk).update(mailed=timezone.now())
    except OSError as error:
        failures.append(f"The mail server could not be used ({error}). You can copy the links and send them yourself.")
    return failures


def _message(request: Request, expert: Expert) -> EmailMessage:
    subject = _("Reminder: %(title)s") if expert.mailed else _("Your view is wanted: %(title)s")
    context = {"expert": expert, "sender": request.user, "link": link(request, "questionnaire", expert.token)}
    return EmailMessage(
        subject % {"title": " ".join(expert.project.title.split())[:150]},
        render_to_string("elicitation/mail/link.txt", context),
        to=[expert.email],
        reply_to=[request.user.email] if request.user.email else [],
    )
