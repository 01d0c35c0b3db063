"""What each expert has still to answer, and which of their answers apply."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from solver.method.comparison import two_values_message
from solver.method.fuzzy import Tfn
from solver.method.references import reference_fault
from solver.project.last_complete import (
    CountingForm,
    earlier_form,
    is_complete,
    with_last_complete,
    with_last_complete_line,
    with_remarks,
)
from solver.project.messages import counted, quoted
from solver.project.parts import Page, Part
from solver.project.value import Answers, Criterion, CriterionKind, Expert, Project

MEASURED_KINDS = (CriterionKind.HIGHER, CriterionKind.LOWER)


def about_group(parent: str | None) -> str:
    return f"Sub-criteria of {parent}" if parent else "Criteria"


def about_page(page: Page) -> str:
    """What a comparison is called in results and messages."""
    return about_group(page.criterion) if page.part is Part.IMPORTANCE else str(page.criterion)


def importance_answers(project: Project, expert: Expert, parent: str | None) -> Answers:
    return expert.importance.get(parent) or Answers(project.groups[parent])


def counted_importance(project: Project, expert: Expert, parent: str | None) -> CountingForm | None:
    """The form of the expert's comparison of this group that counts, if any does."""
    answers = importance_answers(project, expert, parent)
    if earlier := earlier_form(answers, project.groups[parent]):
        return earlier
    return None if answers.missing else CountingForm(answers)


def has_weighed(project: Project, expert: Expert, parent: str | None) -> bool:
    """Whether the expert gives a weight to every criterion in this group."""
    found = counted_importance(project, expert, parent)
    return found is not None and not found.lacking


def shown_values(answers: Answers, ratings: Mapping[str, Tfn]) -> Mapping[str, float]:
    """The likely value that each reference had when it was compared."""
    if answers.figures:
        return answers.figures
    return {name: ratings[name][1] for name in answers.items if name in ratings}


def with_figures(answers: Answers, shown: Mapping[str, float], ratings: Mapping[str, Tfn]) -> Answers:
    """The comparison tied to the values that were shown, unless those still are a valid set of current values."""
    unchanged = all(name in ratings and ratings[name][1] == shown[name] for name in answers.items)
    if unchanged and not reference_fault(answers.items, ratings):
        return replace(answers, figures={})
    return replace(answers, figures={name: shown[name] for name in answers.items})


def applying_comparison(project: Project, expert: Expert, leaf: Criterion) -> Answers | None:
    """The expert's comparison on this leaf, unless the leaf has since changed kind or turned against it."""
    given = expert.comparisons.get(leaf.name)
    return given if given and given.items and applies(given, leaf) else None


def applies(given: Answers, leaf: Criterion) -> bool:
    """Whether a comparison was made on a leaf of this kind, or orders its references by the leaf's new direction."""
    if given.asked_as in (None, leaf.kind):
        return True
    if given.asked_as not in MEASURED_KINDS or not leaf.measured:
        return False
    shown = shown_values(given, leaf.values)
    if given.best is None or given.worst is None or not {given.best, given.worst} <= shown.keys():
        return False
    best_is_lower = shown[given.best] < shown[given.worst]
    return best_is_lower == (leaf.kind is CriterionKind.LOWER)


def is_rated(project: Project, expert: Expert, leaf: Criterion) -> bool:
    """Whether every alternative that this expert is asked about has its rating or value."""
    ratings = project.ratings(expert, leaf)
    return len(ratings) == len(project.asked_alternatives(expert, leaf))


def possible_references(project: Project, expert: Expert, leaf: Criterion) -> Mapping[str, Tfn]:
    """The ratings that new references are chosen from: those still in the running, if they are enough for a line."""
    ratings = project.ratings(expert, leaf)
    if not project.out_names:
        return ratings
    in_the_running = {name: rating for name, rating in ratings.items() if name not in project.out_names}
    if len({rating[1] for rating in in_the_running.values()}) < 2:
        return ratings
    return in_the_running


def reference_answers(project: Project, expert: Expert, leaf: Criterion) -> Answers | None:
    """The comparison that applies. Where all ratings are in and equal, it is one that needs no answer."""
    if given := applying_comparison(project, expert, leaf):
        return given
    if leaf.compared:
        asked = project.asked_alternatives(expert, leaf)
        return Answers(asked) if len(asked) == 1 else None
    ratings = project.ratings(expert, leaf)
    if is_rated(project, expert, leaf) and len({rating[1] for rating in ratings.values()}) == 1:
        return Answers((min(ratings),))
    return None


def latest_complete(project: Project, expert: Expert, answers: Answers, leaf: Criterion | None) -> Answers | None:
    """The form of a comparison to keep before it is changed, with its figures. `leaf` is None in Part I."""
    if answers.last_complete:
        return answers.last_complete
    if not is_complete(answers):
        return None
    pairs = {question: answers.pairs[question] for question in answers.questions}
    form = Answers(answers.items, answers.best, answers.worst, pairs, second=answers.second, asked_as=answers.asked_as)
    if leaf is None or (answers.asked_as or leaf.kind) is CriterionKind.COMPARED:
        return form
    shown = shown_values(answers, project.ratings(expert, leaf))
    return replace(form, figures=dict(shown)) if len(set(shown.values())) == len(answers.items) else None


def with_last_complete_on_leaf(
    project: Project, expert: Expert, leaf: Criterion, current: Answers, earlier: Answers | None
) -> Answers:
    """A comparison of alternatives of either sort, with its earlier form if that still counts."""
    if earlier and earlier.figures:
        shown = shown_values(current, project.ratings(expert, leaf))
        return with_last_complete_line(current, earlier, shown, project.alternative_names)
    return with_last_complete(current, earlier, project.judged_alternatives(expert, leaf))


def has_lapsed(expert: Expert, leaf: Criterion) -> bool:
    """Whether the expert has a comparison on this leaf that no longer applies."""
    given = expert.comparisons.get(leaf.name)
    return given is not None and not applies(given, leaf)


def among(given: Answers, items: tuple[str, ...]) -> Answers:
    """The comparison over other items, with the answers that are still about them."""
    if set(given.items) == set(items):
        return given
    if len(items) == 1:
        return Answers(items)
    best = given.best if given.best in items else None
    worst = given.worst if given.worst in items else None
    pairs = {pair: value for pair, value in given.pairs.items() if set(pair) <= set(items)}
    second = given.second if best and worst else None
    return replace(given, items=items, best=best, worst=worst, pairs=pairs, first=None, second=second)


def line_fault(project: Project, answers: Answers, ratings: Mapping[str, Tfn]) -> str | None:
    """Why no line can be drawn through these references, if none can."""
    if answers.figures:
        return None
    if project.every_answer and len(answers.items) > 1:
        ratings = {name: ratings[name] for name in answers.items if name in ratings}
    return reference_fault(answers.items, ratings)


def counted_comparison(project: Project, expert: Expert, leaf: Criterion) -> CountingForm | None:
    """The form of the expert's comparison on this leaf that gives priorities, if any does."""
    if not project.needs_comparison(leaf):
        return None
    if earlier := _earlier_comparison(project, expert, leaf):
        return earlier
    answers = _complete_comparison(project, expert, leaf)
    if answers is None:
        return None
    if leaf.compared:
        asked = project.asked_alternatives(expert, leaf)
        return CountingForm(answers, lacking=tuple(name for name in asked if name not in answers.items))
    return CountingForm(answers)


def _earlier_comparison(project: Project, expert: Expert, leaf: Criterion) -> CountingForm | None:
    given = expert.comparisons.get(leaf.name)
    if given is None or given.last_complete is None or not applies(given.last_complete, leaf):
        return None
    earlier, present = given.last_complete, applying_comparison(project, expert, leaf)
    if leaf.compared:
        if _has_unjudged_items(project, expert, leaf, earlier):
            return None
        return earlier_form(present or Answers((), last_complete=earlier), project.judged_alternatives(expert, leaf))
    if not project.ratings(expert, leaf):
        return None
    gone = tuple(name for name in earlier.items if name not in project.alternative_names)
    return CountingForm(with_remarks(earlier, given), True, gone, is_being_changed=present is not None)


def _has_unjudged_items(project: Project, expert: Expert, leaf: Criterion, earlier: Answers) -> bool:
    """Whether an earlier form must give way because the expert has since said that they cannot judge one of its items.

    It does if every answer was about that item, or if the comparison is complete without it.
    """
    unjudged = set(earlier.items).intersection(expert.cannot_judge.get(leaf.name, ()))
    if earlier.best in unjudged or earlier.worst in unjudged:
        return True
    return bool(unjudged) and _complete_comparison(project, expert, leaf) is not None


def _complete_comparison(project: Project, expert: Expert, leaf: Criterion) -> Answers | None:
    """The present form of the comparison on this leaf, if it gives priorities as it stands."""
    answers = reference_answers(project, expert, leaf)
    if answers and leaf.compared:
        judged = project.asked_alternatives(expert, leaf)
        answers = among(answers, tuple(name for name in answers.items if name in judged) or judged)
    if answers is None or answers.missing:
        return None
    if leaf.compared:
        return answers
    ratings = project.ratings(expert, leaf)
    if not ratings or line_fault(project, answers, ratings):
        return None
    return answers


def gaps(project: Project, expert: Expert) -> Iterator[str]:
    """What this expert has still to answer of their own part."""
    for parent in project.asked_groups(expert):
        if not has_weighed(project, expert, parent):
            missing = importance_answers(project, expert, parent).missing
            yield f"Part I, {about_group(parent)}: {counted(missing, 'answer')} missing"
    for leaf in project.asked_leaves(expert):
        if gap := leaf_gap(project, expert, leaf):
            yield gap


def without_a_reason(project: Project, expert: Expert, leaf: Criterion) -> list[str]:
    """The alternatives whose rating lacks a reason that the project requires."""
    if not project.requires_reasons or not leaf.rated:
        return []
    ratings, reasons = project.ratings(expert, leaf), expert.reasons.get(leaf.name, {})
    return [name for name in project.alternatives_to_rate(expert, leaf) if name in ratings and name not in reasons]


def leaf_gap(project: Project, expert: Expert, leaf: Criterion) -> str | None:
    earlier = _earlier_comparison(project, expert, leaf)
    if leaf.compared:
        if earlier and project.out_names.issuperset(earlier.lacking):
            return None
        given = applying_comparison(project, expert, leaf) or Answers(())
        missing = among(given, project.asked_alternatives(expert, leaf)).missing
        return f"Part III, {leaf.name}: {counted(missing, 'answer')} missing" if missing else None
    ratings = project.ratings(expert, leaf)
    if not is_rated(project, expert, leaf):
        unrated = [name for name in project.asked_alternatives(expert, leaf) if name not in ratings]
        return f"Part II, {leaf.name}: ratings are missing for {quoted(unrated, most=3)}"
    if earlier or not project.needs_comparison(leaf):
        return None
    answers = reference_answers(project, expert, leaf)
    if answers is None:
        return f"Part III, {leaf.name}: the comparison of references is missing"
    if fault := line_fault(project, answers, ratings):
        return f"Part III, {leaf.name}: the references are not valid, as {fault}"
    if answers.missing:
        return f"Part III, {leaf.name}: {counted(answers.missing, 'answer')} missing"
    return None


def two_values(project: Project, expert: Expert) -> Iterator[str]:
    """Each comparison of this expert's that gives best over worst twice, differently."""
    asked = [(about_group(key), expert.importance.get(key)) for key in project.asked_groups(expert)]
    for leaf in filter(project.needs_comparison, project.asked_leaves(expert)):
        asked.append((leaf.name, expert.comparisons.get(leaf.name)))
    for about, given in asked:
        answers = given and given.counting_form
        if answers and answers.second and (not answers.asked_as or applies(answers, project.criterion[about])):
            first = answers.pairs[answers.questions[0]]
            message = two_values_message(f"“{answers.best}”", f"“{answers.worst}”", first, answers.second)
            yield f"{about}: {message} It is one answer; make them the same."


def without_a_value(project: Project, leaf: Criterion) -> list[str]:
    """The alternatives in the running that have no value on a measured leaf."""
    return [name for name in project.alternative_names if name not in leaf.values and name not in project.out_names]


def missing_measurements(project: Project) -> Iterator[str]:
    for leaf in project.rated_leaves:
        if leaf.measured and (lacking := without_a_value(project, leaf)):
            yield f"The measured criterion “{leaf.name}” is missing its value for {quoted(lacking)}."
