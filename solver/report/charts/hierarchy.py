"""The hierarchy as a diagram: the question on the left, and each level of criteria to the right of its parent."""

import textwrap
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from solver.analysis import Analysis
from solver.project.messages import message
from solver.project.value import Project
from solver.report.charts.canvas import ChartStyle

MOST_ROWS = 40
ROW_INCHES, PAGE_INCHES = 0.33, 8.5
BOX_WIDTH, BOX_HEIGHT = 0.86, 0.88  # of a column, and of a row
LETTERS_PER_INCH = 13


class Box(NamedTuple):
    name: str
    level: int
    row: float
    children: list["Box"]


def hierarchy(analysis: Analysis, style: ChartStyle, subject: int) -> Axes:
    project = analysis.result.project
    levels = _levels_that_fit(project)
    ends: list[Box] = []
    root = _box(project, None, 0, levels, ends)
    row_inches = ROW_INCHES
    if style.printed:
        row_inches = min(ROW_INCHES, PAGE_INCHES / len(ends))
    axes = style.axes(0.3 + row_inches * max(len(ends), 3))
    first_level = 1 if style.narrow else 0  # a phone has no room for the question
    middle, half = (len(ends) - 1) / 2, max(len(ends), 3) / 2
    axes.set(xlim=(first_level - 0.1, levels + BOX_WIDTH + 0.02), ylim=(middle + half, middle - half))
    axes.set(xticks=[], yticks=[])
    axes.spines["bottom"].set_visible(False)
    letters = int(LETTERS_PER_INCH * BOX_WIDTH * style.width / (levels + 1 - first_level))
    _draw(axes, style, root, letters, lines=2 if row_inches > 0.3 else 1)
    if len(ends) < len(project.leaves):
        template = "The lower levels are left out, as there are {count} criteria at the lowest."
        axes.set_xlabel(style.caption(message(template, count=len(project.leaves))))
    return axes


def _levels_that_fit(project: Project) -> int:
    """How many levels of criteria can be drawn in `MOST_ROWS` rows. The first always is."""
    tree = list(project.tree())
    for levels in range(1 + max(depth for _, depth in tree), 1, -1):
        ends = [c for c, depth in tree if depth == levels - 1 or (depth < levels and c.name not in project.groups)]
        if len(ends) <= MOST_ROWS:
            return levels
    return 1


def _box(project: Project, name: str | None, level: int, levels: int, ends: list[Box]) -> Box:
    """A criterion's box with those to its right. One that has none takes the next row, and joins `ends`."""
    below = project.groups.get(name, ()) if level < levels else ()
    children = [_box(project, child, level + 1, levels, ends) for child in below]
    if children:
        return Box(name or project.title, level, (children[0].row + children[-1].row) / 2, children)
    ends.append(Box(name or project.title, level, len(ends), []))
    return ends[-1]


def _draw(axes: Axes, style: ChartStyle, box: Box, letters: int, lines: int) -> None:
    right = box.level + BOX_WIDTH
    between = (right + box.level + 1) / 2
    for child in box.children:
        axes.plot(
            [right, between, between, child.level], [box.row, box.row, child.row, child.row], color=style.muted, lw=0.9
        )
        _draw(axes, style, child, letters, lines)
    if box.level == 0 and style.narrow:
        return
    is_question = box.level == 0
    text = textwrap.fill(style.whole_label(box.name), letters, max_lines=6 if is_question else lines, placeholder="…")
    height = BOX_HEIGHT * (2.8 if is_question else 1) * (2 / lines if is_question else 1)
    fill = style.accent if is_question else style.paper
    edge = style.accent if box.children else style.muted
    axes.add_patch(
        Rectangle((box.level, box.row - height / 2), BOX_WIDTH, height, facecolor=fill, edgecolor=edge, zorder=3)
    )
    colour = style.paper if is_question else style.ink
    label = axes.text(
        box.level + BOX_WIDTH / 2, box.row, text, ha="center", va="center", fontsize=8.5, color=colour, zorder=4
    )
    label.set_in_layout(False)
