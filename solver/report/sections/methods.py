"""One project by every method, side by side."""

from collections.abc import Iterator, Sequence

from solver.crosschecks.other_models import MethodFigures
from solver.method.consistency import EQUAL_WEIGHTS
from solver.method.fuzzy import Array
from solver.method.options import METHODS
from solver.method.ranks import ranks
from solver.method.ties import leaders, share_a_shortlist
from solver.project.messages import count_in_words, listed, message, paragraph
from solver.report.columns import CellFormat, CellValue, columns, marked_if_assumed, named_columns
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section, Table, table_section
from solver.report.section_builder import section
from solver.report.slow_analyses import BY_METHOD
from solver.report.values import alternative_link, leaf_names, marked_rows, score_column
from solver.scoring.result import Result

FOUR_MODELS = "The same answers are solved here by each variant of the Best-Worst Method."
ERRORS_NOTE = (
    "A linear method's error is a difference of weights and a ratio method's a difference of ratios, so "
    "only like can be compared with like."
)
OPV_NOTE = "Lower is better: at 0% the order of the weights follows every answer."


@section("methods", uses=list(BY_METHOD.values()))
def compare_methods(context: ReportContext) -> Iterator[Section]:
    ready = [context.analysis.figures_by(method) for method in METHODS if context.has(BY_METHOD[method])]
    awaited = [method for method in METHODS if not context.has(BY_METHOD[method])]
    finding = message("Still being solved: {methods}.", methods=listed(awaited)) if awaited else methods_agree(ready)
    own = message("This project uses {method}.", method=context.result.project.options.method)
    if context.result.posteriors:
        own = paragraph(own, "Its Bayesian weights are the same under all of them, so only the priorities can differ.")
    yield Section("Other models for the comparisons", [Paragraph(FOUR_MODELS), Paragraph(finding), Paragraph(own)])
    for table in _tables(context.result, ready):
        yield table_section(table)


def methods_agree(results: Sequence[MethodFigures]) -> str:
    """Says whether the methods put the same alternative first, or with no alternatives the same criterion."""
    project, how_many = results[0].panel.project, count_in_words(len(results))
    names = list(project.alternative_names) or [leaf.name for leaf in project.leaves]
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


def _rough_ranks(result: MethodFigures) -> Array:
    """Ranks that ignore differences under a millionth, as the ratio methods are solved no more finely."""
    panel = result.panel
    return ranks(panel.scores if panel.project.alternatives else panel.leaf_weights, EQUAL_WEIGHTS)


def _how_first(firsts: list[set[int]]) -> str:
    if len(set.intersection(*firsts)) > 1:
        return "jointly first"
    return "first" if all(len(each) == 1 for each in firsts) else "first, alone or jointly"


def _tables(own: Result, results: Sequence[MethodFigures]) -> list[Table]:
    """The tables that have any rows. `own` is the project's result, which orders them."""
    lead, methods = columns("Expert", "Comparison"), _methods(results)
    errors = _by_comparison(own, [result.errors for result in results])
    violations = _by_comparison(own, [result.violations for result in results])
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


def _methods(results: Sequence[MethodFigures]) -> list[str]:
    return [result.method for result in results]


def _weights(own: Result, results: Sequence[MethodFigures]) -> Table:
    rows: list[list[CellValue]] = []
    for leaf, name in enumerate(leaf_names(own)):
        weights = [float(result.panel.leaf_weights[leaf]) for result in results]
        rows.append([name, *(marked_if_assumed(weight, own.assumed.weights[leaf]) for weight in weights)])
    return Table("Weights", columns("Criterion") + named_columns(_methods(results), CellFormat.SCORE), rows)


def _rankings(own: Result, results: Sequence[MethodFigures]) -> Table:
    heads = columns("Alternative")
    heads += named_columns((message("Rank, {method}", method=method) for method in _methods(results)), CellFormat.WHOLE)
    heads += [score_column(own.project, message("Score, {method}", method=method)) for method in _methods(results)]
    rows = []
    for index in own.panel.order:
        places = [result.panel.ranks[index] for result in results]
        scores = [result.panel.scores[index] for result in results]
        rows.append([alternative_link(own, index), *places, *scores])
    return Table("Rankings", heads, rows, marked=marked_rows(own))


def _by_comparison(own: Result, by_method: Sequence[Sequence[float]]) -> list[list[CellValue]]:
    """A row for each comparison, with its figure by each method."""
    names = [(solved.expert.name, check.about) for solved in own.experts for check in solved.checks]
    return [[*name, *figures] for name, *figures in zip(names, *by_method, strict=True)]
