"""Saves what the page of a comparison has sent."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from elicitation import models
from elicitation.questionnaire.basis import Basis
from elicitation.questionnaire.comparisons import ExpertComparison, signature
from elicitation.questionnaire.reference_saving import take_references
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.store import figures
from elicitation.store.answer_scale_conversion import answer_scale_of
from elicitation.store.comparisons import first_answers, with_comparisons
from elicitation.store.figures import FigureChange, ItemId
from elicitation.store.last_complete import ColumnReader, as_column, latest_column
from elicitation.store.saving import pairs_by_id, save_answers
from solver.files.cells.numbers import parse_id
from solver.project import size_limits
from solver.project.answer_scale_conversion import Steps, steps_today
from solver.project.last_complete import is_complete, is_untouched
from solver.project.value import Answers

Given = Mapping[tuple[int, int], int]  # steps, by the ids of the preferred item and the other


def save_comparison(
    expert_comparison: ExpertComparison, changes: Sequence[SubmittedChange], kept: str | None = None
) -> None:
    """Saves what a comparison's page has sent.

    Call it inside the expert's lock. `kept` is the signature of doubtful answers that the expert stands by.
    """
    expert_comparison.stored = with_comparisons(
        expert_comparison.stored
    )  # another tab may have saved while this one waited
    row, posed = expert_comparison.row(), expert_comparison.answers
    if not row.pk:
        row.save()
    before = dict(vars(row))
    _save_answers(expert_comparison, changes, posed)
    _set_reason(expert_comparison, changes)
    if kept == signature(posed):
        row.kept = kept
    if vars(row) != before:
        row.save()


def _save_answers(expert_comparison: ExpertComparison, changes: Sequence[SubmittedChange], posed: Answers) -> None:
    """Saves the submitted answers. Pairs come before ends, as they were asked on the ends that the page showed."""
    row, shown = expert_comparison.row(), expert_comparison.shown(posed)
    of_pairs = [change for change in changes if change.ids("pair")]
    of_ends = [change for change in changes if change.unit == "ends"]
    if of_pairs or of_ends:
        row.last_complete = latest_column(expert_comparison.stored, expert_comparison.expert, row)
    elif expert_comparison.counted:
        return  # going on from a page must not put fresh references in the place of those that count
    if expert_comparison.leaf:
        of_pairs = take_references(expert_comparison, posed, shown, of_pairs)
    items = row.references or [expert_comparison.ids[name] for name in posed.items]
    given = _save_pairs(expert_comparison, of_pairs, shown)
    if of_pairs:
        _remember_complete(expert_comparison, shown, given)
    for change in of_ends:
        _set_ends(expert_comparison, change, items)
    _remember_first(expert_comparison, items, given)


def _set_reason(expert_comparison: ExpertComparison, changes: Sequence[SubmittedChange]) -> None:
    row, figure = expert_comparison.row(), expert_comparison.figure(figures.KEEPING_REASON)
    for change in changes:
        if change.unit == "reason" and change.may_replace(row.reason_stamp):
            reason = change.values[0][: size_limits.TEXT_LENGTH]
            expert_comparison.changed.append(FigureChange(figure, row.reason, reason, change.typing_began))
            row.reason, row.reason_stamp = reason, change.stamp


def _set_ends(expert_comparison: ExpertComparison, change: SubmittedChange, items: Sequence[int]) -> None:
    row = expert_comparison.row()
    stored = [str(pk) if pk in items else "" for pk in (row.best_id, row.worst_id)]
    merged = change.over(stored, [row.stamp, row.stamp if row.worst_stamp is None else row.worst_stamp])
    best, worst = (pk if (pk := parse_id(text)) in items else None for text in merged.values)
    if best and best == worst:
        name, worst = expert_comparison.stored.names[best], None
        expert_comparison.ends_error = _("%(name)s cannot be at both ends. Change one of your two choices.") % {
            "name": name
        }
    for subject, old, new in ((figures.BEST, row.best_id, best), (figures.WORST, row.worst_id, worst)):
        figure = expert_comparison.figure(subject)
        expert_comparison.changed.append(
            FigureChange(figure, old and ItemId(old), new and ItemId(new), change.typing_began)
        )
    row.best_id, row.worst_id = best, worst
    row.stamp, row.worst_stamp = merged.stamps
    if merged.is_late:
        expert_comparison.outdated.append(change)


def _save_pairs(expert_comparison: ExpertComparison, changes: Sequence[SubmittedChange], shown: Basis) -> Given:
    """Saves the answers to pairs, and returns every answer that the row then holds."""
    row, known = expert_comparison.row(), set(expert_comparison.ids.values())
    steps = _steps_today(expert_comparison.stored.row, shown)
    given = {(answer.more_id, answer.less_id): answer for answer in row.answers.all()}
    saved = []
    for change in changes:
        pair, shown_step = change.ids("pair"), parse_id(change.values[0])
        if len(set(pair) & known) != 2 or len(pair) != 2 or not 1 <= shown_step <= len(steps):
            continue
        value = steps[shown_step - 1]
        earlier = given.get((pair[0], pair[1]))
        if earlier is None or change.may_replace(earlier.stamp):
            answer = models.Answer(comparison=row, more_id=pair[0], less_id=pair[1], value=value, stamp=change.stamp)
            given[pair[0], pair[1]] = answer
            saved.append(answer)
            figure, old = expert_comparison.figure(figures.PAIR, *pair), earlier.value if earlier else None
            expert_comparison.changed.append(FigureChange(figure, old, value, change.typing_began))
        elif earlier.value != value:
            expert_comparison.outdated.append(change)
    save_answers(saved)
    return {pair: answer.value for pair, answer in given.items()}


def _steps_today(row: models.Project, shown: Basis) -> Steps:
    """Today's step for each step that the page showed.

    Read inside the lock, as the scale may have been changed while this save waited for it.
    """
    project = models.Project.objects.only("answer_scale", "former_answer_scales").get(pk=row.pk)
    return steps_today(shown.answer_scale, answer_scale_of(project), project.former_answer_scales) or ()


def _form(
    expert_comparison: ExpertComparison, items: Sequence[int], ends: Sequence[int | None], given: Given
) -> Answers:
    """The comparison of these items, with those of the given answers that it asks for."""
    ids = expert_comparison.ids
    names = {pk: name for name, pk in ids.items() if pk in items}
    best, worst = (names.get(pk or 0) for pk in ends)
    form = Answers(tuple(names.values()), best, None if worst == best else worst)
    answered = [(more, less) for more, less in form.questions if (ids[more], ids[less]) in given]
    return replace(form, pairs={(more, less): given[ids[more], ids[less]] for more, less in answered})


def _remember_complete(expert_comparison: ExpertComparison, shown: Basis, given: Given) -> None:
    """Keeps the comparison's last complete form.

    The page that was answered may be complete although today's is not: its ends or its list may have changed.
    """
    row, ids = expert_comparison.row(), expert_comparison.ids
    form = _form(expert_comparison, shown.items, shown.ends, given)
    is_on_its_figures = all(row.figures.get(str(pk), figure) == figure for pk, figure in shown.figures.items())
    if not is_complete(form) or not is_on_its_figures:
        return
    values = {name: shown.figures[ids[name]] for name in form.items if shown.figures}
    earlier = ColumnReader(expert_comparison.stored).answers(row, expert_comparison.leaf)
    if earlier is None or not is_untouched(form, earlier) or not values.items() <= earlier.figures.items():
        row.last_complete = as_column(replace(form, figures=values, asked_as=shown.kind), ids, expert_comparison.leaf)


def _remember_first(expert_comparison: ExpertComparison, items: Sequence[int], given: Given) -> None:
    row = expert_comparison.row()
    now = _form(expert_comparison, items, (row.best_id, row.worst_id), given)
    if is_complete(now) and first_answers(row, now.items, expert_comparison.stored.names) is None:
        row.first = pairs_by_id(now, expert_comparison.ids)
