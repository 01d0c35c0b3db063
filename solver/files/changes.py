"""What an upload would add or overwrite, in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from solver.method.fuzzy import Tfn
from solver.names import counted, listed, quoted
from solver.project import Answers, Expert, Project
from solver.readiness import about_group
from solver.validation import plain

KINDS = {"criteria": "criterion", "alternatives": "alternative", "experts": "expert"}


@dataclass(frozen=True)
class Changes:
    added: list[str]
    overwritten: list[str]


def changes_between(before: Project, after: Project) -> Changes:
    changes = Changes([], [])
    for kind, singular in KINDS.items():
        earlier = {entry.name: _details(entry) for entry in getattr(before, kind)}
        entries = getattr(after, kind)
        if new := [entry.name for entry in entries if entry.name not in earlier]:
            changes.added.append(f"{counted(len(new), singular, kind)}: {quoted(new, 12)}")
        if edited := [e.name for e in entries if e.name in earlier and earlier[e.name] != _details(e)]:
            changes.overwritten.append(f"The details of {quoted(edited, 12)}")
    values = [{criterion.name: criterion.values for criterion in project.criteria} for project in (before, after)]
    _compare(changes, "measured value", "", *map(_ratings, values))
    experts = {expert.name: expert for expert in before.experts}
    for expert in after.experts:
        old = experts.get(expert.name, Expert(expert.name))
        _compare(changes, "rating", f" of {expert.name}", _ratings(old.ratings), _ratings(expert.ratings))
        _compare(changes, "comparison answer", f" of {expert.name}", dict(_answers(old)), dict(_answers(expert)))
    return changes


def _details(entry: Any) -> Any:
    if isinstance(entry, Expert):
        return entry.weight, entry.group, entry.email
    return replace(entry, values={}) if hasattr(entry, "values") else entry


def _ratings(ratings: Mapping[str, Mapping[str, Tfn]]) -> dict[tuple[str, str], Any]:
    return {(leaf, name): rating for leaf, rows in ratings.items() for name, rating in rows.items()}


def _answers(expert: Expert) -> Iterator[tuple[tuple[str, str], Any]]:
    comparisons: list[tuple[str, Answers]] = [(about_group(key), answers) for key, answers in expert.importance.items()]
    for about, answers in [*comparisons, *expert.comparisons.items()]:
        yield from (((about, end), name) for end in ("best", "worst") if (name := getattr(answers, end)))
        yield from (((about, f"{more} over {less}"), value) for (more, less), value in answers.pairs.items())


def _compare(changes: Changes, what: str, whose: str, before: dict[Any, Any], after: dict[Any, Any]) -> None:
    if new := sum(key not in before for key in after):
        changes.added.append(counted(new, what) + whose)
    if differing := [key for key, value in after.items() if before.get(key, value) != value]:
        examples = [f"{', '.join(key)}: {_shown(before[key])} → {_shown(after[key])}" for key in differing]
        changes.overwritten.append(f"{counted(len(differing), what)}{whose} ({listed(examples, 4)})")


def _shown(value: Any) -> str:
    return (
        "/".join(map(plain, value if value[0] != value[2] else value[:1])) if isinstance(value, tuple) else str(value)
    )
