"""For each group of criteria, experts by criteria: their answers, local weights and consistency."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.analysis import Analysis
from solver.method.fuzzy import crisp_all
from solver.project.messages import message, paragraph
from solver.project.parts import Part
from solver.report.columns import CellFormat, CellValue, columns, marked_if_assumed, named_columns
from solver.report.context import ReportContext
from solver.report.document import Section, Table, table_section
from solver.report.section_builder import section
from solver.report.sections.answers import answers_run_from
from solver.report.values import group_name
from solver.scoring.result import Check, ExpertResult, Result

ROWS_NOTE = (
    "Each expert's first row says how much more important the best criterion is than each other, and the second how "
    "much more important each is than the worst."
)
CHANGED_LIST = "The list has changed since some of these answers. A new criterion is blank, and an old one is left out."
WEIGHTS_NOTE = "CR is the input-based consistency ratio, which passes if it is not above its threshold."


class Weighing(NamedTuple):
    solved: ExpertResult
    check: Check


def has_weighings(analysis: Analysis) -> bool:
    return any(check.part is Part.IMPORTANCE for solved in analysis.result.experts for check in solved.checks)


@section("group-tables", has_weighings)
def group_tables(context: ReportContext) -> Iterator[Section]:
    result = context.result
    for parent in result.project.compared_groups:
        if weighings := _weighings(result, parent):
            yield table_section(_answers_table(result, parent, weighings), sheet_name="Group answers")
            yield table_section(_weights_table(result, parent, weighings), sheet_name="Group weights")


def _weighings(result: Result, parent: str | None) -> list[Weighing]:
    found = []
    for solved in result.experts:
        found += [Weighing(solved, c) for c in solved.checks if c.part is Part.IMPORTANCE and c.criterion == parent]
    return found


def _answers_table(result: Result, parent: str | None, weighings: list[Weighing]) -> Table:
    siblings, rows = result.project.groups[parent], []
    for solved, check in weighings:
        answers, comparison = check.answers, check.comparison
        for template, end, steps in (
            ("Best: {name}", answers.best, comparison.bo),
            ("Worst: {name}", answers.worst, comparison.ow),
        ):
            given = dict(zip(answers.items, steps, strict=True))
            rows.append([solved.expert.name, message(template, name=end), *map(given.get, siblings)])
    notes = [ROWS_NOTE, answers_run_from(result.project.options.answer_scale)]
    if any(check.gone or check.lacking for _, check in weighings):
        notes.append(CHANGED_LIST)
    heads = columns("Expert", "Best and worst") + named_columns(siblings, CellFormat.WHOLE)
    title = message("Answers: {group}", group=group_name(parent))
    return Table(title, heads, rows, paragraph(*notes), key_columns=2)


def _weights_table(result: Result, parent: str | None, weighings: list[Weighing]) -> Table:
    siblings, places = result.project.groups[parent], result.project.group_rows[parent]
    rows: list[list[CellValue]] = []
    for solved, check in weighings:
        is_new = [name in check.lacking for name in siblings]
        weights = map(marked_if_assumed, crisp_all(solved.own.local[places]).tolist(), is_new)
        passes = "Yes" if check.consistency.consistent else "No"
        rows.append([solved.expert.name, *weights, check.consistency.cr, check.consistency.threshold, passes])
    if len(weighings) > 1:
        is_unweighed = [name in result.assumed.unweighed for name in siblings]
        pooled = map(marked_if_assumed, crisp_all(result.panel.local[places]).tolist(), is_unweighed)
        rows.append(["The panel", *pooled, None, None, None])
    heads = columns("Expert") + named_columns(siblings, CellFormat.SCORE)
    heads += columns("CR:score", "Threshold:score", "Passes")
    return Table(message("Local weights and consistency: {group}", group=group_name(parent)), heads, rows, WEIGHTS_NOTE)
