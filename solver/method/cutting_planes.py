"""Finds a formulation's optimum by adding rows only where they are violated: Kelley's cutting planes (1960)."""

import numpy as np

from solver.errors import SolverError
from solver.method.bisection import bisect_error
from solver.method.comparison import Comparison
from solver.method.formulation import Cuts, Formulation
from solver.method.fuzzy import Array
from solver.method.highs import INFINITY, SETTINGS, WARM_SETTINGS, HighsSession
from solver.method.options import Options

VIOLATION = 3e-10  # just above HiGHS's own tolerance, or a row it accepts would be added for ever
MAX_ROUNDS = 200
KEPT_ROUNDS = 4  # rows found for a distant ε only slow the next LP down
NEWTON_STEPS = 30
NO_SLACK = 1e-12
VANISHING_WEIGHT = 1e-4


class CuttingPlaneSolver:
    settings = SETTINGS
    cuts_across = np.linspace(-0.75, 0.75, 7)
    least_room = 0.0

    def __init__(self, formulation: Formulation) -> None:
        self.formulation = formulation
        self._cuts = [formulation.cuts_on_grid(2)]
        self._session = HighsSession(formulation.frame(), self.settings)
        self._session.add_rows(formulation.rows(self._cuts[0]))

    @property
    def cuts(self) -> Cuts:
        rows, levels = zip(*self._cuts, strict=True)
        return np.concatenate(rows), np.concatenate(levels)

    def solve(self, give_up_above: float = INFINITY) -> Array:
        """Finds the optimum over all levels. It stops early once η passes `give_up_above`, as η can only rise."""
        for round_number in range(MAX_ROUNDS):
            x = self._session.solve()
            # On a flat optimum HiGHS can wander among solutions that each miss by a little more than it should allow.
            tolerance = VIOLATION if round_number < MAX_ROUNDS // 4 else 10 * VIOLATION
            if x[-1] > give_up_above or not self._add_violated_cuts(x, tolerance):
                return x
        raise SolverError("The weights did not converge.")

    def _add_violated_cuts(self, x: Array, tolerance: float) -> bool:
        """Adds the rows that x violates, and says whether there were any."""
        violated = self.formulation.violated_cuts(x, tolerance, self.cuts_across)
        if not len(violated[0]):
            return False
        self._cuts.append(violated)
        self._session.add_rows(self.formulation.rows(violated))
        return True

    def least_ratio_error(self) -> float:
        """Bisect on ε: for a fixed ε the rows are linear, so there are no local optima."""
        if self._slack_at(0.0) <= VIOLATION / 10:
            return 0.0
        return bisect_error(self._is_enough, self.formulation.options.answer_scale)

    def _is_enough(self, epsilon: float) -> bool:
        return self._slack_at(epsilon) < -self.least_room

    def extremes(self, epsilon: float, item_rows: Array) -> Array:
        """For each of `item_rows`, the optimal solutions that make that crisp weight least and greatest."""
        allowance = max(self._slack_at(epsilon), 0.0) + VIOLATION
        self._session.bound(self.formulation.size - 1, allowance, allowance)
        return np.array([[self._solve_for(sign * row) for sign in (1, -1)] for row in item_rows])

    def _solve_for(self, costs: Array) -> Array:
        self._session.minimise(costs)
        return self.solve()

    def _slack_at(self, epsilon: float) -> float:
        self.formulation.set_ratio_error(epsilon)
        self._session.drop_added_rows()
        del self._cuts[1:-KEPT_ROUNDS]
        self._session.add_rows(self.formulation.rows(self.cuts))
        return float(self.solve(give_up_above=VIOLATION)[-1])


class StrictSolver(CuttingPlaneSolver):
    """Takes an ε as enough only where every row has room to spare.

    On wild answers, giving all the weight to the worst item's upper corner meets every row exactly, as the other
    weights are 0. The slack is then 0 for some ε that are too small, and its rounding can pass for room.
    """

    least_room = VIOLATION


class NewtonSolver(CuttingPlaneSolver):
    """Finds a ratio model's ε in a few warm steps, where bisection takes over thirty cold ones.

    It gives the same ε and crisp weights, but it may end on other optimal corners l and u. So a project's own
    weights do not come from it.
    """

    settings = WARM_SETTINGS
    cuts_across = np.linspace(-0.5, 0.5, 3)  # its rows stay for many solves, so fewer pay

    def least_ratio_error(self) -> float:
        """The ε at which bisection would stop. An interval can be sensitive to its last digits."""
        root = self._root_of_slack()
        if root == 0:
            return 0.0
        return bisect_error(lambda epsilon: epsilon > root, self.formulation.options.answer_scale)

    def _root_of_slack(self) -> float:
        """Follows the slack down to 0 by Newton's method. The rows' duals give its slope."""
        epsilon = 0.0
        for _ in range(NEWTON_STEPS):
            self._move_to(epsilon)
            x = self._session.solve()
            slack, denominators = float(x[-1]), self.formulation.denominators(self.cuts, x)
            slope = float(self._session.duals_of_added_rows() @ denominators)
            is_feasible = not self._add_violated_cuts(x, VIOLATION)
            is_root = abs(slack) <= NO_SLACK or (epsilon == 0 and slack < 0)
            if is_feasible and is_root:
                if denominators.min() < VANISHING_WEIGHT:  # weights of 0 satisfy a row whatever their ratio is
                    break
                return epsilon
            if slope > -NO_SLACK:
                break
            epsilon = max(0.0, epsilon - slack / slope)
        raise SolverError("Newton's method found no least error.")

    def extremes(self, epsilon: float, item_rows: Array) -> Array:
        """The same as by bisection. All the least weights come first, as those solutions lie close together."""
        self._move_to(epsilon)
        self._session.bound(self.formulation.size - 1, VIOLATION, VIOLATION)
        least = [self._solve_for(row) for row in item_rows]
        greatest = [self._solve_for(-row) for row in item_rows]
        return np.stack([least, greatest], axis=1)

    def _move_to(self, epsilon: float) -> None:
        self.formulation.set_ratio_error(epsilon)
        self._session.replace_added_rows(self.formulation.rows(self.cuts))


def alpha_levels(comparison: Comparison, options: Options) -> list[float]:
    """The levels at which a linear model needs its rows.

    `exact` stands for all of [0, 1]. The levels that the cutting planes come to give the same optimum, and are few.
    """
    if not options.fuzzy:
        return [1.0]
    if options.levels != "exact":
        return [step / (options.levels - 1) for step in range(options.levels)]
    if len(comparison) == 1:
        return [0.0, 1.0]
    solver = CuttingPlaneSolver(Formulation(comparison, options))
    solver.solve()
    _, levels = solver.cuts
    return sorted(set(levels.tolist()))
