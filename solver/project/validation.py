"""What makes a project's lists, settings and ratings sound, wherever they came from."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from math import isfinite

from solver.errors import InputError
from solver.method.fuzzy import Tfn
from solver.project import size_limits
from solver.project.messages import quoted
from solver.project.names import NameIndex, fold, name_fault, plain_number
from solver.project.questions import question_problems
from solver.project.value import Criterion, DescribedScore, ListKind, Project
from solver.project.words import word_problems


def usable(number: float) -> bool:
    return isfinite(number) and abs(number) <= size_limits.MAGNITUDE


def rating_fault(rating: Tfn, scale: tuple[float, float] | None) -> str | None:
    low, likely, high = rating
    lowest, highest = scale or (-size_limits.MAGNITUDE, size_limits.MAGNITUDE)
    if lowest <= low <= likely <= high <= highest:
        return None
    for value in (likely, low, high):
        if not usable(value):
            return f"{value} is not a usable number"
        if scale and not scale[0] <= value <= scale[1]:
            return (
                f"{plain_number(value)} is off the scale, "
                f"which runs from {plain_number(scale[0])} to {plain_number(scale[1])}"
            )
    if low > likely:
        return f"Min ({plain_number(low)}) is above Likely ({plain_number(likely)})"
    if likely > high:
        return f"Likely ({plain_number(likely)}) is above Max ({plain_number(high)})"
    return None


def spread_around(likely: float, spread: float, scale: tuple[float, float]) -> Tfn:
    """Likely ± spread within the scale, in decimal arithmetic so that 0.3 - 0.1 is 0.2."""
    middle, half = Decimal(repr(likely)), Decimal(repr(spread))
    return min(likely, max(scale[0], float(middle - half))), likely, max(likely, min(scale[1], float(middle + half)))


def follows_margin(rating: Tfn, spread: float | None, scale: tuple[float, float]) -> bool:
    """Whether the rating's Min and Max are just its Likely ± the expert's margin."""
    return spread is not None and rating == spread_around(rating[1], spread, scale)


def check_structure(project: Project) -> None:
    """Refuse a project whose lists or settings are unsound, naming every fault."""
    check_sizes(len(project.criteria), len(project.alternatives), len(project.experts))
    size_limits.refuse_above(len(project.requirements), size_limits.REQUIREMENTS, "requirements")
    size_limits.refuse_above(len(project.candidates), size_limits.CANDIDATES, "candidates")
    problems = [
        *_settings_problems(project),
        *described_score_problems(project.described_scores, project.scale),
        *question_problems(project.questions),
        *word_problems(project.wording),
        *_name_problems("facts", project.fact_names),
        *_name_problems("criteria", [criterion.name for criterion in project.criteria]),
        *_name_problems("alternatives", project.alternative_names),
        *_name_problems("experts", [expert.name for expert in project.experts]),
        *_name_problems("requirements", [requirement.name for requirement in project.requirements]),
        *_name_problems("candidates", [candidate.name for candidate in project.candidates]),
        *_weight_problems(project),
    ]
    if not problems:  # these look entries up by name
        problems = [*_tree_problems(project), *_kind_problems(project), *_pass_mark_problems(project)]
    if problems:
        raise InputError(*problems)
    size_limits.refuse_above(len(project.fact_names), size_limits.FACTS, "facts")
    size_limits.refuse_above(len(list(project.choice.bounds())), size_limits.LIMITS_ON_FACTS, "limits on facts")
    size_limits.refuse_above(len(project.leaves), size_limits.LEAF_CRITERIA, "leaf criteria")
    rated = sum(not leaf.measured for leaf in project.leaves)
    per_alternative = rated * len(project.experts) + len(project.leaves) - rated
    size_limits.refuse_above(
        per_alternative * len(project.alternatives), size_limits.RATINGS, "ratings in this project"
    )


def check_sizes(criteria: int = 0, alternatives: int = 0, experts: int = 0) -> None:
    """Refuses a project that is too large. That needs nothing but counts, so it can come first."""
    if criteria > size_limits.LEAF_CRITERIA * size_limits.CRITERIA_DEPTH:
        raise InputError(f"There are {criteria:,} criteria; the limit is {size_limits.LEAF_CRITERIA} leaf criteria.")
    size_limits.refuse_above(alternatives, size_limits.ALTERNATIVES, "alternatives")
    size_limits.refuse_above(experts, size_limits.EXPERTS, "experts")


def check_growing_list(kind: ListKind, count: int) -> None:
    """Refuses a list that has grown too long while it is still being read."""
    if kind is ListKind.CRITERIA and count > size_limits.LEAF_CRITERIA * size_limits.CRITERIA_DEPTH:
        raise InputError(f"There are more than {size_limits.LEAF_CRITERIA} leaf criteria, which is the limit.")
    most = size_limits.EXPERTS if kind is ListKind.EXPERTS else size_limits.ALTERNATIVES
    if count > most:
        raise InputError(f"There are more than {most:,} {kind}, which is the limit.")


def _settings_problems(project: Project) -> Iterator[str]:
    low, high = project.scale
    if not (usable(low) and usable(high) and low < high):
        yield (
            "The scale must run from a lower number to a higher one, "
            f"not from {plain_number(low)} to {plain_number(high)}."
        )
    elif project.rating_words and not project.rating_words.lies_within(project.scale):
        span = " to ".join(map(plain_number, project.rating_words.span))
        yield (
            f"The rating words run from {span}, so they do not fit the scale {plain_number(low)} to "
            f"{plain_number(high)}."
        )
    if not size_limits.MIN_REFERENCES <= project.references <= size_limits.MAX_REFERENCES:
        yield (
            f"The number of references must be from {size_limits.MIN_REFERENCES} to {size_limits.MAX_REFERENCES}, "
            f"not {project.references}."
        )
    if project.shortlist < 1:
        yield f"The shortlist must hold at least 1 alternative, not {project.shortlist}."


def described_score_problems(described: Sequence[DescribedScore], scale: tuple[float, float]) -> Iterator[str]:
    if len(described) > size_limits.DESCRIBED_SCORES:
        yield f"There are {len(described)} described scores; the limit is {size_limits.DESCRIBED_SCORES}."
        return
    seen = set()
    for score, _ in described:
        if fault := rating_fault((score, score, score), scale):
            yield f"Among the described scores, {fault}."
        elif score in seen:
            yield f"The score {plain_number(score)} is described twice."
        seen.add(score)


def _weight_problems(project: Project) -> Iterator[str]:
    for expert in project.experts:
        if not (usable(expert.weight) and expert.weight > 0):
            yield (
                f"The expert “{expert.name}” has the weight {plain_number(expert.weight)}; "
                "a weight must be a number above zero."
            )


def _name_problems(kind: str, names: Sequence[str]) -> Iterator[str]:
    first_place: dict[str, int] = {}
    for place, name in enumerate(names, 1):
        if fault := name_fault(name):
            yield f"Number {place} of the {kind}: {fault}."
        elif (earlier := first_place.setdefault(fold(name), place)) != place:
            yield f"“{name}” is repeated among the {kind} (numbers {earlier} and {place}); names must be unique."


def _tree_problems(project: Project) -> Iterator[str]:
    known = NameIndex(project.criterion, "criteria")
    for criterion in project.criteria:
        if fault := _ancestry_fault(project, criterion, known):
            yield fault
        if criterion.measured and criterion.name in project.groups:
            yield f"“{criterion.name}” is measured, so it cannot have sub-criteria."
    for parent, siblings in project.groups.items():
        if len(siblings) > size_limits.ITEMS_IN_COMPARISON:
            where = f"under “{parent}”" if parent else "at the top level"
            yield (
                f"There are {len(siblings)} criteria {where}; the limit for one comparison is "
                f"{size_limits.ITEMS_IN_COMPARISON}. Group them under main criteria."
            )


def _ancestry_fault(project: Project, criterion: Criterion, known: NameIndex) -> str | None:
    """What is wrong with a criterion's parents, if anything. A loop is reported once, for the first of its names."""
    if criterion.parent is not None and criterion.parent not in project.criterion:
        return f"The parent of “{criterion.name}” is unknown: {known.unknown(criterion.parent)}"
    line, parent = [criterion.name], criterion.parent
    while parent in project.criterion and parent not in line:
        line.append(parent)
        parent = project.criterion[parent].parent
    if parent == criterion.name == min(line):
        return f"The criteria form a loop: following the parents of {quoted(line)} never reaches the top."
    if parent is None and len(line) == size_limits.CRITERIA_DEPTH + 1:
        return f"“{criterion.name}” is {len(line)} levels deep; the limit is {size_limits.CRITERIA_DEPTH} levels."
    return None


def _kind_problems(project: Project) -> Iterator[str]:
    for criterion in project.criteria:
        name, weight = criterion.name, criterion.weight
        if weight is not None and not (usable(weight) and weight >= 0):
            yield f"“{name}” has the typed weight {plain_number(weight)}; a weight cannot be below zero."
        if not criterion.compared:
            continue
        if criterion.measured:
            yield f"“{name}” is both measured and compared; it can be only one."
        elif name in project.groups:
            yield f"The alternatives are compared directly on “{name}”, so it cannot have sub-criteria."
        elif len(project.alternatives) > size_limits.COMPARED_ALTERNATIVES:
            yield (
                f"The alternatives are compared directly on “{name}”, and there are {len(project.alternatives)} of "
                f"them; the limit for that is {size_limits.COMPARED_ALTERNATIVES}."
            )


def _pass_mark_problems(project: Project) -> Iterator[str]:
    for criterion in project.criteria:
        name, mark = criterion.name, criterion.pass_mark
        if mark is None:
            continue
        if name in project.groups:
            yield f"“{name}” cannot have both a pass mark and sub-criteria. Give the pass mark to a sub-criterion."
        elif criterion.compared:
            yield f"“{name}” cannot have a pass mark, as its alternatives are compared directly and get no rating."
        elif fault := rating_fault((mark, mark, mark), project.scale if criterion.rated else None):
            yield f"The pass mark of “{name}”: {fault}."


def reason_fault(reason: str) -> str | None:
    """Why a written reason cannot be kept, if it cannot."""
    if len(reason) <= size_limits.REASON_LENGTH:
        return None
    return f"this reason has {len(reason):,} characters; the limit is {size_limits.REASON_LENGTH:,}"
