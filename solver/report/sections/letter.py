"""A feedback letter to one bidder. Whatever somebody has written goes through `Addressee.redact`."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.project.messages import message, paragraph, quoted
from solver.project.names import plain_number, with_range
from solver.project.value import Criterion
from solver.report import values
from solver.report.addressee import Addressee, bidders
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Notices, Paragraph, Section, Table, table_section
from solver.report.section_builder import section
from solver.report.sections.agreed_scores import mean_scores
from solver.report.sections.evaluation import about_the_scale, agreed_with_reason
from solver.report.values import as_rating, as_score, score_column
from solver.report.worth_text import formula_in_words
from solver.scoring.out_of_the_running import given_reasons
from solver.scoring.result import Result

MOST_NAMES = 100


def has_letters(analysis: Analysis) -> bool:
    """Whether there is anyone to write to. Part of a panel has no letters, as its result is not the panel's."""
    return analysis.result.project.subset is None and bool(bidders(analysis.result))


@section("no-letters", lambda analysis: not has_letters(analysis))
def no_letters(context: ReportContext) -> Iterator[Section]:
    yield Section(
        "The outcome", [Paragraph("There are letters only for the whole panel's result, once it has scores.")]
    )


@section("letter-outcome", has_letters)
def letter_outcome(context: ReportContext) -> Iterator[Section]:
    result, addressee = context.result, Addressee(context)
    if addressee.index is None:
        opening = Paragraph("Your bid is out of the running, so it was not ranked.")
        yield Section("The outcome", [opening, Notices.of("Reason", _why_it_is_out(result, addressee))])
    else:
        yield Section("The outcome", [Paragraph(paragraph(_place(result, addressee.index), _requirements(result)))])


def _why_it_is_out(result: Result, addressee: Addressee) -> list[str]:
    given = list(given_reasons(result.project, addressee.alternative))
    (reasons,) = [entry.reasons for entry in result.out if entry.name == addressee.name]
    return [addressee.redact(reason) if reason in given else reason for reason in reasons]


def _place(result: Result, index: int) -> str:
    score, ranks = as_score(result.project, result.panel.scores[index]), result.panel.ranks
    if result.project.on_fixed_scale:
        score = message("{score} out of 100", score=score)
    template = "Your bid scored {score}, which was not the highest score."
    if ranks[index] == 1:
        template = "Your bid scored {score}, which was the highest score."
        if (ranks == 1).sum() > 1:
            template = "Your bid scored {score}, which was the joint highest score."
    return message(template, score=score)


def _requirements(result: Result) -> str:
    names = [requirement.name for requirement in result.project.requirements]
    if not names:
        return ""
    return message("It was not found to fail any requirement ({names}).", names=quoted(names, MOST_NAMES))


@section("letter-scores", has_letters)
def letter_scores(context: ReportContext) -> Iterator[Section]:
    result, addressee = context.result, Addressee(context)
    table = _scores_table(result, "Your scores", addressee.name, addressee.index, with_values=True)
    if any(row[2] for row in table.rows):
        yield table_section(table)


@section("letter-reasons", has_letters)
def letter_reasons(context: ReportContext) -> Iterator[Section]:
    project, addressee = context.result.project, Addressee(context)
    paragraphs = []
    for leaf in project.leaves:
        if agreed := project.agreed(leaf).get(addressee.name):
            reason = addressee.redact(leaf.agreed_reasons.get(addressee.name, ""))
            paragraphs.append(Paragraph(agreed_with_reason(leaf, as_rating(project, agreed), reason)))
    if paragraphs:
        yield Section("The panel's reasons", paragraphs)


@section("letter-winner", has_letters)
def letter_winner(context: ReportContext) -> Iterator[Section]:
    result, addressee = context.result, Addressee(context)
    if not result.panel.order or (addressee.index is not None and result.panel.ranks[addressee.index] == 1):
        return
    index = result.panel.order[0]
    name = result.project.alternative_names[index]
    yield table_section(_scores_table(result, "The scores of the leading bid", name, index, with_values=False))


@section("letter-method", has_letters)
def letter_method(context: ReportContext) -> Iterator[Section]:
    project, sentences = context.result.project, []
    if any(leaf.rated for leaf in project.leaves):
        sentences.append(about_the_scale(project))
    for leaf in project.leaves:
        if leaf.measured and project.on_fixed_scale:
            template = "{name} is measured, and a worth of 1 earns all its points. {formula}"
            sentences.append(message(template, name=leaf.name, formula=formula_in_words(leaf)))
    if sentences:
        yield Section("How the scores were found", list(map(Paragraph, sentences)))


def _scores_table(result: Result, title: str, name: str, index: int | None, with_values: bool) -> Table:
    """One bid's scores. A bid that is out has no points, and only the addressee's own values are given."""
    rows: list[list[CellValue]] = []
    for place, leaf in enumerate(result.project.leaves):
        score = _value(leaf, name) if leaf.measured and with_values else _score(result, leaf, name)
        points = None if index is None else values.contribution(result, place, index)
        rows.append([leaf.name, values.weight(result, place), score, points])
    if index is not None:
        rows.append(["Total", 1.0, None, float(result.panel.scores[index])])
    heads = columns("Criterion", "Weight:percent", "Score or value:number" if with_values else "Score:number")
    return Table(title, [*heads, score_column(result.project, "Points")], rows)


def _value(leaf: Criterion, name: str) -> str | None:
    return f"{with_range(leaf.values[name])} {leaf.unit}".strip() if name in leaf.values else None


def _score(result: Result, leaf: Criterion, name: str) -> str | None:
    if agreed := result.project.agreed(leaf).get(name):
        return as_rating(result.project, agreed)
    mean = mean_scores(result, leaf).get(name) if leaf.rated else None
    return None if mean is None else plain_number(mean)
