"""Keeps a stored comparison of alternatives on the references and figures that its answers are about."""

from collections.abc import Sequence
from dataclasses import replace

from elicitation import models
from elicitation.questionnaire.basis import Basis
from elicitation.questionnaire.comparisons import ExpertComparison
from elicitation.questionnaire.submission import SubmittedChange
from elicitation.store.last_complete import latest_column
from elicitation.store.shown_values import record_shown_values
from solver.method.references import extremes
from solver.project.readiness import (
    has_lapsed,
)
from solver.project.value import Answers, CriterionKind


def take_references(
    expert_comparison: ExpertComparison, posed: Answers, shown: Basis, changes: list[SubmittedChange]
) -> list[SubmittedChange]:
    """Puts the row on the figures that these answers to pairs are about. Returns those of them that it can hold."""
    row, today = expert_comparison.row(), expert_comparison.basis(posed)
    moved = {pk for pk in shown.items if shown.kind != today.kind or _has_moved(expert_comparison, pk, shown)}
    if moved and not _is_begun_on(expert_comparison, today):
        _put_on(expert_comparison, shown, lapsed=row.asked_as not in ("", shown.kind))
        return changes
    unmoved = {pk: figure for pk, figure in shown.figures.items() if pk not in moved}
    _put_on(expert_comparison, replace(today, figures=unmoved | dict(today.figures)), _has_lapsed(expert_comparison))
    _store_carried_pairs(expert_comparison, posed)
    expert_comparison.outdated += [change for change in changes if moved.intersection(change.ids("pair"))]
    return [change for change in changes if not moved.intersection(change.ids("pair"))]


def set_references(expert_comparison: ExpertComparison, names: Sequence[str]) -> None:
    """Sets the references that the analyst has chosen.

    Answers about pairs that remain, with the same values, are kept.
    """
    assert expert_comparison.leaf is not None
    row, ids, ratings = expert_comparison.row(), expert_comparison.ids, expert_comparison.ratings
    row.last_complete = latest_column(expert_comparison.stored, expert_comparison.expert, row)
    figures = {ids[name]: ratings[name][1] for name in names}
    has_dropped = record_shown_values(row, figures, expert_comparison.leaf.kind, _has_lapsed(expert_comparison))
    row.references = list(figures)
    if has_dropped or row.best_id not in figures or row.worst_id not in figures:
        best, worst = extremes(names, ratings, expert_comparison.leaf.better)
        row.best_id, row.worst_id = ids[best], None if worst == best else ids[worst]
    row.save()


def _has_lapsed(expert_comparison: ExpertComparison) -> bool:
    return expert_comparison.leaf is not None and has_lapsed(expert_comparison.expert, expert_comparison.leaf)


def _has_moved(expert_comparison: ExpertComparison, pk: int, shown: Basis) -> bool:
    rating = expert_comparison.ratings.get(expert_comparison.stored.names.get(pk, ""))
    return rating is not None and rating[1] != shown.figures.get(pk)


def _is_begun_on(expert_comparison: ExpertComparison, today: Basis) -> bool:
    """Whether the expert has already answered on today's figures, in another tab or on another device."""
    begun = expert_comparison.expert.comparisons.get(str(expert_comparison.criterion))
    if begun is None or not begun.pairs or begun.asked_as:
        return False
    return expert_comparison.basis(begun).figures == today.figures


def _put_on(expert_comparison: ExpertComparison, basis: Basis, lapsed: bool) -> None:
    row, known = expert_comparison.row(), set(expert_comparison.ids.values())
    references = [pk for pk in basis.items if pk in known]
    figures = {pk: figure for pk, figure in basis.figures.items() if pk in known}
    has_dropped = record_shown_values(row, figures, basis.kind or CriterionKind.RATED, lapsed)
    if has_dropped or set(references) != set(row.references) or not (row.best_id and row.worst_id):
        row.references = references
        best, worst = (pk if pk in references else None for pk in basis.ends)
        row.best_id, row.worst_id = best, None if worst == best else worst


def _store_carried_pairs(expert_comparison: ExpertComparison, posed: Answers) -> None:
    """Stores the answers that the page showed and the row lacks.

    A page can show answers that only the last complete form holds, as in a project that came from a file.
    """
    row, ids = expert_comparison.row(), expert_comparison.ids
    given = expert_comparison.expert.comparisons.get(str(expert_comparison.criterion))
    if given and given.last_complete and not given.items:
        carried = [
            models.Answer(comparison=row, more_id=ids[more], less_id=ids[less], value=value)
            for (more, less), value in posed.pairs.items()
        ]
        models.Answer.objects.bulk_create(carried, ignore_conflicts=True)
