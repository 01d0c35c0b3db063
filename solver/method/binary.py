"""Searches a model of binaries, which may have no solution, or take longer than it is given.

Of thousands of binaries, few are in doubt. The LP relaxation bounds what changing any one would cost, by its reduced
cost, so only a core is searched, and widened until no variable outside it could do better (Balas and Zemel 1980).
"""

import time
from dataclasses import dataclass

import numpy as np
from highspy import HighsModelStatus, SolutionStatus

from solver.errors import OutOfTimeError, SolverError
from solver.method.fuzzy import Array
from solver.method.highs import INFINITY, HighsSession, Matrices, SparseRows

ABSOLUTE_GAP = 1e-7
SETTINGS = {
    "primal_feasibility_tolerance": 1e-8,
    "dual_feasibility_tolerance": 1e-8,
    "mip_feasibility_tolerance": 1e-8,
    "mip_abs_gap": ABSOLUTE_GAP,
    "mip_heuristic_run_rins": False,  # these solve smaller models, and the core is small already
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
}
FIRST_CORE = 40
GROWTH = 4
MARGIN = 1e-4  # on a reduced cost, for the LP's own tolerance
NOTHING_IN_TIME = "The time ran out before any set was found that meets the limits. Loosen one of them."


@dataclass(frozen=True, eq=False)
class Incumbent:
    x: Array
    cost: float
    bound: float | None = None  # the least that the cost could be, where time ran out before x was proved best


@dataclass(frozen=True, eq=False)
class Relaxation:
    x: Array
    cost: float
    penalties: Array  # the least that changing each variable adds to the cost


class BinarySession(HighsSession):
    def __init__(self, model: Matrices) -> None:
        super().__init__(model)
        for name, value in SETTINGS.items():
            self._highs.setOptionValue(name, value)

    def free_row(self, row: int) -> None:
        self._highs.changeRowBounds(row, -INFINITY, INFINITY)

    def add_row(self, columns: Array, values: Array, lower: float, upper: float) -> None:
        self._add(SparseRows(np.zeros(1), columns, values), np.array([lower]), np.array([upper]))

    def search(self, seconds: float) -> Incumbent | None:
        """Searches for the best solution. None where it is proved that there is no solution."""
        deadline = time.monotonic() + seconds
        if len(self._columns) <= FIRST_CORE:
            return self._search_until(deadline)
        relaxation = self._relax()
        return self._search_cores(relaxation, deadline) if relaxation else None

    def _relax(self) -> Relaxation | None:
        self._fix(np.zeros(len(self._columns)), self._columns)
        self._set(solve_relaxation=True, presolve="off", time_limit=INFINITY)
        status = self._run()
        if status == HighsModelStatus.kInfeasible:
            return None
        if status != HighsModelStatus.kOptimal:
            raise self._stopped(status)
        solution, cost = self._highs.getSolution(), self._highs.getInfo().objective_function_value
        x = np.array(solution.col_value)
        is_whole = np.abs(x - x.round()) < 1e-9
        self._set(solve_relaxation=False, presolve="on")
        return Relaxation(x.round(), cost, np.where(is_whole, np.abs(solution.col_dual), -1))

    def _search_cores(self, relaxation: Relaxation, deadline: float) -> Incumbent | None:
        by_doubt = np.argsort(relaxation.penalties, kind="stable")
        size = FIRST_CORE + int((relaxation.penalties < 0).sum())
        best = None
        while True:
            self._fix(relaxation.x, by_doubt[:size])
            try:
                found = self._search_until(deadline, best)
            except OutOfTimeError:
                if best is None:
                    raise
                return Incumbent(best.x, best.cost, relaxation.cost)
            if found and found.bound is not None:
                return Incumbent(found.x, found.cost, relaxation.cost)
            best = found
            room = best.cost - relaxation.cost if best else INFINITY
            in_doubt = int((relaxation.penalties <= room + MARGIN).sum())
            if in_doubt <= size or room <= ABSOLUTE_GAP:
                return best
            size = min(in_doubt, GROWTH * size)

    def _fix(self, x: Array, free: Array) -> None:
        lower, upper = x.copy(), x.copy()
        lower[free], upper[free] = 0, 1
        self._highs.changeColsBounds(len(x), self._columns, lower, upper)

    def _search_until(self, deadline: float, start: Incumbent | None = None) -> Incumbent | None:
        self._highs.clearSolver()
        if start:
            self._highs.setSolution(len(start.x), self._columns, start.x)
        self._set(time_limit=max(deadline - time.monotonic(), 0.0))
        status = self._run()
        if status == HighsModelStatus.kInfeasible:
            return None
        if status not in (HighsModelStatus.kOptimal, HighsModelStatus.kTimeLimit):
            raise self._stopped(status)
        info = self._highs.getInfo()
        if info.primal_solution_status != SolutionStatus.kSolutionStatusFeasible:
            raise OutOfTimeError(NOTHING_IN_TIME)
        bound = None if status == HighsModelStatus.kOptimal else info.mip_dual_bound
        return Incumbent(np.round(self._highs.getSolution().col_value), info.objective_function_value, bound)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            self._highs.setOptionValue(name, value)

    def _stopped(self, status: HighsModelStatus) -> SolverError:
        return SolverError(f"The solver stopped without an optimum ({self._highs.modelStatusToString(status)}).")
