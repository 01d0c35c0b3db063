"""Reads the comparisons of Parts I and III."""

from dataclasses import replace

from solver.files.cells.sheet import Sheet
from solver.files.formats.offline.cannot_judge import set_unjudged
from solver.files.formats.offline.comparison_rows import GIVEN, WRITTEN, ComparisonRows, comparison_rows
from solver.files.formats.offline.merging import has_news, merged_comparison
from solver.files.formats.offline.shown_steps import ShownSteps
from solver.files.formats.offline.shown_values import as_shown
from solver.files.merging.draft import Draft
from solver.project.last_complete import is_complete, with_last_complete
from solver.project.rating_scale_conversion import ScaleConversion
from solver.project.readiness import among, shown_values
from solver.project.value import Answers, Criterion, CriterionKind, ListKind


def read_importance(draft: Draft, sheet: Sheet, steps: ShownSteps) -> None:
    for block in comparison_rows(draft, sheet, ListKind.CRITERIA, steps):
        if block.is_gone or block.criterion not in draft.base.compared_groups:
            continue
        given = block.given(tuple(block.items))
        expert = draft.experts[draft.choices.expert]
        stored = expert.importance.get(block.criterion)
        if given and has_news(given, block.written(), stored):
            answers = _among_todays(block, given, stored, draft.base.groups[block.criterion])
            draft.experts.update(expert.name, importance={**expert.importance, block.criterion: answers})


def read_references(draft: Draft, sheet: Sheet, steps: ShownSteps, conversion: ScaleConversion | None) -> None:
    for block in comparison_rows(draft, sheet, ListKind.ALTERNATIVES, steps):
        if block.criterion is None:
            continue
        leaf = draft.criteria[block.criterion]
        if block.is_skipped(GIVEN):
            if not block.is_skipped(WRITTEN):
                set_unjudged(draft, leaf.name, draft.base.alternative_names)
            continue
        crossed = block.crossed(GIVEN) if leaf.compared else set()
        given = block.given(tuple(name for name in block.items if name not in crossed))
        stored = draft.experts[draft.choices.expert].comparisons.get(leaf.name)
        if given and not has_news(given, block.written(), stored):
            given = None
        _read_judging(draft, block, leaf, crossed, has_new_answers=given is not None)
        if given:
            answers = _of_alternatives(draft, block, leaf, given, conversion)
            expert = draft.experts[draft.choices.expert]
            draft.experts.update(expert.name, comparisons={**expert.comparisons, leaf.name: answers})


def _read_judging(
    draft: Draft, block: ComparisonRows, leaf: Criterion, crossed: set[str], has_new_answers: bool
) -> None:
    """Reads “I can't judge this at all”.

    Taking a cross away takes it back, and so does a new answer where nothing could be judged.
    """
    present = set(draft.base.alternative_names)
    judges_nothing = draft.experts[draft.choices.expert].cannot_judge.get(leaf.name) == "all"
    if judges_nothing and not leaf.rated and (block.is_skipped(WRITTEN) or has_new_answers):
        set_unjudged(draft, leaf.name, crossed & present, present)
    else:
        was_crossed = block.crossed(WRITTEN)
        set_unjudged(draft, leaf.name, (crossed - was_crossed) & present, was_crossed - crossed)


def _among_todays(block: ComparisonRows, given: Answers, stored: Answers | None, asked: tuple[str, ...]) -> Answers:
    """A comparison with no figures. If the list has changed, it also counts as it was given."""
    merged = merged_comparison(given, block.written(), stored) if stored else given
    as_given = among(merged, given.items)
    earlier = replace(as_given, reason="", first=None) if is_complete(as_given) else None
    return with_last_complete(among(merged, asked), earlier, asked)


def _of_alternatives(
    draft: Draft, block: ComparisonRows, leaf: Criterion, given: Answers, conversion: ScaleConversion | None
) -> Answers:
    expert = draft.experts[draft.choices.expert]
    stored = expert.comparisons.get(leaf.name)
    given = as_shown(draft, expert.name, leaf.name, given, block.items, conversion)
    if stored and stored.asked_as != given.asked_as:
        stored = None
    if (given.asked_as or leaf.kind) is CriterionKind.COMPARED:
        return _among_todays(block, given, stored, draft.base.asked_alternatives(expert, leaf))
    ratings = draft.base.ratings(expert, leaf)
    shown = shown_values(given, {**ratings, **draft.ratings.get((expert.name, leaf.name), {})})
    if stored and stored.items and shown_values(stored, ratings).items() <= shown.items():
        given = replace(merged_comparison(given, block.written(), stored), figures=given.figures)
    present = tuple(name for name in given.items if draft.alternatives.find(name))
    if len(present) == len(given.items):
        return given
    if is_complete(given) and given.figures:
        return Answers((), reason=given.reason, last_complete=replace(given, reason="", first=None))
    figures = {name: figure for name, figure in given.figures.items() if name in present}
    return replace(among(given, present), figures=figures)
