"""How the experts' ratings of relevance are divided, with a bar for each candidate."""

import numpy as np
from matplotlib.axes import Axes

from solver.analysis import Analysis
from solver.method.screening import LEAST_SHARE, STEPS
from solver.project.screening import screened_candidates
from solver.report.charts.canvas import ChartStyle
from solver.report.charts.result_charts import SHOWN_CRITERIA, as_percent, with_count


def screening(analysis: Analysis, style: ChartStyle, subject: int) -> Axes:
    """The highest answers are on the left, so that a bar's 4s and 5s can be read against the line at 75%."""
    rated = [entry for entry in screened_candidates(analysis.result.project) if entry.figures]
    shown = sorted(rated, key=lambda entry: -entry.figures.share if entry.figures else 0)[:SHOWN_CRITERIA]
    caption = with_count("Share of the experts", len(shown), len(rated))
    axes = style.rows([entry.candidate.name for entry in shown], caption, 0.4)
    shares = np.array([np.array(entry.counts[::-1]) / entry.answers for entry in shown])
    colours = [(style.accent, 1.0), (style.accent, 0.6), (style.muted, 0.3), (style.caution, 0.5), (style.caution, 1.0)]
    bars = []
    for place, (colour, opacity) in enumerate(colours):
        start = shares[:, :place].sum(axis=1)
        bars.append(axes.barh(range(len(shown)), shares[:, place], 0.7, start, color=colour, alpha=opacity, zorder=2))
    axes.axvline(LEAST_SHARE, color=style.ink, linestyle="--", linewidth=1, zorder=3)
    axes.set_xlim(0, 1)
    axes.xaxis.set_major_formatter(as_percent)
    style.legend(axes, bars, [f"Rated {step}" for step in reversed(STEPS)])
    return axes
