"""One project by every method, side by side."""

from collections.abc import Callable, Sequence

from solver.report import values
from solver.report.columns import CellFormat, CellValue, Table, columns, named_columns
from solver.report.result_tables import alternative_link, leaf_names
from solver.scoring.result import Check, Result

ERRORS_NOTE = (
    "A linear method's error is a difference of weights and a ratio method's a difference of ratios, so "
    "only like can be compared with like."
)
OPV_NOTE = "Lower is better: at 0% the order of the weights follows every answer."


def compare_methods(own: Result, results: Sequence[Result]) -> list[Table]:
    """`own` is the project's result, which orders the rows."""
    lead, methods = columns("Expert", "Comparison"), _methods(results)
    errors = _by_comparison(own, results, lambda check: check.weights.error)
    violations = _by_comparison(own, results, lambda check: check.opv)
    tables = [
        _weights(own, results),
        _rankings(own, results),
        Table("Errors", lead + named_columns(methods, CellFormat.SCORE), errors, ERRORS_NOTE),
        Table(
            "Ordinal preference violation (OPV)",
            lead + named_columns(methods, CellFormat.PERCENT),
            violations,
            OPV_NOTE,
        ),
    ]
    return [table for table in tables if table.rows]


def _methods(results: Sequence[Result]) -> list[str]:
    return [result.project.options.method for result in results]


def _weights(own: Result, results: Sequence[Result]) -> Table:
    rows: list[list[CellValue]] = []
    for leaf, name in enumerate(leaf_names(own)):
        rows.append([name, *(values.weight(result, leaf) for result in results)])
    return Table("Weights", columns("Criterion") + named_columns(_methods(results), CellFormat.SCORE), rows)


def _rankings(own: Result, results: Sequence[Result]) -> Table:
    heads = columns("Alternative")
    heads += named_columns((f"Rank, {method}" for method in _methods(results)), CellFormat.WHOLE)
    heads += named_columns((f"Score, {method}" for method in _methods(results)), CellFormat.SCORE)
    rows = []
    for index in own.panel.order:
        places = [result.panel.ranks[index] for result in results]
        scores = [result.panel.scores[index] for result in results]
        rows.append([alternative_link(own, index), *places, *scores])
    return Table("Rankings", heads, rows, marked=own.project.shortlist_size)


def _by_comparison(
    own: Result, results: Sequence[Result], figure_of: Callable[[Check], float]
) -> list[list[CellValue]]:
    rows: list[list[CellValue]] = []
    for who, solved in enumerate(own.experts):
        for which, check in enumerate(solved.checks):
            by_method = [figure_of(result.experts[who].checks[which]) for result in results]
            rows.append([solved.expert.name, check.about, *by_method])
    return rows
