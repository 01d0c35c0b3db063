"""The paper's linear model on a finite set of α levels, written out in Pyomo one equation at a time.

With b the best item, w the worst, and i any other, for every level α:

    minimise η, subject to
    |w_b^l(α) - a_bi^l(α) · w_i^u(α)| <= η        best_over_other_lower
    |w_i^l(α) - a_iw^l(α) · w_w^u(α)| <= η        other_over_worst_lower
    |w_b^l(α) - a_bw^l(α) · w_w^u(α)| <= η        best_over_worst_lower
    |w_b^u(α) - a_bi^u(α) · w_i^l(α)| <= η        best_over_other_upper
    |w_i^u(α) - a_iw^u(α) · w_w^l(α)| <= η        other_over_worst_upper
    |w_b^u(α) - a_bw^u(α) · w_w^l(α)| <= η        best_over_worst_upper
    0 <= w^l <= w^m <= w^u                        low_below_middle, middle_below_high
    Σ R(w) = 1                                    normalised

An absolute value is two rows, one for each sign. Weighpoint's own results come from `formulation.py`, which reaches the
same optimum without writing every row.
"""

from collections.abc import Sequence

from pyomo.core import ConcreteModel, Constraint, NonNegativeReals, Objective, Set, Var

from solver.method.comparison import Comparison
from solver.method.highs import PyomoExpression, PyomoModel
from solver.method.options import Options

Triple = Sequence[PyomoExpression]  # (l, m, u): a weight's variables, or an answer's numbers


def lower(number: Triple, alpha: float) -> PyomoExpression:
    """The lower end of a fuzzy number's α-cut."""
    low, middle, _ = number
    return low + alpha * (middle - low)


def upper(number: Triple, alpha: float) -> PyomoExpression:
    """The upper end of a fuzzy number's α-cut."""
    _, middle, high = number
    return high - alpha * (high - middle)


def paper_model(comparison: Comparison, options: Options, alphas: Sequence[float]) -> PyomoModel:
    """The model of one comparison. Its items count from 1, as in the paper."""
    items = range(1, len(comparison) + 1)
    best, worst = comparison.best + 1, comparison.worst + 1
    fuzzy_answer = options.solved_scale.value
    a_best = {i: fuzzy_answer(comparison.bo[i - 1]) for i in items}
    a_worst = {i: fuzzy_answer(comparison.ow[i - 1]) for i in items}

    model = ConcreteModel("Linear alpha-FBWM")
    model.item = Set(initialize=items)
    model.other = Set(initialize=[i for i in items if i not in (best, worst)])
    model.alpha = Set(initialize=alphas)
    model.sign = Set(initialize=[1, -1])
    # Both rows of answers hold best over worst. It has two values only where a file gave it twice, differently.
    model.a_bw = Set(initialize=sorted({comparison.bo[comparison.worst], comparison.ow[comparison.best]}))

    model.w_l = Var(model.item, domain=NonNegativeReals)
    model.w_m = Var(model.item, domain=NonNegativeReals)
    model.w_u = Var(model.item, domain=NonNegativeReals)
    model.eta = Var(domain=NonNegativeReals)
    w = {i: (model.w_l[i], model.w_m[i], model.w_u[i]) for i in items}

    model.error = Objective(expr=model.eta)

    def best_over_other_lower(model: PyomoModel, i: int, alpha: float, sign: int) -> PyomoExpression:
        return sign * (lower(w[best], alpha) - lower(a_best[i], alpha) * upper(w[i], alpha)) <= model.eta

    def other_over_worst_lower(model: PyomoModel, i: int, alpha: float, sign: int) -> PyomoExpression:
        return sign * (lower(w[i], alpha) - lower(a_worst[i], alpha) * upper(w[worst], alpha)) <= model.eta

    def best_over_worst_lower(model: PyomoModel, a_bw: int, alpha: float, sign: int) -> PyomoExpression:
        return sign * (lower(w[best], alpha) - lower(fuzzy_answer(a_bw), alpha) * upper(w[worst], alpha)) <= model.eta

    def best_over_other_upper(model: PyomoModel, i: int, alpha: float, sign: int) -> PyomoExpression:
        return sign * (upper(w[best], alpha) - upper(a_best[i], alpha) * lower(w[i], alpha)) <= model.eta

    def other_over_worst_upper(model: PyomoModel, i: int, alpha: float, sign: int) -> PyomoExpression:
        return sign * (upper(w[i], alpha) - upper(a_worst[i], alpha) * lower(w[worst], alpha)) <= model.eta

    def best_over_worst_upper(model: PyomoModel, a_bw: int, alpha: float, sign: int) -> PyomoExpression:
        return sign * (upper(w[best], alpha) - upper(fuzzy_answer(a_bw), alpha) * lower(w[worst], alpha)) <= model.eta

    model.best_over_other_lower = Constraint(model.other, model.alpha, model.sign, rule=best_over_other_lower)
    model.other_over_worst_lower = Constraint(model.other, model.alpha, model.sign, rule=other_over_worst_lower)
    model.best_over_worst_lower = Constraint(model.a_bw, model.alpha, model.sign, rule=best_over_worst_lower)
    model.best_over_other_upper = Constraint(model.other, model.alpha, model.sign, rule=best_over_other_upper)
    model.other_over_worst_upper = Constraint(model.other, model.alpha, model.sign, rule=other_over_worst_upper)
    model.best_over_worst_upper = Constraint(model.a_bw, model.alpha, model.sign, rule=best_over_worst_upper)

    model.low_below_middle = Constraint(model.item, rule=lambda model, i: model.w_l[i] <= model.w_m[i])
    model.middle_below_high = Constraint(model.item, rule=lambda model, i: model.w_m[i] <= model.w_u[i])
    model.normalised = Constraint(expr=sum((low + 4 * middle + high) / 6 for low, middle, high in w.values()) == 1)

    # The rest is not in the paper's model.
    if not options.fuzzy:
        model.crisp = Constraint(model.item, rule=lambda model, i: model.w_l[i] == model.w_u[i])
    if options.equal_ties:
        tied_to = {item + 1: end + 1 for item, end in comparison.ties_with_an_end().items()}
        model.tied = Constraint(
            list(tied_to), range(3), rule=lambda _, i, corner: w[i][corner] == w[tied_to[i]][corner]
        )
    return model
