"""A project's requirements, and which alternatives fail them. A failure goes by a key, so it outlives a renaming."""

import json
from collections.abc import Iterable, Mapping

from elicitation import models
from elicitation.models.projects import new_key
from solver.project.evaluation import Requirement


def requirements_of(row: models.Project) -> dict[str, Requirement]:
    """The requirements by their keys, in their order."""
    return {entry["key"]: Requirement(entry["name"], entry["description"]) for entry in row.requirements}


def requirements_column(requirements: Mapping[str, Requirement]) -> list[dict[str, str]]:
    return [{"key": key, "name": entry.name, "description": entry.description} for key, entry in requirements.items()]


def keyed_requirements(row: models.Project, requirements: Iterable[Requirement]) -> dict[str, Requirement]:
    """These requirements by their keys. One whose name the project does not have gets a new key."""
    keys = _keys_by_name(row)
    return {keys.get(entry.name) or new_key(): entry for entry in requirements}


def failures_of(row: models.Project, column: str | None) -> dict[str, str]:
    """An alternative's reasons by the requirement that it fails, from its column as JSON."""
    if column is None:
        return {}
    reasons = json.loads(column)
    return {entry["name"]: reasons[entry["key"]] for entry in row.requirements if entry["key"] in reasons}


def failures_column(row: models.Project, fails: Mapping[str, str]) -> dict[str, str] | None:
    if not fails:
        return None
    keys = _keys_by_name(row)
    return {keys[name]: reason for name, reason in fails.items()}


def _keys_by_name(row: models.Project) -> dict[str, str]:
    return {entry["name"]: entry["key"] for entry in row.requirements}
