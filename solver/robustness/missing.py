"""The answers that a result lacks, and who can give each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto

from solver.project.parts import Page, Part
from solver.project.readiness import has_weighed, leaf_gap
from solver.project.value import Alternative, Criterion, Expert, Project
from solver.scoring.result import Result


class MissingKind(Enum):
    WEIGHING = auto()  # of one group of criteria
    RATINGS = auto()  # of some alternatives on a rated leaf
    VALUES = auto()  # the same on a measured leaf, which the analyst gives
    COMPARISON = auto()  # of alternatives on one leaf
    NEWCOMER = auto()  # every rating of an alternative that has none


@dataclass(frozen=True)
class MissingAnswer:
    kind: MissingKind
    criterion: str | None = None  # the leaf, or the parent of the group
    alternatives: tuple[str, ...] = ()  # the leading ones first
    experts: tuple[Expert, ...] = ()  # none where nobody is asked


def missing_answers(result: Result) -> Iterator[MissingAnswer]:
    ranked = result.project
    project = replace(ranked, alternatives=(*ranked.alternatives, *map(Alternative, result.unrated)))
    panel = [expert for expert in project.experts if expert.included and not expert.erased]
    yield from _weighings(result, panel)
    for place, leaf in enumerate(project.rated_leaves):
        asked = [expert for expert in panel if project.is_assigned(expert, leaf)]
        yield from _figures(result, project, place, asked)
        if project.needs_comparison(leaf):
            yield from _comparison(result, project, place, asked)
    if ranked.alternatives:  # until then every alternative is wanted alike, so none is singled out as new
        for name in result.unrated:
            able = tuple(expert for expert in panel if _can_rate(project, expert, name))
            yield MissingAnswer(MissingKind.NEWCOMER, alternatives=(name,), experts=able)


def _figures(result: Result, project: Project, place: int, asked: list[Expert]) -> Iterator[MissingAnswer]:
    leaf = project.leaves[place]
    names = [result.project.alternative_names[index] for index in result.panel.order] or list(result.unrated)
    if leaf.rated:
        yield from _ratings(project, leaf, asked, names, _filled_in(result, place))
    elif leaf.measured and (blank := tuple(name for name in names if name not in leaf.values)):
        yield MissingAnswer(MissingKind.VALUES, leaf.name, blank)


def _weighings(result: Result, panel: list[Expert]) -> Iterator[MissingAnswer]:
    project = result.project
    for parent in project.compared_groups:
        owing = tuple(e for e in panel if project.asked_groups(e) and not has_weighed(project, e, parent))
        if owing or result.unweighed(parent):
            yield MissingAnswer(MissingKind.WEIGHING, parent, experts=owing)


def _filled_in(result: Result, leaf: int) -> set[str]:
    if not result.project.alternatives:
        return set(result.unrated)
    is_wanted = ~result.has_cell[leaf] & ~result.set_aside[leaf]
    return {name for name, wanted in zip(result.project.alternative_names, is_wanted, strict=True) if wanted}


def _ratings(
    project: Project, leaf: Criterion, asked: list[Expert], names: list[str], filled_in: set[str]
) -> Iterator[MissingAnswer]:
    owing, owed, coming = [], set(), set()
    for expert in asked:
        theirs = set(project.asked_alternatives(expert, leaf)).intersection(names)
        coming |= theirs
        if lacking := theirs.difference(project.ratings(expert, leaf)):
            owing.append(expert)
            owed |= lacking
    if owing:
        yield MissingAnswer(MissingKind.RATINGS, leaf.name, tuple(name for name in names if name in owed), tuple(owing))
    if unasked := tuple(name for name in names if name in filled_in and name not in coming):
        yield MissingAnswer(MissingKind.RATINGS, leaf.name, unasked)


def _comparison(result: Result, project: Project, place: int, asked: list[Expert]) -> Iterator[MissingAnswer]:
    leaf, ranked = project.leaves[place], result.project
    able = [expert for expert in asked if project.asked_alternatives(expert, leaf)]
    if leaf.compared:
        posed = ranked if ranked.alternatives else project
        owing = [expert for expert in able if leaf_gap(posed, expert, leaf)]
        is_assumed = bool(_filled_in(result, place))
    elif ranked.alternatives:
        owing = _without_a_line(result, place, able)
        owing = [expert for expert in owing if Page(Part.REFERENCES, leaf.name) not in expert.left_out]
        is_assumed = result.assumed_curve(place) is not None
    else:
        return
    if owing or is_assumed:
        yield MissingAnswer(MissingKind.COMPARISON, leaf.name, experts=tuple(owing))


def _without_a_line(result: Result, place: int, able: list[Expert]) -> list[Expert]:
    """The experts who have the figures that a comparison needs, and have not made it."""
    leaf = result.project.leaves[place]
    if leaf.rated:
        assumed = [expert for expert, curve in result.curves_of(place) if expert and curve.assumed]
        return [expert for expert in assumed if not expert.erased]
    with_a_line = {expert.name for expert, _ in result.curves_of(place) if expert}
    return [expert for expert in able if leaf.values and expert.name not in with_a_line]


def _can_rate(project: Project, expert: Expert, name: str) -> bool:
    judged = [leaf for leaf in project.asked_leaves(expert) if not leaf.measured]
    return any(name in project.asked_alternatives(expert, leaf) for leaf in judged)
