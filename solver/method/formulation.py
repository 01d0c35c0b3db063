"""The one formulation behind all four methods, as arrays that HiGHS solves quickly.

`paper_model.py` has the linear model as the paper writes it, and is the easier place to start.

Each answer a = w_i / w_j gives, for both ends of the α-cut and both signs s, the row

    s (w_i(α) - a(α) w_j(α)) - ε w_j(α) <= η

where w_i and a take one end of their cuts and w_j the opposite end. Linear methods set ε = 0 and
minimise η. Ratio methods look for the least ε at which η can reach 0. A row is a quadratic in α,
so it is kept as three coefficient vectors and its worst level has a closed form.

The linear model is the paper's, the ratio model that of Ratandhara and Kumar (2024). With crisp answers they are the
models of Rezaei (2016) and Rezaei (2015).
"""

from functools import lru_cache

import numpy as np
from pyomo.core import ConcreteModel, Constraint, ConstraintList, Objective, Var
from pyomo.core.expr import LinearExpression, MonomialTermExpression

from solver.method.comparison import Comparison
from solver.method.fuzzy import CRISP_SHARES, Array
from solver.method.highs import Matrices, PyomoExpression, PyomoModel
from solver.method.options import Options

LOW, MIDDLE, HIGH = 0, 1, 2
END_AND_SIGN = ((LOW, 1), (LOW, -1), (HIGH, 1), (HIGH, -1))

CornerNames = tuple[tuple[str, ...], ...]
Questions = tuple[tuple[int, int], ...]  # the preferred item and the other, for each answer
Cuts = tuple[Array, Array]  # the rows' numbers, and the level α of each


class Layout:
    """All of a formulation that does not depend on the answers' values. Comparisons of one shape share it."""

    def __init__(self, corner_names: CornerNames, questions: Questions, is_fuzzy: bool) -> None:
        column_of = {name: column for column, name in enumerate(_column_names(corner_names))}
        self.columns = np.array([[column_of[name] for name in item] for item in corner_names])
        self.size = len(column_of) + 1
        corners = np.eye(self.size)[self.columns]
        self.crisp_rows = CRISP_SHARES @ corners

        ends = END_AND_SIGN if is_fuzzy else END_AND_SIGN[:2]
        rows = []
        for number, (more, less) in enumerate(questions):
            rows += [(number, more, less, end, sign) for end, sign in ends]
        self.question, preferred, other, self.end, self.sign = np.array(rows).T
        self.top = _line(corners[preferred, self.end], corners[preferred, MIDDLE])  # w_i(α)
        self.bottom = _line(corners[other, HIGH - self.end], corners[other, MIDDLE])  # w_j(α)


_layout = lru_cache(maxsize=64)(Layout)


class Formulation:
    """One comparison's rows, as arrays. The unknowns x are the weights' corners, then η."""

    def __init__(self, comparison: Comparison, options: Options) -> None:
        self.options = options
        self._corner_names = _name_corners(comparison, options)
        constraints = list(comparison.constraints())
        questions = tuple((more, less) for more, less, _ in constraints)
        layout = _layout(self._corner_names, questions, options.fuzzy)
        self.columns, self.size, self.crisp_rows = layout.columns, layout.size, layout.crisp_rows
        self._top, self._bottom, self._sign = layout.top, layout.bottom, layout.sign

        scale = options.solved_scale
        answers = np.array([scale.value(step) for _, _, step in constraints], dtype=float)
        self._answer = _line(answers[layout.question, layout.end], answers[layout.question, MIDDLE])
        self.set_ratio_error(0.0)

    def set_ratio_error(self, epsilon: float) -> None:
        sign = self._sign[:, None]
        factor, slope = sign * self._answer[0][:, None] + epsilon, sign * self._answer[1][:, None]
        constant = sign * self._top[0] - factor * self._bottom[0]
        constant[:, -1] = -1
        linear = sign * self._top[1] - factor * self._bottom[1] - slope * self._bottom[0]
        self._polynomial = np.array([constant, linear, -slope * self._bottom[1]])

    def rows(self, cuts: Cuts) -> Array:
        constant, linear, square = self._polynomial.take(cuts[0], axis=1)
        level = cuts[1][:, None]
        return np.asarray(constant + level * (linear + level * square))

    def denominators(self, cuts: Cuts, x: Array) -> Array:
        """w_j(α) in each of these rows, which is how fast the row falls as ε rises."""
        rows, levels = cuts
        at_zero, slope = self._bottom @ x
        return np.asarray(at_zero[rows] + levels * slope[rows])

    def cuts_on_grid(self, levels: int) -> Cuts:
        """Every row at evenly spaced levels. A crisp model has only α = 1."""
        return _cuts_on_grid(len(self._sign), levels if self.options.fuzzy else 1)

    def largest_excess(self, x: Array) -> float:
        """By how much any row exceeds η at any level, on the grid or off it."""
        constant, linear, square = self._polynomial @ x
        level = _within_levels(_peaks(linear, square))
        return float((constant + level * (linear + level * square)).max())

    def violated_cuts(self, x: Array, tolerance: float, across: Array) -> Cuts:
        """Each violated row at its worst level and at several more across its violation, which saves rounds.

        `across` places them, from -1 where the violation begins to 1 where it ends.
        """
        constant, linear, square = self._polynomial @ x
        level = self._nearest_levels(_peaks(linear, square))
        excess = constant + level * (linear + level * square)
        (rows,) = ((excess > tolerance) & (level > 0) & (level < 1)).nonzero()
        if not len(rows):
            return rows, level[rows]
        reach = np.sqrt(excess[rows] / -(self._polynomial[2].take(rows, axis=0) @ x))
        return rows.repeat(len(across)), self._nearest_levels(level[rows, None] + reach[:, None] * across).ravel()

    def _nearest_levels(self, level: Array) -> Array:
        levels, level = self.options.levels, _within_levels(level)
        return level if levels == "exact" else np.asarray(np.rint(level * (levels - 1)) / (levels - 1))

    def largest_ratio_residual(self, x: Array) -> float:
        """max |w_i / w_j - a| over [0, 1]. It is at an end, or where w_j² = (w_i' w_j - w_i w_j') / a'."""
        (top, top_slope), (bottom, bottom_slope) = self._top @ x, self._bottom @ x
        answer, answer_slope = self._answer
        with np.errstate(all="ignore"):
            turn = (np.sqrt((top_slope * bottom - top * bottom_slope) / answer_slope) - bottom) / bottom_slope
            level = np.stack([np.zeros_like(turn), np.ones_like(turn), np.nan_to_num(turn).clip(0, 1)])
            ratio = (top + level * top_slope) / (bottom + level * bottom_slope)
        return float(np.nanmax(np.abs(ratio - answer - level * answer_slope)))

    def model(self, cuts: Cuts) -> PyomoModel:
        """The whole Pyomo model with the given rows."""
        model = _frame(self._corner_names, self.options.ratio)
        unknowns = [*model.w.values(), model.eta]
        model.deviation = ConstraintList()
        for row in self.rows(cuts):
            model.deviation.add(expression(row, unknowns) <= 0)
        return model

    def frame(self) -> Matrices:
        """The model before any deviation row. Comparisons of one shape share it."""
        return _compiled_frame(self._corner_names, self.options.ratio)


@lru_cache(maxsize=32)
def _cuts_on_grid(rows: int, levels: int) -> Cuts:
    every = np.arange(rows)
    if levels == 1:
        return every, np.ones(rows)
    cores = every[every % len(END_AND_SIGN) < 2]  # at α = 1 the two ends coincide, so one is enough
    below_one = np.linspace(0, 1, levels)[:-1]
    return (
        np.concatenate([np.tile(every, len(below_one)), cores]),
        np.concatenate([np.repeat(below_one, rows), np.ones(len(cores))]),
    )


def _peaks(linear: Array, square: Array) -> Array:
    """The level at which each row is greatest, or 0 where it does not curve downwards."""
    return np.asarray(linear / np.where(square < 0, -2 * square, np.inf))


def _within_levels(level: Array) -> Array:
    return np.asarray(np.minimum(np.maximum(level, 0), 1))  # a third of the time of `clip` at these sizes


def _frame(corner_names: CornerNames, ratio: bool) -> PyomoModel:
    """Minimise η over weights that are ordered, l <= m <= u, and whose crisp values sum to 1."""
    model = ConcreteModel("weights")
    model.w = Var(_column_names(corner_names), bounds=(0, None))
    model.eta = Var(bounds=(-1 if ratio else 0, None))
    model.error = Objective(expr=model.eta)
    model.ordered = ConstraintList()
    for low, middle, high in dict.fromkeys(corner_names):
        if low != high:
            model.ordered.add(model.w[low] <= model.w[middle])
            model.ordered.add(model.w[middle] <= model.w[high])
    total = sum((model.w[low] + 4 * model.w[middle] + model.w[high]) / 6 for low, middle, high in corner_names)
    model.normalised = Constraint(expr=total == 1)
    return model


@lru_cache(maxsize=512)
def _compiled_frame(corner_names: CornerNames, ratio: bool) -> Matrices:
    return Matrices(_frame(corner_names, ratio))


def expression(row: Array, unknowns: list[PyomoExpression]) -> PyomoExpression:
    terms = zip(row.tolist(), unknowns, strict=True)
    return LinearExpression([MonomialTermExpression(term) for term in terms if term[0]])


def _line(at_zero: Array, at_one: Array) -> Array:
    return np.array([at_zero, at_one - at_zero])


def _name_corners(comparison: Comparison, options: Options) -> CornerNames:
    """The variable of each (item, corner). Crisp corners share one, and so do ties with the best or worst."""
    held_to = comparison.ties_with_an_end() if options.equal_ties else {}
    names = []
    for item in range(len(comparison)):
        name = str(held_to.get(item, item) + 1)
        names.append((f"{name}_l", f"{name}_m", f"{name}_u") if options.fuzzy else (name, name, name))
    return tuple(names)


def _column_names(corner_names: CornerNames) -> list[str]:
    return list(dict.fromkeys(name for item in corner_names for name in item))
