"""The same project seen through some of its experts, without their names, or by another method."""

from collections.abc import Callable
from dataclasses import replace

from solver.method.options import METHODS
from solver.project import Answers, Expert, Project

AN_ANALYST = "an analyst"


def only(project: Project, wanted: Callable[[Expert], bool]) -> Project:
    return replace(project, experts=tuple(filter(wanted, project.experts)))


def anonymous(expert: Expert, name: str) -> Expert:
    """The answers without anything that the person wrote or is known by."""

    def unsigned(answers: Answers) -> Answers:
        return replace(answers, reason="")

    return replace(
        expert,
        name=name,
        email="",
        drafts={},
        profile={},
        consented=None,
        entered_by=(AN_ANALYST,) if expert.entered_by else (),
        importance={key: unsigned(answers) for key, answers in expert.importance.items()},
        comparisons={key: unsigned(answers) for key, answers in expert.comparisons.items()},
    )


def without_names(project: Project) -> Project:
    experts = (anonymous(expert, f"Expert {number}") for number, expert in enumerate(project.experts, 1))
    return replace(project, experts=tuple(experts))


def unanswered(project: Project) -> Project:
    blank = (
        Expert(expert.name, expert.weight, expert.group, expert.email, weighs=expert.weighs, judges=expert.judges)
        for expert in project.experts
    )
    return replace(project, experts=tuple(blank))


def by_each_method(project: Project) -> list[Project]:
    return [replace(project, options=replace(project.options, method=method)) for method in METHODS]
