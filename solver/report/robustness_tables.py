"""The tables that say how sure a result is."""

from solver.analysis import Analysis
from solver.project.messages import listed
from solver.report import values
from solver.report.answer_tables import check_link, step_cell, step_columns
from solver.report.columns import CellFormat, CellValue, Link, Table, columns, named_columns
from solver.report.result_tables import alternative_link, leaf_names, leaves_by_weight
from solver.robustness.decisive import OutcomeChange
from solver.robustness.ranges import crossings
from solver.scoring.result import Result

SHOWN_RANKS = 10
FOLLOWED_ALTERNATIVES = 8


def change_in_words(change: OutcomeChange) -> str:
    parts = [f"{change.winner} comes first"] if change.winner else []
    if change.enters:
        verb = "replaces" if len(change.enters) == 1 else "replace"
        parts.append(f"{listed(change.enters)} {verb} {listed(change.leaves)} on the shortlist")
    return "; ".join(parts) or "No change"


def sampling_note(analysis: Analysis) -> str:
    simulation = analysis.simulation
    return (
        f"Chances come from {simulation.draws:,} simulated draws within the experts' own ranges. Their sampling "
        f"error is at most ±{100 * simulation.sampling_error:.1f} percentage points (95% confidence)."
    )


def rank_chances(analysis: Analysis) -> Table:
    result = analysis.result
    count = min(SHOWN_RANKS, len(result.project.alternatives))
    chances = analysis.simulation.rank_chances(count).round(12)
    return Table(
        "The chance of each rank",
        columns("Alternative") + named_columns((f"Rank {rank}" for rank in range(1, count + 1)), CellFormat.CHANCE),
        [[alternative_link(result, index), *chances[index].tolist()] for index in result.panel.order],
        sampling_note(analysis),
        result.project.shortlist_size,
    )


def stable_ranges(analysis: Analysis) -> Table:
    result, names = analysis.result, leaf_names(analysis.result)
    rows: list[list[CellValue]] = []
    for leaf in leaves_by_weight(result):
        stable, link = analysis.ranges[leaf], Link.to(names[leaf], "what-if", leaf=leaf)
        rows.append([link, values.weight(result, leaf), *stable.winner, *stable.shortlist])
    heads = columns("Criterion", "Weight:score", "Same winner from:score", "to:score")
    heads += columns("Same shortlist from:score", "to:score")
    return Table("Stable ranges", heads, rows, "One weight moves, and the others keep their proportions.")


def decisive_answers(analysis: Analysis) -> Table:
    scale, rows = analysis.result.project.options.answer_scale, []
    for step, change in analysis.decisive:
        check, expert = step.check, analysis.result.experts[step.expert]
        more, less = check.answers.items[step.more], check.answers.items[step.less]
        number = check.answers.questions.index((more, less))
        question = check_link(analysis.result, expert, check, f"{more} over {less}", question=number)
        given, moved = step_cell(step.given, scale), step_cell(step.moved, scale)
        rows.append([question, check.about, expert.expert.name, given, moved, change_in_words(change)])
    return Table(
        "Decisive answers",
        columns("Question", "Comparison", "Expert") + step_columns(scale, "Answer", "If it were") + columns("Then"),
        rows,
        "One step on any of these answers changes the outcome, so they are worth asking again."
        if rows
        else "No single answer, moved one step, changes the winner or the shortlist.",
    )


def followed(result: Result, leaf: int) -> list[int]:
    """The leaders now, and whoever would lead if this criterion alone counted."""
    leaders = result.panel.order[: FOLLOWED_ALTERNATIVES - 1]
    challenger = int(result.panel.crisp_priorities[leaf].argmax())
    return leaders if challenger in leaders else [*leaders, challenger]


def order_changes(result: Result, leaf: int) -> Table:
    names = result.project.alternative_names
    return Table(
        "Where the order changes",
        columns("At weight:score", "Ahead above it", "Ahead below it"),
        [
            [at, names[above], names[below]]
            for at, above, below in crossings(result.panel, leaf, followed(result, leaf))
        ],
        "Among the alternatives in the chart.",
    )
