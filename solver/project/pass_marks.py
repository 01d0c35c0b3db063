"""Which alternatives the panel's ratings put under a pass mark."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from solver.project.value import Criterion, Expert, Project


def pooled_likely(project: Project, experts: Iterable[Expert], leaf: Criterion) -> dict[str, float]:
    """The weighted mean of these experts' Likely ratings, for each alternative that any of them has rated."""
    sums: dict[str, float] = {}
    weights: dict[str, float] = {}
    for expert in experts:
        for name, rating in project.ratings(expert, leaf).items():
            sums[name] = sums.get(name, 0.0) + expert.weight * rating[1]
            weights[name] = weights.get(name, 0.0) + expert.weight
    return {name: total / weights[name] for name, total in sums.items()}


def rated_with_pass_mark(project: Project) -> list[Criterion]:
    return [leaf for leaf in project.leaves if leaf.rated and leaf.pass_mark is not None]


def with_settled_pass_marks(project: Project) -> Project:
    """The project with `out_by_ratings` filled in, for deciding what its experts are still asked.

    An alternative is asked about until everyone has rated it on the criterion with the pass mark. Otherwise the first
    expert to answer could hide it from the rest.
    """
    names = {name for leaf in rated_with_pass_mark(project) for name in _settled_failures(project, leaf)}
    return replace(project, out_by_ratings=frozenset(names)) if names else project


def _settled_failures(project: Project, leaf: Criterion) -> Iterator[str]:
    panel = [expert for expert in project.experts if expert.included and project.is_assigned(expert, leaf)]
    awaited: set[str] = set()
    for expert in panel:
        if not expert.erased:
            awaited |= set(project.judged_alternatives(expert, leaf)).difference(project.ratings(expert, leaf))
    for name, likely in pooled_likely(project, panel, leaf).items():
        if name not in awaited and name not in project.agreed(leaf) and leaf.misses_pass_mark(likely):
            yield name
