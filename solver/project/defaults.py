"""The settings that a new project starts with, by its kind and the length of its lists."""

from solver.project import size_limits
from solver.project.evaluation import WrittenReasons
from solver.project.value import Project, ProjectKind, Scoring

TEN_POINTS = (0.0, 10.0)
ALTERNATIVES_A_PLACE = 4  # the shortlist holds a quarter of them


def blank_project(kind: ProjectKind) -> Project:
    if kind in (ProjectKind.ALONE, ProjectKind.WORKSHOP):
        return Project(kind=kind, every_answer=True, scoring=Scoring.SCALE, scale=TEN_POINTS)
    if kind is ProjectKind.BIDS:
        return Project(
            kind=kind,
            every_answer=True,
            scoring=Scoring.SCALE,
            scale=TEN_POINTS,
            written_reasons=WrittenReasons.REQUIRED,
            hide_others=True,
        )
    return Project(kind=kind, every_answer=True)


def default_references(alternatives: int) -> int:
    """The paper's five, or all of a shorter list."""
    if alternatives < size_limits.MIN_REFERENCES:
        return Project.references
    return min(Project.references, alternatives)


def default_shortlist(alternatives: int) -> int:
    """A quarter of the alternatives, from one up to the paper's five."""
    return min(Project.shortlist, max(1, alternatives // ALTERNATIVES_A_PLACE))


def part_three_repeats_part_two(project: Project) -> bool:
    """Whether every alternative would be a reference, so that experts would judge all of them twice."""
    has_ratings = any(leaf.rated for leaf in project.leaves)
    return not project.on_fixed_scale and has_ratings and 1 < len(project.alternatives) <= project.references
