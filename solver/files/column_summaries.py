"""What a table brings, figure by figure: each column's range, and the questions that were skipped."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from solver.method.fuzzy import Tfn
from solver.project.messages import listed, quoted
from solver.project.names import plain_number
from solver.project.value import Answers, Criterion, Expert, Project

SHOWN_VALUES = 3


@dataclass(frozen=True)
class ColumnSummary:
    name: str
    about: str  # what kind of numbers they are
    first: list[tuple[str, str]]  # a few alternatives, each with its value
    least: str
    greatest: str


def column_summaries(before: Project, after: Project) -> list[ColumnSummary]:
    """A summary of each criterion and fact that gains or changes numbers."""
    changed = _changed_experts(before, after)
    summaries = []
    for criterion in after.criteria:
        earlier = before.criterion.get(criterion.name, Criterion(criterion.name))
        values = _new(earlier.values, criterion.values)
        for old, expert in changed:
            values += _new(old.ratings.get(criterion.name, {}), expert.ratings.get(criterion.name, {}))
        if values:
            summaries.append(_summary(criterion.name, _about(criterion), values))
    facts = {entry.name: entry.facts for entry in before.alternatives}
    for name in after.fact_names:
        values = []
        for entry in after.alternatives:
            fact = entry.facts.get(name)
            if isinstance(fact, int | float) and fact != facts.get(entry.name, {}).get(name):
                values.append((entry.name, (fact, fact, fact)))
        if values:
            summaries.append(_summary(name, "a fact", values))
    return summaries


def _changed_experts(before: Project, after: Project) -> list[tuple[Expert, Expert]]:
    """The experts whom a file changes, each as they were and as they would be."""
    earlier = {expert.name: expert for expert in before.experts}
    pairs = [(earlier.get(expert.name, Expert(expert.name)), expert) for expert in after.experts]
    return [(old, expert) for old, expert in pairs if old != expert]


def _new(earlier: Mapping[str, Tfn], later: Mapping[str, Tfn]) -> list[tuple[str, Tfn]]:
    return [(name, value) for name, value in later.items() if earlier.get(name) != value]


def _about(criterion: Criterion) -> str:
    details = [f"{criterion.better} is better" if criterion.measured else "ratings"]
    if criterion.unit:
        details.append(f"in {criterion.unit}")
    if criterion.weight is not None:
        details.append(f"weight {criterion.weight:.6g}")
    return ", ".join(details)


def _summary(name: str, about: str, values: Sequence[tuple[str, Tfn]]) -> ColumnSummary:
    first = [(alternative, _value_text(value)) for alternative, value in values[:SHOWN_VALUES]]
    least, greatest = min(value[0] for _, value in values), max(value[2] for _, value in values)
    return ColumnSummary(name, about, first, _number_text(least), _number_text(greatest))


def _number_text(number: float) -> str:
    """A number with no mark between thousands, so that a mark can only be the decimal one."""
    return plain_number(float(f"{number:.12g}"))


def _value_text(value: Tfn) -> str:
    if value[0] == value[2]:
        return _number_text(value[1])
    return f"({', '.join(map(_number_text, value))})"


def skipped_questions(before: Project, after: Project) -> list[str]:
    """A sentence for each respondent who left out something that the table asks about."""
    changed = _changed_experts(before, after)
    rated: dict[str, dict[str, None]] = {}  # by criterion: the alternatives that anybody rates
    groups: dict[str | None, None] = {}
    for old, expert in changed:
        groups.update((key, None) for key, answers in expert.importance.items() if old.importance.get(key) != answers)
        for leaf, ratings in expert.ratings.items():
            if old.ratings.get(leaf) != ratings:
                rated.setdefault(leaf, {}).update(dict.fromkeys(ratings))
    sentences = []
    for _, expert in changed:
        gaps = [*_skipped_comparisons(expert, list(groups)), *_skipped_ratings(expert, rated)]
        if gaps:
            sentences.append(f"{expert.name} skipped {listed(gaps)}.")
    return sentences


def _skipped_comparisons(expert: Expert, groups: Sequence[str | None]) -> Iterator[str]:
    for parent in groups if expert.importance and not expert.faults else ():
        if parent not in expert.importance:
            yield f"the comparison within “{parent}”" if parent else "the comparison of the criteria"
    for answers in expert.importance.values():
        yield from _skipped_pairs(answers, "")
    for leaf, answers in expert.comparisons.items():
        yield from _skipped_pairs(answers, f" on “{leaf}”")


def _skipped_pairs(answers: Answers, where: str) -> Iterator[str]:
    if len(answers.items) > 1 and not answers.questions:
        yield f"the {'worst' if answers.best else 'best'} of {quoted(answers.items, 3)}{where}"
    for more, less in answers.questions:
        if (more, less) not in answers.pairs:
            yield f"“{more}” over “{less}”{where}"


def _skipped_ratings(expert: Expert, rated: Mapping[str, Mapping[str, None]]) -> Iterator[str]:
    for leaf, names in rated.items() if expert.ratings and not expert.faults else ():
        own = expert.ratings.get(leaf, {})
        if missing := [name for name in names if name not in own]:
            yield f"{quoted(missing, 3)} on “{leaf}”"
