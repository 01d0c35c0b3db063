"""The way to remind each expert whose answer is wanted: our own mail, the analyst's mail program, or their link."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import quote

from elicitation import models
from elicitation.access import Request
from elicitation.panel import mail
from elicitation.panel.links import link
from solver.project.names import counted
from solver.report.asking_table import in_words
from solver.robustness.asking import Wanted

SHOWN_EXPERTS = 30


@dataclass(frozen=True)
class Reminder:
    expert: models.Expert
    wanted_for: str
    link: str
    by_server: bool
    mailto: str


def owed_by_each(wanted: Sequence[Wanted]) -> dict[str, str]:
    """In the order of the most telling answer that each can give."""
    owed: dict[str, list[Wanted]] = {}
    for entry in wanted:
        for expert in entry.missing.experts:
            owed.setdefault(expert.name, []).append(entry)
    return {name: _in_a_line(owed[name]) for name in list(owed)[:SHOWN_EXPERTS]}


def _in_a_line(owed: list[Wanted]) -> str:
    first = in_words(owed[0].missing)
    return first if len(owed) == 1 else f"{first}, and {counted(len(owed) - 1, 'more answer')}"


def reminders(request: Request, row: models.Project, owed: dict[str, str]) -> list[Reminder]:
    experts = {expert.name: expert for expert in row.experts.filter(name__in=list(owed))}
    return [_reminder(request, experts[name], wanted_for) for name, wanted_for in owed.items() if name in experts]


def _reminder(request: Request, expert: models.Expert, wanted_for: str) -> Reminder:
    subject, body = mail.letter(mail.Sender.of(request), expert, is_reminder=True)
    body = body.strip().replace("\n", "\r\n")
    mailto = f"mailto:{quote(expert.email, '@')}?subject={quote(subject, '')}&body={quote(body, '')}"
    by_server = mail.is_configured() and bool(expert.email)
    return Reminder(expert, wanted_for, link(request, "questionnaire", expert.token), by_server, mailto)
