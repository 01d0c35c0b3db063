"""One alternative: how its score adds up, back to the answers."""

from collections.abc import Iterator

import numpy as np

from solver.method.fuzzy import crisp_all
from solver.project.messages import listed, message, paragraph, plural
from solver.project.parts import Page, Part
from solver.project.value import RATIO
from solver.report import values
from solver.report.columns import CellValue, columns, marked_if_assumed
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section, Table, table_section
from solver.report.section_builder import has_ranking, section
from solver.report.values import as_score, check_link, largest, leaf_names, priority_column, score_column
from solver.scoring.result import Curve, ExpertResult, Result


@section("alternative", has_ranking, parameters=["index"])
def one_alternative(context: ReportContext) -> Iterator[Section]:
    result = context.result
    index = context.index("index", len(result.project.alternatives))
    entry = result.project.alternatives[index]
    yield Section(entry.name, [Paragraph(place_of(result, index)), Paragraph(entry.description)], is_lead=True)
    yield table_section(_score_parts_table(result, index))
    if result.project.on_fixed_scale:
        yield table_section(_worths_table(result, index))
    else:
        yield table_section(_trace_table(result, index))


def place_of(result: Result, index: int) -> str:
    """Says an alternative's rank and score, and which criterion gives most of that."""
    panel = result.panel
    place = plural(
        int((panel.ranks == panel.ranks[index]).sum()),
        "Rank {rank} of {ranked:,}, with a score of {score}.",
        "Joint rank {rank} of {ranked:,}, with a score of {score}.",
        rank=panel.ranks[index],
        ranked=len(panel.order),
        score=as_score(result.project, panel.scores[index]),
    )
    strongest = largest(leaf_names(result), panel.contributions[:, index])
    source = plural(
        len(strongest),
        "The largest part of it comes from {names}.",
        "The largest parts of it come from {names}, equally.",
        names=listed(strongest),
    )
    return paragraph(place, source)


def _score_parts_table(result: Result, alternative: int) -> Table:
    project = result.project
    return Table(
        "How the score adds up",
        [*columns("Criterion", "Weight:score"), priority_column(project), score_column(project, "Part of the score")],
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


def _worths_table(result: Result, alternative: int) -> Table:
    rows: list[list[CellValue]] = []
    for at, leaf in enumerate(result.project.leaves):
        pooled = values.priority(result, at, alternative)
        if not result.has_cell[at, alternative]:
            rows.append([leaf.name, "", None, None, None, pooled, "Not rated, so assumed"])
        elif leaf.measured:
            value = leaf.values[result.project.alternative_names[alternative]]
            rows.append(
                [leaf.name, "(measured)", *value, pooled, "A ratio" if leaf.worth == RATIO else "Its line of worth"]
            )
        elif agreed := result.project.agreed(leaf).get(result.project.alternative_names[alternative]):
            rows.append([leaf.name, "(agreed)", *agreed, pooled, "The panel's agreed score, which alone counts"])
        for solved in result.experts:
            if not np.isnan(solved.cells[at, alternative, 1]):
                rows.append(_worth_row(result, solved, at, alternative))
    heads = columns("Criterion", "Expert", "Min:number", "Likely:number", "Max:number", "Worth:score", "Source")
    return Table("Where each worth comes from", heads, rows)


def _worth_row(result: Result, solved: ExpertResult, at: int, alternative: int) -> list[CellValue]:
    project, leaf = result.project, result.project.leaves[at]
    worth = solved.own.crisp_priorities[at, alternative]
    if leaf.rated:
        rating = solved.expert.ratings[leaf.name][project.alternative_names[alternative]]
        return [leaf.name, solved.expert.name, *rating, worth, "The scale"]
    source: str = "Compared directly"
    for check in solved.checks:
        if check.page == Page(Part.REFERENCES, leaf.name):
            source = check_link(result, solved, check, source)
    return [leaf.name, solved.expert.name, None, None, None, worth, source]


def _trace_table(result: Result, alternative: int) -> Table:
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
    """The cells for Min, Likely and Max, and for where Likely lies on the line."""
    rating = curve.ratings[alternative]
    return [*rating, _position(curve, rating[1])]


def _position(curve: Curve, value: float) -> str:
    references = []
    for name, likely, height in zip(curve.references, curve.likely, crisp_all(curve.priorities), strict=True):
        references.append(f"{name} ({likely:g} → {height:.4f})")
    if value in curve.likely:
        return message("at the reference {reference}", reference=references[int(np.searchsorted(curve.likely, value))])
    if value < curve.likely[0]:
        return message("past the end of the line, below {reference}", reference=references[0])
    if value > curve.likely[-1]:
        return message("past the end of the line, above {reference}", reference=references[-1])
    lower = int(np.searchsorted(curve.likely, value)) - 1
    fraction = (value - curve.likely[lower]) / (curve.likely[lower + 1] - curve.likely[lower])
    template = "{fraction:.0%} of the way from {lower} to {upper}"
    return message(template, fraction=fraction, lower=references[lower], upper=references[lower + 1])
