"""The weights of the Bayesian Best-Worst Method beside the project's own, and the credal ranking."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.analysis import Analysis
from solver.method.bayesian.posterior import FEWEST_EFFECTIVE_DRAWS, INTERVAL, MOST_R_HAT
from solver.method.bayesian.problem import FEWEST_EXPERTS
from solver.method.fuzzy import Array, crisp_all
from solver.method.pooling import Pooling
from solver.project.messages import listed, message, paragraph, plural
from solver.report.columns import CellFormat, CellValue, Column, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Paragraph, Section, Table, commentary, table_section
from solver.report.section_builder import has_sub_criteria, is_panel, section
from solver.report.slow_analyses import BAYESIAN_WEIGHTS
from solver.report.values import group_name, largest, leaf_names
from solver.scoring.bayesian_groups import GroupAnswers, leaf_draws
from solver.scoring.notices import bayesian_notices
from solver.scoring.result import Result
from solver.scoring.scores import global_leaf_weights

TITLE = "Bayesian weights"
ONE_EXPERT = "There are no Bayesian weights, as they need the answers of at least two experts."
NOTHING_TO_WEIGH = "There are no Bayesian weights, as there is only one criterion."
INTERVALS_NOTE = "From and To enclose the middle 90% of what the Bayesian weight may be."
CREDAL_NOTE = "This is the probability that one weight is truly above another, among experts like these."
NOT_OUTWEIGHING = (
    "The Panel page's “chance that one criterion outweighs another” asks something else: how often the project's own "
    "weights keep their order when the answers are varied within their ranges."
)


class LeafWeights(NamedTuple):
    usual: Array  # by the mean of the experts' weights
    means: Array
    intervals: Array  # [leaf, (low, high)]

    @property
    def order(self) -> list[int]:
        return [int(leaf) for leaf in np.argsort(-self.means, kind="stable")]


def has_bayesian_weights(analysis: Analysis) -> bool:
    return any(group.problem for group in analysis.result.group_answers)


def _has_bayesian_tree(analysis: Analysis) -> bool:
    return has_bayesian_weights(analysis) and has_sub_criteria(analysis)


@section("about-bayesian-weights", is_panel)
def about_bayesian_weights(context: ReportContext) -> Iterator[Section]:
    text = (
        "The Bayesian Best-Worst Method weighs the criteria from all experts' comparisons at once, and says how sure "
        "each weight is."
    )
    use = "Here it is a check, and changes no result. Under Settings it can be made the panel's weights."
    if context.result.project.pooling is Pooling.BAYESIAN:
        use = "This project uses them as the panel's weights."
    yield Section("The Bayesian Best-Worst Method", [Paragraph(paragraph(text, use))], is_lead=True)


@section("no-bayesian-weights", lambda analysis: not has_bayesian_weights(analysis))
def no_bayesian_weights(context: ReportContext) -> Iterator[Section]:
    reason = ONE_EXPERT if context.result.group_answers else NOTHING_TO_WEIGH
    if context.result.is_panel and context.result.group_answers:
        reason = "There are no Bayesian weights, as no group of criteria has been compared in full by two experts."
    yield Section(TITLE, [Paragraph(reason)])


@section("bayesian-weights", has_bayesian_weights, needs=[BAYESIAN_WEIGHTS])
def bayesian_weights(context: ReportContext) -> Iterator[Section]:
    analysis, result = context.analysis, context.result
    cautions = [notice.message for notice in bayesian_notices(result, analysis.posteriors)]
    cautions += [why_not(group) for group in result.group_answers if not group.problem]
    chart = Figure("bayesian-weights", "Each criterion's Bayesian weight with its 90% interval")
    opening = commentary(_against_the_usual(analysis))
    yield table_section(_groups_table(analysis), opening, *map(Paragraph, cautions), chart)


@section("bayesian-global-weights", _has_bayesian_tree, needs=[BAYESIAN_WEIGHTS])
def bayesian_global_weights(context: ReportContext) -> Iterator[Section]:
    weights, names = leaf_weights(context.analysis), leaf_names(context.result)
    rows = [[names[at], weights.usual[at], weights.means[at], *weights.intervals[at]] for at in weights.order]
    note = paragraph("Each draw is multiplied down the tree.", INTERVALS_NOTE)
    heads = columns("Criterion") + _weight_columns(context.result)
    yield table_section(Table("Bayesian global weights", heads, rows, note))


@section("credal-ranking", has_bayesian_weights, needs=[BAYESIAN_WEIGHTS], parameters=["group"])
def credal_ranking(context: ReportContext) -> Iterator[Section]:
    """One group's, which the reader of a page chooses."""
    parents = list(context.analysis.posteriors)
    select = context.select("group", "Group", [group_name(parent) for parent in parents], range(len(parents)))
    chart, table = _credal_contents(context.analysis, select.chosen)
    contents = Paragraph(paragraph(CREDAL_NOTE, "" if context.result.posteriors else NOT_OUTWEIGHING)), chart, table
    yield Section("Credal ranking", contents, selects=[select] if len(parents) > 1 else [])


@section("credal-rankings", has_bayesian_weights, needs=[BAYESIAN_WEIGHTS])
def credal_rankings(context: ReportContext) -> Iterator[Section]:
    for place in range(len(context.analysis.posteriors)):
        chart, table = _credal_contents(context.analysis, place)
        charts = [chart] if len(table.rows) > 2 else []  # with two criteria there is only one figure
        yield table_section(table, *charts, sheet_name="Credal ranking")


@section("bayesian-sampler", has_bayesian_weights, needs=[BAYESIAN_WEIGHTS])
def bayesian_sampler(context: ReportContext) -> Iterator[Section]:
    rows: list[list[CellValue]] = []
    for parent, (experts, posterior) in context.analysis.posteriors.items():
        verdict = "Yes" if posterior.has_converged else "No"
        rows.append([group_name(parent), experts, posterior.r_hat, posterior.effective_draws, verdict])
    heads = columns("Group", "Experts:whole", "R-hat:score", "Effective draws:whole", "Converged")
    template = "Each is the worst among a group's criteria. The aim is under {r_hat} and over {draws:,}."
    note = message(template, r_hat=MOST_R_HAT, draws=FEWEST_EFFECTIVE_DRAWS)
    yield table_section(Table("How well the sampler converged", heads, rows, note), sheet_name="Sampler")


def why_not(group: GroupAnswers) -> str:
    """Says why a group has no Bayesian weights."""
    return plural(
        group.experts,
        "{group}: only {count} expert has compared all of it, and Bayesian weights need {fewest}.",
        "{group}: {count} experts have compared all of it, and Bayesian weights need {fewest}.",
        group=group_name(group.parent),
        fewest=FEWEST_EXPERTS,
    )


def usual_weights_title(result: Result) -> str:
    """What the Bayesian weights are set beside. Where they are the project's own, that is the mean."""
    return "Experts' mean" if result.project.pooling is Pooling.BAYESIAN else "This project"


def leaf_weights(analysis: Analysis) -> LeafWeights:
    project, usual = analysis.result.project, _usual_local_weights(analysis.result)
    means = usual.copy()
    for parent, group in analysis.posteriors.items():
        means[project.group_rows[parent]] = group.posterior.means
    intervals = np.quantile(leaf_draws(project, analysis.posteriors, usual), INTERVAL, axis=0).T
    usual_leaves, mean_leaves = global_leaf_weights(project, np.array([usual, means]))
    return LeafWeights(usual_leaves, mean_leaves, intervals)


def credal_order(analysis: Analysis, place: int) -> tuple[list[str], Array]:
    """The names in one sampled group, the heaviest first, and the probability that each outweighs each other."""
    parent, (_, posterior) = list(analysis.posteriors.items())[place]
    order = np.argsort(-posterior.means, kind="stable")
    siblings = analysis.result.project.groups[parent]
    return [siblings[at] for at in order], posterior.credal[np.ix_(order, order)]


def _usual_local_weights(result: Result) -> Array:
    return crisp_all(result.pool.local.local_weights({}))


def _weight_columns(result: Result) -> list[Column]:
    return named_columns([usual_weights_title(result), "Bayesian", "From", "To"], CellFormat.SCORE)


def _against_the_usual(analysis: Analysis) -> str:
    weights, names = leaf_weights(analysis), leaf_names(analysis.result)
    heaviest, first = largest(names, weights.means), weights.order[0]
    gaps = np.abs(weights.means - weights.usual)
    most = plural(
        len(heaviest),
        "By the Bayesian method {names} weighs most ({weight:.1%}).",
        "By the Bayesian method {names} each weigh most ({weight:.1%}).",
        names=listed(heaviest),
        weight=weights.means[first],
    )
    template = (
        "The largest difference from the mean of the experts' weights is {points:.1f} percentage points, on {name}."
    )
    return paragraph(most, message(template, points=100 * gaps.max(), name=names[gaps.argmax()]))


def _groups_table(analysis: Analysis) -> Table:
    project, usual = analysis.result.project, _usual_local_weights(analysis.result)
    rows: list[list[CellValue]] = []
    for parent, (_, posterior) in analysis.posteriors.items():
        for at, row in enumerate(project.group_rows[parent]):
            figures = usual[row], posterior.means[at], *posterior.intervals[at]
            rows.append([group_name(parent), project.criteria[row].name, *figures])
    heads = columns("Group", "Criterion") + _weight_columns(analysis.result)
    if not has_sub_criteria(analysis):
        return Table(TITLE, heads[1:], [row[1:] for row in rows], INTERVALS_NOTE)
    return Table(TITLE, heads, rows, paragraph("These are local weights, within each group.", INTERVALS_NOTE))


def _credal_contents(analysis: Analysis, place: int) -> tuple[Figure, Table]:
    names, credal = credal_order(analysis, place)
    rows: list[list[CellValue]] = []
    for row, name in enumerate(names):
        rows.append([name, *(None if row == other else credal[row, other] for other in range(len(names)))])
    group = group_name(list(analysis.posteriors)[place])
    heads = columns("Criterion") + named_columns(names, CellFormat.CHANCE)
    note = "Each figure is the probability that the row's criterion outweighs the column's."
    chart = Figure("credal-ranking", message("The credal ranking as a graph: {group}", group=group), place)
    return chart, Table(message("Credal ranking: {group}", group=group), heads, rows, note)
