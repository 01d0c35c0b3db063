"""Storing a measured criterion's worth. Call these inside the project's lock."""

from collections.abc import Container

from django.contrib.auth.models import User

from elicitation import models
from elicitation.store.history import attach_details, record
from elicitation.store.loading import load_lists
from solver.files.formats.worth_entries import worth_entry
from solver.project.fixed_scale import has_floating_ends, line_through_the_ends
from solver.project.messages import quoted
from solver.project.value import WorthSetting


def save_worth(criterion_id: int, worth: WorthSetting) -> None:
    models.Item.objects.filter(pk=criterion_id).update(worth=worth_entry(worth))


def fix_floating_ends(row: models.Project, among: Container[str] | None = None) -> list[str]:
    """Fixes the ends of every floating line, or of those `among` some criteria. Returns the criteria that had one."""
    if not row.on_fixed_scale or row.is_locked:
        return []
    lists, fixed = load_lists(row), []
    for leaf in filter(has_floating_ends, lists.project.leaves):
        if among is None or leaf.name in among:
            save_worth(lists.criterion_ids[leaf.name], line_through_the_ends(leaf))
            fixed.append(leaf.name)
    return fixed


def fix_and_record_ends(row: models.Project, user: User, among: Container[str] | None = None) -> None:
    """Fixes floating ends as a change of its own, which the history then has."""
    before = load_lists(row)
    if fixed := fix_floating_ends(row, among):
        attach_details(record(row, user, f"fixed the ends of {quoted(fixed)}"), before, load_lists(row))
