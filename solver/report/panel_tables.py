"""The tables about a panel: who is in it, and where its members differ."""

import numpy as np

from solver.analysis import Analysis
from solver.method.ties import leaders
from solver.project.messages import listed
from solver.report.columns import CellFormat, Table, columns, named_columns
from solver.report.result_tables import alternative_link, leaf_names, leaves_by_weight
from solver.report.robustness_tables import change_in_words
from solver.scoring.result import ExpertResult, Result

SHOWN_DISPUTES = 10
COMPARED_CRITERIA = 12


def members(analysis: Analysis) -> Table:
    result, rows = analysis.result, []
    for solved, share, change in zip(result.experts, result.shares, analysis.without_each, strict=True):
        failed = sum(not check.consistency.consistent for check in solved.checks)
        favourite = _favourite(result, solved)
        rows.append([solved.expert.name, solved.expert.group, share, favourite, failed, change_in_words(change)])
    heads = columns("Expert", "Group", "Share:percent", "Puts first", "Inconsistent comparisons:whole", "If left out")
    return Table("The panel", heads, rows)


def _favourite(result: Result, solved: ExpertResult) -> str:
    names, standing = result.project.alternative_names, solved.own
    if names and solved.scored:
        return listed(sorted(names[index] for index in leaders(standing.ranks)))
    if not names and solved.weighed:
        return listed(leaf_names(result)[leaf] for leaf in sorted(leaders(standing.weight_ranks)))
    return "Not finished" if solved.expert.name in result.awaited else "Answers only a part"


def weight_spread(result: Result) -> Table:
    weights, names = result.expert_weights, leaf_names(result)
    rows = []
    for leaf in np.argsort(-np.ptp(weights, axis=0), kind="stable"):
        row = [names[leaf], result.panel.leaf_weights[leaf]]
        for expert in (weights[:, leaf].argmin(), weights[:, leaf].argmax()):
            row += [weights[expert, leaf], result.weighers[expert].expert.name]
        rows.append(row)
    heads = columns("Criterion", "Panel:score", "Lowest:score", "Given by", "Highest:score", "Given by")
    return Table("Where experts differ on weights", heads, rows, "The widest disagreement comes first.")


def expert_weights(result: Result) -> Table:
    return Table(
        "Each expert's weights",
        columns("Expert") + named_columns(leaf_names(result), CellFormat.SCORE),
        [[solved.expert.name, *solved.own.leaf_weights.tolist()] for solved in result.weighers],
    )


def disputed_alternatives(result: Result) -> Table:
    places = np.array([solved.own.ranks for solved in result.scorers])
    return Table(
        "Where experts differ on alternatives",
        columns("Alternative", "Panel's rank:whole", "Best rank:whole", "Worst rank:whole"),
        [
            [alternative_link(result, int(at)), result.panel.ranks[at], places[:, at].min(), places[:, at].max()]
            for at in np.argsort(-np.ptp(places, axis=0), kind="stable")[:SHOWN_DISPUTES]
        ],
    )


def outweighing(analysis: Analysis) -> Table:
    leaves, names = leaves_by_weight(analysis.result)[:COMPARED_CRITERIA], leaf_names(analysis.result)
    return Table(
        "The chance that one criterion outweighs another",
        columns("This criterion outweighs…") + named_columns((names[leaf] for leaf in leaves), CellFormat.CHANCE),
        [
            [names[row], *(None if row == leaf else analysis.simulation.outweighs(row, leaf) for leaf in leaves)]
            for row in leaves
        ],
        f"The {len(leaves)} heaviest criteria." if len(leaves) < len(names) else "",
    )
