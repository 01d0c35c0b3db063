"""Ties a stored comparison of alternatives to what its expert was shown."""

from collections.abc import Mapping

from django.db.models import Q

from elicitation import models
from solver.project.value import CriterionKind


def record_shown_values(
    row: models.Comparison, figures: Mapping[int, float], kind: CriterionKind, lapsed: bool
) -> bool:
    """Note the figures and the kind of criterion on the row, and drop the answers that were about others.

    `lapsed` says that the stored comparison no longer applies at all. The caller saves the row.
    Returns whether any answers may have been dropped.
    """
    changed = [pk for pk, figure in figures.items() if row.figures.get(str(pk), figure) != figure]
    if row.pk and lapsed:
        row.answers.all().delete()
        row.best_id = row.worst_id = row.first = None
        row.kept = row.reason = ""
        row.figures = {}
    elif row.pk and changed:
        row.answers.filter(Q(more_id__in=changed) | Q(less_id__in=changed)).delete()
        row.first = None
    # A former reference keeps its figure, because its answers apply again if it returns unchanged.
    row.figures = {**row.figures, **{str(pk): figure for pk, figure in figures.items()}}
    row.asked_as = kind.value
    return lapsed or bool(changed)
