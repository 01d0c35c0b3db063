"""The tables of ranking, weights and priorities."""

from collections.abc import Iterable

import numpy as np

from solver.method.fuzzy import crisp_all
from solver.method.priorities import ranks
from solver.names import listed
from solver.report.table import Link, Table, columns, named_columns
from solver.result import Result
from solver.robustness.ranges import moved_weights
from solver.robustness.simulation import Simulation
from solver.standing import criterion_rows, ranking_order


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
    note = f"The shortlist is the first {size}." if size > 1 else ""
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
    if result.unrated:
        note += f" Not yet rated: {listed(result.unrated, most=20)}."
    if fuzzy:
        heads += columns("Fuzzy low:score", "Fuzzy middle:score", "Fuzzy high:score")
        for row, index in zip(rows, panel.order, strict=True):
            row += list(panel.fuzzy_scores[index])
    return Table("Ranking", heads, rows, note.strip(), size)


def weights_ranked(result: Result) -> Table:
    panel, names = result.panel, leaf_names(result)
    places = panel.weight_ranks
    return Table(
        "Weights",
        columns("Rank:whole", "Criterion", "Weight:score", "Low:score", "Middle:score", "High:score"),
        [
            [places[at], names[at], panel.leaf_weights[at], *panel.leaf_fuzzy_weights[at]]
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
    return Table(
        "Weights as a tree",
        columns("Criterion", "Local weight:score", "Global weight:score"),
        [
            [
                "│ " * (depth - 1) + "└ " * bool(depth) + criterion.name,
                local[row[criterion.name]],
                overall[row[criterion.name]],
            ]
            for criterion, depth in project.tree()
        ],
        "A local weight is the share within its group. A global weight is the share of the whole decision.",
    )


def _filled_in(result: Result) -> str:
    missing = int((~result.has_cell).sum())
    return f" For want of a rating, {missing:,} of these are assumed." if missing else ""


def priorities(result: Result, weighted: bool = False) -> Table:
    panel = result.panel
    values = panel.contributions if weighted else panel.crisp_priorities
    return Table(
        "Scores split by criterion" if weighted else "Priorities",
        columns("Alternative", "Score:score") + named_columns(leaf_names(result), "score"),
        [[alternative_link(result, index), panel.scores[index], *values[:, index].tolist()] for index in panel.order],
        "Each part is the criterion's weight times the priority."
        if weighted
        else "A priority is how good an alternative is on one criterion. The score is their weighted sum."
        + _filled_in(result),
        result.project.shortlist_size,
    )


def references(result: Result, leaves: Iterable[int]) -> Table:
    heads = columns("Expert", "Criterion", "Reference", "Rating:number", "Priority:score")
    heads += columns("Low:score", "Middle:score", "High:score")
    rows: list[list[object]] = []
    for leaf in leaves:
        for expert, curve in result.curves_of(leaf):
            lead = [expert.name if expert else "(measured)", result.project.leaves[leaf].name]
            for name, likely, priority in zip(curve.references, curve.likely, curve.priorities, strict=True):
                label = f"{name} (assumed)" if curve.assumed else name
                rows.append([*lead, label, likely, float(crisp_all(priority)), *priority])
    note = "Every alternative is read off the line through these, by its rating."
    return Table("Reference alternatives", heads, rows, note)


def head_to_head(result: Result, first: int, second: int) -> Table:
    panel, names = result.panel, result.project.alternative_names
    gains = panel.contributions[:, first] - panel.contributions[:, second]
    return Table(
        "Where each gains",
        columns("Criterion", "Better", "Gain in score:score") + named_columns([names[first], names[second]], "score"),
        [
            [
                result.project.leaves[leaf].name,
                "Level" if abs(gains[leaf]) < 1e-9 else names[first if gains[leaf] > 0 else second],
                abs(gains[leaf]),
                *panel.crisp_priorities[leaf, [first, second]],
            ]
            for leaf in np.argsort(-gains, kind="stable")
        ],
        "The last two columns are their priorities.",
    )


def what_if(result: Result, leaf: int, weight: float) -> Table:
    panel = result.panel
    scores = moved_weights(panel.leaf_weights, leaf, weight) @ panel.crisp_priorities
    places = ranks(scores)

    def move(index: int) -> str:
        steps = int(panel.ranks[index] - places[index])
        return f"▲ up {steps}" if steps > 0 else f"▼ down {-steps}" if steps else ""

    return Table(
        f"Ranking with {result.project.leaves[leaf].name} at {weight:.1%}",
        columns("Rank:whole", "Alternative", "Score:score", "Change"),
        [
            [places[at], alternative_link(result, at), scores[at], move(at)]
            for at in ranking_order(result.project, places)
        ],
        marked=result.project.shortlist_size,
    )
