"""The way to remind each expert whose answer is wanted: our own mail, the analyst's mail program, or their link."""

from dataclasses import dataclass
from urllib.parse import quote

from elicitation import models
from elicitation.access import Request
from elicitation.panel import mail
from elicitation.panel.links import link
from elicitation.panel.recipients import NoMailReason, why_no_mail
from elicitation.questionnaire.progress import panel_progress
from elicitation.store.loading import load
from solver.project.steps import Progress


@dataclass(frozen=True)
class Reminder:
    expert: models.Expert
    wanted_for: str
    link: str
    by_server: bool
    mailto: str
    why_not: str  # empty where they can be reminded


def reminders(request: Request, row: models.Project, owed: dict[str, str]) -> list[Reminder]:
    progress = {entry.expert.name: (expert, entry) for expert, entry in _progress_of(row, list(owed))}
    return [_reminder(request, *progress[name], wanted_for) for name, wanted_for in owed.items() if name in progress]


def _progress_of(row: models.Project, names: list[str]) -> list[tuple[models.Expert, Progress]]:
    return panel_progress(load(row, list(row.experts.filter(name__in=names))))


def _reminder(request: Request, expert: models.Expert, progress: Progress, wanted_for: str) -> Reminder:
    subject, body = mail.compose_mail(mail.Sender.of(request), expert, is_reminder=True)
    body = body.strip().replace("\n", "\r\n")
    mailto = f"mailto:{quote(expert.email, '@')}?subject={quote(subject, '')}&body={quote(body, '')}"
    by_server = mail.is_configured() and bool(expert.email)
    reason = why_no_mail(expert, progress)
    why_not = reason.value if reason and reason is not NoMailReason.NO_ADDRESS else ""
    return Reminder(expert, wanted_for, link(request, "questionnaire", expert.token), by_server, mailto, why_not)
