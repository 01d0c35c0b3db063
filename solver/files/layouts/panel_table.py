"""The panel table: two rows for each expert, and a column for each criterion."""

from dataclasses import replace

from solver.files.detection.corner_columns import with_triples
from solver.files.detection.groups import parents_of
from solver.files.detection.paired_rows import find_paired_rows
from solver.files.detection.table import InputTable
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.paired_rows import read_paired_rows
from solver.files.plans.plan import ColumnPlan, Meaning, Plan, TablePart


def guess(table: InputTable) -> Plan:
    found = find_paired_rows(table, PANEL_TABLE.key)
    plan, groups = found.plan, found.groups()
    columns = {place: column for place, column in plan.columns.items() if column.meaning is not Meaning.CRITERION}
    if len(groups) < 2:
        columns |= {place: ColumnPlan(Meaning.ANSWER, name) for place, name in found.items.items()}
        return replace(
            plan, columns=with_triples(columns), parts=(TablePart(table.sheet.name or "", tuple(found.items.values())),)
        )
    parts = [TablePart(title, tuple(found.items[place] for place in places)) for title, places in groups.items()]
    parents, questions = parents_of(parts, table.known)
    for places, parent in zip(groups.values(), parents, strict=True):
        columns |= {place: ColumnPlan(Meaning.ANSWER, found.items[place], parent=parent) for place in places}
    return replace(plan, columns=with_triples(columns), questions=(*plan.questions, *questions))


PANEL_TABLE = Layout(
    key="panel",
    title="a panel table, with two rows for each expert",
    holds=TableContent.WEIGHING,
    precedence=21,
    guess=guess,
    read=read_paired_rows,
    columns=(
        Meaning.ANSWER,
        Meaning.LABEL,
        Meaning.EXPERT,
        Meaning.GROUP,
        Meaning.EXPERT_AND_GROUP,
        Meaning.MIN,
        Meaning.MAX,
    ),
    rows=(Meaning.BO, Meaning.OW),
    needs=[[Meaning.ANSWER]],
    named_by=("criterion", "parent"),
    turns=True,
    stacks=True,
    summary="A BO row and an OW row for each expert, and a column for each criterion.",
    template=[
        ["Expert", "Row", "Price", "Quality", "Delivery"],
        ["Buyer", "BO", 1, 2, 8],
        ["Buyer", "OW", 8, 4, 1],
        ["Planner", "BO", 3, 1, 6],
        ["Planner", "OW", 2, 6, 1],
    ],
)
