"""Who has finished, and what the others still lack."""

from collections.abc import Iterator

from solver.errors import InputError
from solver.method.references import choose_references, extremes, reference_fault
from solver.names import counted, quoted
from solver.project import Answers, Criterion, Expert, Project
from solver.result import Notice


def about_group(parent: str | None) -> str:
    return f"Sub-criteria of {parent}" if parent else "Criteria"


def importance_answers(project: Project, expert: Expert, parent: str | None) -> Answers:
    return expert.importance.get(parent) or Answers(project.groups[parent])


def reference_answers(project: Project, expert: Expert, leaf: Criterion) -> Answers | None:
    """The expert's comparison for a fully rated criterion. Where all ratings are equal it needs no answer."""
    given = expert.comparisons.get(leaf.name)
    ratings = project.ratings(expert, leaf)
    if given and given.items:
        return given
    return Answers((min(ratings),)) if len({rating[1] for rating in ratings.values()}) == 1 else None


def posed_references(project: Project, expert: Expert, leaf: Criterion) -> Answers:
    """The comparison to put to the expert for a fully rated criterion: the one begun, or a fresh one."""
    if given := expert.comparisons.get(leaf.name):
        return given
    ratings = project.ratings(expert, leaf)
    references = choose_references(ratings, project.references)
    return Answers(references, *extremes(references, ratings, leaf.better)) if references[1:] else Answers(references)


def gaps(project: Project, expert: Expert) -> Iterator[str]:
    """What keeps this expert's answers from being solved."""
    for parent in project.compared_groups:
        if missing := importance_answers(project, expert, parent).missing:
            yield f"Part I, {about_group(parent)}: {counted(missing, 'answer')} missing"
    for leaf in project.rated_leaves:
        ratings = project.ratings(expert, leaf)
        if len(ratings) < len(project.alternatives):
            unrated = quoted((name for name in project.alternative_names if name not in ratings), most=3)
            yield f"Part II, {leaf.name}: ratings are missing for {unrated}"
        elif (answers := reference_answers(project, expert, leaf)) is None:
            yield f"Part III, {leaf.name}: the comparison of references is missing"
        elif fault := reference_fault(answers.items, ratings):
            yield f"Part III, {leaf.name}: the references are not valid, as {fault}"
        elif answers.missing:
            yield f"Part III, {leaf.name}: {counted(answers.missing, 'answer')} missing"


def missing_measurements(project: Project) -> Iterator[str]:
    for leaf in project.rated_leaves:
        if leaf.measured and len(leaf.values) < len(project.alternatives):
            lacking = quoted(name for name in project.alternative_names if name not in leaf.values)
            yield f"The measured criterion “{leaf.name}” is missing its value for {lacking}."


def finished_experts(project: Project) -> tuple[list[Expert], list[Notice]]:
    """The experts who count, and a notice for each who does not. Refuses if nobody counts."""
    if not project.criteria:
        raise InputError("The project has no criteria yet.")
    if problems := list(missing_measurements(project)):
        raise InputError(*problems)
    finished, notices = [], []
    for expert in project.experts:
        if not expert.included:
            notices.append(Notice("expert_excluded", f"{expert.name} is left out by the analyst."))
        elif expert.faults:
            notices += [Notice("expert_faulty", f"{expert.name} is left out. {fault}") for fault in expert.faults]
        elif lacking := list(gaps(project, expert)):
            shown = [*lacking[:3], *([counted(len(lacking) - 3, "more gap")] if lacking[3:] else [])]
            message = f"{expert.name} has not finished and is left out. {'; '.join(shown)}."
            notices.append(Notice("expert_unfinished", message))
        else:
            finished.append(expert)
    if not finished:
        opening = "No expert has finished, so" if project.experts else "The project has no expert, so"
        raise InputError(f"{opening} there is nothing to solve.", *(notice.message for notice in notices))
    return finished, notices
