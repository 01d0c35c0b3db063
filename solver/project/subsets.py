"""The same project seen through some of its experts, without their names, or by another method."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from solver.method.options import METHODS
from solver.project.value import Answers, Expert, ListKind, Project, Round

AN_ANALYST = "an analyst"


def only(project: Project, wanted: Callable[[Expert], bool]) -> Project:
    """Earlier rounds are narrowed to the same people."""
    experts = tuple(filter(wanted, project.experts))
    names = {expert.name for expert in experts}
    rounds = []
    for earlier in project.rounds:
        same = tuple(
            expert for expert in earlier.project.experts if earlier.today(ListKind.EXPERTS, expert.name) in names
        )
        rounds.append(replace(earlier, project=replace(earlier.project, experts=same)))
    return replace(project, experts=experts, rounds=tuple(rounds))


def alone(project: Project, name: str) -> Project:
    """One expert, with all their answers, even those that are left out of the panel's result."""
    narrowed = only(project, lambda expert: expert.name == name)
    return replace(narrowed, experts=(replace(narrowed.experts[0], included=True, left_out=frozenset()),))


def anonymous(expert: Expert, name: str) -> Expert:
    """The answers without anything that the person wrote or is known by."""

    def unsigned(answers: Answers) -> Answers:
        return replace(answers, reason="")

    return replace(
        expert,
        name=name,
        email="",
        language="",
        submitted="",
        drafts={},
        profile={},
        consented=None,
        entered_by=(AN_ANALYST,) if expert.entered_by else (),
        importance={key: unsigned(answers) for key, answers in expert.importance.items()},
        comparisons={key: unsigned(answers) for key, answers in expert.comparisons.items()},
    )


def without_names(project: Project) -> Project:
    numbers = {expert.name: f"Expert {number}" for number, expert in enumerate(project.experts, 1)}
    experts = tuple(anonymous(expert, numbers[expert.name]) for expert in project.experts)
    rounds = tuple(_round_without_names(earlier, numbers) for earlier in project.rounds)
    return replace(project, experts=experts, rounds=rounds)


def _round_without_names(earlier: Round, numbers: Mapping[str, str]) -> Round:
    """Each expert has the number that they have today."""
    experts = []
    for place, expert in enumerate(earlier.project.experts, 1):
        today = earlier.today(ListKind.EXPERTS, expert.name) or ""
        experts.append(anonymous(expert, numbers.get(today, f"Former expert {place}")))
    renamed = dict(earlier.renamed)
    renamed.pop(ListKind.EXPERTS, None)
    return Round(replace(earlier.project, experts=tuple(experts)), earlier.closed, renamed)


def unanswered(project: Project) -> Project:
    blank = (
        Expert(
            expert.name,
            expert.weight,
            expert.group,
            expert.email,
            weighs=expert.weighs,
            judges=expert.judges,
            language=expert.language,
        )
        for expert in project.experts
    )
    return replace(project, experts=tuple(blank), rounds=(), round_closed=False)


def by_each_method(project: Project) -> list[Project]:
    return [replace(project, options=replace(project.options, method=method)) for method in METHODS]
