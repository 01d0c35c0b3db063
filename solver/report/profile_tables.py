"""Who the experts are, from their replies to the analyst's own questions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean, median

from solver.project.messages import counted
from solver.project.questions import OwnQuestion, QuestionKind, Reply
from solver.project.value import Expert, Project
from solver.report.columns import CellFormat, CellValue, Column, Table, columns


def description(questions: Sequence[OwnQuestion], experts: Sequence[Expert]) -> Table:
    """As a paper would report its panel. It has no rows while nobody has replied."""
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
    return Table("The panel described", heads, rows, f"Of {counted(len(experts), 'expert')}.")


def _counts(question: OwnQuestion, replies: list[Reply]) -> Iterator[tuple[str, int]]:
    if question.kind is QuestionKind.CHOICE:
        for choice in question.choices:
            yield choice, replies.count(choice)
    elif replies and question.kind is QuestionKind.NUMBER:
        numbers = [float(reply) for reply in replies]
        middle = f"median {median(numbers):.6g}, mean {fmean(numbers):.4g}"
        yield f"From {min(numbers):.6g} to {max(numbers):.6g}; {middle}", len(numbers)
    elif replies:
        yield "Replied in their own words", len(replies)


def replies_by_expert(project: Project, experts: Sequence[Expert]) -> Table:
    """With the record of consent, and of who entered the answers. A column that would be empty is left out."""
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
