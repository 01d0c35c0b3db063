"""A mailing as a job, as a mail server may take seconds for each message."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from django.contrib import messages
from django.contrib.auth.models import User

from elicitation.jobs.queue import JobRequest, Queue
from elicitation.jobs.requesters import account
from elicitation.jobs.runs import JobOutput, JobRun
from elicitation.models import Expert, Project
from elicitation.panel.mail import Mailing, Sender, send_links
from elicitation.store.transactions import row_locked
from solver.project.messages import listed

SHOWN_REFUSALS = 10


def mail_request(sender: Sender, experts: Sequence[Expert], then: str) -> JobRequest:
    arguments = {"experts": [expert.pk for expert in experts], "site": sender.site, "then": then}
    return JobRequest(send, arguments, Queue.MAIL, account(sender.user.pk), experts[0].project_id, sender.user.pk)


def send(run: JobRun, experts: list[int], site: str, then: str) -> None:
    """The job that mails these experts. Whoever an interrupted attempt reached is not mailed again."""
    run.begin("Sending")
    mailing = send_links(Sender(User.objects.get(job=run.job), site), experts, run.job.created, run.count)
    # In the project's lock, so that an erasure comes either before the names are read or after they are stored.
    with row_locked(Project.objects.get(jobs=run.job)):
        addressed = Expert.objects.filter(pk__in=experts, erased=False)
        run.finish(JobOutput({"messages": list(_report(mailing, list(addressed), run.job.created)), "then": then}))


def _report(mailing: Mailing, addressed: list[Expert], since: datetime) -> Iterator[tuple[int, str]]:
    reached = [expert.name for expert in addressed if expert.mailed and expert.mailed >= since]
    if reached:
        yield messages.SUCCESS, f"Mail went to {listed(reached)}."
    refused = [expert for expert in addressed if expert.pk in mailing.refused]
    for expert in refused[:SHOWN_REFUSALS]:
        yield messages.ERROR, f"The mail to {expert.name} ({expert.email}) was refused: {mailing.refused[expert.pk]}"
    if more := refused[SHOWN_REFUSALS:]:
        yield messages.ERROR, f"The mail to {listed(expert.name for expert in more)} was refused too."
    if mailing.trouble:
        left = listed(expert.name for expert in addressed if expert.pk in mailing.not_tried)
        advice = "Try again later, which mails nobody twice, or copy the links and send them yourself."
        yield (
            messages.ERROR,
            f"The mail server could not be used: {mailing.trouble}. So no mail went to {left}. {advice}",
        )
    elif not reached and not refused:
        yield messages.INFO, "By the time the mail was to go, nobody needed it any more."
