"""Changes to a project after answers exist: the analyst is told first what they affect."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from django.db import transaction

from elicitation import models
from elicitation.access import Request
from elicitation.results.solutions import recall
from elicitation.store.history import record
from elicitation.store.loading import load
from elicitation.store.stored import Stored
from elicitation.store.transactions import locked
from solver.errors import InputError
from solver.method.weights import Memo
from solver.project.names import counted, listed
from solver.project.readiness import applies
from solver.project.steps import Progress
from solver.project.validation import check_structure
from solver.project.value import Expert, Project
from solver.report.differences import differences
from solver.scoring.counting import who_counts
from solver.scoring.result import Result
from solver.solve import problems_of, solve

SHOWN_EXPERTS = 30


def change_lists(
    request: Request, row: models.Project, change: Callable[[Stored], str], always_ask: bool = False
) -> list[str]:
    """Make the change and return nothing; or, until it is confirmed, undo it and return what it would affect.

    `change` returns its line for the history, if it changed anything, and may raise `InputError`.
    """
    with locked(row):
        list(row.experts.select_for_update(no_key=True))  # each waits for a save that is under way
        before = load(row)
        text = change(before)
        after = load(row).project
        check_structure(after)
        effects = effects_of(before.project, after)
        if always_ask and not effects:
            effects = ["No answer is affected."]
        if effects and "confirmed" not in request.POST:
            transaction.set_rollback(True)
            return effects
        if text:
            record(row, request.user, text)
    return []


def effects_of(before: Project, after: Project) -> list[str]:
    """What the change costs those who have answered, and the results."""
    later = {expert.name: expert for expert in after.experts}
    effects = []
    for expert in before.experts:
        if expert.name in later and (effect := _on_expert(before, after, expert, later[expert.name])):
            effects.append(effect)
    if len(effects) > SHOWN_EXPERTS:
        effects[SHOWN_EXPERTS:] = [f"And {counted(len(effects) - SHOWN_EXPERTS, 'more expert')}."]
    if (lost := _value_count(before) - _value_count(after)) > 0:
        effects.append(f"{counted(lost, 'measured value')} will no longer apply.")
    return [*_on_results(before, after), *effects]


def effects_of_counting_every_answer(project: Project) -> list[str]:
    """It solves the project twice, so call it outside any lock."""
    memo: Memo = {}
    return differences(_solved(project, memo), _solved(replace(project, every_answer=True), memo))


def _solved(project: Project, memo: Memo) -> Result | None:
    try:
        recall(problems_of(project), memo)
    except InputError:
        return None
    return solve(project, memo)


def _on_results(before: Project, after: Project) -> Iterator[str]:
    then, now = _counting(before), _counting(after)
    if then is None:
        return
    if now is None:
        yield "There will be no result until what is missing has been given."
    elif before.every_answer and not after.every_answer and (gone := [name for name in then if name not in now]):
        yield f"{listed(gone)} will be left out of the results until finished."
    if now is not None and before.references != after.references and _has_comparisons(before):
        yield (
            f"Comparisons that are begun keep their references, and only new ones take {after.references}. Priorities "
            "are put on the footing of that number, so scores can change."
        )


def _counting(project: Project) -> list[str] | None:
    """Whose answers count; None where there is no result."""
    try:
        return [usable.expert.name for usable in who_counts(project)[0]]
    except InputError:
        return None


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
    leaves = project.asked_leaves(expert)
    weighings = [expert.importance.get(parent) for parent in project.asked_groups(expert)]
    comparisons = [answers.last_complete or answers for answers in weighings if answers]
    for leaf in leaves:
        given = expert.comparisons.get(leaf.name)
        if given and applies(given.last_complete or given, leaf):
            comparisons.append(given.last_complete or given)
    rated = [len(expert.ratings.get(leaf.name, ())) for leaf in leaves if leaf.rated]
    return sum(rated) + sum(len(answers.pairs) for answers in comparisons)


def _value_count(project: Project) -> int:
    return sum(len(criterion.values) for criterion in project.criteria)


def _has_comparisons(project: Project) -> bool:
    return any(answers.pairs for expert in project.experts for answers in expert.comparisons.values())
