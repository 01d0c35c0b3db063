"""A few sentences on what a file brings, so that a wrong reading shows at a glance."""

from solver.method.scales import PAPER, Scale
from solver.project.messages import listed
from solver.project.names import plain_number
from solver.project.value import Answers, Criterion, Expert, Project

SHOWN = 3


def import_summary(before: Project, after: Project) -> list[str]:
    """Describes the first criteria that have details, and the first expert's first answers."""
    changed = [criterion for criterion in after.criteria if before.criterion.get(criterion.name) != criterion]
    lines = [line for line in map(_about_criterion, changed) if line][:SHOWN]
    earlier = {expert.name: expert for expert in before.experts}
    expert = next((expert for expert in after.experts if earlier.get(expert.name) != expert), None)
    if expert:
        lines += _about_expert(expert, earlier.get(expert.name, Expert(expert.name)), after.options.answer_scale)
    return lines


def _about_criterion(criterion: Criterion) -> str:
    details = []
    if criterion.values:  # the summary of its column says all this
        return ""
    if criterion.parent:
        details.append(f"under {criterion.parent}")
    if criterion.better:
        details.append(f"measured, {criterion.better} is better")
    if criterion.weight is not None:
        details.append(f"weight {criterion.weight:.6g}")
    return f"{criterion.name}: {'; '.join(details)}." if details else ""


def _has_new_answers(answers: Answers, earlier: Answers | None) -> bool:
    return bool(answers.pairs) and (earlier is None or answers.pairs != earlier.pairs)


def _about_expert(expert: Expert, earlier: Expert, scale: Scale) -> list[str]:
    lines = []
    for parent, answers in expert.importance.items():
        if _has_new_answers(answers, earlier.importance.get(parent)):
            lines.append(
                _about_comparison(f"{expert.name}, within {parent}" if parent else expert.name, answers, scale)
            )
    for leaf, answers in expert.comparisons.items():
        if _has_new_answers(answers, earlier.comparisons.get(leaf)):
            lines.append(_about_comparison(f"{expert.name}, on {leaf}", answers, scale))
    for leaf, ratings in expert.ratings.items():
        old = earlier.ratings.get(leaf, {})
        rated = [f"{name} {plain_number(rating[1])}" for name, rating in ratings.items() if old.get(name) != rating]
        if rated:
            lines.append(f"{expert.name} rates {listed(rated, 4)} on {leaf}.")
    return lines[:SHOWN]


def _about_comparison(who: str, answers: Answers, scale: Scale) -> str:
    pairs = []
    for more, less in answers.questions:
        if step := answers.pairs.get((more, less)):
            pairs.append(f"{more} over {less} {step if scale == PAPER else scale.word(step)}")
    best, worst = answers.best or "not given", answers.worst or "not given"
    return f"{who}: the best is {best} and the worst {worst}. {listed(pairs, 4)}."
