"""A project's criteria on a fixed scale: the rule that gives each its worths, and fixing a line's ends."""

from collections.abc import Iterator
from dataclasses import replace

from solver.method.aggregation import scale_to_priorities, scale_to_worths
from solver.method.fuzzy import Array
from solver.method.worth import WorthLine, WorthPoint, WorthRatio, WorthRule
from solver.project.messages import quoted
from solver.project.value import RATIO, Criterion, CriterionKind, Project, WorthSetting


def worth_rule(project: Project, leaf: Criterion) -> WorthRule:
    """How a rated leaf's ratings, or the values of a measured leaf that has some, become worths."""
    if leaf.rated:
        return WorthLine.between(*project.scale)
    if isinstance(leaf.worth, WorthLine):
        return leaf.worth
    if leaf.worth == RATIO:
        _, best = _worst_and_best(_with_values_in_the_running(project, leaf))
        return WorthRatio(best, lower_is_better=leaf.kind is CriterionKind.LOWER)
    return WorthLine.between(*_worst_and_best(leaf))


def _with_values_in_the_running(project: Project, leaf: Criterion) -> Criterion:
    """The leaf without the values of alternatives that are out, unless it has no others."""
    values = {name: value for name, value in leaf.values.items() if name not in project.out_names}
    return replace(leaf, values=values or leaf.values)


def _worst_and_best(leaf: Criterion) -> tuple[float, float]:
    likely = [value[1] for value in leaf.values.values()]
    if leaf.kind is CriterionKind.LOWER:
        return max(likely), min(likely)
    return min(likely), max(likely)


def compared_priorities(project: Project, weights: Array, count: int) -> Array:
    """The priorities of `count` alternatives that were compared directly, from their fuzzy weights."""
    if project.on_fixed_scale:
        return scale_to_worths(weights)
    return scale_to_priorities(weights, count, project.divisor)


def has_floating_ends(leaf: Criterion) -> bool:
    """Whether a leaf's line of worth runs between the worst and the best of its values, and so moves with them."""
    return leaf.measured and leaf.worth is None and len({value[1] for value in leaf.values.values()}) > 1


def line_through_the_ends(leaf: Criterion) -> WorthLine:
    """The line that floating ends give today."""
    return WorthLine.between(*_worst_and_best(leaf))


def with_fixed_ends(project: Project) -> Project:
    """The project with every floating line fixed where it is, so that a new alternative moves no other score."""
    if not project.on_fixed_scale:
        return project
    criteria = []
    for criterion in project.criteria:
        if has_floating_ends(criterion):
            criterion = replace(criterion, worth=line_through_the_ends(criterion))
        criteria.append(criterion)
    return replace(project, criteria=tuple(criteria))


def worth_facing(worth: WorthSetting, kind: CriterionKind) -> WorthSetting:
    """A criterion's worth after its direction has changed. A line that runs only the other way is turned over."""
    if not isinstance(worth, WorthLine):
        return worth
    wrong_way = sorted(worth.worths, reverse=kind is CriterionKind.HIGHER)
    if worth.worths != wrong_way:
        return worth
    return WorthLine(tuple(WorthPoint(point.value, round(1 - point.worth, 12)) for point in worth.points))


def ratio_fault(leaf: Criterion) -> str | None:
    """Why this leaf's values cannot be scored by their ratio, if they cannot."""
    names = [name for name, value in leaf.values.items() if value[0] <= 0]
    if not names:
        return None
    return f"A ratio needs values above 0, and “{leaf.name}” has 0 or less for {quoted(names)}."


def ratio_problems(project: Project) -> Iterator[str]:
    if not project.on_fixed_scale:
        return
    for leaf in project.rated_leaves:
        if leaf.worth == RATIO and (fault := ratio_fault(leaf)):
            yield f"{fault} Correct the value, or give the criterion a line of worth."
