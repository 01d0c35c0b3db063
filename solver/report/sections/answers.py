"""Every answer that the result rests on."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from solver.method.fuzzy import Tfn
from solver.method.scales import PAPER, Scale
from solver.project.messages import message, paragraph
from solver.project.value import Answers, Criterion, Project
from solver.project.vocabulary import Vocabulary
from solver.report.columns import CellFormat, CellValue, Column, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Section, Table, table_section
from solver.report.section_builder import section
from solver.scoring.result import Result


@section("comparison-answers")
def comparison_answers(context: ReportContext) -> Iterator[Section]:
    table = _comparisons_table(context.result)
    if table.rows:
        yield table_section(table, sheet_name="Comparisons")


@section("ratings")
def ratings(context: ReportContext) -> Iterator[Section]:
    yield table_section(_ratings_table(context.result), sheet_name="Ratings")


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


def step_cell(step: int | None, scale: Scale) -> int | str | None:
    """An answer as a table's cell. Off the paper's scale a step's number says little, so its word goes with it."""
    if step is None or scale == PAPER:
        return step
    return f"{step} {scale.word(step)}"


def step_columns(scale: Scale, *titles: str) -> list[Column]:
    return named_columns(titles, CellFormat.WHOLE if scale == PAPER else CellFormat.TEXT)


def answers_run_from(scale: Scale) -> str:
    """Names the two ends of the answer scale, so that a reader can place a word on it."""
    last = scale.steps[-1]
    return message(
        "Answers run from 1 ({least}) to {last} ({most}).", least=scale.word(1), last=last, most=scale.word(last)
    )


def _comparisons_table(result: Result) -> Table:
    scale, rows = result.project.options.answer_scale, []
    for solved in result.experts:
        for check in solved.checks:
            for place, (more, less, step, first) in enumerate(answer_rows(check.answers)):
                steps = step_cell(step, scale), step_cell(first, scale)
                rows.append([solved.expert.name, check.about, more, less, *steps, "" if place else check.reason])
    heads = columns("Expert", "Comparison", "Preferred", "Over")
    heads += step_columns(scale, "Answer", "First answer") + columns("Reason given")
    note = paragraph(answers_run_from(scale), "A first answer is shown where the expert later changed it.")
    return Table("Comparisons as answered", heads, rows, note)


def _ratings_table(result: Result) -> Table:
    project = result.whole.project
    rows: list[list[CellValue]] = []
    for leaf in project.rated_leaves:
        if leaf.measured:
            rows += _rating_rows(project, "(measured)", leaf, leaf.values, {})
        elif agreed := project.agreed(leaf):
            rows += _rating_rows(project, "(agreed)", leaf, agreed, leaf.agreed_reasons)
    for solved in result.experts:
        for leaf in project.assigned_leaves(solved.expert):
            if leaf.rated and (project.on_fixed_scale or leaf.name in solved.curves):
                given, reasons = project.ratings(solved.expert, leaf), solved.expert.reasons.get(leaf.name, {})
                rows += _rating_rows(project, solved.expert.name, leaf, given, reasons)
    heads = columns("Expert", "Criterion", "Alternative", "Min:number", "Likely:number", "Max:number", "Unit")
    if project.rating_words:
        heads += columns("In words")
    if _has_reasons(project):
        heads += columns("Reason")
    return Table("Ratings as answered", heads, rows)


def _has_reasons(project: Project) -> bool:
    return any(expert.reasons for expert in project.experts) or any(leaf.agreed_reasons for leaf in project.leaves)


def _rating_rows(
    project: Project, whose: str, leaf: Criterion, given: Mapping[str, Tfn], reasons: Mapping[str, str]
) -> list[list[CellValue]]:
    vocabulary, has_reasons, rows = Vocabulary(project), _has_reasons(project), []
    for name in project.alternative_names:
        if name not in given:
            continue
        row: list[CellValue] = [whose, leaf.name, name, *given[name], leaf.unit]
        if project.rating_words:
            row.append(vocabulary.word_for(given[name]) if leaf.rated else "")
        if has_reasons:
            row.append(reasons.get(name))
        rows.append(row)
    return rows
