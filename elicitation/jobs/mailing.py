"""A mailing as a job, as a mail server may take seconds for each message."""

from collections.abc import Sequence

from django.contrib import messages
from django.contrib.auth.models import User

from elicitation.jobs.queue import Lane, Order
from elicitation.jobs.requesters import account
from elicitation.jobs.running import Output, Run
from elicitation.models import Expert
from elicitation.panel.mail import Sender, send_links
from solver.project.names import listed


def mail_order(sender: Sender, experts: Sequence[Expert], then: str) -> Order:
    arguments = {"experts": [expert.pk for expert in experts], "site": sender.site, "then": then}
    return Order(send, arguments, Lane.MAIL, account(sender.user.pk), experts[0].project_id, sender.user.pk)


def send(run: Run, experts: list[int], site: str, then: str) -> None:
    """Whoever an interrupted attempt reached is not mailed again."""
    run.begin("Sending")
    panel = Expert.objects.filter(project=run.job.project, revoked=False).select_related("project")
    wanted = set(experts)
    addressed = [expert for expert in panel if expert.pk in wanted]
    reached = [expert for expert in addressed if expert.mailed and expert.mailed >= run.job.created]
    sender = Sender(User.objects.get(job=run.job), site)
    mailing = send_links(sender, [expert for expert in addressed if expert not in reached], run.count)
    reached += mailing.reached
    said = [(messages.ERROR, failure) for failure in mailing.failures]
    if reached:
        said.insert(0, (messages.SUCCESS, f"Mail went to {listed(expert.name for expert in reached)}."))
    run.finish(Output({"messages": said, "then": then}))
