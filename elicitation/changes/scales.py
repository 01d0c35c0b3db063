"""A change of the rating scale or the answer scale: what it would do to the answers, and making it."""

from contextlib import suppress
from dataclasses import dataclass, field

from elicitation import models
from elicitation.models.answers import NOT_RIGHT
from elicitation.questionnaire.ratings import RatingGrid
from elicitation.results.snapshots import snapshot_of
from elicitation.store.answer_scale_conversion import (
    answer_scale_of,
    given_answers,
    highest_step_given,
    move_answers,
    set_answer_scale,
)
from elicitation.store.loading import load, load_lists
from elicitation.store.rating_scale_conversion import given_scores, note_former_scale, rescale, span_in_use
from solver.errors import InputError
from solver.method.scales import PAPER, Scale
from solver.project.answer_scale_conversion import nearest_steps, same_steps
from solver.project.messages import counted
from solver.project.names import plain_number
from solver.project.rating_scale_conversion import ScaleConversion, Span

CONVERT, KEEP = "convert", "keep"
SNAPSHOT = "Before the answer scale was changed"


@dataclass
class ScaleWarning:
    """What to tell the analyst first. It is empty where no answer is touched."""

    effects: list[str] = field(default_factory=list)
    may_keep: bool = True  # the numbers as they are, instead of converting them


def rating_scale_warning(row: models.Project, new: Span) -> ScaleWarning:
    conversion = ScaleConversion((row.scale_low, row.scale_high), new)
    used = span_in_use(row) if conversion.old != new else None
    if used is None:
        return ScaleWarning()
    example = conversion.old[1]
    effects = [
        f"Experts have given scores on the scale {_span(conversion.old)}, and will be asked on {_span(new)}.",
        f"Converting keeps what each score means, so {plain_number(example)} becomes "
        f"{plain_number(conversion.score(example))}. "
        "No result moves.",
    ]
    fits = new[0] <= used[0] <= used[1] <= new[1]
    if fits:
        effects.append("Keeping the numbers suits a scale that was set wrongly, where they already meant the new one.")
    else:
        effects.append(
            f"Experts have already given scores from {_span(used)}; to keep those, the scale must include them."
        )
    return ScaleWarning(effects, fits)


def _span(span: Span) -> str:
    return " to ".join(map(plain_number, span))


def change_rating_scale(row: models.Project, new: Span, converts: bool) -> None:
    """Puts the project on another rating scale. Call it inside the project's lock."""
    conversion = ScaleConversion((row.scale_low, row.scale_high), new)
    if conversion.old == new:
        return
    note_former_scale(row, conversion.old, conversion if converts else None)
    if converts:
        rescale(row, conversion)
    _convert_described_scores(row, conversion, converts)
    _convert_pass_marks(row, conversion, converts)
    row.scale_low, row.scale_high = new
    row.save()
    lists = load_lists(row)
    for draft in given_scores(row).filter(NOT_RIGHT).select_related("expert", "criterion"):
        RatingGrid(lists, draft.expert, draft.criterion.name).reread(draft)


def _convert_described_scores(row: models.Project, conversion: ScaleConversion, converts: bool) -> None:
    """Moves the described scores with the scale. Their numbers stay only if the experts' do, and if they still fit."""
    low, high = conversion.new
    keeps_numbers = not converts and given_scores(row).exists()
    if keeps_numbers and all(low <= score <= high for score, _ in row.described_scores):
        return
    row.described_scores = [[conversion.score(score), text] for score, text in row.described_scores]


def _convert_pass_marks(row: models.Project, conversion: ScaleConversion, converts: bool) -> None:
    """Moves the pass marks of rated criteria with the scale, by the same rule as the described scores."""
    low, high = conversion.new
    keeps_numbers = not converts and span_in_use(row) is not None
    for pk, mark in row.items.filter(better="", pass_mark__isnull=False).values_list("pk", "pass_mark"):
        if mark is not None and not (keeps_numbers and low <= mark <= high):
            row.items.filter(pk=pk).update(pass_mark=conversion.score(mark))


def answer_scale_warning(row: models.Project, new: Scale) -> ScaleWarning:
    old = answer_scale_of(row)
    count = given_answers(row).count() if new != old else 0
    if not count:
        return ScaleWarning()
    nearest = nearest_steps(old, new)
    moves = "; ".join(f"{_step(old, step)} becomes {_step(new, nearest[step - 1])}" for step in old.steps)
    effects = [
        f"Experts have given {counted(count, 'answer')} to comparisons on the present scale.",
        f"Converting moves each to the step that is nearest in meaning: {moves}.",
    ]
    fits = highest_step_given(row) <= new.steps[-1]
    if fits and nearest != same_steps(old, new):
        effects.append(
            f"Keeping the numbers suits a scale that was set wrongly: {_step(old, 2)} becomes {_step(new, 2)}."
        )
    effects.append(
        "Weights, consistency and the ranking can change, and changing back may not restore them. "
        f"If there is a result, it is first frozen as the snapshot “{SNAPSHOT}”."
    )
    return ScaleWarning(effects, fits)


def _step(scale: Scale, step: int) -> str:
    return str(step) if scale == PAPER else f"“{scale.word(step)}”"


def freeze_before_converting(row: models.Project, new: Scale) -> None:
    """Freezes the result as a snapshot, since changing the scale back may not restore it."""
    if new != answer_scale_of(row) and given_answers(row).exists():
        with suppress(InputError):  # there is no result to keep
            snapshot_of(load(row), SNAPSHOT).save()


def change_answer_scale(row: models.Project, new: Scale, converts: bool) -> None:
    """Puts the project on another answer scale. Call it inside the project's lock, before anything else is changed."""
    old = answer_scale_of(row)
    if new == old:
        return
    steps = nearest_steps(old, new) if converts else same_steps(old, new)
    move_answers(row, steps)
    set_answer_scale(row, new, steps)
    row.save()
