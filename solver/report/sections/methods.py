"""One project by every method, side by side."""

from collections.abc import Callable, Iterator, Sequence

from solver.method.consistency import EQUAL_WEIGHTS
from solver.method.fuzzy import Array
from solver.method.priorities import ranks
from solver.method.ties import leaders, share_a_shortlist
from solver.project.messages import count_in_words, listed, message, paragraph
from solver.report import values
from solver.report.columns import CellFormat, CellValue, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section, Table, table_section
from solver.report.section_builder import section
from solver.report.slow_analyses import EVERY_METHOD
from solver.report.values import alternative_link, leaf_names, marked_rows, score_column
from solver.scoring.result import Check, Result

FOUR_MODELS = "The same answers are solved here by each variant of the Best-Worst Method."
ERRORS_NOTE = (
    "A linear method's error is a difference of weights and a ratio method's a difference of ratios, so "
    "only like can be compared with like."
)
OPV_NOTE = "Lower is better: at 0% the order of the weights follows every answer."


@section("methods", needs=[EVERY_METHOD])
def compare_methods(context: ReportContext) -> Iterator[Section]:
    results = context.analysis.results_by_each_method()
    own = message("This project uses {method}.", method=context.result.project.options.method)
    if context.result.posteriors:
        own = paragraph(own, "Its Bayesian weights are the same under all of them, so only the priorities can differ.")
    yield Section(
        "Other models for the comparisons", [Paragraph(FOUR_MODELS), Paragraph(methods_agree(results)), Paragraph(own)]
    )
    for table in _tables(context.result, results):
        yield table_section(table)


def methods_agree(results: Sequence[Result]) -> str:
    """Says whether the methods put the same alternative first, or with no alternatives the same criterion."""
    project, how_many = results[0].project, count_in_words(len(results))
    names = list(project.alternative_names) or leaf_names(results[0])
    rankings = [_rough_ranks(result) for result in results]
    firsts = [leaders(places) for places in rankings]
    always_first = sorted(names[index] for index in set.intersection(*firsts))
    if not always_first:
        ever_first = sorted(names[index] for index in set.union(*firsts))
        template = "The {how_many} methods differ on who comes first: {names}."
        return message(template, how_many=how_many, names=listed(ever_first))
    if not project.has_shortlist:
        template = "All {how_many} methods put {names} {place}."
    elif share_a_shortlist(rankings, project.shortlist_size):
        template = "All {how_many} methods put {names} {place}, with the same shortlist."
    else:
        template = "All {how_many} methods put {names} {place}, but their shortlists differ."
    return message(template, how_many=how_many, names=listed(always_first), place=_how_first(firsts))


def _rough_ranks(result: Result) -> Array:
    """Ranks that ignore differences under a millionth, as the ratio methods are solved no more finely."""
    panel = result.panel
    return ranks(panel.scores if result.project.alternatives else panel.leaf_weights, EQUAL_WEIGHTS)


def _how_first(firsts: list[set[int]]) -> str:
    if len(set.intersection(*firsts)) > 1:
        return "jointly first"
    return "first" if all(len(each) == 1 for each in firsts) else "first, alone or jointly"


def _tables(own: Result, results: Sequence[Result]) -> list[Table]:
    """The tables that have any rows. `own` is the project's result, which orders them."""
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
    heads += named_columns((message("Rank, {method}", method=method) for method in _methods(results)), CellFormat.WHOLE)
    heads += [score_column(own.project, message("Score, {method}", method=method)) for method in _methods(results)]
    rows = []
    for index in own.panel.order:
        places = [result.panel.ranks[index] for result in results]
        scores = [result.panel.scores[index] for result in results]
        rows.append([alternative_link(own, index), *places, *scores])
    return Table("Rankings", heads, rows, marked=marked_rows(own))


def _by_comparison(
    own: Result, results: Sequence[Result], figure_of: Callable[[Check], float]
) -> list[list[CellValue]]:
    rows: list[list[CellValue]] = []
    for who, solved in enumerate(own.experts):
        for which, check in enumerate(solved.checks):
            by_method = [figure_of(result.experts[who].checks[which]) for result in results]
            rows.append([solved.expert.name, check.about, *by_method])
    return rows
