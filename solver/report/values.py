"""A result's weights and priorities as they go into a table, marked where they are assumed."""

from solver.report.columns import marked_if_assumed
from solver.scoring.result import Result


def weight(result: Result, leaf: int) -> float:
    return marked_if_assumed(float(result.panel.leaf_weights[leaf]), result.assumed.weights[leaf])


def fuzzy_weight(result: Result, leaf: int) -> list[float]:
    return [
        marked_if_assumed(corner, result.assumed.weights[leaf])
        for corner in result.panel.leaf_fuzzy_weights[leaf].tolist()
    ]


def priority(result: Result, leaf: int, alternative: int) -> float:
    value = float(result.panel.crisp_priorities[leaf, alternative])
    return marked_if_assumed(value, result.assumed.has_assumed_cell(leaf, alternative))


def contribution(result: Result, leaf: int, alternative: int) -> float:
    is_assumed = result.assumed.weights[leaf] or result.assumed.has_assumed_cell(leaf, alternative)
    return marked_if_assumed(float(result.panel.contributions[leaf, alternative]), is_assumed)
