"""Locking a project's criteria, weights and scales: what a lock holds, and what must be settled before one."""

from collections.abc import Iterator

from solver.errors import InputError
from solver.project.messages import listed, message, quoted
from solver.project.value import Project


def refuse_locked_changes(before: Project, after: Project) -> None:
    """Raises `InputError` if the project was locked, and `after` differs in anything that a lock holds."""
    if not before.is_locked:
        return
    later = _held_by_a_lock(after)
    changed = [what for what, held in _held_by_a_lock(before).items() if held != later[what]]
    if changed:
        template = "This would change {what}, and the project is locked. To go on, first unlock it under Lock."
        raise InputError(message(template, what=listed(changed)))


def _held_by_a_lock(project: Project) -> dict[str, object]:
    """What a lock holds, by its name in a sentence. The order of a list is not held."""
    criteria = project.criteria
    return {
        "the criteria": {(entry.name, entry.description, entry.parent, entry.unit, entry.kind) for entry in criteria},
        "the weights": {(entry.name, entry.weight) for entry in criteria if entry.weight is not None},
        "a pass mark": {(entry.name, entry.pass_mark) for entry in criteria if entry.pass_mark is not None},
        "the rule for a measured criterion": {(entry.name, entry.worth) for entry in criteria if entry.worth},
        "the requirements": set(project.requirements),
        "the rating scale": (project.scale, project.rating_words, project.described_scores),
        "the answer scale": project.options.answer_scale,
        "the kind of scoring": project.scoring,
    }


def unsettled_terms(project: Project) -> Iterator[str]:
    """What stands in the way of a lock, once any weights that experts gave have been typed in."""
    if not project.criteria:
        yield "There are no criteria to lock yet."
    siblings = [name for group in project.compared_groups.values() for name in group]
    if unweighed := [name for name in siblings if project.criterion[name].weight is None]:
        template = "There is no weight yet for {names}. Type the weights, or have the experts compare the criteria."
        yield message(template, names=quoted(unweighed))
    if project.on_fixed_scale and (names := [leaf.name for leaf in project.leaves if leaf.measured and not leaf.worth]):
        yield message("There is no rule yet for {names}. Choose the ratio or a line.", names=quoted(names))
