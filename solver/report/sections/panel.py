"""Who is in the panel, how far they agree, and where they differ."""

from collections.abc import Iterator

import numpy as np

from solver.analysis import Analysis
from solver.method.ties import leaders
from solver.project.messages import listed, message, paragraph, plural
from solver.report.columns import CellFormat, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Paragraph, Section, Table, commentary, table_section
from solver.report.section_builder import is_panel, section
from solver.report.sections.certainty import change_in_words
from solver.report.slow_analyses import WEIGHT_SIMULATION
from solver.report.values import alternative_link, largest, leaf_names, leaves_by_weight
from solver.scoring.result import ExpertResult, Result

SHOWN_DISPUTES = 10
COMPARED_CRITERIA = 12
SLIGHT_SPREAD = 0.0005  # of a weight: it rounds to nothing
AGREEMENT = ((0.9, "very strongly"), (0.7, "strongly"), (0.5, "moderately"), (0.3, "weakly"), (-1.0, "hardly at all"))
NOT_CREDAL = (
    "This is how often the weights keep their order when the answers are varied within their ranges. It is not the "
    "credal ranking under “Bayesian weights”, which says how sure the order is among experts like these."
)
FROM_THE_POSTERIOR = (
    "As the project has Bayesian weights, these chances come from the same draws as its credal ranking."
)
ON_CRITERIA = "{strength} on the order of the criteria (Kendall's W {w:.2f})"
ON_ALTERNATIVES = "{strength} on the order of the alternatives (Kendall's W {w:.2f})"


@section("panel", is_panel)
def panel(context: ReportContext) -> Iterator[Section]:
    sentences = [Paragraph(agreement(context.result)), Paragraph(dependence(context.analysis))]
    yield table_section(members_table(context.analysis), *sentences, sheet_name="Panel")


@section("weight-spread", lambda analysis: len(analysis.result.weighers) > 1)
def weight_spread(context: ReportContext) -> Iterator[Section]:
    chart = Figure("panel", "The spread of each criterion's weight across the experts")
    yield table_section(_weight_spread_table(context.result), commentary(widest_disagreement(context.result)), chart)


@section("disputed-alternatives", lambda analysis: len(analysis.result.scorers) > 1)
def disputed_alternatives(context: ReportContext) -> Iterator[Section]:
    yield table_section(_disputed_table(context.result))


@section("expert-weights", is_panel)
def expert_weights(context: ReportContext) -> Iterator[Section]:
    if context.result.weighers:
        yield table_section(_expert_weights_table(context.result), sheet_name="Panel weights")


@section("outweighing", is_panel, needs=[WEIGHT_SIMULATION])
def outweighing(context: ReportContext) -> Iterator[Section]:
    yield table_section(_outweighing_table(context.analysis), sheet_name="Outweighing")


def agreement(result: Result) -> str:
    """Says how strongly the experts agree on the order of the criteria, and of the alternatives."""
    everyone = len(result.experts)
    clauses: dict[int, list[str]] = {}  # by how many experts finished that part
    for template, w, count in (
        (ON_CRITERIA, result.weight_agreement, len(result.weighers)),
        (ON_ALTERNATIVES, result.score_agreement, len(result.scorers)),
    ):
        if w is not None:
            clauses.setdefault(count, []).append(message(template, strength=strength_of_agreement(w, count), w=w))
    if not clauses and len(result.weighers) == everyone:
        return message("The {count} experts rank everything equal.", count=everyone)
    if not clauses:
        return "Too few experts have finished the same part to measure their agreement."
    sentences = []
    for count, how in clauses.items():
        template = "The {count} experts who finished that part agree {how}."
        if count == everyone:
            template = "The {count} experts agree {how}."
        sentences.append(message(template, count=count, how=listed(how)))
    return paragraph(*sentences)


def strength_of_agreement(w: float, experts: int) -> str:
    """The word for a Kendall's W. Chance alone gives 1/m, so it goes by the mean rank correlation of two experts."""
    correlation = (experts * w - 1) / (experts - 1)
    return next(word for floor, word in AGREEMENT if round(correlation, 9) >= floor)


def dependence(analysis: Analysis) -> str:
    """Says whether the outcome hangs on any one expert."""
    result = analysis.result
    outcome = "the winner or the shortlist" if result.project.alternatives else "the heaviest criterion"
    pivotal = []
    for solved, change in zip(result.experts, analysis.without_each, strict=True):
        if change:
            pivotal.append(solved.expert.name)
    if result.posteriors and not result.project.alternatives:
        return "Leaving out each expert is not tried, as the Bayesian weights would have to be sampled again for each."
    if result.posteriors:
        outcome = "the winner or the shortlist, with the Bayesian weights held as they are"
    if not pivotal:
        return message("Leaving out any one expert does not change {outcome}.", outcome=outcome)
    one, other = "Leaving out {names} changes {outcome}.", "Leaving out any one of {names} changes {outcome}."
    return plural(len(pivotal), one, other, names=listed(pivotal), outcome=outcome)


def widest_disagreement(result: Result) -> str:
    """Says on which criterion's weight the experts differ most."""
    spreads = np.ptp(result.expert_weights, axis=0)
    if spreads.max() < SLIGHT_SPREAD:
        return "They give every criterion the same weight as each other."
    widest = largest(leaf_names(result), spreads)
    if len(widest) > 1:
        template = "They differ most on {names}, by {points:.1f} percentage points each."
        return message(template, names=listed(widest), points=100 * spreads.max())
    given = result.expert_weights[:, spreads.argmax()]
    template = "They differ most on {name}, from {lowest:.1%} to {highest:.1%}."
    return message(template, name=widest[0], lowest=given.min(), highest=given.max())


def members_table(analysis: Analysis) -> Table:
    result, rows = analysis.result, []
    for solved, share, change in zip(result.experts, result.shares, analysis.without_each, strict=True):
        failed = sum(not check.consistency.consistent for check in solved.checks)
        favourite = _favourite(result, solved)
        rows.append(
            [solved.expert.name, solved.expert.group, share, favourite, failed, change_in_words(result.project, change)]
        )
    heads = columns("Expert", "Group", "Share:percent", "Puts first", "Inconsistent comparisons:whole", "If left out")
    if result.posteriors and not result.project.alternatives:
        return Table("The panel", heads[:-1], [row[:-1] for row in rows])
    return Table("The panel", heads, rows)


def _favourite(result: Result, solved: ExpertResult) -> str:
    names, own = result.project.alternative_names, solved.own
    if names and solved.scored:
        return listed(sorted(names[index] for index in leaders(own.ranks)))
    if not names and solved.weighed:
        return listed(leaf_names(result)[leaf] for leaf in sorted(leaders(own.weight_ranks)))
    return "Not finished" if solved.expert.name in result.awaited else "Answers only a part"


def _weight_spread_table(result: Result) -> Table:
    weights, names = result.expert_weights, leaf_names(result)
    rows = []
    for leaf in np.argsort(-np.ptp(weights, axis=0), kind="stable"):
        row = [names[leaf], result.panel.leaf_weights[leaf]]
        for expert in (weights[:, leaf].argmin(), weights[:, leaf].argmax()):
            row += [weights[expert, leaf], result.weighers[expert].expert.name]
        rows.append(row)
    heads = columns("Criterion", "Panel:score", "Lowest:score", "Given by", "Highest:score", "Given by")
    return Table("Where experts differ on weights", heads, rows, "The widest disagreement comes first.")


def _expert_weights_table(result: Result) -> Table:
    return Table(
        "Each expert's weights",
        columns("Expert") + named_columns(leaf_names(result), CellFormat.SCORE),
        [[solved.expert.name, *solved.own.leaf_weights.tolist()] for solved in result.weighers],
    )


def _disputed_table(result: Result) -> Table:
    places = np.array([solved.own.ranks for solved in result.scorers])
    return Table(
        "Where experts differ on alternatives",
        columns("Alternative", "Panel's rank:whole", "Best rank:whole", "Worst rank:whole"),
        [
            [alternative_link(result, int(at)), result.panel.ranks[at], places[:, at].min(), places[:, at].max()]
            for at in np.argsort(-np.ptp(places, axis=0), kind="stable")[:SHOWN_DISPUTES]
        ],
    )


def _outweighing_table(analysis: Analysis) -> Table:
    leaves, names = leaves_by_weight(analysis.result)[:COMPARED_CRITERIA], leaf_names(analysis.result)
    return Table(
        "The chance that one criterion outweighs another",
        columns("This criterion outweighs…") + named_columns((names[leaf] for leaf in leaves), CellFormat.CHANCE),
        [
            [names[row], *(None if row == leaf else analysis.simulation.outweighs(row, leaf) for leaf in leaves)]
            for row in leaves
        ],
        paragraph(
            message("The {count} heaviest criteria.", count=len(leaves)) if len(leaves) < len(names) else "",
            FROM_THE_POSTERIOR if analysis.result.posteriors else NOT_CREDAL,
        ),
    )
