"""Gives a matrix the weights, directions and units that stand elsewhere on its sheet, and says so."""

from collections.abc import Iterator
from dataclasses import replace

from solver.files.detection.side_tables import DetailLine, shares_differ, side_tables
from solver.files.detection.table import InputTable
from solver.files.plans.plan import VALUES, Meaning, Plan
from solver.files.plans.questions import Question, option
from solver.files.plans.titles import DETAIL_TITLES
from solver.project.messages import listed


def with_side_tables(plan: Plan, table: InputTable) -> Plan:
    """The plan with the details that stand elsewhere on the sheet. The matrix's own rows come first."""
    if table.shape.uses_side_tables is False:
        return plan
    criteria = {field.place: field.column.criterion for field in plan.fields(*VALUES)}
    found = side_tables(table.other_blocks, criteria)
    taken = {meaning: lines[0] for meaning, lines in found.lines.items() if not plan.rows_that_are(meaning)}
    plan = replace(plan, details=taken)
    plan = replace(plan, notes=(*plan.notes, *_about_other_weights(plan, found.lines.get(Meaning.WEIGHT, []))))
    if not taken:
        return plan
    renamed = {criteria[place]: name for place, name in found.names.items()}
    columns = {
        place: replace(column, criterion=renamed.get(column.criterion, column.criterion))
        for place, column in plan.columns.items()
    }
    questions = [_question(taken)] if table.shape.uses_side_tables is None else []
    return replace(plan, columns=columns, questions=(*plan.questions, *questions))


def _cells(line: DetailLine) -> str:
    details = sorted(line.values(), key=lambda detail: detail.spot.column)
    return f"{details[0].address}:{details[-1].address}"


def _question(taken: dict[Meaning, DetailLine]) -> Question:
    places = listed(f"the {DETAIL_TITLES[meaning]} in {_cells(line)}" for meaning, line in taken.items())
    ways = (option("Yes", "side-tables", "yes"), option("No, leave them out", "side-tables", "no"))
    return Question(f"The table was read with {places}. Do they belong to it?", ways)


def _about_other_weights(plan: Plan, lines: list[DetailLine]) -> Iterator[str]:
    fields = plan.fields(*VALUES)
    details = [plan.detail(Meaning.WEIGHT, field) for field in fields]
    for line in lines:
        used = [detail.spot.value if detail else None for detail in details]
        others = [line[field.place].spot.value if field.place in line else None for field in fields]
        if shares_differ(used, others):
            where = plan.sheet.within(f"cells {_cells(line)}")
            yield f"{where}: these weights differ from the table's and were not used."
            return
