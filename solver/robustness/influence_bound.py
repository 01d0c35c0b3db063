"""Rules out comparisons that could not change the winner or the shortlist, whatever their weights were.

Scores are a mean over the experts, so one comparison moves an alternative's score by a bounded amount. Where that
is less than the gaps below the winner and below the shortlist, none of its answers needs solving again.
"""

import numpy as np

from solver.method.aggregation import scale_to_priorities
from solver.method.interpolation import LONGEST_EXTRAPOLATION
from solver.method.pooling import Pooling
from solver.method.ranks import EQUAL_SCORES
from solver.project.parts import Part
from solver.scoring.result import Check, Result


class InfluenceBound:
    def __init__(self, result: Result) -> None:
        self.result = result
        project, panel = result.project, result.panel
        self._leaf = {leaf.name: place for place, leaf in enumerate(project.leaves)}
        scores = np.sort(panel.scores)[::-1]
        gaps = [scores[place - 1] - scores[place] for place in (1, project.shortlist_size) if place < len(scores)]
        self._gap = min(gaps, default=0.0) - 2 * EQUAL_SCORES
        # On each leaf, how much any one alternative is ahead of any other.
        self._widest_lead = float(np.ptp(panel.crisp_priorities, axis=1).max()) if len(scores) else 0.0

    def could_decide(self, expert: int, check: Check) -> bool:
        closing = (
            self._by_weights(expert, check) if check.part is Part.IMPORTANCE else self._by_priorities(expert, check)
        )
        return not closing < self._gap

    def _by_weights(self, expert: int, check: Check) -> float:
        """The most that a comparison of criteria can close a gap.

        The expert's share s of the group's weight can go from a leaf where a leads b most to one where b leads a.
        """
        result = self.result
        if result.project.pooling is Pooling.GEOMETRIC:  # a weight of 0 outvotes everybody
            return np.inf
        if result.pool.local.has_gaps(check.criterion):  # one expert's weights then fill in for others too
            return np.inf
        share = result.shares[expert] / result.pool.local.shares[result.project.group_rows[check.criterion][0]]
        return float(2 * share * self._widest_lead)

    def _by_priorities(self, expert: int, check: Check) -> float:
        """The most that a comparison of alternatives can close a gap.

        One of the expert's cells can rise by 1.25 t / T at most, or by 1 on a fixed scale, while another falls to 0.
        """
        result, leaf = self.result.whole, self._leaf[str(check.criterion)]
        own = result.experts[expert].cells[leaf]
        shares = result.pool.cells.shares[leaf][~np.isnan(own[:, 1])]
        if not len(shares):
            return np.inf
        compared = len(check.comparison) + len(check.lacking)
        highest = scale_to_priorities(np.array(1 + LONGEST_EXTRAPOLATION), compared, result.project.divisor)
        if result.project.on_fixed_scale:
            highest = np.array(1.0)
        closing = result.shares[expert] / shares.min() * (highest + np.nanmax(own))
        return float(result.panel.leaf_weights[leaf] * closing)
