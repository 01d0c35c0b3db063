"""The tables that lead back to the answers: consistency, every answer, and the trace of a score."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from solver.method.fuzzy import Tfn, crisp_all
from solver.method.priorities import segments
from solver.method.scales import PAPER, Scale
from solver.project.parts import Part
from solver.project.value import Answers, Criterion, Project
from solver.project.vocabulary import Vocabulary
from solver.report import values
from solver.report.columns import CellFormat, CellValue, Column, Link, Table, columns, marked_if_assumed, named_columns
from solver.scoring.result import Check, Curve, ExpertResult, Result


def check_link(result: Result, solved: ExpertResult, check: Check, text: str = "", **query: int) -> Link:
    place = {"expert": result.experts.index(solved), "check": solved.checks.index(check)}
    return Link.to(text or check.about, "comparison", **place, **query)


def verdict(check: Check) -> str:
    if not check.consistency.consistent:
        return "Over the threshold"
    return "Passes, with a contradiction" if check.consistency.contradictory else "Passes"


def consistency(result: Result) -> Table:
    options = result.project.options
    note = (
        f"CR is the input-based consistency ratio. {'ε' if options.ratio else 'η'} is the model's largest miss of any "
        "answer. OPV is how far the order of the weights goes against the answers. The grid error is the largest "
        "miss over all α levels, less the model's error"
    )
    bound = options.grid_bound
    note += f"; the paper bounds it by 11/(k − 1) = {bound:.4f}." if bound else "."
    error = "Error ε:error" if options.ratio else "Error η:error"
    return Table(
        "Consistency",
        columns(
            "Expert", "Comparison", "Verdict", "CR:score", "Threshold:score", error, "OPV:percent", "Grid error:tiny"
        ),
        [
            [
                solved.expert.name,
                check_link(result, solved, check),
                verdict(check),
                check.consistency.cr,
                check.consistency.threshold,
                check.weights.error,
                check.opv,
                check.weights.grid_error,
            ]
            for solved in result.experts
            for check in solved.checks
        ],
        note,
    )


class AnswerRow(NamedTuple):
    more: str
    less: str
    step: int | None  # None while it is unanswered
    first: int | None  # the answer as first given, where it was changed


def answer_rows(answers: Answers) -> Iterator[AnswerRow]:
    for pair in answers.questions:
        step = answers.pairs.get(pair)
        first = answers.first.pairs.get(pair) if answers.first else None
        yield AnswerRow(*pair, step, None if first == step else first)
    if answers.second:
        yield AnswerRow(*answers.questions[0], answers.second, None)


def questions(answers: Answers, scale: Scale, marked: int | None = None) -> Table:
    """`marked` is the number of a question to point out."""
    rows = [(row.more, row.less, row.step, scale.word(row.step)) for row in answer_rows(answers) if row.step]
    if marked is not None:
        rows.insert(0, rows.pop(marked))
    note = "" if marked is None else "The question that you followed comes first."
    return Table(
        "Answers", columns("Preferred", "Over", "Answer:whole", "In words"), rows, note, int(marked is not None)
    )


def step_cell(step: int | None, scale: Scale) -> int | str | None:
    """Off the paper's scale a step's number says little, so its word goes with it."""
    if step is None or scale == PAPER:
        return step
    return f"{step} {scale.word(step)}"


def step_columns(scale: Scale, *titles: str) -> list[Column]:
    return named_columns(titles, CellFormat.WHOLE if scale == PAPER else CellFormat.TEXT)


def comparison_answers(result: Result) -> Table:
    scale, rows = result.project.options.answer_scale, []
    for solved in result.experts:
        for check in solved.checks:
            for place, (more, less, step, first) in enumerate(answer_rows(check.answers)):
                steps = step_cell(step, scale), step_cell(first, scale)
                rows.append([solved.expert.name, check.about, more, less, *steps, "" if place else check.reason])
    heads = columns("Expert", "Comparison", "Preferred", "Over")
    heads += step_columns(scale, "Answer", "First answer") + columns("Reason given")
    note = (
        f"Answers run from 1 ({scale.word(1)}) to {scale.steps[-1]} ({scale.word(scale.steps[-1])}). "
        "A first answer is shown where the expert later changed it."
    )
    return Table("Comparisons as answered", heads, rows, note)


def ratings(result: Result) -> Table:
    project = result.project
    rows: list[list[CellValue]] = []
    for leaf in project.rated_leaves:
        if leaf.measured:
            rows += _rating_rows(project, "(measured)", leaf, leaf.values)
    for solved in result.experts:
        for leaf in project.rated_leaves:
            if leaf.rated and leaf.name in solved.curves:
                rows += _rating_rows(project, solved.expert.name, leaf, project.ratings(solved.expert, leaf))
    heads = columns("Expert", "Criterion", "Alternative", "Min:number", "Likely:number", "Max:number", "Unit")
    if project.rating_words:
        heads += columns("In words")
    return Table("Ratings as answered", heads, rows)


def _rating_rows(project: Project, whose: str, leaf: Criterion, given: Mapping[str, Tfn]) -> list[list[CellValue]]:
    vocabulary, rows = Vocabulary(project), []
    for name in project.alternative_names:
        if name not in given:
            continue
        row: list[CellValue] = [whose, leaf.name, name, *given[name], leaf.unit]
        if project.rating_words:
            row.append(vocabulary.word_for(given[name]) if leaf.rated else "")
        rows.append(row)
    return rows


def solved_comparison(check: Check) -> Table:
    comparison, weights = check.comparison, check.weights
    heads = columns(
        "Item", "Best over it:whole", "It over worst:whole", "Weight:score", "Low:score", "Middle:score", "High:score"
    )
    rows: list[list[CellValue]] = []
    for at, name in enumerate(check.answers.items):
        rows.append([name, comparison.bo[at], comparison.ow[at], weights.crisp[at], *weights.fuzzy[at]])
    if weights.intervals:
        heads += columns("Least:score", "Greatest:score")
        for row, interval in zip(rows, weights.intervals, strict=True):
            row += interval
    return Table("Weights", heads, rows)


def score_parts(result: Result, alternative: int) -> Table:
    return Table(
        "How the score adds up",
        columns("Criterion", "Weight:score", "Priority:score", "Part of the score:score"),
        [
            [
                leaf.name,
                values.weight(result, at),
                values.priority(result, at, alternative),
                values.contribution(result, at, alternative),
            ]
            for at, leaf in enumerate(result.project.leaves)
        ],
    )


def trace(result: Result, alternative: int) -> Table:
    rows: list[list[CellValue]] = []
    for at, leaf in enumerate(result.project.leaves):
        pooled = values.priority(result, at, alternative)
        if not result.has_cell[at, alternative]:
            rows.append([leaf.name, "", None, None, None, "nothing: it is not rated", pooled, "Assumed"])
        elif curve := result.assumed_curve(at):
            rows.append([leaf.name, "(measured)", *_on_curve(curve, alternative), pooled, "Assumed"])
        for solved in result.experts:
            if not np.isnan(solved.cells[at, alternative, 1]):
                rows.append(_trace_row(result, solved, at, alternative))
    heads = columns("Criterion", "Expert", "Min:number", "Likely:number", "Max:number")
    heads += columns("Read off", "Priority:score", "Source")
    note = "The likely rating is placed between two references, whose priorities come from the expert's comparison."
    return Table("Where each priority comes from", heads, rows, note)


def _trace_row(result: Result, solved: ExpertResult, at: int, alternative: int) -> list[CellValue]:
    name = result.project.leaves[at].name
    curve = solved.curves.get(name)
    check = next((check for check in solved.checks if check.part is Part.REFERENCES and check.criterion == name), None)
    if check:
        source: str = check_link(result, solved, check, "Answers")
    elif curve and curve.assumed:
        source = "Assumed"
    else:
        source = "All ratings are equal"
    reading = _on_curve(curve, alternative) if curve else [None, None, None, "compared directly"]
    priority = marked_if_assumed(solved.own.crisp_priorities[at, alternative], bool(curve and curve.assumed))
    return [name, solved.expert.name, *reading, priority, source]


def _on_curve(curve: Curve, alternative: int) -> list[CellValue]:
    """Min, Likely and Max, and where Likely lies on the line."""
    rating, heights = curve.ratings[alternative], crisp_all(curve.priorities)
    references = [
        f"{name} ({likely:g} → {height:.4f})"
        for name, likely, height in zip(curve.references, curve.likely, heights, strict=True)
    ]
    if rating[1] in curve.likely:
        position = f"at the reference {references[int(np.searchsorted(curve.likely, rating[1]))]}"
    elif rating[1] < curve.likely[0]:
        position = f"past the end of the line, below {references[0]}"
    elif rating[1] > curve.likely[-1]:
        position = f"past the end of the line, above {references[-1]}"
    else:
        (lower,), (fraction,) = segments(rating[1:2], curve.likely)
        position = f"{fraction:.0%} of the way from {references[lower]} to {references[lower + 1]}"
    return [*rating, position]
