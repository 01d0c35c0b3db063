"""Every chart by the id that a `Figure` gives it, and drawing one of them as an image."""

from collections.abc import Callable
from dataclasses import dataclass

from matplotlib.axes import Axes

from solver.analysis import Analysis
from solver.report.charts import bayesian_charts, choice_charts, result_charts
from solver.report.charts.canvas import ChartStyle, render
from solver.report.charts.hierarchy import hierarchy
from solver.report.charts.other_ranks import other_ranks
from solver.report.charts.screening import screening
from solver.report.front_matter import caution, caution_for_weights
from solver.report.section_builder import Condition, always, has_ranking, has_two_alternatives, on_fixed_scale
from solver.report.sections.bayesian import has_bayesian_weights
from solver.report.sections.choice import has_decision
from solver.report.sections.screening import was_screened
from solver.scoring.result import Result


def _leaf_count(analysis: Analysis) -> int:
    return len(analysis.result.project.leaves)


def _budget_count(analysis: Analysis) -> int:
    return len(analysis.decision.limits.budgets)


def _sampled_groups(analysis: Analysis) -> int:
    return len(analysis.posteriors)


@dataclass(frozen=True)
class Chart:
    draw: Callable[[Analysis, ChartStyle, int], Axes]  # the number is the figure's subject
    applies: Condition = has_ranking
    heading: Callable[[Result], str] = caution  # a caution, as a chart travels without its page
    subjects: Callable[[Analysis], int] = _leaf_count


CHARTS = {
    "weights": Chart(result_charts.weights, always, caution_for_weights),
    "panel": Chart(result_charts.panel, always, caution_for_weights),
    "rounds": Chart(result_charts.rounds, always, caution_for_weights),
    "hierarchy": Chart(hierarchy, always, lambda result: ""),
    "bayesian-weights": Chart(bayesian_charts.weights, has_bayesian_weights, caution_for_weights),
    "credal-ranking": Chart(bayesian_charts.credal_ranking, has_bayesian_weights, caution_for_weights, _sampled_groups),
    "screening": Chart(screening, was_screened, lambda result: ""),
    "ranking": Chart(result_charts.ranking),
    "scores": Chart(result_charts.scores),
    "other-ranks": Chart(other_ranks, has_two_alternatives),
    "contributions": Chart(result_charts.contributions),
    "rank-chances": Chart(result_charts.rank_chances),
    "curve": Chart(result_charts.curve),
    "worth": Chart(result_charts.worth, on_fixed_scale),
    "sensitivity": Chart(result_charts.sensitivity),
    "score-and-cost": Chart(choice_charts.score_and_cost, has_decision, subjects=_budget_count),
    "budget": Chart(choice_charts.score_by_budget, has_decision, subjects=_budget_count),
}


def draw_chart(chart: Chart, analysis: Analysis, subject: int, style: ChartStyle, image_format: str) -> bytes:
    """The chart in one of `IMAGE_FORMATS`."""

    def draw(final_style: ChartStyle) -> Axes:
        return chart.draw(analysis, final_style, subject)

    return render(draw, style, image_format, chart.heading(analysis.result))
