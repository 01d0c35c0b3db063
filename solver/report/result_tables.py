"""The tables of ranking, weights and priorities."""

from collections.abc import Iterable

import numpy as np

from solver.method.fuzzy import crisp_all
from solver.method.priorities import EQUAL_SCORES, ranks
from solver.report import values
from solver.report.columns import CellFormat, CellValue, Link, Table, columns, marked_if_assumed, named_columns
from solver.robustness.ranges import moved_weights
from solver.robustness.simulation import Simulation
from solver.scoring.assumed_share import lies_under
from solver.scoring.result import Result
from solver.scoring.scores import criterion_rows, ranking_order


def alternative_link(result: Result, index: int) -> Link:
    return Link.to(result.project.alternative_names[index], "alternative", index=index)


def leaf_names(result: Result) -> list[str]:
    return [leaf.name for leaf in result.project.leaves]


def leaves_by_weight(result: Result) -> list[int]:
    return [int(leaf) for leaf in np.argsort(result.panel.weight_ranks, kind="stable")]


def ranking(result: Result, simulation: Simulation | None = None, fuzzy: bool = False) -> Table:
    panel, size = result.panel, result.project.shortlist_size
    heads = columns("Rank:whole", "Alternative", "Score:score")
    rows = [[panel.ranks[index], alternative_link(result, index), panel.scores[index]] for index in panel.order]
    note = _about_the_shortlist(result)
    if simulation:
        heads += columns("First:chance", "On the shortlist:chance", "From:score", "To:score")
        note += " From and To enclose the middle 90% of the simulated scores."
        for row, index in zip(rows, panel.order, strict=True):
            row += [simulation.first[index], simulation.in_shortlist[index], *simulation.intervals[index]]
    if not result.has_cell.all():
        heads += columns("Known:percent")
        note += " Known is the share of the weight on which an alternative is rated."
        for row, index in zip(rows, panel.order, strict=True):
            row.append(result.known[index])
    if fuzzy:
        heads += columns("Fuzzy low:score", "Fuzzy middle:score", "Fuzzy high:score")
        for row, index in zip(rows, panel.order, strict=True):
            row += list(panel.fuzzy_scores[index])
    blanks = [None] * (len(heads) - 3)
    rows += [[None, name, "Not yet rated", *blanks] for name in result.unrated]
    return Table("Ranking", heads, rows, note.strip(), size)


def _about_the_shortlist(result: Result) -> str:
    size = result.project.shortlist_size
    if size <= 1:
        return "The order below the first is rough." if result.is_rough else ""
    note = f"The shortlist is the first {size}."
    return f"{note} The order below it is rough." if result.is_rough else note


def weights_ranked(result: Result) -> Table:
    panel, names = result.panel, leaf_names(result)
    places = panel.weight_ranks
    return Table(
        "Weights",
        columns("Rank:whole", "Criterion", "Weight:score", "Low:score", "Middle:score", "High:score"),
        [
            [places[at], names[at], values.weight(result, at), *values.fuzzy_weight(result, at)]
            for at in leaves_by_weight(result)
        ],
        "Low, middle and high are the fuzzy weight; the weight is (low + 4 × middle + high) / 6.",
    )


def weights_tree(result: Result) -> Table | None:
    """None where there are no sub-criteria."""
    project, panel, row = result.project, result.panel, criterion_rows(result.project)
    if len(project.groups) == 1:
        return None
    local, overall = crisp_all(panel.local), crisp_all(panel.fuzzy_weights)
    unweighed = result.assumed.unweighed
    return Table(
        "Weights as a tree",
        columns("Criterion", "Local weight:score", "Global weight:score"),
        [
            [
                _branch(depth) + criterion.name,
                marked_if_assumed(local[row[criterion.name]], criterion.name in unweighed),
                marked_if_assumed(overall[row[criterion.name]], lies_under(project, criterion, unweighed)),
            ]
            for criterion, depth in project.tree()
        ],
        "A local weight is the share within its group. A global weight is the share of the whole decision.",
    )


def _branch(depth: int) -> str:
    return "│ " * (depth - 1) + "└ " if depth else ""


def priorities(result: Result, weighted: bool = False) -> Table:
    title, cell = "Priorities", values.priority
    note = "A priority is how good an alternative is on one criterion. The score is their weighted sum."
    if weighted:
        title, cell = "Scores split by criterion", values.contribution
        note = "Each part is the criterion's weight times the priority."
    rows = []
    for index in result.panel.order:
        cells = [cell(result, leaf, index) for leaf in range(len(result.project.leaves))]
        rows.append([alternative_link(result, index), result.panel.scores[index], *cells])
    heads = columns("Alternative", "Score:score") + named_columns(leaf_names(result), CellFormat.SCORE)
    return Table(title, heads, rows, note, result.project.shortlist_size)


def references(result: Result, leaves: Iterable[int]) -> Table:
    heads = columns("Expert", "Criterion", "Reference", "Rating:number", "Priority:score")
    heads += columns("Low:score", "Middle:score", "High:score")
    rows: list[list[CellValue]] = []
    present = {*result.project.alternative_names, *result.unrated}
    for leaf in leaves:
        for expert, curve in result.curves_of(leaf):
            lead = [expert.name if expert else "(measured)", result.project.leaves[leaf].name]
            for name, likely, priority in zip(curve.references, curve.likely, curve.priorities, strict=True):
                label = f"{name} (assumed)" if curve.assumed else name
                if name not in present:
                    label = f"{name} (removed)"
                heights = [
                    marked_if_assumed(height, curve.assumed) for height in (float(crisp_all(priority)), *priority)
                ]
                rows.append([*lead, label, likely, *heights])
    note = "Every alternative is read off the line through these, by its rating."
    return Table("Reference alternatives", heads, rows, note)


def head_to_head(result: Result, first: int, second: int) -> Table:
    panel, names = result.panel, result.project.alternative_names
    gains = panel.contributions[:, first] - panel.contributions[:, second]
    return Table(
        "Where each gains",
        columns("Criterion", "Better", "Gain in score:score")
        + named_columns([names[first], names[second]], CellFormat.SCORE),
        [
            [
                result.project.leaves[leaf].name,
                _ahead(gains[leaf], names[first], names[second]),
                abs(gains[leaf]),
                values.priority(result, leaf, first),
                values.priority(result, leaf, second),
            ]
            for leaf in np.argsort(-gains, kind="stable")
        ],
        "The last two columns are their priorities.",
    )


def _ahead(gain: float, first: str, second: str) -> str:
    if abs(gain) < EQUAL_SCORES:
        return "Level"
    return first if gain > 0 else second


def moved_places(steps: int) -> str:
    if steps > 0:
        return f"▲ up {steps}"
    return f"▼ down {-steps}" if steps else ""


def what_if(result: Result, leaf: int, weight: float) -> Table:
    panel = result.panel
    scores = moved_weights(panel.leaf_weights, leaf, weight) @ panel.crisp_priorities
    places = ranks(scores)

    return Table(
        f"Ranking with {result.project.leaves[leaf].name} at {weight:.1%}",
        columns("Rank:whole", "Alternative", "Score:score", "Change"),
        [
            [places[at], alternative_link(result, at), scores[at], moved_places(int(panel.ranks[at] - places[at]))]
            for at in ranking_order(result.project, places)
        ],
        marked=result.project.shortlist_size,
    )
