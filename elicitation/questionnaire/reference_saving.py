"""Keeps a stored comparison of alternatives on the references and figures that its answers are about."""

from collections.abc import Sequence
from dataclasses import replace

from elicitation import models
from elicitation.questionnaire.basis import Basis
from elicitation.questionnaire.comparisons import Comparing
from elicitation.questionnaire.submission import Change
from elicitation.store.last_complete import latest_column
from elicitation.store.shown_values import pin
from solver.method.references import extremes
from solver.project.readiness import (
    has_lapsed,
)
from solver.project.value import Answers, Kind


def take_references(comparing: Comparing, posed: Answers, shown: Basis, changes: list[Change]) -> list[Change]:
    """Puts the row on the figures that these answers to pairs are about. Returns those of them that it can hold."""
    row, today = comparing.row(), comparing.basis(posed)
    moved = {pk for pk in shown.items if shown.kind != today.kind or _has_moved(comparing, pk, shown)}
    if moved and not _is_begun_on(comparing, today):
        _put_on(comparing, shown, lapsed=row.asked_as not in ("", shown.kind))
        return changes
    unmoved = {pk: figure for pk, figure in shown.figures.items() if pk not in moved}
    _put_on(comparing, replace(today, figures=unmoved | dict(today.figures)), _has_lapsed(comparing))
    _store_carried_pairs(comparing, posed)
    comparing.outdated += [change for change in changes if moved.intersection(change.ids("pair"))]
    return [change for change in changes if not moved.intersection(change.ids("pair"))]


def set_references(comparing: Comparing, names: Sequence[str]) -> None:
    """The analyst's own choice. Answers about pairs that remain, with the same values, are kept."""
    assert comparing.leaf is not None
    row, ids, ratings = comparing.row(), comparing.ids, comparing.ratings
    row.last_complete = latest_column(comparing.stored, comparing.expert, row)
    figures = {ids[name]: ratings[name][1] for name in names}
    has_dropped = pin(row, figures, comparing.leaf.kind, _has_lapsed(comparing))
    row.references = list(figures)
    if has_dropped or row.best_id not in figures or row.worst_id not in figures:
        best, worst = extremes(names, ratings, comparing.leaf.better)
        row.best_id, row.worst_id = ids[best], None if worst == best else ids[worst]
    row.save()


def _has_lapsed(comparing: Comparing) -> bool:
    return comparing.leaf is not None and has_lapsed(comparing.expert, comparing.leaf)


def _has_moved(comparing: Comparing, pk: int, shown: Basis) -> bool:
    rating = comparing.ratings.get(comparing.stored.names.get(pk, ""))
    return rating is not None and rating[1] != shown.figures.get(pk)


def _is_begun_on(comparing: Comparing, today: Basis) -> bool:
    """Whether the expert has already answered on today's figures, in another tab or on another device."""
    begun = comparing.expert.comparisons.get(str(comparing.criterion))
    if begun is None or not begun.pairs or begun.asked_as:
        return False
    return comparing.basis(begun).figures == today.figures


def _put_on(comparing: Comparing, basis: Basis, lapsed: bool) -> None:
    row, known = comparing.row(), set(comparing.ids.values())
    references = [pk for pk in basis.items if pk in known]
    figures = {pk: figure for pk, figure in basis.figures.items() if pk in known}
    has_dropped = pin(row, figures, basis.kind or Kind.RATED, lapsed)
    if has_dropped or set(references) != set(row.references) or not (row.best_id and row.worst_id):
        row.references = references
        best, worst = (pk if pk in references else None for pk in basis.ends)
        row.best_id, row.worst_id = best, None if worst == best else worst


def _store_carried_pairs(comparing: Comparing, posed: Answers) -> None:
    """A page can show answers that only the last complete form holds, as in a project that came from a file."""
    row, ids = comparing.row(), comparing.ids
    given = comparing.expert.comparisons.get(str(comparing.criterion))
    if given and given.last_complete and not given.items:
        carried = [
            models.Answer(comparison=row, more_id=ids[more], less_id=ids[less], value=value)
            for (more, less), value in posed.pairs.items()
        ]
        models.Answer.objects.bulk_create(carried, ignore_conflicts=True)
