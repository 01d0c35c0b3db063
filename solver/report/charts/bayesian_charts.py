"""The Bayesian weights with their intervals, and the credal ranking as a graph."""

import numpy as np
from matplotlib.axes import Axes

from solver.analysis import Analysis
from solver.report.charts.canvas import ChartStyle
from solver.report.charts.result_charts import SHOWN_CRITERIA, as_percent, with_count
from solver.report.sections.bayesian import credal_order, leaf_weights
from solver.report.values import as_chance, leaf_names

SURE = 0.95
CREDAL_CAPTION = (
    "An arrow has the probability that a criterion outweighs the next, and is dashed under 95%. A curve then leads to "
    "the first that it outweighs with a probability of 95% or more."
)


def weights(analysis: Analysis, style: ChartStyle, subject: int) -> Axes:
    found, names = leaf_weights(analysis), leaf_names(analysis.result)
    order = found.order[:SHOWN_CRITERIA]
    caption = "Bayesian weight (dot) with its 90% interval, and the mean of the experts' weights (diamond)"
    axes = style.rows([names[leaf] for leaf in order], with_count(caption, len(order), len(names)), 0.3)
    rows = np.arange(len(order))
    axes.hlines(rows, *found.intervals[order].T, color=style.accent, linewidth=6, alpha=0.3)
    axes.scatter(found.usual[order], rows, marker="D", s=34, facecolors=style.paper, edgecolors=style.ink, zorder=3)
    axes.scatter(found.means[order], rows, color=style.accent, s=26, zorder=4)
    axes.xaxis.set_major_formatter(as_percent)
    axes.set_xlim(left=0)
    return axes


def credal_ranking(analysis: Analysis, style: ChartStyle, group: int) -> Axes:
    """A chain from the heaviest criterion down. It has at most two arrows from each, so it stays legible."""
    names, credal = credal_order(analysis, group)
    axes = style.axes(0.7 + 0.4 * len(names) + 0.5 * style.narrow)
    axes.set(xlim=(-1, 1), ylim=(len(names) - 0.6, -0.4), xticks=[], yticks=[])
    axes.spines["bottom"].set_visible(False)
    axes.set_xlabel(style.caption(CREDAL_CAPTION, scale=1.5), fontsize=8.5)
    axes.scatter(np.zeros(len(names)), range(len(names)), s=60, color=style.accent, zorder=3)
    for row, name in enumerate(names):
        axes.annotate(style.label(name), (0, row), (-12, 0), textcoords="offset points", ha="right", va="center")
    for row in range(len(names) - 1):
        _arrow_to_the_next(axes, style, row, credal[row, row + 1])
        surely_lighter = row + 1 + np.flatnonzero(credal[row, row + 1 :] >= SURE)
        if surely_lighter.size and surely_lighter[0] > row + 1:
            _curve(axes, style, row, int(surely_lighter[0]))
    return axes


def _arrow_to_the_next(axes: Axes, style: ChartStyle, row: int, probability: float) -> None:
    dashes = "-" if probability >= SURE else (0, (2, 1.5))
    axes.plot([0, 0], [row + 0.2, row + 0.66], color=style.ink, linewidth=1, linestyle=dashes)
    axes.plot(0, row + 0.72, marker="v", markersize=4, color=style.ink)
    label = as_chance(probability)
    text = axes.annotate(label, (0, row + 0.5), (-12, 0), textcoords="offset points", ha="right", va="center")
    text.set(fontsize=8, color=style.accent, weight="bold")


def _curve(axes: Axes, style: ChartStyle, heavier: int, lighter: int) -> None:
    bend = min(0.9, 2.2 / (lighter - heavier) ** 0.6)  # a long curve bends less, or it would leave the picture
    arrow = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad=-{bend}", "shrinkA": 5, "shrinkB": 5}
    axes.annotate("", (0, lighter), (0, heavier), arrowprops={**arrow, "color": style.muted, "linewidth": 0.9})
