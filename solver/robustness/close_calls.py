"""Finds the moved answers that are worth solving: those that an estimate cannot show to change nothing.

One comparison has a small share of any score. So nearly every step leaves the winner and the shortlist ahead by far
more than the error of an estimate could make up.
"""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from solver.method.estimates import Estimate, estimate_all, estimators_for
from solver.method.fuzzy import Array
from solver.method.ranks import EQUAL_SCORES
from solver.method.weights import Weights
from solver.progress import ProgressCallback
from solver.robustness.moved_answers import MovedAnswer, checks_within_reach, moved_answers, scores_with
from solver.scoring.result import Check, Result

ROUNDING = 1e-12
CLEAR_LEAD = 2 * EQUAL_SCORES
MOST_LEADS = 2_000  # for one comparison, as they are all held in memory


@dataclass(frozen=True, eq=False)
class LeadsAtRisk:
    """The leads that one comparison could overturn, as linear functions of its crisp weights.

    A lead is the winner's score less another's, or that of one on the shortlist less that of one below it.
    """

    by_item: Array  # [item, lead]: what the lead would be if that item had all the weight

    def all_hold(self, weights: Array, margins: Array) -> Array:
        """For each row of weights: whether every lead holds for all weights within its margin."""
        # The errors sum to 0, so at worst half the margin goes from the item that adds most to the one that adds least.
        worst_errors = np.outer(margins / 2, np.ptp(self.by_item, axis=0))
        return np.asarray((weights @ self.by_item - worst_errors > CLEAR_LEAD).all(axis=1))


def leads_at_risk(result: Result, expert: int, check: Check) -> LeadsAtRisk | None:
    """The leads that this comparison could overturn. None if estimates cannot tell."""
    scores = _scores_by_item(result, expert, check)
    if scores is None:
        return None
    leads = []
    for places in {1, result.project.shortlist_size} - {scores.shape[1]}:
        above, below = scores[:, :places], scores[:, places:]
        ahead = above[:, (above - below.max(axis=1, keepdims=True)).min(axis=0) <= CLEAR_LEAD]
        behind = below[:, (above.min(axis=1, keepdims=True) - below).min(axis=0) <= CLEAR_LEAD]
        if ahead.shape[1] * behind.shape[1] > MOST_LEADS:
            return None
        pairs = ahead[:, :, None] - behind[:, None, :]
        leads.append(pairs.reshape(len(scores), -1))
    return LeadsAtRisk(np.concatenate(leads, axis=1))


def _scores_by_item(result: Result, expert: int, check: Check) -> Array | None:
    """[item, alternative by rank]: the scores if that item had all the weight. None if scores are not linear in it.

    They are not under geometric pooling, past the ends of a line, or where weights are rescaled. That shows in the
    present scores, which then differ from the mean of these rows by the present weights.
    """
    if check.gone or check.lacking:
        return None
    ranked = np.asarray(result.places_in_whole)[result.panel.order]
    rows = []
    with np.errstate(all="ignore"):
        for shares in np.eye(len(check.comparison)).tolist():
            weights = Weights(tuple((share, share, share) for share in shares), 0.0, 0.0)
            rows.append(scores_with(result.whole, expert, check, weights)[ranked])
    by_item = np.array(rows)
    error = np.array(check.weights.crisp) @ by_item - result.whole.panel.scores[ranked]
    if not np.abs(error).max() < ROUNDING:
        return None
    return by_item


def close_calls(result: Result, progress: ProgressCallback | None = None) -> list[MovedAnswer]:
    """The moved answers that may change the winner or the shortlist, in the order of the questionnaires."""
    steps: list[MovedAnswer] = []
    at_risk: dict[Check, LeadsAtRisk] = {}
    for expert, check in checks_within_reach(result):
        leads = leads_at_risk(result, expert, check)
        if leads is None or leads.by_item.size:
            steps += moved_answers(expert, check, result.project.options)
        if leads is not None:
            at_risk[check] = leads
    for estimator in estimators_for(result.project.options):
        tried = [step for step in steps if step.check in at_risk]
        estimates = estimate_all([step.problem for step in tried], estimator, progress)
        safe = set()
        for check, entries in groupby(zip(tried, estimates, strict=True), key=lambda entry: entry[0].check):
            safe.update(_safe_steps(at_risk[check], dict(entries)))
        steps = [step for step in steps if step not in safe]
    return steps


def _safe_steps(leads: LeadsAtRisk, estimates: dict[MovedAnswer, Estimate]) -> list[MovedAnswer]:
    weights = np.empty((len(estimates), len(leads.by_item)))
    for row, (step, estimate) in zip(weights, estimates.items(), strict=True):
        row[list(step.problem.order)] = estimate.weights
    margins = np.array([estimate.margin for estimate in estimates.values()])
    return [step for step, holds in zip(estimates, leads.all_hold(weights, margins), strict=True) if holds]
