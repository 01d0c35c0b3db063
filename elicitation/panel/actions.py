"""What an analyst can do to the panel and to one expert."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from django.contrib.auth.models import User

from elicitation import models
from elicitation.access import Request
from elicitation.changes.impact import TrialChange
from elicitation.panel.assignments import copy_group_assignment
from elicitation.panel.erasure import erase_personal_data
from elicitation.questionnaire.own_answers import own_expert_in, own_name
from elicitation.store.history import attach_details, record
from elicitation.store.loading import load, load_lists
from elicitation.store.transactions import locked_for_change, row_locked
from solver.files.typed_lists import add_typed
from solver.project.messages import counted
from solver.project.value import Expert, ListKind, ProjectKind


@dataclass(frozen=True)
class Action:
    label: str
    done: str
    apply: Callable[[models.Expert], object]
    warning: str = ""  # said when it asks for confirmation
    leaves: Callable[[Expert], Expert | None] = lambda expert: expert  # what it leaves of them in the results
    can_be_undone: bool = True  # a script then need not confirm it. Those that cannot all erase personal data


def _set(**values: object) -> Callable[[models.Expert], object]:
    return lambda expert: models.Expert.objects.filter(pk=expert.pk).update(**values)


def _renew(expert: models.Expert) -> None:
    _set(token=models.new_token(), revoked=False, erased=False, mailed=None, address_changed=False)(expert)


def _remove(expert: models.Expert) -> None:
    erase_personal_data(expert)
    expert.delete()


ACTIONS = {
    "leave-out": Action(
        "Leave out",
        "left the expert out of the results",
        _set(included=False),
        "Their answers are kept, and count again when you include them.",
        lambda expert: replace(expert, included=False),
    ),
    "include": Action("Include", "included the expert in the results", _set(included=True)),
    "reopen": Action("Reopen", "reopened the questionnaire", _set(sent=None)),
    "revoke": Action("Revoke", "revoked the link", _set(revoked=True)),
    "renew": Action("Renew", "made a new link in place of the old one", _renew),
    "keep-link": Action("Keep", "kept the link after a change of address", _set(address_changed=False)),
    "erase": Action(
        "Erase personal data",
        "erased the expert's personal data",
        erase_personal_data,
        "Their name, address, group, consent, replies about themselves, written text and link go for good. Their "
        "numbers stay. Snapshots and rounds lose the same, and their results for the whole panel stand.",
        lambda expert: replace(expert, erased=True),
        can_be_undone=False,
    ),
    "remove": Action(
        "Remove",
        "removed an expert and their answers",
        _remove,
        "All their answers go for good; snapshots and the history keep the numbers under no name. "
        "To keep them, leave the expert out.",
        lambda expert: None,
        can_be_undone=False,
    ),
}


def perform(user: User, action: Action, person: models.Expert) -> None:
    with row_locked(person.project), locked_for_change(person):  # in the order in which every writer takes them
        entry = record(person.project, user, action.done, person)
        if action.apply is _remove:
            before = load(person.project, [person])
            attach_details(entry, before, replace(before, project=replace(before.project, experts=())))
        action.apply(person)


def trial_of(action: Action, person: models.Expert) -> TrialChange:
    before, experts = load(person.project).project, []
    for expert in before.experts:
        left = action.leaves(expert) if expert.name == person.name else expert
        if left:
            experts.append(left)
    return TrialChange(before, {"": replace(before, experts=tuple(experts))})


def add_experts(request: Request, row: models.Project, lines: str) -> list[models.Expert]:
    with locked_for_change(row):
        present = list(row.experts.all())
        known = tuple(Expert(expert.name) for expert in present)
        new = add_typed(replace(load_lists(row).project, experts=known), ListKind.EXPERTS, lines).experts[len(known) :]
        record(row, request.user, f"added {counted(len(new), 'expert')}")
        make_it_a_panel(row)
        rows = [models.Expert(project=row, name=e.name, email=e.email, group=e.group, weight=e.weight) for e in new]
        weighs = not has_set_weights(row)
        for newcomer in rows:
            newcomer.weighs = weighs
            copy_group_assignment(newcomer, present)
        return models.Expert.objects.bulk_create(rows)


def has_set_weights(row: models.Project) -> bool:
    """Whether the weights are the analyst's, so that a new expert is not asked for any."""
    return row.is_locked or (row.is_for_bids and row.items.filter(weight__isnull=False).exists())


def own_expert(request: Request, row: models.Project) -> models.Expert:
    """The expert under whose name the analyst answers. It is added if there is none yet."""
    return own_expert_in(row, request.user) or add_experts(request, row, own_name(request.user))[0]


def make_it_a_panel(row: models.Project) -> None:
    """Turns a project that was decided alone into a panel, as someone else is about to take part."""
    if row.is_decided_alone:
        row.kind = ProjectKind.PANEL.value
        models.Project.objects.filter(pk=row.pk).update(kind=row.kind)
