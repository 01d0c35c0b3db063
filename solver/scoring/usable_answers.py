"""Who counts in a result, and with which of their answers."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from solver.errors import InputError, NoResultError
from solver.project.fixed_scale import ratio_problems
from solver.project.last_complete import CountingForm
from solver.project.messages import counted, message
from solver.project.parts import Page, Part
from solver.project.readiness import (
    about_page,
    counted_comparison,
    counted_importance,
    gaps,
    missing_measurements,
    two_values,
)
from solver.project.value import Criterion, Expert, Project
from solver.scoring.result import Notice

SHOWN_GAPS = 3
WOULD_COUNT = "With --every-answer (in Settings, “Count every answer”), what they gave would count."
WOULD_SOLVE = "With --every-answer (in Settings, “Count every answer”), what there is would be solved."


@dataclass(frozen=True)
class UsableAnswers:
    """What is complete in itself among one expert's answers."""

    expert: Expert
    importance: Mapping[str | None, CountingForm]  # by parent
    comparisons: Mapping[str, CountingForm]  # by leaf
    rated: tuple[str, ...]  # the leaves on which their ratings stand without a comparison

    @property
    def says_something(self) -> bool:
        compared = any(len(form.answers.items) > 1 for form in self.comparisons.values())
        has_equal_ratings = any(leaf in self.expert.ratings for leaf in self.comparisons)
        return bool(self.importance or self.rated or compared or has_equal_ratings)


def usable_answers(project: Project, expert: Expert) -> UsableAnswers:
    """One expert's answers that can be used.

    A comparison that the analyst has left out is treated as one that was not made.
    """
    importance = {}
    for parent in project.asked_groups(expert):
        weighing = counted_importance(project, expert, parent)
        if weighing and Page(Part.IMPORTANCE, parent) not in expert.left_out:
            importance[parent] = weighing
    comparisons, rated = {}, []
    for leaf in project.asked_leaves(expert):
        complete = counted_comparison(project, expert, leaf)
        if complete and Page(Part.REFERENCES, leaf.name) not in expert.left_out:
            comparisons[leaf.name] = complete
        elif leaf.rated and _has_rated_enough(project, expert, leaf):
            rated.append(leaf.name)
    return UsableAnswers(expert, importance, comparisons, tuple(rated))


def _has_rated_enough(project: Project, expert: Expert, leaf: Criterion) -> bool:
    """Whether ratings count without a comparison. On a fixed scale each does; an assumed line needs half of them."""
    count = len(project.ratings(expert, leaf))
    if project.on_fixed_scale:
        return count > 0
    return 2 * count >= len(project.judged_alternatives(expert, leaf))


def who_counts(project: Project) -> tuple[list[UsableAnswers], list[Notice]]:
    """The answers that count, and a notice for whatever does not. Refuses if there is nothing to solve."""
    if not project.criteria:
        raise InputError("The project has no criteria yet.")
    if problems := list(ratio_problems(project)):
        raise InputError(*problems)
    if not project.every_answer and (problems := list(missing_measurements(project))):
        raise NoResultError(*problems, WOULD_SOLVE)
    counting, notices = [], []
    for expert in project.experts:
        usable, said = _consider(project, expert)
        notices += said
        if usable is None:
            continue
        notices += _comparisons_left_out(project, expert)
        if usable.says_something or not expert.left_out:
            counting.append(usable)
            notices += _unfinished_changes(usable)
    if counting or (project.every_answer and _analyst_gave_figures(project)):
        return counting, notices
    raise NoResultError(*_why_nothing(project, notices))


def has_a_result(project: Project) -> bool:
    try:
        who_counts(project)
    except InputError:
        return False
    return True


def _comparisons_left_out(project: Project, expert: Expert) -> Iterator[Notice]:
    for page in sorted(expert.left_out, key=about_page):
        if page.part is Part.IMPORTANCE or project.needs_comparison(project.criterion[str(page.criterion)]):
            text = f"{expert.name}, {about_page(page)}: this comparison is left out by the analyst."
            yield Notice("comparison_excluded", text, expert.name, page)


def _unfinished_changes(usable: UsableAnswers) -> Iterator[Notice]:
    name = usable.expert.name
    forms = {Page(Part.IMPORTANCE, parent): form for parent, form in usable.importance.items()}
    forms |= {Page(Part.REFERENCES, leaf): form for leaf, form in usable.comparisons.items()}
    for page, form in forms.items():
        if form.is_being_changed:
            text = f"{name}, {about_page(page)}: new answers are not complete yet, so the earlier ones count."
            yield Notice("change_unfinished", text, name, page)


def awaited(project: Project) -> tuple[str, ...]:
    """Who has yet to finish. Where only finished experts count, a result never waits for anyone."""
    if not project.every_answer:
        return ()
    asks_again = bool(project.rounds) and not project.round_closed
    names = []
    for expert in project.experts:
        if expert.erased or not expert.included:
            continue
        must_confirm = asks_again and not expert.sent and project.has_part(expert)
        has_handed_in_a_form = bool(expert.submitted) and not asks_again
        if must_confirm or (not has_handed_in_a_form and any(gaps(project, expert))):
            names.append(expert.name)
    return tuple(names)


def _analyst_gave_figures(project: Project) -> bool:
    typed = any(project.typed_weights(parent) for parent in project.compared_groups)
    return typed or project.has_agreed or any(leaf.measured and leaf.values for leaf in project.rated_leaves)


def _why_nothing(project: Project, notices: list[Notice]) -> Iterator[str]:
    if not project.experts:
        yield "The project has no expert, so there is nothing to solve."
    elif project.every_answer:
        yield "No expert has given answers that can be used, so there is nothing to solve."
    else:
        yield "No expert has finished, so there is nothing to solve."
    for notice in notices:
        yield notice.message
    if _analyst_gave_figures(project):
        yield WOULD_SOLVE


def _consider(project: Project, expert: Expert) -> tuple[UsableAnswers | None, list[Notice]]:
    if not expert.included:
        return None, [Notice("expert_excluded", f"{expert.name} is left out by the analyst.", expert.name)]
    if project.is_locked and expert.weighs and not project.has_part(expert):  # their part is in the locked weights
        return None, []
    if not project.has_part(expert):
        return None, [Notice("expert_unassigned", f"{expert.name} is given nothing to weigh or to score.", expert.name)]
    lacking = list(gaps(project, expert))
    if project.every_answer:
        return _with_every_answer(usable_answers(project, expert), lacking)
    faults = [*expert.faults, *two_values(project, expert)]
    if not faults and not lacking:
        return usable_answers(project, expert), []
    notices = _left_out(expert, faults, lacking)
    if usable_answers(replace(project, every_answer=True), expert).says_something:
        notices[-1] = replace(notices[-1], message=f"{notices[-1].message} {WOULD_COUNT}")
    return None, notices


def _with_every_answer(usable: UsableAnswers, lacking: list[str]) -> tuple[UsableAnswers | None, list[Notice]]:
    expert = usable.expert
    has_begun = expert.importance or expert.ratings or expert.comparisons or expert.faults
    if lacking and not has_begun:
        template = "{name} gave no answer." if expert.erased else "{name} has not finished: no answer is in yet."
        return None, [Notice("expert_unfinished", message(template, name=expert.name), expert.name)]
    if (lacking or expert.faults) and not usable.says_something:
        return None, _left_out(expert, list(expert.faults), lacking)
    notices = []
    for fault in expert.faults:
        notices.append(Notice("answer_faulty", f"An answer of {expert.name} is left out. {fault}", expert.name))
    return usable, notices


def _left_out(expert: Expert, faults: list[str], lacking: list[str]) -> list[Notice]:
    if faults:
        return [Notice("expert_faulty", f"{expert.name} is left out. {fault}", expert.name) for fault in faults]
    shown = lacking[:SHOWN_GAPS]
    if len(lacking) > SHOWN_GAPS:
        shown.append(counted(len(lacking) - SHOWN_GAPS, "more gap"))
    text = f"{expert.name} has not finished and is left out. {'; '.join(shown)}."
    return [Notice("expert_unfinished", text, expert.name)]
