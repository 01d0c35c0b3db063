"""The last complete form of a comparison, as its row holds it.

The column has `items`, each an id or, once the item has been removed, its name; `bo`, `ow`, `best` and `worst` by
position among them; and for references their `figures` and what the leaf was `asked_as`. Whatever could leave a
comparison incomplete writes the column first. It may be out of date while the present form is complete.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

from elicitation import models
from elicitation.store.stored_project import StoredProject
from solver.method.comparison import Comparison
from solver.project.names import fold, unused_name
from solver.project.parts import Part
from solver.project.readiness import latest_complete
from solver.project.value import Answers, Criterion, CriterionKind, Expert

StoredForm = dict[str, Any]
BATCH = 500
UNNAMED = "An item"


def as_column(answers: Answers | None, ids: Mapping[str, int], leaf: Criterion | None) -> StoredForm | None:
    """A last complete form as its row stores it. `leaf` is None for a comparison of criteria."""
    if answers is None:
        return None
    comparison = answers.comparison()
    column: StoredForm = {
        "items": [ids.get(name, name) for name in answers.items],
        "bo": list(comparison.bo),
        "ow": list(comparison.ow),
        "best": comparison.best,
        "worst": comparison.worst,
    }
    if answers.figures:
        column["figures"] = [answers.figures[name] for name in answers.items]
    if leaf:
        column["asked_as"] = (answers.asked_as or leaf.kind).value
    return column


class ColumnReader:
    def __init__(self, stored: StoredProject) -> None:
        self._stored = stored

    @cached_property
    def _taken(self) -> dict[Part, set[str]]:
        return {part: set(map(fold, self._stored.item_ids(part))) for part in (Part.IMPORTANCE, Part.REFERENCES)}

    def answers(self, row: models.Comparison, leaf: Criterion | None) -> Answers | None:
        column = row.last_complete
        if not column:
            return None
        items: list[str] = []
        for item in column["items"]:
            items.append(self._stored.names.get(item) or self._name_of_removed(item, items, Part(row.part)))
        comparison = Comparison(tuple(column["bo"]), tuple(column["ow"]), column["best"], column["worst"])
        answers = Answers.of(tuple(items), comparison)
        if "figures" in column:
            answers = replace(answers, figures=dict(zip(items, column["figures"], strict=True)))
        if leaf and column["asked_as"] != leaf.kind:
            answers = replace(answers, asked_as=CriterionKind(column["asked_as"]))
        return answers

    def _name_of_removed(self, item: int | str, others: list[str], part: Part) -> str:
        name = item if isinstance(item, str) else UNNAMED
        return unused_name(name, self._taken[part], others)


def keep_complete_forms(stored: StoredProject, leaving: Collection[int] = ()) -> None:
    """Stores each comparison's last complete form.

    Call it before the lists change, inside the project's lock. `leaving` are the ids of items to be removed.
    """
    experts = {row.pk: expert for row, expert in zip(stored.expert_rows, stored.project.experts, strict=True)}
    names_of_leaving = {pk: stored.names[pk] for pk in leaving if pk in stored.names}
    changed = []
    for row in models.Comparison.objects.filter(expert_id__in=experts):
        column = row.last_complete
        if _could_break(row, leaving):
            column = latest_column(stored, experts[row.expert_id], row)
        if column:
            column = column | {"items": [names_of_leaving.get(item, item) for item in column["items"]]}
        if column != row.last_complete:
            row.last_complete = column
            changed.append(row)
    # Several times quicker than `bulk_update`.
    models.Comparison.objects.bulk_create(
        changed, BATCH, update_conflicts=True, unique_fields=["id"], update_fields=["last_complete"]
    )


def _could_break(row: models.Comparison, leaving: Collection[int]) -> bool:
    """Whether the change of the lists could leave this comparison incomplete.

    A comparison of references is not affected by what is added.
    """
    if row.part == Part.IMPORTANCE or row.asked_as == CriterionKind.COMPARED:
        return True
    return any(pk in leaving for pk in row.references)


def latest_column(stored: StoredProject, expert: Expert, row: models.Comparison) -> StoredForm | None:
    """What the row's column should hold before its comparison is changed."""
    part, name = Part(row.part), stored.names.get(row.criterion_id or 0)
    leaf = stored.project.criterion.get(name or "") if part is Part.REFERENCES else None
    answers = expert.comparisons.get(leaf.name) if leaf else expert.importance.get(name)
    stored_column: StoredForm | None = row.last_complete
    if answers is None or answers.last_complete:
        return stored_column
    latest = latest_complete(stored.project, expert, answers, leaf)
    return as_column(latest, stored.item_ids(part), leaf) or stored_column
