"""Who the experts are, from their replies to the analyst's own questions."""

from collections.abc import Iterator, Sequence
from statistics import fmean, median

from solver.project.names import counted
from solver.project.questions import OwnQuestion, QuestionKind, Reply
from solver.project.value import Expert, Project
from solver.report.table import Column, Table, columns


def description(questions: Sequence[OwnQuestion], experts: Sequence[Expert]) -> Table:
    """As a paper would report its panel. It has no rows while nobody has replied."""
    rows: list[list[object]] = []
    for question in questions if any(expert.profile for expert in experts) else ():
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
    cells: dict[str, list[Reply | None]] = {}
    if project.consent or any(expert.consented for expert in experts):
        cells["Consent given (UTC)"] = [f"{e.consented:%Y-%m-%d %H:%M}" if e.consented else None for e in experts]
    cells["Answers entered by"] = [", ".join(expert.entered_by) or None for expert in experts]
    filled = [(Column(title), values) for title, values in cells.items()]
    for question in project.questions:
        kind = "number" if question.kind is QuestionKind.NUMBER else "text"
        filled.append((Column(question.text, kind), [expert.profile.get(question.text) for expert in experts]))
    filled = [(column, values) for column, values in filled if any(value is not None for value in values)]
    rows = [[expert.name, *(values[place] for _, values in filled)] for place, expert in enumerate(experts)]
    return Table("About each expert", [Column("Expert"), *(column for column, _ in filled)], rows if filled else [])
