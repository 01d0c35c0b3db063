"""A project's tabs. Those that it uses are in view, and the rest are one click further."""

from typing import NamedTuple

from django import template
from django.template import Context

register = template.Library()


class Tab(NamedTuple):
    route: str
    title: str
    is_in_view: bool


@register.simple_tag(takes_context=True)
def project_tabs(context: Context) -> list[Tab]:
    request, row = context["request"], context["row"]
    tabs = [Tab("criteria", "Criteria", True), Tab("alternatives", "Alternatives", True)]
    if row.is_decided_alone:
        tabs += [Tab("results", "Results", True), Tab("project", "Invite others", False)]
    else:
        tabs += [Tab("project", "Experts", True), Tab("results", "Results", True)]
    if request.can_edit:
        tabs.append(Tab("settings", "Settings", False))
    tabs.append(Tab("snapshots", "Snapshots", row.snapshots.exists()))
    tabs += [Tab("files", "Files", False), Tab("history", "History", False)]
    if request.is_owner:
        tabs.append(Tab("sharing", "Sharing", row.memberships.exists()))
    return [tab._replace(is_in_view=True) if tab.route == context.get("tab") else tab for tab in tabs]
