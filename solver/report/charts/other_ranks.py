"""The ranks by each other method, with a line for each of the leading alternatives."""

import numpy as np
from matplotlib.axes import Axes

from solver.analysis import Analysis
from solver.report.charts.canvas import ChartStyle
from solver.report.charts.result_charts import with_count
from solver.report.sections.cross_checks import OURS

FOLLOWED = 8
MARKERS = "osD^vP*X"  # so that the lines differ without colour too
DEEPEST_RANK = 20  # a line that falls further leaves the picture


def other_ranks(analysis: Analysis, style: ChartStyle, subject: int) -> Axes:
    result, checks = analysis.result, analysis.cross_checks.done
    names, order = result.project.alternative_names, result.panel.order[:FOLLOWED]
    places = np.array([result.panel.ranks, *(check.ranks for check in checks)])[:, order]
    deepest = min(DEEPEST_RANK, int(places.max()))
    axes = style.axes(2.8 + 0.15 * deepest if style.narrow else 1.9 + 0.15 * max(deepest, 6))
    lines = []
    for at in range(len(order)):
        width, layer = 1.4 if at else 2.8, 3 + len(order) - at  # the winner stands out, and lies on top
        lines += axes.plot(places[:, at], color=style.palette[at], marker=MARKERS[at], linewidth=width, zorder=layer)
    titles = [OURS, *(check.method.title for check in checks)]
    if style.narrow:
        axes.set_xticks(range(len(titles)), titles, rotation=90)
    else:
        axes.set_xticks(range(len(titles)), [title.replace(" ", "\n") for title in titles])
    axes.set(ylim=(deepest + 0.5, 0.5), yticks=range(1, deepest + 1), ylabel=with_count("Rank", len(order), len(names)))
    axes.tick_params(length=0)
    axes.grid(axis="y")
    style.legend(axes, lines, [names[index] for index in order])
    return axes
