"""The limits of a choice that a change to the project would leave with nothing to apply to."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from solver.choosing.facts import usable_facts
from solver.choosing.limits import SENTENCES, sides_of
from solver.project.choice import Bounds, BoundsKind
from solver.project.names import fold
from solver.project.value import Project


def limit_texts(kind: BoundsKind, bounds: Bounds) -> list[str]:
    """A sentence for each end of the limit."""
    return [SENTENCES[kind].format(of=bounds.of, side=side) for side in sides_of(bounds)]


def _lost_facts(before: Project, after: Project) -> set[str]:
    return set(map(fold, usable_facts(before))) - set(map(fold, usable_facts(after)))


def lapsed_limits(before: Project, after: Project, renamed: Mapping[str, str]) -> Iterator[str]:
    """The limits that a change leaves with nothing to apply to, as the Choose page words them. `renamed` has the new
    names of alternatives, by their old ones.
    """
    lost = _lost_facts(before, after)
    for kind, bounds in after.choice.bounds():
        if fold(bounds.of) in lost:
            yield from limit_texts(kind, bounds)
    present = set(after.alternative_names)
    for lead, names in (("Always take", before.choice.include), ("Never take", before.choice.exclude)):
        for name in names:
            if renamed.get(name, name) not in present:
                yield f"{lead} {name}"


def without_lapsed_limits(before: Project, after: Project) -> Project:
    """The project without the limits on what has gone, which would stop the whole choice."""
    lost, kept = _lost_facts(before, after), {}
    for kind in BoundsKind:
        kept[kind.value] = tuple(bounds for bounds in getattr(after.choice, kind) if fold(bounds.of) not in lost)
    return replace(after, choice=replace(after.choice, totals=kept["totals"], each=kept["each"], needs=kept["needs"]))
