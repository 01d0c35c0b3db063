"""Hands a Pyomo model to HiGHS once, and lets rows be added there.

Pyomo's own HiGHS interface redirects the output of the whole process while it solves, which hangs
under threads, and it is several times slower on models this small.
"""

import io
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from pyomo.core import Constraint, Objective, Var, maximize
from pyomo.repn import generate_standard_repn

from solver.errors import SolverError
from solver.method.fuzzy import Array

PyomoModel = Any  # Pyomo has no type annotations
PyomoExpression = Any
Settings = dict[str, float | str]

INFINITY = highspy.kHighsInf
SETTINGS: Settings = {
    "output_flag": False,
    "threads": 1,
    "presolve": "off",
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
    "small_matrix_value": 1e-12,
    "mip_rel_gap": 0.0,
    "mip_heuristic_run_feasibility_jump": False,  # costs more than the whole search on these sizes
    "time_limit": 120.0,
}
# A warm solve takes only a few steps, so scaling the rows and steepest-edge pricing cost more than they save.
WARM_SETTINGS = SETTINGS | {"simplex_scale_strategy": 0, "simplex_dual_edge_weight_strategy": 1}


@dataclass(frozen=True, eq=False)
class SparseRows:
    starts: Array  # where each row begins in the other two
    columns: Array
    values: Array

    @classmethod
    def of(cls, rows: Array) -> "SparseRows":
        width, flat = rows.shape[1], rows.ravel()
        (filled,) = flat.nonzero()
        return cls(filled.searchsorted(np.arange(0, len(flat), width)), filled % width, flat[filled])


class Matrices:
    """A Pyomo model as arrays. Columns follow the order in which the variables were declared."""

    def __init__(self, model: PyomoModel) -> None:
        variables = list(model.component_data_objects(Var))
        column_of = {id(variable): column for column, variable in enumerate(variables)}
        self.column_bounds = _bounds([variable.bounds for variable in variables])
        self.integers = [column for column, variable in enumerate(variables) if variable.is_integer()]
        constraints = list(model.component_data_objects(Constraint))
        self.rows, constants = _coefficients([constraint.body for constraint in constraints], column_of)
        lower, upper = _bounds([(constraint.lb, constraint.ub) for constraint in constraints])
        self.row_bounds = lower - constants, upper - constants
        objective = next(model.component_data_objects(Objective))
        terms, _ = _coefficients([objective.expr], column_of)
        self.costs = np.zeros(len(variables))
        self.costs[terms.columns] = -terms.values if objective.sense == maximize else terms.values


class HighsSession:
    """One model in a HiGHS instance of its own, so that threads share nothing."""

    def __init__(self, model: Matrices, settings: Settings = SETTINGS) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in settings.items():
            self._highs.setOptionValue(name, value)
        self._columns = np.arange(len(model.costs), dtype=np.int32)
        self._highs.addVars(len(model.costs), *model.column_bounds)
        if model.integers:
            kinds = np.ones(len(model.integers), dtype=np.uint8)
            self._highs.changeColsIntegrality(len(model.integers), model.integers, kinds)
        self._add(model.rows, *model.row_bounds)
        self._model_rows = len(model.rows.starts)
        self.minimise(model.costs)

    def minimise(self, costs: Array) -> None:
        self._highs.changeColsCost(len(costs), self._columns, costs)

    def bound(self, column: int, lower: float, upper: float) -> None:
        self._highs.changeColBounds(column, lower, upper)

    def add_rows(self, rows: Array) -> None:
        """Add the constraints `rows @ x <= 0`."""
        self._add(SparseRows.of(rows), np.full(len(rows), -INFINITY), np.zeros(len(rows)))

    def drop_added_rows(self) -> None:
        added = np.arange(self._model_rows, self._highs.getNumRow(), dtype=np.int32)
        self._highs.deleteRows(len(added), added)

    def replace_added_rows(self, rows: Array) -> None:
        """Puts these rows in place of the added ones. If they are as many, the last basis is kept for a warm start."""
        basis = self._highs.getBasis()
        is_same_size = self._highs.getNumRow() == self._model_rows + len(rows)
        self.drop_added_rows()
        self.add_rows(rows)
        if basis.valid and is_same_size:
            self._highs.setBasis(basis)

    def duals_of_added_rows(self) -> Array:
        return np.array(self._highs.getSolution().row_dual[self._model_rows :])

    def solve(self) -> Array:
        if not self._reaches_optimum():
            self._highs.clearSolver()  # at these tolerances a warm basis can stall where a cold start does not
            if not self._reaches_optimum():
                status = self._highs.modelStatusToString(self._highs.getModelStatus())
                raise SolverError(f"The solver stopped without an optimum ({status}).")
        return np.array(self._highs.getSolution().col_value)

    def _reaches_optimum(self) -> bool:
        return bool(self._run() == highspy.HighsModelStatus.kOptimal)

    def _run(self) -> highspy.HighsModelStatus:
        # HiGHS keeps a scheduler between runs, and refuses any run that asks for another number of threads.
        # Dropping it before and after lets other code use highspy with any number. Each thread has its own.
        self._highs.resetGlobalScheduler(True)
        self._highs.run()
        self._highs.resetGlobalScheduler(True)
        status: highspy.HighsModelStatus = self._highs.getModelStatus()
        return status

    def _add(self, rows: SparseRows, lower: Array, upper: Array) -> None:
        status = self._highs.addRows(len(lower), lower, upper, len(rows.values), rows.starts, rows.columns, rows.values)
        if status == highspy.HighsStatus.kError:
            raise SolverError("The solver refused the model's constraints.")


def _coefficients(expressions: list[PyomoExpression], column_of: dict[int, int]) -> tuple[SparseRows, Array]:
    """The linear terms, and the constants."""
    starts, constants = [], []
    terms: list[tuple[int, float]] = []
    for expression in expressions:
        linear = generate_standard_repn(expression, quadratic=False)
        starts.append(len(terms))
        constants.append(linear.constant)
        columns = [column_of[id(variable)] for variable in linear.linear_vars]
        terms += sorted(zip(columns, linear.linear_coefs, strict=True))
    columns_of_terms = np.array([column for column, _ in terms], dtype=np.int32)
    values = np.array([value for _, value in terms], dtype=float)
    return SparseRows(np.array(starts, dtype=np.int32), columns_of_terms, values), np.array(constants, dtype=float)


def _bounds(pairs: list[tuple[float | None, float | None]]) -> tuple[Array, Array]:
    return (
        np.array([-INFINITY if lower is None else lower for lower, _ in pairs], dtype=float),
        np.array([INFINITY if upper is None else upper for _, upper in pairs], dtype=float),
    )


def lp_text(model: PyomoModel, notes: list[str]) -> str:
    """The model in LP format, headed by comment lines."""
    from pyomo.repn.plugins.lp_writer import LPWriter  # slow to import, and only audits need it

    stream = io.StringIO()
    for note in notes:
        stream.write(f"\\ {' '.join(note.split())}\n")
    LPWriter().write(model, stream, symbolic_solver_labels=True)
    return stream.getvalue()
