"""About how much the short questionnaire saves, before anyone has answered. It tries the rule on random scores."""

from functools import lru_cache

import numpy as np

from solver.method.aggregation import contribution
from solver.method.comparison import question_count
from solver.method.shortlist_chances import least_likely, uncertainty
from solver.project.value import Expert, Project

RECOMMENDED_FROM = 20  # alternatives
TRIED_ALTERNATIVES = 400  # over all trials, so a long list is tried once and a short one many times
WEIGHT_RATIO = 9  # of the heaviest criterion to the lightest
USUAL_SPREAD = 0.35  # of priorities, times T. It is below the rule's cautious figure, and fits the benchmark


def share_of_ratings(project: Project, expert: Expert) -> float:
    """The share that is asked, of the ratings that this expert would give in full."""
    leaves = project.asked_leaves(expert)
    measured, rated = sum(leaf.measured for leaf in leaves), sum(leaf.rated for leaf in leaves)
    measured += len(project.rated_leaves) - len(project.judged_leaves)
    if not rated:
        return 1.0
    remaining = _remaining(len(project.alternatives), project.shortlist_size, len(project.leaves))
    return float(np.mean(remaining[measured : measured + rated]))


def entries_in_full(project: Project) -> int:
    """How many entries an expert makes who is asked everything."""
    count = sum(question_count(len(group)) + 2 for group in project.compared_groups.values())
    for leaf in filter(project.needs_comparison, project.rated_leaves):
        count += question_count(len(project.alternatives) if leaf.compared else project.divisor)
    return count + _ratings_in_full(project)


def entries_saved(project: Project) -> int:
    return round(_ratings_in_full(project) * (1 - share_of_ratings(project, Expert(""))))


def _ratings_in_full(project: Project) -> int:
    return len(project.alternatives) * sum(leaf.rated for leaf in project.rated_leaves)


@lru_cache(maxsize=64)
def _remaining(alternatives: int, places: int, leaves: int) -> tuple[float, ...]:
    """For each leaf in turn, the share of the alternatives that is still asked about."""
    generator = np.random.default_rng(0)
    weights = np.geomspace(WEIGHT_RATIO, 1, leaves)
    trials = max(1, TRIED_ALTERNATIVES // alternatives)
    asked = np.zeros(leaves)
    for _ in range(trials):
        scores = np.zeros(alternatives)
        for leaf, weight in enumerate(weights):
            asked[leaf] += len(scores)
            scores += contribution(weight, generator.normal(0, USUAL_SPREAD, len(scores)))
            sigma = uncertainty(weights[leaf + 1 :].tolist(), 1)
            scores = np.delete(scores, least_likely(scores, sigma, places, np.zeros(len(scores), dtype=bool)))
    return tuple((asked / (trials * alternatives)).tolist())
