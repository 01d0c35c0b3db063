"""A project's tabs. Those that it uses are in view, and the rest are one click further."""

from typing import NamedTuple

from django import template
from django.template import Context

from elicitation import models
from elicitation.store.agreed_scores import agreed_rows

register = template.Library()


class Tab(NamedTuple):
    route: str
    title: str
    is_in_view: bool


@register.simple_tag(takes_context=True)
def project_tabs(context: Context) -> list[Tab]:
    request, row = context["request"], context["row"]
    tabs = _steps(row)
    if not row.is_decided_alone:
        tabs.insert(0, Tab("candidates", "Candidates", row.is_a_workshop or bool(row.stage) or row.candidates.exists()))
    if request.can_edit and not row.is_decided_alone:
        tabs.insert(0, Tab("room", "Room", row.is_a_workshop or row.has_open_room))
    if request.can_edit:
        tabs.append(Tab("settings", "Settings", False))
    tabs.append(Tab("snapshots", "Snapshots", row.snapshots.exists()))
    tabs += [Tab("files", "Files", False), Tab("history", "History", False)]
    if request.is_owner:
        tabs.append(Tab("sharing", "Sharing", row.memberships.exists()))
    return [tab._replace(is_in_view=True) if tab.route == context.get("tab") else tab for tab in tabs]


def _steps(row: models.Project) -> list[Tab]:
    """The tabs that lead to a result, in the order in which they are used."""
    is_for_bids = row.is_for_bids
    tabs = [
        Tab("criteria", "Criteria", True),
        Tab("requirements", "Requirements", is_for_bids or bool(row.requirements)),
        Tab("lock", "Lock", is_for_bids or bool(row.locks)),
        Tab("alternatives", "Bids" if is_for_bids else "Alternatives", True),
    ]
    if row.is_decided_alone:
        return [*tabs, Tab("results", "Results", True), Tab("project", "Invite others", False)]
    tabs.append(Tab("project", "Evaluators" if is_for_bids else "Experts", True))
    if row.on_fixed_scale:
        tabs.append(Tab("moderation", "Moderation", is_for_bids or agreed_rows(row).exists()))
    return [*tabs, Tab("results", "Results", True)]
