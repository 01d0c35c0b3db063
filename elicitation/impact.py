"""Changes to the lists after answers exist: the analyst is told first what they affect."""

from collections.abc import Callable

from django.db import transaction

from elicitation import models
from elicitation.access import Request
from elicitation.history import record
from elicitation.questionnaire.steps import Progress
from elicitation.store.loading import load
from elicitation.store.stored import Stored
from elicitation.store.transactions import locked
from solver.names import counted
from solver.project import Expert, Project
from solver.validation import check_structure

SHOWN_EXPERTS = 30


def change_lists(
    request: Request, row: models.Project, change: Callable[[Stored], str], always_ask: bool = False
) -> list[str]:
    """Make the change and return nothing; or, until it is confirmed, undo it and return what it would affect.

    `change` returns its line for the history, and may raise `InputError`.
    """
    with locked(row):
        before = load(row)
        text = change(before)
        after = load(row).project
        check_structure(after)
        effects = _effects(before.project, after) or ["No answer is affected."] * always_ask
        if effects and "confirmed" not in request.POST:
            transaction.set_rollback(True)
            return effects
        record(row, request.user, text)
    return []


def _answer_count(expert: Expert) -> int:
    comparisons = (*expert.importance.values(), *expert.comparisons.values())
    return sum(map(len, expert.ratings.values())) + sum(len(answers.pairs) for answers in comparisons)


def _effects(before: Project, after: Project) -> list[str]:
    effects = []
    for old, new in zip(before.experts, after.experts, strict=True):
        then, now = Progress(before, old), Progress(after, new)
        lost, asked = _answer_count(old) - _answer_count(new), now.remaining - then.remaining
        parts = [f"{counted(lost, 'answer')} will no longer apply"] * (lost > 0)
        parts += [f"{counted(asked, 'more question')} to answer"] * (asked > 0)
        parts += ["left out of the results until then"] * (
            then.finished and not now.finished and not after.every_answer
        )
        if parts and _answer_count(old):
            effects.append(f"{old.name}: {'; '.join(parts)}.")
    if len(effects) > SHOWN_EXPERTS:
        effects[SHOWN_EXPERTS:] = [f"And {counted(len(effects) - SHOWN_EXPERTS, 'more expert')}."]
    then_values, now_values = (sum(len(c.values) for c in project.criteria) for project in (before, after))
    if now_values < then_values:
        effects.append(f"{counted(then_values - now_values, 'measured value')} will no longer apply.")
    return effects
