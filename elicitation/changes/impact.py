"""Changes to a project after answers exist: the analyst is told first what they affect."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from django.db import transaction

from elicitation import models
from elicitation.access import Request
from elicitation.store.defaults import follow_the_lists
from elicitation.store.history import attach_details, record
from elicitation.store.loading import load
from elicitation.store.saving import save_choice
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change
from solver.choosing.lapsed_limits import lapsed_limits, without_lapsed_limits
from solver.errors import InputError
from solver.project.locks import refuse_locked_changes
from solver.project.messages import counted, listed
from solver.project.readiness import applies
from solver.project.steps import Progress
from solver.project.validation import check_structure
from solver.project.value import Expert, ListKind, Project, Scoring
from solver.report.forecast import Renamed
from solver.scoring.usable_answers import has_a_result, who_counts

SHOWN_EXPERTS = 30
TO_A_FIXED_SCALE = (
    "Each rating will count as it stands, and scores will be out of 100. Every answer is kept: comparisons of "
    "references stop counting, and count again if you change back."
)
TO_REFERENCES = (
    "Experts will also compare a few alternatives on each criterion, in Part III. Every answer is kept, and so is "
    "every line of worth."
)


@dataclass(frozen=True)
class TrialChange:
    """A change that has been tried and undone."""

    before: Project
    after: Mapping[str, Project]  # for each way of going on
    renamed: Renamed = field(default_factory=dict)


class Unconfirmed(NamedTuple):
    effects: list[str]
    trial: TrialChange


def change_lists(
    request: Request, row: models.Project, change: Callable[[StoredProject], str], always_ask: bool = False
) -> Unconfirmed | None:
    """Make the change and return nothing; or, until it is confirmed, undo it and return what it would do.

    `change` returns its line for the history, if it changed anything, and may raise `InputError`.
    """
    if "confirmed" not in request.POST:
        with locked_for_change(row):
            before, after, _ = _apply(row, change)
            transaction.set_rollback(True)
        row.refresh_from_db()
        renamed = _renamed(before, after)
        effects = effects_of(before.project, after.project, renamed)  # slow for a large panel, so outside the lock
        if effects or always_ask or _moves_the_result(before, after):
            return Unconfirmed(effects, TrialChange(before.project, {"": after.project}, renamed))
    with locked_for_change(row):
        before, after, text = _apply(row, change)
        kept = without_lapsed_limits(before.project, after.project)
        if kept.choice != after.project.choice:
            save_choice(replace(after, project=kept))
        if text:
            attach_details(record(row, request.user, text), before, after)
    return None


def _apply(row: models.Project, change: Callable[[StoredProject], str]) -> tuple[StoredProject, StoredProject, str]:
    """Makes the change, inside the project's lock. Returns the project before and after, and the history's line."""
    list(row.experts.select_for_update(no_key=True))  # each waits for a save that is under way
    before = load(row)
    text = change(before)
    follow_the_lists(row)
    after = load(row)
    refuse_locked_changes(before.project, after.project)
    check_structure(after.project)
    return before, after, text


def project_after(row: models.Project, change: Callable[[], object]) -> Project:
    """The project as the change would leave it. Call it inside the project's lock."""
    with transaction.atomic():
        change()
        after = load(row).project
        transaction.set_rollback(True)
    row.refresh_from_db()
    return after


def _renamed(before: StoredProject, after: StoredProject) -> Renamed:
    renamed = {}
    for kind, ids in before.ids.items():
        renamed[kind] = {name: after.names[pk] for name, pk in ids.items() if after.names.get(pk, name) != name}
    return renamed


def _moves_the_result(before: StoredProject, after: StoredProject) -> bool:
    """Whether the result goes, or its criteria become others or are grouped otherwise.

    A result from measured values alone is that of a project that is still being set up, so nothing is asked about it.
    """
    project = before.project
    has_typed_weights = any(project.typed_weights(parent) for parent in project.compared_groups)
    somebody_counts = bool(_counting(project))
    if not has_typed_weights and not somebody_counts:
        return False
    if _tree(before) != _tree(after):
        return True
    had_a_result = somebody_counts or has_a_result(project)
    return had_a_result != has_a_result(after.project)


def _tree(stored: StoredProject) -> dict[int | None, int | None]:
    """The id of each criterion's parent, by its own."""
    return {stored.criterion_id(entry.name): stored.criterion_id(entry.parent) for entry in stored.project.criteria}


def effects_of(before: Project, after: Project, renamed: Renamed | None = None) -> list[str]:
    """What the change does to who counts, to those who have answered, and to the limits. It solves nothing."""
    later = {expert.name: expert for expert in after.experts}
    effects = []
    for expert in before.experts:
        if expert.name in later and (effect := _on_expert(before, after, expert, later[expert.name])):
            effects.append(effect)
    if len(effects) > SHOWN_EXPERTS:
        effects[SHOWN_EXPERTS:] = [f"And {counted(len(effects) - SHOWN_EXPERTS, 'more expert')}."]
    if (lost := _value_count(before) - _value_count(after)) > 0:
        effects.append(f"{counted(lost, 'measured value')} will no longer apply.")
    for limit in lapsed_limits(before, after, (renamed or {}).get(ListKind.ALTERNATIVES, {})):
        effects.append(about_a_lapsed_limit(limit))
    return [*_on_results(before, after), *effects]


def about_a_lapsed_limit(limit: str) -> str:
    return f"The limit “{limit}” will stop applying."


def _on_results(before: Project, after: Project) -> Iterator[str]:
    if before.every_answer != after.every_answer:
        yield from _on_who_counts(before, after)
    if before.scoring is not after.scoring and (has_a_result(before) or has_a_result(after)):
        yield TO_A_FIXED_SCALE if after.on_fixed_scale else TO_REFERENCES
    has_new_references = before.references != after.references and len(before.alternatives) == len(after.alternatives)
    if has_new_references and not after.on_fixed_scale and _has_comparisons(before) and has_a_result(after):
        yield (
            f"Comparisons that are begun keep their references, and only new ones take {after.references}. Priorities "
            "are scaled by that number, so scores can change."
        )


def _on_who_counts(before: Project, after: Project) -> Iterator[str]:
    then, now = _counting(before), _counting(after)
    if joining := [name for name in now if name not in then]:
        yield f"What {listed(joining, most=12)} {'has' if len(joining) == 1 else 'have'} given so far will count."
    if leaving := [name for name in then if name not in now]:
        yield f"{listed(leaving)} will be left out of the results until finished."


def _counting(project: Project) -> list[str]:
    """The experts whose answers count."""
    try:
        return [usable.expert.name for usable in who_counts(project)[0]]
    except InputError:
        return []


def _on_expert(before: Project, after: Project, old: Expert, new: Expert) -> str:
    had = _answer_count(before, old)
    if not had:
        return ""
    then, now = Progress(before, old), Progress(after, new)
    parts = []
    if (lost := had - _answer_count(after, new)) > 0:
        parts.append(f"{counted(lost, 'answer')} will no longer apply")
    if (asked := now.remaining - then.remaining) > 0:
        parts.append(f"{counted(asked, 'more question')} to answer")
    if then.finished and not now.finished:
        if not now.remaining:
            parts.append("inconsistent answers to revise before sending")
        elif not after.every_answer:
            parts.append("left out of the results until then")
    return f"{old.name}: {'; '.join(parts)}." if parts else ""


def _answer_count(project: Project, expert: Expert) -> int:
    """How many of the expert's answers apply. Those that a fixed scale only puts by are among them."""
    leaves = replace(project, scoring=Scoring.REFERENCES).asked_leaves(expert)
    weighings = [expert.importance.get(parent) for parent in project.asked_groups(expert)]
    comparisons = [answers.counting_form for answers in weighings if answers]
    for leaf in leaves:
        given = expert.comparisons.get(leaf.name)
        if given and applies(given.counting_form, leaf):
            comparisons.append(given.counting_form)
    rated = [len(expert.ratings.get(leaf.name, ())) for leaf in leaves if leaf.rated]
    return sum(rated) + sum(len(answers.pairs) for answers in comparisons)


def _value_count(project: Project) -> int:
    return sum(len(criterion.values) for criterion in project.criteria)


def _has_comparisons(project: Project) -> bool:
    return any(answers.pairs for expert in project.experts for answers in expert.comparisons.values())
