"""The evaluation report: the terms that were set, every score with its reason, and the points that they give."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.project.messages import message, paragraph
from solver.project.names import plain_number, with_range
from solver.project.value import Criterion, Project
from solver.project.vocabulary import Vocabulary
from solver.report import values
from solver.report.columns import CellFormat, CellValue, Column, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Content, Notices, Paragraph, Section, Table, table_section
from solver.report.lock_text import NEVER_LOCKED, lock_history
from solver.report.section_builder import has_ranking, on_fixed_scale, section
from solver.report.sections.agreed_scores import mean_scores
from solver.report.sections.worth import worth_in_words
from solver.report.values import alternative_column, as_rating, leaf_names, marked_rows, ranking_columns, score_column
from solver.report.worth_text import formula_in_words, worked_figure
from solver.scoring.result import ExpertResult, Result

OUT = "Out"


def _has_rated_leaves(analysis: Analysis) -> bool:
    return any(leaf.rated for leaf in analysis.result.whole.project.rated_leaves)


def _has_locks(analysis: Analysis) -> bool:
    return bool(analysis.result.project.locks)


@section("points", has_ranking)
def points(context: ReportContext) -> Iterator[Section]:
    result, project, panel = context.result, context.result.project, context.result.panel
    rows = []
    for index in panel.order:
        parts = [values.contribution(result, leaf, index) for leaf in range(len(project.leaves))]
        rows.append([panel.ranks[index], project.alternative_names[index], panel.scores[index], *parts])
    heads = [*ranking_columns(project), *named_columns(leaf_names(result), score_column(project).kind)]
    note = "Each criterion's column has its part of the score."
    if project.on_fixed_scale:
        note = "Scores are out of 100. Each criterion's column has its points, which are its weight times the worth."
    yield table_section(Table("The result", heads, rows, note, marked_rows(result), key_columns=2))


@section("terms")
def terms(context: ReportContext) -> Iterator[Section]:
    result, project = context.result, context.result.project
    rows: list[list[CellValue]] = []
    for place, leaf in enumerate(project.leaves):
        rows.append([leaf.name, leaf.description, values.weight(result, place), leaf.pass_mark])
    heads = columns("Criterion", "Description", "Weight:percent", "Pass mark:number")
    history = Paragraph(paragraph(*lock_history(project)) or NEVER_LOCKED)
    yield table_section(Table("Criteria and weights", heads, rows), history)


@section("locks", _has_locks)
def locks(context: ReportContext) -> Iterator[Section]:
    yield Section("Locking", [Notices.of("What happened", lock_history(context.result.project))])


@section("rating-scale", _has_rated_leaves)
def rating_scale(context: ReportContext) -> Iterator[Section]:
    project = context.result.project
    contents: list[Content] = [Paragraph(about_the_scale(project))]
    if described := Vocabulary(project).described_scores:
        contents.append(Table("What the scores mean", columns("Score", "Meaning"), described))
    yield Section("The scale", contents)


def about_the_scale(project: Project) -> str:
    low, high = map(plain_number, project.scale)
    template = "Scores run from {low} to {high}."
    if project.on_fixed_scale:
        template = (
            "Scores run from {low}, which earns none of a criterion's points, to {high}, which earns them all. "
            "An agreed score counts where there is one, and otherwise the mean of the individual scores."
        )
    return message(template, low=low, high=high)


@section("individual-scores", _has_rated_leaves)
def individual_scores(context: ReportContext) -> Iterator[Section]:
    for leaf in context.result.project.leaves:
        if leaf.rated:
            yield table_section(_scores_table(context.result, leaf))


def _raters(result: Result, leaf: Criterion) -> list[ExpertResult]:
    return [solved for solved in result.experts if result.project.is_assigned(solved.expert, leaf)]


def _scores_table(result: Result, leaf: Criterion) -> Table:
    project, raters, means = result.project, _raters(result, leaf), mean_scores(result, leaf)
    given = [project.ratings(solved.expert, leaf) for solved in raters]
    rows: list[list[CellValue]] = []
    for name in result.whole.project.alternative_names:
        own, agreed = [ratings.get(name) for ratings in given], project.agreed(leaf).get(name)
        if agreed or any(own):
            scores = [as_rating(project, rating) if rating else None for rating in own]
            note = OUT if name in result.whole.project.out_names else ""
            rows.append([name, *scores, means.get(name), as_rating(project, agreed) if agreed else None, note])
    heads = [alternative_column(project), *named_columns((solved.expert.name for solved in raters), CellFormat.NUMBER)]
    heads += columns("Mean:number", "Agreed:number", "Note")
    return Table(message("Scores on {name}", name=leaf.name), heads, rows, "" if rows else _nothing_on(leaf))


def _nothing_on(leaf: Criterion) -> str:
    return message("There is nothing yet on {name}.", name=leaf.name)


@section("reasons", _has_rated_leaves)
def reasons(context: ReportContext) -> Iterator[Section]:
    """A section for each alternative. Reasons can be long, so they are paragraphs and not the cells of a table."""
    result = context.result
    for name in result.whole.project.alternative_names:
        contents = [part for leaf in result.project.leaves if leaf.rated for part in _reasons_for(result, leaf, name)]
        if contents:
            yield Section(name, contents, is_always_headed=True)


def _reasons_for(result: Result, leaf: Criterion, name: str) -> Iterator[Content]:
    project, lines = result.project, []
    for solved in _raters(result, leaf):
        rating = project.ratings(solved.expert, leaf).get(name)
        reason = solved.expert.reasons.get(leaf.name, {}).get(name)
        if rating and reason:
            blanks = {"expert": solved.expert.name, "score": as_rating(project, rating), "reason": reason}
            lines.append(message("{expert} gave {score}: {reason}", **blanks))
    if agreed := project.agreed(leaf).get(name):
        yield Paragraph(agreed_with_reason(leaf, as_rating(project, agreed), leaf.agreed_reasons.get(name, "")))
    elif lines:
        yield Paragraph(message("On {leaf}, no score was agreed.", leaf=leaf.name))
    if lines:
        yield Notices.of("Reason", lines)


def agreed_with_reason(leaf: Criterion, score: str, reason: str) -> str:
    return paragraph(message("On {leaf}, the panel agreed a score of {score}.", leaf=leaf.name, score=score), reason)


@section("measured-points", on_fixed_scale)
def measured_points(context: ReportContext) -> Iterator[Section]:
    result, project = context.result, context.result.project
    for place, leaf in enumerate(project.leaves):
        if leaf.measured and leaf.values:
            weight = result.panel.leaf_weights[place]
            to_points = message("A worth of 1 earns all {points:.1f} points.", points=100 * weight)
            rule = [formula_in_words(leaf), worth_in_words(project, leaf), worked_figure(project, leaf), to_points]
            yield Section(leaf.name, [Paragraph(paragraph(*rule)), _values_table(result, place)], is_always_headed=True)


def _values_table(result: Result, place: int) -> Table:
    project, leaf = result.project, result.project.leaves[place]
    rows: list[list[CellValue]] = []
    for index in result.panel.order:
        name = project.alternative_names[index]
        value = with_range(leaf.values[name]) if name in leaf.values else None
        rows.append([name, value, values.priority(result, place, index), values.contribution(result, place, index)])
    rows += [[name, with_range(leaf.values[name]), OUT, None] for name, _ in result.out if name in leaf.values]
    value_title = message("Value, in {unit}", unit=leaf.unit) if leaf.unit else "Value"
    heads = [
        alternative_column(project),
        Column(value_title, CellFormat.NUMBER),
        *columns("Worth:score", "Points:points"),
    ]
    return Table(message("Points for {name}", name=leaf.name), heads, rows)
