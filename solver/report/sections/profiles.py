"""Who the experts are, from their replies to the analyst's own questions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean, median

from solver.project.messages import message, plural
from solver.project.questions import OwnQuestion, QuestionKind, Reply
from solver.project.value import Expert, Project
from solver.report.columns import CellFormat, CellValue, Column, columns
from solver.report.context import ReportContext
from solver.report.document import Section, Table, table_section
from solver.report.section_builder import section
from solver.scoring.result import Result


@section("panel-described")
def panel_described(context: ReportContext) -> Iterator[Section]:
    table = description_table(context.result.project.questions, _counting(context.result))
    if table.rows:
        yield table_section(table, sheet_name="Panel described")


@section("expert-replies")
def expert_replies(context: ReportContext) -> Iterator[Section]:
    table = _replies_table(context.result.project, _counting(context.result))
    if table.rows:
        yield table_section(table, sheet_name="Experts")


def _counting(result: Result) -> list[Expert]:
    return [solved.expert for solved in result.experts]


def description_table(questions: Sequence[OwnQuestion], experts: Sequence[Expert]) -> Table:
    """Counts the replies, as a paper would report its panel. It has no rows while nobody has replied."""
    rows: list[list[CellValue]] = []
    has_replies = any(expert.profile for expert in experts)
    for question in questions if has_replies else ():
        replies = [expert.profile[question.text] for expert in experts if question.text in expert.profile]
        counts = list(_counts(question, replies))
        if len(replies) < len(experts):
            counts.append(("No reply", len(experts) - len(replies)))
        for place, (words, count) in enumerate(counts):
            rows.append(["" if place else question.text, words, count, count / len(experts)])
    heads = columns("Question", "Reply", "Experts:whole", "Share:percent")
    return Table(
        "The panel described", heads, rows, plural(len(experts), "Of {count:,} expert.", "Of {count:,} experts.")
    )


def _counts(question: OwnQuestion, replies: list[Reply]) -> Iterator[tuple[str, int]]:
    if question.kind is QuestionKind.CHOICE:
        for choice in question.choices:
            yield choice, replies.count(choice)
    elif replies and question.kind is QuestionKind.NUMBER:
        numbers = [float(reply) for reply in replies]
        template = "From {least:.6g} to {most:.6g}; median {median:.6g}, mean {mean:.4g}"
        words = message(template, least=min(numbers), most=max(numbers), median=median(numbers), mean=fmean(numbers))
        yield words, len(numbers)
    elif replies:
        yield "Replied in their own words", len(replies)


def _replies_table(project: Project, experts: Sequence[Expert]) -> Table:
    """Each expert's replies, their consent, and who entered their answers. An empty column is left out."""
    heads = columns("Expert", "Consent given (UTC)", "Answers entered by")
    for question in project.questions:
        heads.append(
            Column(question.text, CellFormat.NUMBER if question.kind is QuestionKind.NUMBER else CellFormat.TEXT)
        )
    table = Table("About each expert", heads, [_row_about(project, expert) for expert in experts])
    table = table.without_empty_columns()
    return table if len(table.columns) > 1 else replace(table, columns=heads[:1], rows=[])


def _row_about(project: Project, expert: Expert) -> list[CellValue]:
    consented = f"{expert.consented:%Y-%m-%d %H:%M}" if expert.consented else None
    replies = [expert.profile.get(question.text) for question in project.questions]
    return [expert.name, consented, ", ".join(expert.entered_by) or None, *replies]
