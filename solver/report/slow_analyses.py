"""The analyses that can take long. A section names those it needs, so that a caller can run, put off or skip them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from solver.analysis import Analysis
from solver.choosing.chances import can_list_sets
from solver.method.options import METHODS, Options
from solver.progress import ProgressCallback
from solver.robustness.decisive import is_affordable, is_quick
from solver.robustness.simulation import draws_for, ratings_per_draw

QUICK_DRAWN_RATINGS = 3_000_000
QUICK_COMPARISONS = 10
QUICK_ALTERNATIVES = 40
QUICK_CELLS_RANKED_AGAIN = 50_000
AFFORDABLE_ANSWERS = 4_000
AFFORDABLE_COMPARISONS = 400


@dataclass(frozen=True)
class SlowAnalysis:
    """An `Analysis` works out each of its parts on first use anyway. Running one ahead lets it show its progress."""

    label: str  # what is shown beside that progress
    is_quick: Callable[[Analysis], bool]  # whether it is done, or takes about a second at most
    run: Callable[[Analysis, ProgressCallback | None], object]
    is_affordable: Callable[[Analysis], bool] = lambda analysis: True  # in a workbook, which nobody asked it of


def _simulation_is_quick(analysis: Analysis) -> bool:
    drawn = ratings_per_draw(analysis.result) * draws_for(analysis.result)
    return analysis.simulated or drawn <= QUICK_DRAWN_RATINGS


def _ranking_simulation_is_quick(analysis: Analysis) -> bool:
    return not analysis.result.project.alternatives or _simulation_is_quick(analysis)


def _simulate_the_ranking(analysis: Analysis, progress: ProgressCallback | None) -> None:
    if analysis.result.project.alternatives:
        analysis.simulate(progress)


def _choice_chances_are_quick(analysis: Analysis) -> bool:
    return _simulation_is_quick(analysis) and can_list_sets(analysis.decision)


def _reversals_are_quick(analysis: Analysis) -> bool:
    cells = analysis.decision_matrix.x
    return len(cells) * cells.size <= QUICK_CELLS_RANKED_AGAIN


def _at_most(count: int, things: Iterator[object]) -> bool:
    return len(list(islice(things, count + 1))) <= count


def _slowness(method: str) -> tuple[bool, bool]:
    options = Options(method)
    return options.ratio, options.fuzzy


def _solving_by(method: str) -> SlowAnalysis:
    return SlowAnalysis(
        f"Solving by {method}",
        is_quick=lambda analysis: _at_most(QUICK_COMPARISONS, analysis.unsolved_by(method)),
        run=lambda analysis, progress: analysis.figures_by(method, progress),
    )


RANKING_SIMULATION = SlowAnalysis(
    "Simulating how sure the result is", _ranking_simulation_is_quick, _simulate_the_ranking
)
WEIGHT_SIMULATION = SlowAnalysis("Simulating how sure the result is", _simulation_is_quick, Analysis.simulate)
STABLE_RANGES = SlowAnalysis(
    "Simulating how sure the result is",
    is_quick=lambda analysis: True,
    run=lambda analysis, progress: analysis.ranges,
)
DECISIVE_ANSWERS = SlowAnalysis(
    "Trying each answer one step up and down",
    is_quick=lambda analysis: analysis.decided or is_quick(analysis.result),
    run=Analysis.find_decisive,
    is_affordable=lambda analysis: analysis.decided or is_affordable(analysis.result),
)
# The quickest come first, as each is shown when it is ready.
BY_METHOD = {method: _solving_by(method) for method in sorted(METHODS, key=_slowness)}
OTHER_SETS = SlowAnalysis(
    "Trying other sets",
    is_quick=lambda analysis: len(analysis.decision.limits.names) <= QUICK_ALTERNATIVES,
    run=lambda analysis, progress: analysis.explanation.next_best,
)
CHOICE_CHANCES = SlowAnalysis(
    "Choosing again in each draw",
    is_quick=_choice_chances_are_quick,
    run=lambda analysis, progress: analysis.choice_chances,
)
BAYESIAN_WEIGHTS = SlowAnalysis(
    "Sampling the Bayesian weights",
    is_quick=lambda analysis: not analysis.unsampled(),
    run=Analysis.sample,
    is_affordable=lambda analysis: sum(problem.rows.size for problem in analysis.unsampled()) <= AFFORDABLE_ANSWERS,
)
CROSS_CHECKS = SlowAnalysis(
    "Ranking by other methods",
    is_quick=lambda analysis: True,
    run=lambda analysis, progress: analysis.result.project.alternatives and analysis.cross_checks,
)
RANK_REVERSALS = SlowAnalysis(
    "Leaving out each alternative in turn",
    is_quick=_reversals_are_quick,
    run=lambda analysis, progress: analysis.reversals,
)
CLASSIC_RATIOS = SlowAnalysis(
    "Solving by the original method",
    is_quick=lambda analysis: _at_most(QUICK_COMPARISONS, analysis.unsolved_for_classic_ratios()),
    run=Analysis.solve_for_classic_ratios,
    is_affordable=lambda analysis: _at_most(AFFORDABLE_COMPARISONS, analysis.unsolved_for_classic_ratios()),
)
