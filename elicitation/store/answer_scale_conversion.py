"""Carries the experts' comparisons over to another answer scale."""

from django.db.models import Case, Max, Q, QuerySet, Value, When

from elicitation import models
from solver.files.formats.project_json import scale_entry
from solver.files.formats.schema import read_answer_scale
from solver.method.scales import PAPER, Scale
from solver.project.answer_scale_conversion import Steps, with_former


def answer_scale_of(row: models.Project) -> Scale:
    return read_answer_scale(row.answer_scale or PAPER.name)


def given_answers(row: models.Project) -> QuerySet[models.Answer]:
    return models.Answer.objects.filter(comparison__expert__project=row)


def highest_step_given(row: models.Project) -> int:
    highest = given_answers(row).aggregate(first=Max("value"), second=Max("second"))
    return max(highest["first"] or 0, highest["second"] or 0)


def set_answer_scale(row: models.Project, scale: Scale, steps: Steps) -> None:
    """Sets the project's answer scale, and records the former one. The caller saves the row."""
    row.former_answer_scales = with_former(row.former_answer_scales, answer_scale_of(row), steps)
    row.answer_scale = None if scale == PAPER else scale_entry(scale)


def move_answers(row: models.Project, steps: Steps) -> None:
    """Moves every stored answer to its step on the new scale. Call it inside the project's lock."""
    list(row.experts.select_for_update(no_key=True))  # each waits for a save that is under way
    given_answers(row).update(value=_moved("value", steps), second=_moved("second", steps))
    with_steps = Q(first__isnull=False) | Q(last_complete__isnull=False)
    comparisons = list(models.Comparison.objects.filter(with_steps, expert__project=row))
    for comparison in comparisons:
        comparison.first = [[more, less, steps[step - 1]] for more, less, step in comparison.first or ()] or None
        if column := comparison.last_complete:
            column["bo"] = [steps[step - 1] for step in column["bo"]]
            column["ow"] = [steps[step - 1] for step in column["ow"]]
    models.Comparison.objects.bulk_update(comparisons, ["first", "last_complete"], batch_size=500)


def _moved(column: str, steps: Steps) -> Case:
    return Case(*(When(**{column: old}, then=Value(new)) for old, new in enumerate(steps, 1)))
