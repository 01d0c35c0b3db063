"""A result's names and numbers as they go into a report: linked, and marked where they are assumed."""

from collections.abc import Sequence

import numpy as np

from solver.method.consistency import EQUAL_WEIGHTS
from solver.method.fuzzy import Array, Tfn
from solver.method.ranks import ranks
from solver.method.ties import leaders
from solver.project.messages import message
from solver.project.names import with_range
from solver.project.value import Project, ProjectKind
from solver.project.vocabulary import Vocabulary
from solver.report.columns import CellFormat, Column, Link, columns, marked_if_assumed
from solver.robustness.simulation import Simulation
from solver.scoring.result import Check, ExpertResult, Result

as_chance = Column("", CellFormat.CHANCE).show


def score_column(project: Project, title: str = "Score") -> Column:
    """A column of scores, or of parts of them. On a fixed scale they are shown out of 100."""
    return Column(title, CellFormat.POINTS if project.on_fixed_scale else CellFormat.SCORE)


def score_change_column(project: Project, title: str = "Change") -> Column:
    return Column(title, CellFormat.POINTS_CHANGE if project.on_fixed_scale else CellFormat.CHANGE)


def priority_column(project: Project) -> Column:
    return Column("Worth" if project.on_fixed_scale else "Priority", CellFormat.SCORE)


def alternative_column(project: Project) -> Column:
    return Column("Bid" if project.kind is ProjectKind.BIDS else "Alternative")


def ranking_columns(project: Project) -> list[Column]:
    return [*columns("Rank:whole"), alternative_column(project), score_column(project)]


def as_score(project: Project, score: float) -> str:
    """A score, or a difference of scores, as a sentence has it."""
    return score_column(project).show(score)


def as_rating(project: Project, rating: Tfn) -> str:
    """A rating as a sentence has it: its word, or its Likely with any range."""
    if word := Vocabulary(project).word_for(rating):
        return word
    return with_range(rating)


def leaf_names(result: Result) -> list[str]:
    return [leaf.name for leaf in result.project.leaves]


def group_name(parent: str | None) -> str:
    """A group of criteria goes by its parent's name."""
    return "Main criteria" if parent is None else parent


def leaves_by_weight(result: Result) -> list[int]:
    return [int(leaf) for leaf in np.argsort(result.panel.weight_ranks, kind="stable")]


def chances_by_title(result: Result, simulation: Simulation | None, first: str, shortlisted: str) -> dict[str, Array]:
    """Each alternative's chances that are worth a column, under the given titles."""
    chances = {}
    if simulation:
        chances[first] = simulation.first
    if simulation and result.project.has_shortlist:
        chances[shortlisted] = simulation.in_shortlist
    return chances


def marked_rows(result: Result) -> int:
    """How many of a ranking's first rows stand out: the shortlist, or else the winner."""
    return result.project.shortlist if result.project.has_shortlist else 1


def alternative_link(result: Result, index: int) -> Link:
    return Link.to(result.project.alternative_names[index], "alternative", index=index)


def check_link(result: Result, solved: ExpertResult, check: Check, text: str = "", **query: int) -> Link:
    place = {"expert": result.experts.index(solved), "check": solved.checks.index(check)}
    return Link.to(text or check.about, "comparison", **place, **query)


def largest(names: Sequence[str], numbers: Array) -> list[str]:
    """The names of the largest numbers. There are several where they tie."""
    return [names[index] for index in sorted(leaders(ranks(numbers, EQUAL_WEIGHTS)))]


def winners(result: Result) -> list[str]:
    """The alternatives that come first. There are several where they tie."""
    panel = result.panel
    return [result.project.alternative_names[index] for index in panel.order if panel.ranks[index] == 1]


def moved_places(steps: int) -> str:
    """A change of rank in words; empty for none."""
    if steps > 0:
        return message("▲ up {steps}", steps=steps)
    if steps < 0:
        return message("▼ down {steps}", steps=-steps)
    return ""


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
