"""Facts and limits as they are stored. A limit follows a measured criterion or an alternative through a renaming."""

from collections.abc import Mapping
from typing import Any

from elicitation import models
from elicitation.store.stored_project import Ids
from solver.files.formats.project_json import choice_entry
from solver.project.choice import Bounds, BoundsKind, Choice, Fact
from solver.project.names import fold
from solver.project.value import ListKind, Project


def facts_of(row: models.Project) -> dict[int, dict[str, Fact]]:
    """Each alternative's facts, in the order of the facts' names, which PostgreSQL's JSON does not keep."""
    if not row.fact_names:
        return {}
    found = {}
    for pk, facts in row.items.filter(kind=ListKind.ALTERNATIVES).values_list("pk", "facts"):
        found[pk] = {name: facts[name] for name in row.fact_names if name in facts}
    return found


def choice_of(row: models.Project, names: Mapping[int, str]) -> Choice:
    def bounds(entry: dict[str, Any]) -> Bounds:
        return Bounds(names.get(entry.get("criterion", 0), entry["of"]), entry.get("at_least"), entry.get("at_most"))

    totals, each, needs = (tuple(map(bounds, row.choice.get(kind, ()))) for kind in BoundsKind)
    include, exclude = (
        tuple(names[pk] for pk in row.choice.get(key, ()) if pk in names) for key in ("include", "exclude")
    )
    return Choice(row.choice.get("count"), totals, each, needs, include, exclude)


def choice_column(project: Project, ids: Ids) -> dict[str, Any]:
    entry = choice_entry(project.choice)
    facts = set(map(fold, project.fact_names))
    criteria = {fold(name): pk for name, pk in ids[ListKind.CRITERIA].items() if fold(name) not in facts}
    for kind in BoundsKind:
        for bounds in entry.get(kind, ()):
            if fold(bounds["of"]) in criteria:
                bounds["criterion"] = criteria[fold(bounds["of"])]
    for key in entry.keys() & {"include", "exclude"}:
        entry[key] = [ids[ListKind.ALTERNATIVES][name] for name in entry[key]]
    return entry


def rename_fact(row: models.Project, old: str, new: str | None) -> None:
    """Renames a fact, or with None removes it and the limits on it. Call it inside the project's lock."""
    items = [item for item in row.items.filter(kind=ListKind.ALTERNATIVES) if old in item.facts]
    for item in items:
        value = item.facts.pop(old)
        if new:
            item.facts[new] = value
    save_facts(items)
    names = [new if name == old else name for name in row.fact_names]
    row.fact_names = [name for name in names if name]
    for kind in row.choice.keys() & set(BoundsKind):
        renamed = [bounds | {"of": new} if fold(bounds["of"]) == fold(old) else bounds for bounds in row.choice[kind]]
        row.choice[kind] = [bounds for bounds in renamed if bounds["of"]]
    row.save(update_fields=["fact_names", "choice"])


def save_facts(items: list[models.Item]) -> None:
    models.Item.objects.bulk_create(items, 500, update_conflicts=True, unique_fields=["id"], update_fields=["facts"])
