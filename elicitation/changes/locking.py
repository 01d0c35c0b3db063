"""Locking a project's criteria, weights and scales, and unlocking them."""

from dataclasses import replace

from django.contrib.auth.models import User
from django.utils import timezone

from elicitation import models
from elicitation.results.snapshots import solved_comparisons
from elicitation.store.figures import UNLOCKING, FigureChange, TrackedFigure
from elicitation.store.history import attach_details, record, record_figures
from elicitation.store.loading import load, load_lists
from elicitation.store.saving import save_changes
from elicitation.store.stored_project import StoredProject
from elicitation.store.transactions import locked_for_change
from solver.errors import InputError
from solver.project.evaluation import Lock
from solver.project.fixed_scale import with_fixed_ends
from solver.project.locks import unsettled_terms
from solver.project.value import Project
from solver.scoring.usable_answers import has_a_result
from solver.typed_weights import with_weights_typed_in


def with_todays_weights(stored: StoredProject) -> Project:
    """The project with the weights that its experts' comparisons give typed in."""
    project = stored.project
    has_weighings = any(expert.importance for expert in project.experts) and not project.is_locked
    if has_weighings and has_a_result(project):
        return with_weights_typed_in(project, solved_comparisons(stored))
    return project


def terms_to_lock(stored: StoredProject) -> Project:
    """The project as a lock would hold it: with today's weights, and any floating ends fixed."""
    return with_fixed_ends(with_todays_weights(stored))


def lock(row: models.Project, user: User) -> None:
    """Locks the project. Raises `InputError` if a weight or a rule is still open."""
    terms_to_lock(load(row))  # solving is slow the first time, so it is not done while the row is held
    with locked_for_change(row):
        list(row.experts.select_for_update(no_key=True))  # each waits for a save that is under way
        before = load(row)
        if before.project.is_locked:
            return
        project = terms_to_lock(before)
        if problems := list(unsettled_terms(project)):
            raise InputError(*problems)
        # Whoever has not weighed by now is not asked to after an unlocking either, as that would replace the weights.
        experts = [replace(expert, weighs=expert.weighs and bool(expert.importance)) for expert in project.experts]
        new = Lock(timezone.now().replace(microsecond=0), _scores_given(project))
        save_changes(before, replace(project, experts=tuple(experts), locks=(*project.locks, new)))
        attach_details(record(row, user, "locked the criteria, weights and scales"), before, load(row))


def _scores_given(project: Project) -> int:
    """How many ratings, and answers that compare alternatives, there are."""
    count = sum(len(criterion.agreed) for criterion in project.criteria)
    for expert in project.experts:
        count += sum(map(len, expert.ratings.values()))
        count += sum(len(answers.pairs) for answers in expert.comparisons.values())
    return count


def unlock(row: models.Project, user: User, reason: str) -> None:
    with locked_for_change(row):
        lists = load_lists(row)
        if not lists.project.is_locked:
            return
        *earlier, last = lists.project.locks
        ended = replace(last, unlocked=timezone.now().replace(microsecond=0), reason=reason)
        save_changes(lists, replace(lists.project, locks=(*earlier, ended)))
        record_figures(lists, user, [FigureChange(TrackedFigure(UNLOCKING), None, f"Unlocked: {reason}")])
