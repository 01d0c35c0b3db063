"""The tables that lead back to the answers: consistency, every answer, and the trace of a score."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from solver.method.fuzzy import crisp_all
from solver.method.priorities import segments
from solver.method.scales import Scale
from solver.project import Answers, Criterion
from solver.report.table import Link, Table, columns
from solver.result import Check, ExpertResult, Result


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


def answer_rows(answers: Answers) -> Iterator[list[Any]]:
    for more, less in answers.questions:
        first = answers.first.pairs.get((more, less)) if answers.first else None
        yield [more, less, answers.pairs.get((more, less)), None if first == answers.pairs.get((more, less)) else first]


def questions(answers: Answers, scale: Scale, marked: int | None = None) -> Table:
    """`marked` is the number of a question to point out."""
    rows = [[*pair, answers.pairs[pair], scale.word(answers.pairs[pair])] for pair in answers.questions]
    if marked is not None:
        rows.insert(0, rows.pop(marked))
    note = "" if marked is None else "The question that you followed comes first."
    return Table(
        "Answers", columns("Preferred", "Over", "Answer:whole", "In words"), rows, note, int(marked is not None)
    )


def comparison_answers(result: Result) -> Table:
    scale = result.project.options.answer_scale
    return Table(
        "Comparisons as answered",
        columns("Expert", "Comparison", "Preferred", "Over", "Answer:whole", "First answer:whole", "Reason given"),
        [
            [solved.expert.name, check.about, *row, "" if place else check.answers.reason]
            for solved in result.experts
            for check in solved.checks
            for place, row in enumerate(answer_rows(check.answers))
        ],
        f"Answers run from 1 ({scale.word(1)}) to {scale.steps[-1]} ({scale.word(scale.steps[-1])}). "
        "A first answer is shown where the expert later changed it.",
    )


def ratings(result: Result) -> Table:
    project = result.project
    return Table(
        "Ratings as answered",
        columns("Expert", "Criterion", "Alternative", "Min:number", "Likely:number", "Max:number", "Unit"),
        [
            ["(measured)" if leaf.measured else solved.expert.name, leaf.name, name, *rating, leaf.unit]
            for place, solved in enumerate(result.experts)
            for leaf in project.rated_leaves
            if not (leaf.measured and place)
            for name, rating in zip(project.alternative_names, solved.curves[leaf.name].ratings.tolist(), strict=True)
        ],
    )


def solved_comparison(check: Check) -> Table:
    comparison, weights = check.comparison, check.weights
    heads = columns(
        "Item", "Best over it:whole", "It over worst:whole", "Weight:score", "Low:score", "Middle:score", "High:score"
    )
    rows = [
        [name, comparison.bo[at], comparison.ow[at], weights.crisp[at], *weights.fuzzy[at], *interval]
        for at, name in enumerate(check.answers.items)
        for interval in [weights.intervals[at] if weights.intervals else ()]
    ]
    return Table("Weights", heads + columns("Least:score", "Greatest:score") * bool(weights.intervals), rows)


def score_parts(result: Result, alternative: int) -> Table:
    panel = result.panel
    return Table(
        "How the score adds up",
        columns("Criterion", "Weight:score", "Priority:score", "Part of the score:score"),
        [
            [
                leaf.name,
                panel.leaf_weights[at],
                panel.crisp_priorities[at, alternative],
                panel.contributions[at, alternative],
            ]
            for at, leaf in enumerate(result.project.leaves)
        ],
    )


def trace(result: Result, alternative: int) -> Table:
    return Table(
        "Where each priority comes from",
        columns(
            "Criterion", "Expert", "Min:number", "Likely:number", "Max:number", "Read off", "Priority:score", "Source"
        ),
        [
            _trace_row(result, solved, leaf, at, alternative)
            for at, leaf in enumerate(result.project.leaves)
            for solved in result.experts
        ],
        "The likely rating is placed between two references, whose priorities come from the expert's comparison.",
    )


def _trace_row(result: Result, solved: ExpertResult, leaf: Criterion, at: int, alternative: int) -> list[Any]:
    curve = solved.curves[leaf.name]
    rating = curve.ratings[alternative]

    def reference(place: int) -> str:
        return f"{curve.references[place]} ({curve.likely[place]:g} → {crisp_all(curve.priorities)[place]:.4f})"

    if rating[1] in curve.likely:
        position = f"at the reference {reference(int(np.searchsorted(curve.likely, rating[1])))}"
    else:
        (lower,), (fraction,) = segments(rating[1:2], curve.likely)
        position = f"{fraction:.0%} of the way from {reference(lower)} to {reference(lower + 1)}"
    check = next((check for check in solved.checks if check.part == 3 and check.criterion == leaf.name), None)
    source = check_link(result, solved, check, "Answers") if check else "All ratings are equal"
    return [leaf.name, solved.expert.name, *rating, position, solved.standing.crisp_priorities[at, alternative], source]
