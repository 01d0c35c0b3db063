"""The charts. Each shows the leading rows only; its table has them all."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import LinearSegmentedColormap

from solver.analysis import Analysis
from solver.method.fuzzy import crisp_all
from solver.method.worth import values_to_draw
from solver.project.fixed_scale import worth_rule
from solver.project.messages import message
from solver.project.value import CriterionKind, Project
from solver.report.charts.canvas import PALETTE, ChartStyle
from solver.report.sections.certainty import SHOWN_RANKS
from solver.report.sections.overview import SHOWN_ROWS
from solver.report.sections.rounds import weights_in
from solver.report.sections.what_if import followed
from solver.report.values import leaf_names, leaves_by_weight, marked_rows, score_column
from solver.robustness.ranges import crossings, score_lines
from solver.scoring.assumed_share import MUCH_ASSUMED, NEGLIGIBLE_SHARE
from solver.scoring.result import Curve

SHOWN_ALTERNATIVES = 20
SHOWN_CRITERIA = 40


def as_percent(value: float, _: object) -> str:
    return f"{100 * value:.4g}%"


def label_as_scores(axis: Axis, project: Project) -> None:
    """Labels an axis of scores as the tables show them."""
    factor = score_column(project).factor
    if factor != 1:
        axis.set_major_formatter(lambda value, _: f"{factor * value:.4g}")


def with_count(caption: str, shown: int, every: int) -> str:
    if shown < every:
        return message("{caption} (top {shown} of {every:,})", caption=caption, shown=shown, every=every)
    return caption


def _leaders(analysis: Analysis, style: ChartStyle, caption: str, extra_height: float = 0) -> tuple[Axes, list[int]]:
    names, order = analysis.result.project.alternative_names, analysis.result.panel.order[:SHOWN_ALTERNATIVES]
    caption = with_count(caption, len(order), len(names))
    return style.rows([names[index] for index in order], caption, extra_height), order


def _heaviest(analysis: Analysis, style: ChartStyle, caption: str) -> tuple[Axes, list[int]]:
    names, order = leaf_names(analysis.result), leaves_by_weight(analysis.result)[:SHOWN_CRITERIA]
    caption = with_count(caption, len(order), len(names))
    axes = style.rows([names[leaf] for leaf in order], caption, 0.3)
    axes.xaxis.set_major_formatter(as_percent)
    return axes, order


def ranking(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    is_hollow = analysis.result.assumed.by_alternative > MUCH_ASSUMED + NEGLIGIBLE_SHARE
    caption = "Score, and the middle 90% of its draws"
    if is_hollow.any():
        caption = "Score, and the middle 90% of its draws; hollow where much is assumed"
    axes, order = _leaders(analysis, style, caption)
    label_as_scores(axes.xaxis, analysis.result.project)
    size, rows = marked_rows(analysis.result), np.arange(len(order))
    colours = [style.accent if row < size else style.muted for row in rows]
    low, high = analysis.simulation.intervals[order].T
    axes.hlines(rows, low, high, colors=colours, linewidth=6, alpha=0.35)
    fills = [style.paper if is_hollow[index] else colour for index, colour in zip(order, colours, strict=True)]
    axes.scatter(analysis.result.panel.scores[order], rows, c=fills, edgecolors=colours, zorder=3)
    if analysis.result.project.has_shortlist and size < len(order):
        axes.axhline(size - 0.5, color=style.muted, linewidth=0.8, linestyle="--")
        axes.annotate(
            "Shortlist",
            xy=(1, size - 0.5),
            xycoords=("axes fraction", "data"),
            xytext=(-2, 3),
            textcoords="offset points",
            ha="right",
            color=style.accent,
            fontsize=9,
        )
    return axes


def scores(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    result, shown = analysis.result, analysis.result.panel.order[:SHOWN_ROWS]
    names, column = result.project.alternative_names, score_column(result.project)
    caption = "Score out of 100" if result.project.on_fixed_scale else "Score"
    axes = style.rows([names[index] for index in shown], with_count(caption, len(shown), len(names)))
    colours = [style.accent if row < marked_rows(result) else style.muted for row in range(len(shown))]
    bars = axes.barh(range(len(shown)), result.panel.scores[shown], 0.66, color=colours)
    axes.bar_label(bars, [column.show(score) for score in result.panel.scores[shown]], padding=4)
    axes.margins(x=0.12)
    label_as_scores(axes.xaxis, result.project)
    return axes


def contributions(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    result, leaves = analysis.result, leaves_by_weight(analysis.result)
    own = leaves if len(leaves) <= len(PALETTE) else leaves[: len(PALETTE) - 1]
    is_assumed = (result.assumed.cells > NEGLIGIBLE_SHARE) | result.assumed.weights[:, None]
    caption = "Score; hatched where assumed" if is_assumed.any() else "Score"
    axes, order = _leaders(analysis, style, caption, 0.4 + 0.11 * len(own))
    parts = {leaf_names(result)[at]: [at] for at in own}
    if rest := leaves[len(own) :]:
        parts[f"{len(rest)} other criteria"] = rest
    left, bars = np.zeros(len(order)), []
    for members, colour in zip(parts.values(), style.palette, strict=False):
        widths = result.panel.contributions[members].sum(axis=0)[order]
        bars.append(axes.barh(range(len(order)), widths, 0.7, left, color=colour, edgecolor=style.paper, linewidth=0.6))
        rows = np.flatnonzero(np.take(is_assumed[members].any(axis=0), order))
        axes.barh(rows, widths[rows], 0.7, left[rows], fill=False, edgecolor=style.paper, linewidth=0, hatch="////")
        left = left + widths
    label_as_scores(axes.xaxis, result.project)
    style.legend(axes, bars, list(parts))
    return axes


def weights(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    panel, is_assumed = analysis.result.panel, analysis.result.assumed.weights
    caption = "Weight (dot) and its fuzzy range (triangle)"
    if is_assumed.any():
        caption = "Weight (dot) and its fuzzy range (triangle); hollow where assumed"
    axes, order = _heaviest(analysis, style, caption)
    for row, corners in enumerate(panel.leaf_fuzzy_weights[order]):
        axes.fill(corners, [row + 0.3, row - 0.38, row + 0.3], color=style.accent, alpha=0.3, linewidth=1)
    fills = [style.paper if is_assumed[at] else style.accent for at in order]
    rows = np.arange(len(order)) + 0.05
    axes.scatter(panel.leaf_weights[order], rows, c=fills, edgecolors=style.accent, s=22, zorder=3)
    axes.set_xlim(left=0)
    return axes


def panel(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    axes, order = _heaviest(analysis, style, "Each expert's weight (circles) and the panel's (diamond)")
    each, rows = analysis.result.expert_weights[:, order], np.arange(len(order))
    axes.hlines(rows, each.min(axis=0, initial=1), each.max(axis=0, initial=0), color=style.muted, linewidth=1)
    axes.scatter(each.ravel(), np.tile(rows, len(each)), facecolors=style.paper, edgecolors=style.muted, s=28, zorder=2)
    axes.scatter(analysis.result.panel.leaf_weights[order], rows, color=style.accent, marker="D", s=40, zorder=3)
    axes.set_xlim(left=0)
    return axes


def rounds(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    solved_rounds = analysis.solved_rounds[-2:]
    caption = f"Weight in round {solved_rounds[0].number} (circle) and in round {solved_rounds[-1].number} (diamond)"
    axes, order = _heaviest(analysis, style, caption)
    names = [leaf_names(analysis.result)[at] for at in order]
    before, after = (
        np.array(weights_in(solved_round, names), dtype=float) for solved_round in (solved_rounds[0], solved_rounds[-1])
    )
    rows = np.arange(len(order))
    axes.hlines(rows, before, after, color=style.muted, linewidth=1)
    axes.scatter(before, rows, facecolors=style.paper, edgecolors=style.muted, s=60, zorder=2)
    axes.scatter(after, rows, color=style.accent, marker="D", s=24, zorder=3)
    axes.set_xlim(left=0)
    return axes


def rank_chances(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    axes, order = _leaders(analysis, style, "Rank, with its chance in percent")
    count = min(SHOWN_RANKS, len(order))
    chances = analysis.simulation.rank_chances(count)[order]
    shades = LinearSegmentedColormap.from_list("", [style.paper, style.accent])
    axes.grid(False)
    axes.pcolormesh(np.arange(count + 1) + 0.5, np.arange(len(order) + 1) - 0.5, chances, cmap=shades, vmin=0, vmax=1)
    axes.set_xticks(range(1, count + 1))
    for row, rank in zip(*np.nonzero(chances >= 0.005), strict=True):
        colour = style.paper if chances[row, rank] > 0.65 else style.ink
        axes.text(rank + 1, row, f"{100 * chances[row, rank]:.0f}", ha="center", va="center", color=colour, fontsize=9)
    return axes


def curve(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    result, criterion = analysis.result, analysis.result.project.leaves[leaf]
    axes = style.axes(3.8)
    curves = [line for _, line in result.curves_of(leaf)]
    for line in curves:
        dashes = "--" if line.assumed else "o-"
        axes.plot(
            line.likely, crisp_all(line.priorities), dashes, color=style.accent, alpha=max(0.25, 1 / len(curves) ** 0.5)
        )
    if len(curves) == 1:
        line = curves[0]
        axes.fill_between(line.likely, *line.priorities[:, ::2].T, color=style.accent, alpha=0.15, linewidth=0)
        axes.plot(line.ratings[:, 1], result.panel.crisp_priorities[leaf], "|", color=style.ink, alpha=0.6)
        for name, x, y in zip(line.references, line.likely, crisp_all(line.priorities), strict=True):
            side = "left" if x == line.likely[0] or criterion.kind is CriterionKind.LOWER else "right"
            side = "right" if x == line.likely[-1] else side
            text = axes.annotate(
                ChartStyle(narrow=True).label(name), (x, y), (0, 9), textcoords="offset points", ha=side, fontsize=9
            )
            text.set_in_layout(False)
    marks = _curve_marks(curves)
    axes.set_xlabel(
        style.caption(f"{style.label(criterion.name)}, {style.label(criterion.unit or 'likely rating')} ({marks})")
    )
    axes.margins(y=0.12)
    axes.set(ylabel="Priority", ylim=(0, None))
    axes.grid(axis="y")
    return axes


def _curve_marks(curves: list[Curve]) -> str:
    marks = ["ticks are alternatives" if len(curves) == 1 else "a line for each expert"]
    if not all(line.assumed for line in curves):
        marks.append("dots are references")
    if any(line.assumed for line in curves):
        marks.append("dashed is assumed")
    return ", ".join(marks)


def worth(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    project, criterion = analysis.result.project, analysis.result.project.leaves[leaf]
    axes = style.axes(3.4)
    if criterion.measured and criterion.values:
        rule = worth_rule(project, criterion)
        likely = np.array([value[1] for value in criterion.values.values()])
        along = values_to_draw(rule, likely)
        axes.plot(along, rule.worth_of(along), color=style.accent)
        axes.scatter(likely, rule.worth_of(likely), s=30, facecolors=style.paper, edgecolors=style.ink, zorder=3)
    name = ", ".join(style.label(text) for text in (criterion.name, criterion.unit) if text)
    axes.set_xlabel(style.caption(message("{name} (circles are alternatives)", name=name)))
    axes.set(ylabel="Worth", ylim=(-0.05, 1.05))
    axes.grid(axis="y")
    return axes


def sensitivity(analysis: Analysis, style: ChartStyle, leaf: int) -> Axes:
    result, shown = analysis.result, followed(analysis.result, leaf)
    at_zero, slope = score_lines(result.panel, leaf)
    axes = style.axes(4.8)
    lines = []
    for place, index in enumerate(shown):
        dashes = "-" if place < 5 else "-."
        if style.grey:
            dashes = ("-", "-", "--", "-", ":", "-.", ":", "--")[place]
        ends = at_zero[index], at_zero[index] + slope[index]
        lines += axes.plot([0, 1], ends, color=style.palette[place], ls=dashes)
    found = crossings(result.panel, leaf, shown)
    across = [crossing.weight for crossing in found]
    up = [at_zero[crossing.ahead_above] + crossing.weight * slope[crossing.ahead_above] for crossing in found]
    axes.scatter(across, up, s=22, facecolors=style.paper, edgecolors=style.ink, linewidths=0.8, zorder=3)
    axes.axvline(result.panel.leaf_weights[leaf], color=style.ink, linewidth=0.8, linestyle="--")
    axes.set_xlabel(
        style.caption(f"Weight of {style.label(leaf_names(result)[leaf])} (dashed: now; circles: the order changes)")
    )
    axes.set(ylabel="Score", xlim=(0, 1))
    label_as_scores(axes.yaxis, result.project)
    axes.xaxis.set_major_formatter(as_percent)
    axes.grid(axis="y")
    style.legend(axes, lines, [result.project.alternative_names[at] for at in shown])
    return axes
