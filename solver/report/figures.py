"""A result's weights and priorities as they go into a table, marked where they are assumed."""

from solver.report.table import figure
from solver.scoring.result import Result


def weight(result: Result, leaf: int) -> float:
    return figure(float(result.panel.leaf_weights[leaf]), result.footing.weights[leaf])


def fuzzy_weight(result: Result, leaf: int) -> list[float]:
    return [figure(corner, result.footing.weights[leaf]) for corner in result.panel.leaf_fuzzy_weights[leaf].tolist()]


def priority(result: Result, leaf: int, alternative: int) -> float:
    value = float(result.panel.crisp_priorities[leaf, alternative])
    return figure(value, result.footing.has_assumed_cell(leaf, alternative))


def contribution(result: Result, leaf: int, alternative: int) -> float:
    is_assumed = result.footing.weights[leaf] or result.footing.has_assumed_cell(leaf, alternative)
    return figure(float(result.panel.contributions[leaf, alternative]), is_assumed)
