"""Who the experts are, from their replies to the analyst's own questions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean, median

from solver.project.messages import message, paragraph, plural
from solver.project.questions import OwnQuestion, QuestionKind, Reply
from solver.project.value import Expert, Project
from solver.report.columns import CellFormat, CellValue, Column, columns
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section, Table, table_section
from solver.report.section_builder import section
from solver.scoring.result import Result

SMALLEST_GROUP = 3  # that is shown with names hidden
MERGED = "Other replies, or none"
TOTALS_NOTE = "As names are hidden, replies that fewer than three gave are merged."
TOO_TELLING = (
    "With names hidden, the panel is described only as a whole, and only if it has at least three experts. Anything "
    "less could tell who replied what."
)


@section("panel-described", lambda analysis: bool(analysis.result.project.questions))
def panel_described(context: ReportContext) -> Iterator[Section]:
    project, experts = context.result.project, _counting(context.result)
    if context.hidden_replies is not None:
        experts = [replace(expert, profile=context.hidden_replies.get(expert.name, {})) for expert in experts]
    table = description_table(project.questions, experts, as_totals=context.hides_names)
    if not table.rows:
        return
    if context.hides_names and (project.subset or len(experts) < SMALLEST_GROUP):
        yield Section(table.title, [Paragraph(TOO_TELLING)], sheet_name="Panel described")
    else:
        yield table_section(table, sheet_name="Panel described")


@section("expert-replies")
def expert_replies(context: ReportContext) -> Iterator[Section]:
    table = _replies_table(context.result.project, _counting(context.result))
    if table.rows:
        yield table_section(table, sheet_name="Experts")


def _counting(result: Result) -> list[Expert]:
    return [solved.expert for solved in result.experts]


def description_table(questions: Sequence[OwnQuestion], experts: Sequence[Expert], as_totals: bool = False) -> Table:
    """Counts the replies, as a paper would report its panel. It has no rows while nobody has replied."""
    rows: list[list[CellValue]] = []
    has_replies = any(expert.profile for expert in experts)
    for question in questions if has_replies else ():
        replies = [expert.profile[question.text] for expert in experts if question.text in expert.profile]
        counts = list(_counts(question, replies, as_totals))
        if len(replies) < len(experts):
            counts.append(("No reply", len(experts) - len(replies)))
        if as_totals:
            counts = _with_small_groups_merged(counts)
        for place, (words, count) in enumerate(counts):
            rows.append(["" if place else question.text, words, count, count / len(experts)])
    heads = columns("Question", "Reply", "Experts:whole", "Share:percent")
    note = plural(len(experts), "Of {count:,} expert.", "Of {count:,} experts.")
    return Table("The panel described", heads, rows, paragraph(note, TOTALS_NOTE if as_totals else ""))


def _with_small_groups_merged(counts: list[tuple[str, int]]) -> list[tuple[str, int]]:
    """The counts with none under three. If the small ones together are still too few, the next smallest joins them."""
    kept = [(words, count) for words, count in counts if count >= SMALLEST_GROUP]
    merged = sum(count for _, count in counts if count < SMALLEST_GROUP)
    if 0 < merged < SMALLEST_GROUP and kept:
        smallest = min(kept, key=lambda entry: entry[1])
        kept.remove(smallest)
        merged += smallest[1]
    if merged and not kept:
        return [("Too few gave each reply to show it", merged)]
    return [*kept, (MERGED, merged)] if merged else kept


def _counts(question: OwnQuestion, replies: list[Reply], as_totals: bool) -> Iterator[tuple[str, int]]:
    if question.kind is QuestionKind.CHOICE:
        for choice in question.choices:
            yield choice, replies.count(choice)
    elif replies and question.kind is QuestionKind.NUMBER:
        numbers = [float(reply) for reply in replies]
        template = "From {least:.6g} to {most:.6g}; median {median:.6g}, mean {mean:.4g}"
        if as_totals:  # the least, the most and the median are each someone's own reply
            template = "Mean {mean:.3g}"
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
