"""How sure the ranking is: the chance of each rank, how far a weight can move, and the answers that decide it."""

from collections.abc import Iterator
from typing import NamedTuple

from solver.analysis import Analysis
from solver.project.messages import listed, message, paragraph, plural
from solver.project.value import Project
from solver.report import values
from solver.report.columns import CellFormat, CellValue, Link, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Section, Table, commentary, table_section
from solver.report.section_builder import has_ranking, section
from solver.report.sections.answers import step_cell, step_columns
from solver.report.sections.leaders import about_the_leaders
from solver.report.slow_analyses import DECISIVE_ANSWERS, RANKING_SIMULATION, STABLE_RANGES
from solver.report.values import alternative_link, check_link, leaf_names, leaves_by_weight, marked_rows
from solver.robustness.decisive import OutcomeChange
from solver.robustness.simulation import Simulation

SHOWN_RANKS = 10
WHOLLY_ASSUMED = "No chances are given, as every score still rests wholly on assumptions."
NOTHING_TO_VARY = "No chances are given, as every weight and rating is one exact figure and nothing is left to vary."
NOT_DECIDED = (
    "For a panel this large the search takes a while, so it is left out. The “How sure” page has it; "
    "on the command line, add --robustness."
)


class Threshold(NamedTuple):
    """A weight at which the outcome changes."""

    distance: float  # from the criterion's weight now
    leaf: int
    weight: float


@section("rank-chances", has_ranking, needs=[RANKING_SIMULATION])
def rank_chances(context: ReportContext) -> Iterator[Section]:
    if context.simulation is None:
        why = WHOLLY_ASSUMED if context.result.assumed.is_whole else NOTHING_TO_VARY
        yield Section("The chance of each rank", [commentary(why)])
        return
    sentences = map(commentary, about_the_leaders(context.result, context.simulation))
    chart = Figure("rank-chances", "The chance of each rank for each alternative")
    yield table_section(_rank_chances_table(context.analysis), *sentences, chart, sheet_name="Rank chances")


@section("stable-ranges", has_ranking, needs=[STABLE_RANGES])
def stable_ranges(context: ReportContext) -> Iterator[Section]:
    sentence = commentary(nearest_threshold(context.analysis))
    yield table_section(_stable_ranges_table(context.analysis), sentence, sheet_name="Robustness")


@section("decisive-answers", has_ranking, needs=[DECISIVE_ANSWERS])
def decisive_answers(context: ReportContext) -> Iterator[Section]:
    yield table_section(_decisive_answers_table(context.analysis))


@section("decisive-answers-skipped", has_ranking)
def decisive_answers_skipped(context: ReportContext) -> Iterator[Section]:
    """Says where to find them, in a file that was written without them."""
    if not context.has(DECISIVE_ANSWERS):
        yield table_section(Table("Decisive answers", columns("Question"), [], NOT_DECIDED))


def change_in_words(project: Project, change: OutcomeChange) -> str:
    clauses = []
    if change.winner:
        clauses.append(message("{name} comes first", name=change.winner))
    if change.enters and project.has_shortlist:
        one, other = "{enters} replaces {leaves} on the shortlist", "{enters} replace {leaves} on the shortlist"
        clauses.append(
            plural(len(change.enters), one, other, enters=listed(change.enters), leaves=listed(change.leaves))
        )
    return "; ".join(clauses) or "No change"


def sampling_note(simulation: Simulation) -> str:
    return message(
        "Chances come from {draws:,} simulated draws within the experts' own ranges. Their sampling error is at most "
        "±{error:.1f} percentage points (95% confidence).",
        draws=simulation.draws,
        error=100 * simulation.sampling_error,
    )


def nearest_threshold(analysis: Analysis) -> str:
    """Says which smallest move of one weight changes the shortlist or, where there is none, the winner."""
    project, weights, thresholds = analysis.result.project, analysis.result.panel.leaf_weights, []
    outcome = "shortlist" if project.has_shortlist else "winner"
    for leaf, stable in enumerate(analysis.ranges):
        ends = stable.shortlist if project.has_shortlist else stable.winner
        thresholds += [Threshold(abs(end - weights[leaf]), leaf, end) for end in ends if 0 < end < 1]
    if not thresholds:
        return message("No change of a single weight alters the {outcome}.", outcome=outcome)
    nearest = min(thresholds)
    template = "The {outcome} changes soonest if {name}, now {now:.1%}, falls below {then:.1%}."
    if nearest.weight > weights[nearest.leaf]:
        template = "The {outcome} changes soonest if {name}, now {now:.1%}, rises above {then:.1%}."
    name = project.leaves[nearest.leaf].name
    return message(template, outcome=outcome, name=name, now=weights[nearest.leaf], then=nearest.weight)


def _rank_chances_table(analysis: Analysis) -> Table:
    result = analysis.result
    count = min(SHOWN_RANKS, len(result.project.alternatives))
    chances = analysis.simulation.rank_chances(count).round(12)
    return Table(
        "The chance of each rank",
        columns("Alternative")
        + named_columns((message("Rank {rank}", rank=rank) for rank in range(1, count + 1)), CellFormat.CHANCE),
        [[alternative_link(result, index), *chances[index].tolist()] for index in result.panel.order],
        sampling_note(analysis.simulation),
        marked_rows(result),
    )


def _stable_ranges_table(analysis: Analysis) -> Table:
    result, names = analysis.result, leaf_names(analysis.result)
    rows: list[list[CellValue]] = []
    for leaf in leaves_by_weight(result):
        stable, link = analysis.ranges[leaf], Link.to(names[leaf], "what-if", leaf=leaf)
        rows.append([link, values.weight(result, leaf), *stable.winner])
        if result.project.has_shortlist:
            rows[-1] += stable.shortlist
    heads = columns("Criterion", "Weight:score", "Same winner from:score", "to:score")
    if result.project.has_shortlist:
        heads += columns("Same shortlist from:score", "to:score")
    return Table("Stable ranges", heads, rows, "One weight moves, and the others keep their proportions.")


def _decisive_answers_table(analysis: Analysis) -> Table:
    result, scale = analysis.result, analysis.result.project.options.answer_scale
    rows = []
    for answer, change in analysis.decisive:
        check, solved = answer.check, result.experts[answer.expert]
        more, less = check.answers.items[answer.more], check.answers.items[answer.less]
        number = check.answers.questions.index((more, less))
        question = check_link(
            result, solved, check, message("{more} over {less}", more=more, less=less), question=number
        )
        given, moved = step_cell(answer.given, scale), step_cell(answer.moved, scale)
        rows.append([question, check.about, solved.expert.name, given, moved, change_in_words(result.project, change)])
    heads = columns("Question", "Comparison", "Expert") + step_columns(scale, "Answer", "If it were") + columns("Then")
    note = "No single answer, moved one step, changes the winner or the shortlist."
    if not result.project.has_shortlist:
        note = "No single answer, moved one step, changes the winner."
    if rows:
        note = "One step on any of these answers changes the outcome, so they are worth asking again."
    if result.posteriors:
        note = paragraph(note, "The answers behind the Bayesian weights are not tried, as each needs a new sampling.")
    return Table("Decisive answers", heads, rows, note)
