"""What to ask next: the chance that each missing answer changes the winner or the shortlist.

One missing answer is drawn at a time, with everything else as it stands, and is pooled with the answers that are in
by its experts' weight. A weighing is drawn from a Dirichlet distribution around the present weights, a rating takes
the priority of a random alternative on that criterion, and a comparison bends the straight line.
"""

from dataclasses import dataclass

import numpy as np

from solver.method.aggregation import contribution, scale_to_priorities, weighted_sum
from solver.method.fuzzy import Array, crisp_all
from solver.method.interpolation import straight_priority
from solver.method.ranks import EQUAL_SCORES
from solver.robustness.missing import MissingAnswer, MissingKind, missing_answers
from solver.robustness.sampling import LARGEST_BEND
from solver.robustness.simulation import SEED
from solver.scoring.result import Curve, Result
from solver.scoring.scores import criterion_rows, global_leaf_weights

DRAWS, FEWEST_DRAWS = 2_000, 100
DRAWN_SCORES = 20_000_000  # the work allowed; a larger project gets fewer draws
SLIGHTEST_WEIGHT = 1e-3  # a weight that was typed as 0 may still grow


@dataclass(frozen=True)
class NextQuestion:
    missing: MissingAnswer
    winner: float | None = None  # None while there is no ranking
    shortlist: float | None = None


def what_to_ask(result: Result) -> list[NextQuestion]:
    """Every missing answer with its chances of changing the outcome, the highest first."""
    lacking = list(missing_answers(result))
    if not result.project.alternatives:
        return [NextQuestion(missing) for missing in lacking]
    affordable = DRAWN_SCORES // max(1, len(lacking) * len(result.project.alternatives))
    draws = min(DRAWS, max(FEWEST_DRAWS, affordable))
    wanted = [_Trial(result, missing, draws).outcome() for missing in lacking]
    return sorted(wanted, key=lambda entry: -((entry.winner or 0) + (entry.shortlist or 0)))


class _Trial:
    def __init__(self, result: Result, missing: MissingAnswer, draws: int) -> None:
        self.result, self.missing, self.draws = result, missing, draws
        self.project, self.panel = result.project, result.panel
        self.divisor = result.whole.project.divisor
        self.generator = np.random.default_rng(SEED)
        self.counted_weight = sum(solved.expert.weight for solved in result.experts) or 1.0

    def outcome(self) -> NextQuestion:
        if self.missing.kind is MissingKind.NEWCOMER:
            return self._with_newcomer()
        if self.missing.kind is MissingKind.WEIGHING:
            scores = weighted_sum(self._leaf_weights(), self.panel.crisp_priorities)
        else:
            leaf = [criterion.name for criterion in self.project.leaves].index(str(self.missing.criterion))
            scores = self.panel.scores + contribution(self.panel.leaf_weights[leaf], self._change_of_priorities(leaf))
        order, size = self.panel.order, self.project.shortlist_size
        return NextQuestion(self.missing, _overtaken(scores, order, 1), _overtaken(scores, order, size))

    def _with_newcomer(self) -> NextQuestion:
        scores = np.zeros(self.draws)
        for leaf, weight in enumerate(self.panel.leaf_weights):
            scores += contribution(weight, self._random_priorities(leaf, (self.draws,)))
        first, last = (self.panel.scores[self.result.shortlist[end]] for end in (0, -1))
        has_room = self.project.shortlist > len(self.project.alternatives)
        return NextQuestion(
            self.missing, float(np.mean(scores > first)), 1.0 if has_room else float(np.mean(scores > last))
        )

    def _part_owed(self, given: Array, owed: Array | float) -> Array:
        """The say that the missing answers would have. A figure that nobody has given is wholly open."""
        owed = np.asarray(owed) / self.counted_weight
        return np.asarray(np.divide(owed, given + owed, out=np.ones_like(given), where=given > 0))

    @property
    def _owing_weight(self) -> float:
        return sum(expert.weight for expert in self.missing.experts)

    def _leaf_weights(self) -> Array:
        """Leaf weights by [draw, leaf], with the missing comparison drawn."""
        project, row = self.project, criterion_rows(self.project)
        rows = [row[name] for name in project.groups[self.missing.criterion]]
        weights = np.tile(crisp_all(self.panel.local), (self.draws, 1))
        present = weights[0, rows]
        drawn = self.generator.dirichlet(len(rows) * present.clip(min=SLIGHTEST_WEIGHT), self.draws)
        weights[:, rows] += self._part_owed(self.result.pool.local.shares[rows], self._owing_weight) * (drawn - present)
        return global_leaf_weights(project, weights)

    def _change_of_priorities(self, leaf: int) -> Array:
        """How the missing answer changes a leaf's priorities, by [draw, alternative]."""
        criterion, present = self.project.leaves[leaf], self.panel.crisp_priorities[leaf]
        given = self.result.pool.cells.shares[leaf]
        if self.missing.kind is not MissingKind.COMPARISON:
            drawn = self._random_priorities(leaf, (self.draws, len(present)))
            return np.asarray(self._parts_of_ratings(leaf) * (drawn - present))
        if criterion.rated:
            return self._change_by_bent_lines(leaf)
        if criterion.measured:
            drawn = self._bent(self.result.straight[leaf])
        else:
            weights = self.generator.dirichlet(np.ones(len(present)), self.draws)
            drawn = scale_to_priorities(weights, len(present), self.divisor)
            if self.project.on_fixed_scale:
                drawn /= drawn.max(axis=1, keepdims=True)
        return np.asarray(self._part_owed(given, self._owing_weight) * np.nan_to_num(drawn - present))

    def _parts_of_ratings(self, leaf: int) -> Array:
        """The say that the missing ratings would have, by [alternative]. Someone who has rated too few for a line has
        given no priority at all yet.
        """
        names, criterion = self.project.alternative_names, self.project.leaves[leaf]
        if not self.missing.experts:
            return np.isin(names, self.missing.alternatives).astype(float)
        cells = {solved.expert.name: solved.cells[leaf, :, 1] for solved in self.result.experts}
        owed = np.zeros(len(names))
        for expert in self.missing.experts:
            is_asked = np.isin(names, self.project.asked_alternatives(expert, criterion))
            owed += expert.weight * (is_asked & np.isnan(cells.get(expert.name, np.nan)))
        has_a_say = (owed > 0) & ~np.isin(names, list(self.project.agreed(criterion)))
        return np.asarray(self._part_owed(self.result.pool.cells.shares[leaf], owed) * has_a_say)

    def _change_by_bent_lines(self, leaf: int) -> Array:
        given, change = self.result.pool.cells.shares[leaf], np.zeros((self.draws, len(self.panel.scores)))
        for expert, curve in self.result.curves_of(leaf):
            if expert and curve.assumed:
                moved = np.nan_to_num(self._bent(curve) - crisp_all(curve.cells))
                change += expert.weight / self.counted_weight * moved
        return np.asarray(np.divide(change, given, out=change, where=given > 0))

    def _bent(self, line: Curve) -> Array:
        """Priorities by [draw, alternative] on an assumed line whose λ is raised to a log-uniform power; NaN with no
        rating.
        """
        low, high = straight_priority(np.array([0, 1]), self.divisor)
        position = ((crisp_all(line.cells) - low) / (high - low)).clip(0, 1)
        power = LARGEST_BEND ** self.generator.uniform(-1, 1, (self.draws, 1))
        return straight_priority(position**power, self.divisor)

    def _random_priorities(self, leaf: int, shape: tuple[int, ...]) -> Array:
        known = np.sort(self.panel.crisp_priorities[leaf, self.result.has_cell[leaf]])
        if len(known) < 2 and self.project.on_fixed_scale:
            return self.generator.random(shape)
        if len(known) < 2:
            return straight_priority(self.generator.random(shape), self.divisor)
        return self.generator.choice(known, shape)


def _overtaken(scores: Array, order: list[int], places: int) -> float:
    """The share of the draws in which an outsider passes one of those who hold the first places."""
    if places >= len(order):
        return 0.0
    best_outsider = scores[:, order[places:]].max(axis=1)
    return float(np.mean(best_outsider > scores[:, order[:places]].min(axis=1) + EQUAL_SCORES))
