"""Every figure that differs between a project before a change and after it. A renaming changes no figure."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from elicitation.store import figures
from elicitation.store.figures import FigureChange, ItemId, TrackedFigure
from elicitation.store.stored_project import StoredProject
from solver.method.scales import Scale
from solver.project.candidates import Verdict
from solver.project.messages import quoted
from solver.project.names import plain_number, with_range
from solver.project.parts import Part
from solver.project.value import Alternative, Answers, Criterion, Expert, Project

Single = tuple[TrackedFigure, object]
KINDS = {"higher": "Higher is better", "lower": "Lower is better", "compared": "Compared directly"}


class FiguresByAlternative(NamedTuple):
    """One figure for each of some alternatives. Most columns are untouched by a change, and are compared whole."""

    figure: TrackedFigure  # without the alternative
    by_name: Mapping[str, object]


def figure_changes(before: StoredProject, after: StoredProject) -> Iterator[FigureChange]:
    yield from _differing(dict(_singles(before)), dict(_singles(after)))
    old, new = dict(_columns(before)), dict(_columns(after))
    for figure in {**old, **new}:
        if old.get(figure) != new.get(figure):
            yield from _differing(
                _cells(before, figure, old.get(figure, {})), _cells(after, figure, new.get(figure, {}))
            )


def _differing(old: Mapping[TrackedFigure, object], new: Mapping[TrackedFigure, object]) -> Iterator[FigureChange]:
    for figure in {**old, **new}:
        if old.get(figure) != new.get(figure):
            yield FigureChange(figure, old.get(figure), new.get(figure))


def _cells(stored: StoredProject, column: TrackedFigure, by_name: Mapping[str, object]) -> dict[TrackedFigure, object]:
    subject, expert, criterion, ids = column.subject, column.expert, column.criterion, stored.alternative_ids
    return {TrackedFigure(subject, expert, criterion, ids[name]): value for name, value in by_name.items()}


def _experts(stored: StoredProject) -> Iterator[tuple[int, Expert]]:
    ids = {row.name: row.pk for row in stored.expert_rows}
    return ((ids[expert.name], expert) for expert in stored.project.experts)


def _columns(stored: StoredProject) -> Iterator[FiguresByAlternative]:
    ids = stored.criterion_ids
    for criterion in stored.project.criteria:
        yield FiguresByAlternative(TrackedFigure(figures.VALUE, None, ids[criterion.name]), criterion.values)
        yield FiguresByAlternative(TrackedFigure(figures.AGREED, None, ids[criterion.name]), criterion.agreed)
        yield FiguresByAlternative(
            TrackedFigure(figures.AGREED_REASON, None, ids[criterion.name]), criterion.agreed_reasons
        )
    for pk, expert in _experts(stored):
        for leaf, ratings in expert.ratings.items():
            yield FiguresByAlternative(TrackedFigure(figures.SCORE, pk, ids[leaf]), ratings)
        for leaf, reasons in expert.reasons.items():
            yield FiguresByAlternative(TrackedFigure(figures.REASON, pk, ids[leaf]), reasons)
        for leaf, names in expert.cannot_judge.items():
            if names != "all":
                yield FiguresByAlternative(
                    TrackedFigure(figures.JUDGING, pk, ids[leaf]), dict.fromkeys(names, figures.CANNOT)
                )


def _singles(stored: StoredProject) -> Iterator[Single]:
    for label, value in _settings(stored.project).items():
        yield TrackedFigure(figures.SETTING, label=label), value
    for criterion in stored.project.criteria:
        yield from _of_a_criterion(stored, criterion)
    for alternative in stored.project.alternatives:
        yield from _of_an_alternative(stored.alternative_ids[alternative.name], alternative)
    for pk, expert in _experts(stored):
        yield from _of_an_expert(stored, pk, expert)
        for name, answer in expert.relevance.items():
            yield TrackedFigure(figures.RELEVANCE, pk, label=name), answer
    for candidate in stored.project.candidates:
        if candidate.verdict is not Verdict.NONE:
            decision = ": ".join(filter(None, [candidate.verdict.capitalize(), candidate.note]))
            yield TrackedFigure(figures.VERDICT, label=candidate.name), decision


def _settings(project: Project) -> dict[str, Any]:
    """The settings that bear on a result, or on what an expert sees."""
    options = project.options
    return {
        "Scale": " to ".join(map(plain_number, project.scale)),
        "Rating words": _words(project.rating_words) if project.rating_words else None,
        "Answer scale": options.answer_scale.name or _words(options.answer_scale),
        "Described scores": "; ".join(f"{plain_number(score)}: {text}" for score, text in project.described_scores),
        "Scores come from": project.scoring.value,
        "References": project.references,
        "Shortlist size": project.shortlist,
        "Method": options.method,
        "α levels": options.levels,
        "Equal weights for ties": options.equal_ties,
        "Rule for screening": project.screening_rule.value,
        "Threshold of the range rule": project.range_threshold,
        "Pooling": project.pooling.value,
        "Count every answer": project.every_answer,
        "Short questionnaire": project.short,
        "Reasons for scores": project.written_reasons.value,
        "Experts see measured values": project.show_values,
        "Hide the others' scores": project.hide_others,
    }


def _words(scale: Scale) -> str:
    return "; ".join(f"{term.word}: {with_range(term.value)}" for term in scale.terms)


def _of_a_criterion(stored: StoredProject, criterion: Criterion) -> Iterator[Single]:
    details = {
        "kind": None if criterion.rated else KINDS[criterion.kind],
        "weight": criterion.weight,
        "pass mark": criterion.pass_mark,
        "rule": criterion.worth,
    }
    for label, value in details.items():
        yield TrackedFigure(figures.OF_A_CRITERION, None, stored.criterion_ids[criterion.name], label=label), value


def _of_an_alternative(pk: int, alternative: Alternative) -> Iterator[Single]:
    if alternative.withdrawn:
        yield TrackedFigure(figures.WITHDRAWAL, item=pk), f"Withdrawn: {alternative.withdrawn}"
    for requirement, reason in alternative.fails.items():
        yield TrackedFigure(figures.FAILURE, item=pk, label=requirement), f"Fails: {reason}" if reason else "Fails"
    for name, fact in alternative.facts.items():
        yield TrackedFigure(figures.FACT, item=pk, label=name), fact


def _of_an_expert(stored: StoredProject, pk: int, expert: Expert) -> Iterator[Single]:
    ids = stored.criterion_ids
    if expert.weight != 1:
        yield TrackedFigure(figures.EXPERT_WEIGHT, pk), float(expert.weight)
    if not expert.weighs:
        yield TrackedFigure(figures.WEIGHING, pk), False
    if expert.judges is not None:
        yield TrackedFigure(figures.PART, pk), quoted(expert.judges, len(ids)) or "None"
    for leaf, spread in expert.spreads.items():
        yield TrackedFigure(figures.MARGIN, pk, ids[leaf]), spread
    for leaf, names in expert.cannot_judge.items():
        if names == "all":
            yield TrackedFigure(figures.JUDGING_AT_ALL, pk, ids[leaf]), figures.CANNOT
    for parent, answers in expert.importance.items():
        yield from _of_a_comparison(
            TrackedFigure(figures.PAIR, pk, stored.criterion_id(parent)), answers, ids, Part.IMPORTANCE
        )
    for leaf, answers in expert.comparisons.items():
        yield from _of_a_comparison(
            TrackedFigure(figures.PAIR, pk, ids[leaf]), answers, stored.alternative_ids, Part.REFERENCES
        )


def _of_a_comparison(about: TrackedFigure, answers: Answers, ids: Mapping[str, int], part: Part) -> Iterator[Single]:
    about = about._replace(part=part)
    for subject, end in ((figures.BEST, answers.best), (figures.WORST, answers.worst)):
        if end:
            yield about._replace(subject=subject), ItemId(ids[end])
    for (more, less), step in answers.pairs.items():
        yield about._replace(item=ids[more], other=ids[less]), step
