"""What an upload would add or overwrite, in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from solver.method.fuzzy import Tfn
from solver.names import counted, listed, quoted
from solver.project import Answers, Expert, Project
from solver.readiness import about_group
from solver.validation import plain

Values = dict[tuple[str, str], Any]  # ratings, ends or steps, by what each is about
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
            changes.added.append(f"{counted(len(new), singular, kind)}: {quoted(new, 8)}")
        if edited := [e.name for e in entries if e.name in earlier and earlier[e.name] != _details(e)]:
            changes.overwritten.append(f"The details of {quoted(edited, 12)}")
    _compare(changes, "measured value", {"": (_measured(before), _measured(after))})
    experts = {expert.name: expert for expert in before.experts}
    ratings, answers = {}, {}
    for expert in after.experts:
        old = experts.get(expert.name, Expert(expert.name))
        if old != expert:
            ratings[expert.name] = _ratings(old.ratings), _ratings(expert.ratings)
            answers[expert.name] = dict(_answers(old)), dict(_answers(expert))
    _compare(changes, "rating", ratings)
    _compare(changes, "comparison answer", answers)
    return changes


def _measured(project: Project) -> Values:
    return _ratings({criterion.name: criterion.values for criterion in project.criteria})


def _details(entry: Any) -> Any:
    if isinstance(entry, Expert):
        return entry.weight, entry.group, entry.email
    return replace(entry, values={}) if hasattr(entry, "values") else entry


def _ratings(ratings: Mapping[str, Mapping[str, Tfn]]) -> Values:
    return {(leaf, name): rating for leaf, rows in ratings.items() for name, rating in rows.items()}


def _answers(expert: Expert) -> Iterator[tuple[tuple[str, str], Any]]:
    comparisons: list[tuple[str, Answers]] = [(about_group(key), answers) for key, answers in expert.importance.items()]
    for about, answers in [*comparisons, *expert.comparisons.items()]:
        yield from (((about, end), name) for end in ("best", "worst") if (name := getattr(answers, end)))
        yield from (((about, f"{more} over {less}"), value) for (more, less), value in answers.pairs.items())


def _compare(changes: Changes, what: str, by_expert: Mapping[str, tuple[Values, Values]]) -> None:
    """Each expert has their values before and after. Measured values are nobody's."""
    added = {}
    for name, (before, after) in by_expert.items():
        if new := len(after.keys() - before.keys()):
            added[name] = new
        if differing := [key for key, value in after.items() if before.get(key, value) != value]:
            examples = [f"{', '.join(key)}: {_shown(before[key])} → {_shown(after[key])}" for key in differing]
            changes.overwritten.append(f"{counted(len(differing), what)}{_of([name])} ({listed(examples, 4)})")
    if added:
        changes.added.append(counted(sum(added.values()), what) + _of(list(added)))


def _of(names: list[str]) -> str:
    if len(names) > 3:
        return f" of {counted(len(names), 'expert')}"
    return f" of {listed(names)}" if any(names) else ""


def _shown(value: Any) -> str:
    return (
        "/".join(map(plain, value if value[0] != value[2] else value[:1])) if isinstance(value, tuple) else str(value)
    )
