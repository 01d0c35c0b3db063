"""What an upload would add or overwrite, in words."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from solver.files.cells.replies import reply_text
from solver.method.fuzzy import Tfn
from solver.project import size_limits
from solver.project.choice import fact_text
from solver.project.messages import counted, listed, quoted
from solver.project.names import plain_number
from solver.project.readiness import about_group
from solver.project.value import Alternative, Answers, Criterion, Expert, ListKind, Project

Value = Tfn | int | str  # a rating, a step, or a name or reply
Values = dict[tuple[str, ...], Value]  # by what each is about
KINDS = {ListKind.CRITERIA: "criterion", ListKind.ALTERNATIVES: "alternative", ListKind.EXPERTS: "expert"}


@dataclass(frozen=True)
class ImportChanges:
    added: list[str]
    overwritten: list[str]


def changes_between(before: Project, after: Project) -> ImportChanges:
    changes = ImportChanges([], [])
    _about_lists(changes, before, after)
    _compare(changes, "measured value", {"": (_measured(before), _measured(after))})
    _compare(changes, "fact", {"": (_facts(before), _facts(after))})
    experts = {expert.name: expert for expert in before.experts}
    ratings, reasons, answers, replies = {}, {}, {}, {}
    for expert in after.experts:
        old = experts.get(expert.name, Expert(expert.name))
        if old != expert:
            ratings[expert.name] = _ratings(old.ratings), _ratings(expert.ratings)
            reasons[expert.name] = _reasons(old), _reasons(expert)
            answers[expert.name] = dict(_answers(old)), dict(_answers(expert))
            replies[expert.name] = _replies(old), _replies(expert)
        if expert.name in experts:
            _about_taking_part(changes, old, expert)
    _compare(changes, "rating", ratings)
    _compare(changes, "reason", reasons)
    _compare(changes, "comparison answer", answers)
    _about_questions(changes, before, after)
    _compare(changes, "detail", replies)
    _about_screening(changes, before, after)
    return changes


def _about_screening(changes: ImportChanges, before: Project, after: Project) -> None:
    known = {candidate.name for candidate in before.candidates}
    if new := [candidate.name for candidate in after.candidates if candidate.name not in known]:
        changes.added.append(f"{counted(len(new), 'candidate')}: {quoted(new, 8)}")
    earlier = {expert.name: _relevance(expert) for expert in before.experts}
    ratings = {expert.name: (earlier.get(expert.name, {}), _relevance(expert)) for expert in after.experts}
    _compare(changes, "relevance rating", ratings)


def _relevance(expert: Expert) -> Values:
    return {(name,): step for name, step in expert.relevance.items()}


def _about_lists(changes: ImportChanges, before: Project, after: Project) -> None:
    for kind, singular in KINDS.items():
        earlier = {entry.name: _details(entry) for entry in before.entries(kind)}
        entries = after.entries(kind)
        if new := [entry.name for entry in entries if entry.name not in earlier]:
            changes.added.append(f"{counted(len(new), singular, kind)}: {quoted(new, 8)}")
        if edited := [e.name for e in entries if e.name in earlier and earlier[e.name] != _details(e)]:
            changes.overwritten.append(f"The details of {quoted(edited, 12)}")


def _about_questions(changes: ImportChanges, before: Project, after: Project) -> None:
    earlier = {question.text: question for question in before.questions}
    if new := [question.text for question in after.questions if question.text not in earlier]:
        changes.added.append(f"{counted(len(new), 'question')} about the expert: {quoted(new, 10)}")
    for question in after.questions:
        known = earlier.get(question.text, question).choices
        if choices := [choice for choice in question.choices if choice not in known]:
            changes.added.append(f"To the choices of “{question.text}”: {quoted(choices)}")


def _about_taking_part(changes: ImportChanges, old: Expert, expert: Expert) -> None:
    if expert.consented and not old.consented:
        changes.added.append(f"The consent of {expert.name}")
    if expert.sent and not old.sent:
        changes.added.append(f"That {expert.name} has sent their answers")
    for leaf in dict.fromkeys([*old.cannot_judge, *expert.cannot_judge]):
        skipped = expert.cannot_judge.get(leaf, ())
        if skipped == old.cannot_judge.get(leaf, ()):
            continue
        what = "anything" if skipped == "all" else quoted(skipped)
        said = f"cannot judge {what}" if skipped else "judges everything after all"
        among = changes.overwritten if leaf in old.cannot_judge else changes.added
        among.append(f"On “{leaf}”, {expert.name} {said}")


def _replies(expert: Expert) -> Values:
    return {(text,): reply_text(reply) for text, reply in expert.profile.items()}


def _reasons(expert: Expert) -> Values:
    return {(leaf, name): f"“{text}”" for leaf, texts in expert.reasons.items() for name, text in texts.items()}


def _measured(project: Project) -> Values:
    return _ratings({criterion.name: criterion.values for criterion in project.criteria})


def _facts(project: Project) -> Values:
    return {(name, entry.name): fact_text(fact) for entry in project.alternatives for name, fact in entry.facts.items()}


def _details(entry: Criterion | Alternative | Expert) -> object:
    if isinstance(entry, Expert):
        return entry.weight, entry.group, entry.email
    return replace(entry, values={}) if isinstance(entry, Criterion) else replace(entry, facts={})


def _ratings(ratings: Mapping[str, Mapping[str, Tfn]]) -> Values:
    return {(leaf, name): rating for leaf, rows in ratings.items() for name, rating in rows.items()}


def _answers(expert: Expert) -> Iterator[tuple[tuple[str, ...], Value]]:
    comparisons: list[tuple[str, Answers]] = [(about_group(key), answers) for key, answers in expert.importance.items()]
    for about, answers in [*comparisons, *expert.comparisons.items()]:
        yield from (((about, end), name) for end in ("best", "worst") if (name := getattr(answers, end)))
        yield from (((about, f"{more} over {less}"), value) for (more, less), value in answers.pairs.items())


def _compare(changes: ImportChanges, what: str, by_expert: Mapping[str, tuple[Values, Values]]) -> None:
    """Counts what is added and what is overwritten.

    Each expert has their values before and after. Measured values are nobody's.
    """
    added = {}
    for name, (before, after) in by_expert.items():
        if new := len(after.keys() - before.keys()):
            added[name] = new
        if differing := [key for key, value in after.items() if before.get(key, value) != value]:
            examples = [f"{', '.join(key)}: {_shown(before[key])} → {_shown(after[key])}" for key in differing]
            changes.overwritten.append(f"{counted(len(differing), what)}{_of([name])} ({listed(examples, 4)})")
    if added:
        changes.added.append(counted(sum(added.values()), what) + _of(list(added)))


def _of(names: list[str]) -> str:
    if len(names) > 3:
        return f" of {counted(len(names), 'expert')}"
    return f" of {listed(names)}" if any(names) else ""


def _shown(value: Value) -> str:
    if not isinstance(value, tuple):
        return _shortened(str(value))
    low, _, high = value
    return plain_number(low) if low == high else "/".join(map(plain_number, value))


def _shortened(text: str) -> str:
    return text if len(text) <= size_limits.NAME_LENGTH else f"{text[: size_limits.NAME_LENGTH]}…"
