"""Mailing invitations and reminders: to the panel, which is shown first, or to one expert."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from elicitation import models
from elicitation.access import Request
from elicitation.panel.mail import Sender
from elicitation.panel.mail_job import mail_request
from elicitation.panel.recipients import NoMailReason, Recipients, recipients_among
from elicitation.views import jobs
from elicitation.views.confirmation import ask_first, wants_to_be_asked
from solver.project.messages import counted, listed

SHOWN_NAMES = 100


def to_the_panel(request: Request, row: models.Project) -> HttpResponse:
    recipients, then = recipients_among(row, list(row.experts.all())), reverse("project", args=[row.pk])
    experts = recipients.mailed
    if shown := request.POST.get("confirmed"):  # the ids of those whom the page named
        experts = [expert for expert in experts if str(expert.pk) in shown.split(",")]
    elif experts and wants_to_be_asked(request):
        ways = {",".join(str(expert.pk) for expert in experts): f"Send {counted(len(experts), 'mail')}"}
        return ask_first(request, row, "project", "Mail these experts?", _effects(recipients), ways)
    if not experts:
        is_closed = NoMailReason.CLOSED in recipients.passed_over
        why = "The questionnaire is closed, so nobody is mailed."
        messages.error(request, why if is_closed else "Nobody with a mail address has yet to answer.")
        return redirect(then)
    row.experts.filter(pk__in=[expert.pk for expert in experts]).update(mail_due=True)
    return jobs.run_action(request, mail_request(Sender.of(request), experts, then))


def _effects(recipients: Recipients) -> list[str]:
    effects = []
    if invited := [expert for expert in recipients.mailed if not expert.mailed]:
        effects.append(f"An invitation goes to {_with_addresses(invited)}.")
    if reminded := [expert for expert in recipients.mailed if expert.mailed]:
        effects.append(f"A reminder goes to {_with_addresses(reminded)}.")
    for reason, experts in recipients.passed_over.items():
        effects.append(f"No mail goes to {listed((expert.name for expert in experts), most=12)}: {reason.value}.")
    return effects


def _with_addresses(experts: list[models.Expert]) -> str:
    return listed((f"{expert.name} ({expert.email})" for expert in experts), most=SHOWN_NAMES)


def to_one(request: Request, row: models.Project, expert: models.Expert) -> HttpResponse:
    then = reverse("expert", args=[row.pk, expert.pk])
    if request.POST.get("back") == "ask-next":
        then = reverse("results-page", args=[row.pk, "ask-next"])
    for reason in recipients_among(row, [expert]).passed_over:
        messages.error(request, f"No mail goes to {expert.name}: {reason.value}.")
        return redirect(then)
    return jobs.run_action(request, mail_request(Sender.of(request), [expert], then))
