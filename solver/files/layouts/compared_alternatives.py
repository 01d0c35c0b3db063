"""Alternatives compared directly under each criterion, with two rows for each expert."""

from dataclasses import replace

from solver.files.detection.corner_columns import with_triples
from solver.files.detection.paired_rows import find_paired_rows
from solver.files.detection.table import InputTable
from solver.files.layouts.layout import Layout, TableContent
from solver.files.merging.paired_rows import read_paired_rows
from solver.files.plans.plan import ColumnPlan, Confidence, Meaning, Plan


def guess(table: InputTable) -> Plan:
    found = find_paired_rows(table, COMPARED_ALTERNATIVES.key)
    plan = found.plan
    columns = dict(plan.columns)
    for place, name in found.items.items():
        criterion = found.above.get(place) or table.sheet.name or "Criterion"
        columns[place] = ColumnPlan(Meaning.ANSWER, criterion, name)
    are_known = all(map(table.known.is_alternative, found.items.values()))
    says_so = found.repeats_items or are_known or plan.place(Meaning.CRITERION)
    return replace(plan, columns=with_triples(columns), confidence=plan.confidence if says_so else Confidence.NO)


COMPARED_ALTERNATIVES = Layout(
    key="compared",
    title="alternatives compared under each criterion",
    holds=TableContent.ALTERNATIVES_COMPARED,
    precedence=20,
    guess=guess,
    read=read_paired_rows,
    columns=(
        Meaning.ANSWER,
        Meaning.LABEL,
        Meaning.EXPERT,
        Meaning.GROUP,
        Meaning.EXPERT_AND_GROUP,
        Meaning.CRITERION,
        Meaning.MIN,
        Meaning.MAX,
    ),
    rows=(Meaning.BO, Meaning.OW),
    needs=[[Meaning.ANSWER]],
    named_by=("criterion", "alternative"),
    stacks=True,
    summary="A BO row and an OW row for each expert, with the alternatives repeated under each criterion.",
    template_headers=(0, 1),
    template=[
        [None, None, "Price", None, None, "Quality", None, None],
        ["Expert", "Row", "North", "South", "East", "North", "South", "East"],
        ["Buyer", "BO", 1, 2, 4, 3, 1, 6],
        ["Buyer", "OW", 4, 2, 1, 2, 6, 1],
    ],
)
