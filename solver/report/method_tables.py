"""One project by all four methods, side by side."""

from collections.abc import Sequence

from solver.report import figures
from solver.report.result_tables import alternative_link, leaf_names
from solver.report.table import Table, columns, named_columns
from solver.scoring.result import Result


def compare_methods(own: Result, results: Sequence[Result]) -> list[Table]:
    """`own` is the project's result, which orders the rows."""
    methods = [result.project.options.method for result in results]
    weights = [[name, *(figures.weight(result, at) for result in results)] for at, name in enumerate(leaf_names(own))]
    ranking = [
        [alternative_link(own, at), *(r.panel.ranks[at] for r in results), *(r.panel.scores[at] for r in results)]
        for at in own.panel.order
    ]
    checks = [
        ([solved.expert.name, check.about], [result.experts[who].checks[which] for result in results])
        for who, solved in enumerate(own.experts)
        for which, check in enumerate(solved.checks)
    ]
    lead = columns("Expert", "Comparison")
    ranking_heads = named_columns((f"Rank, {method}" for method in methods), "whole")
    ranking_heads += named_columns((f"Score, {method}" for method in methods), "score")
    tables = [
        Table("Weights", columns("Criterion") + named_columns(methods, "score"), weights),
        Table("Rankings", columns("Alternative") + ranking_heads, ranking, marked=own.project.shortlist_size),
        Table(
            "Errors",
            lead + named_columns(methods, "score"),
            [[*who, *(check.weights.error for check in four)] for who, four in checks],
            "A linear method's error is a difference of weights and a ratio method's a difference of ratios, so "
            "only like can be compared with like.",
        ),
        Table(
            "Ordinal preference violation (OPV)",
            lead + named_columns(methods, "percent"),
            [[*who, *(check.opv for check in four)] for who, four in checks],
            "Lower is better: at 0% the order of the weights follows every answer.",
        ),
    ]
    return [table for table in tables if table.rows]
