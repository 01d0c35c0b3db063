"""The two pictures of a choice under a budget."""

import numpy as np
from matplotlib.axes import Axes

from solver.analysis import Analysis
from solver.choosing.limits import format_amount
from solver.method.fuzzy import Array
from solver.report.charts.canvas import ChartStyle
from solver.report.charts.result_charts import label_as_scores

NAMED_POINTS = 12
TOO_CLOSE = 0.045  # of the height: a name this near another goes beneath its dot


def _money(value: float, _: object) -> str:
    return format_amount(float(f"{value:.6g}"))


def _axes(style: ChartStyle, across: str, up: str) -> Axes:
    axes = style.axes(4.2)
    axes.set(xlabel=style.caption(across), ylabel=up)
    axes.xaxis.set_major_formatter(_money)
    axes.locator_params(axis="x", nbins=4 if style.narrow else 8)
    axes.margins(0.1)
    axes.grid(axis="y")
    return axes


def score_and_cost(analysis: Analysis, style: ChartStyle, number: int) -> Axes:
    decision = analysis.decision
    name = decision.limits.budgets[number].of
    costs, scores, chosen = decision.limits.totalled[name], decision.selector.scores, list(decision.chosen)
    is_out = ~decision.limits.eligible
    is_passed = decision.limits.eligible
    is_passed[chosen] = False
    axes = _axes(style, style.label(name), "Score")
    label_as_scores(axes.yaxis, decision.result.project)
    size = 34 if len(scores) <= 200 else 8
    marks = {
        "Chosen": axes.scatter(costs[chosen], scores[chosen], s=60, marker="D", color=style.accent, zorder=3),
        "Left out": axes.scatter(
            costs[is_passed], scores[is_passed], s=size, facecolors="none", edgecolors=style.muted
        ),
    }
    if is_out.any():
        marks["Ruled out"] = axes.scatter(costs[is_out], scores[is_out], s=size, marker="x", color=style.muted)
    points = np.column_stack([costs, scores])
    _name_points(axes, style, points, dict(zip(chosen[:NAMED_POINTS], decision.names(chosen), strict=False)))
    style.legend(axes, list(marks.values()), list(marks))
    return axes


def _name_points(axes: Axes, style: ChartStyle, points: Array, names: dict[int, str]) -> None:
    if not names:
        return
    lowest, highest = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    shares = (points - lowest) / np.where(highest > lowest, highest - lowest, 1)
    reach = np.array([0.3 if style.narrow else 0.12, TOO_CLOSE])
    above: list[int] = []
    for place, name in names.items():
        is_crowded = any((np.abs(shares[place] - shares[other]) < reach).all() for other in above)
        if not is_crowded:
            above.append(place)
        offset = (0, -15) if is_crowded else (0, 8)
        text = axes.annotate(
            style.label(name), points[place], offset, textcoords="offset points", ha="center", fontsize=9
        )
        text.set_in_layout(False)


def score_by_budget(analysis: Analysis, style: ChartStyle, number: int) -> Axes:
    decision = analysis.decision
    budget = decision.limits.budgets[number]
    curve = analysis.explanation.curve(budget)
    costs, scores = [purchase.cost for purchase in curve], [purchase.score for purchase in curve]
    axes = _axes(style, f"Budget for {style.label(budget.of)} (dashed: the limit now)", "Best total score")
    label_as_scores(axes.yaxis, decision.result.project)
    axes.step([*costs, max(costs[-1], budget.at_most)], [*scores, scores[-1]], where="post", color=style.accent)
    axes.scatter(costs, scores, s=18, facecolors=style.paper, edgecolors=style.accent, zorder=3)
    axes.scatter(
        [decision.totals(decision.chosen)[budget.of]], [decision.score], s=60, marker="D", color=style.accent, zorder=4
    )
    axes.axvline(budget.at_most, color=style.ink, linewidth=0.8, linestyle="--")
    return axes
