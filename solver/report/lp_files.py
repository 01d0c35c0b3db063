"""The models as .lp files, so that anyone can solve them again."""

from collections.abc import Mapping, Sequence

from pyomo.core import Objective, maximize, minimize

from solver.choosing.limits import Limits
from solver.method.comparison import Comparison
from solver.method.cutting_planes import VIOLATION, CuttingPlaneSolver
from solver.method.formulation import Formulation, expression
from solver.method.fuzzy import Tfn
from solver.method.highs import lp_text
from solver.method.options import Options
from solver.method.selection import selection_model
from solver.method.spacing import spacing_model
from solver.report.front_matter import subset_shown
from solver.scoring.result import Result

LARGEST_WRITTEN_GRID = 200_000  # rows


def weights_lp(
    comparison: Comparison, options: Options, names: Sequence[str], bound: tuple[int, bool] | None = None
) -> str:
    """The weights' LP. For a ratio method, `bound` = (item, greatest) gives one end of that item's interval."""
    formulation = Formulation(comparison, options)
    search = CuttingPlaneSolver(formulation)
    notes = [f"{options.method}, levels {options.levels}. w(i_l), w(i_m), w(i_u) are the corners of weight i."]
    notes += [f"{place}: {name}" for place, name in enumerate(names, 1)]
    if options.ratio:
        epsilon = search.least_ratio_error()
        search.extremes(epsilon, formulation.crisp_rows)
        notes.append(f"The rows hold epsilon = {epsilon!r}, the least at which eta reaches 0.")
    else:
        search.solve()
    cuts = search.cuts
    if options.levels != "exact" and 8 * len(comparison) * options.levels <= LARGEST_WRITTEN_GRID:
        cuts = formulation.cuts_on_grid(options.levels)
    elif options.fuzzy:
        notes.append("Of all the levels, only those that were violated on the way to the optimum are written.")
    model = formulation.model(cuts)
    if bound and options.ratio:
        model.eta.setub(2 * VIOLATION)
        model.del_component(model.error)
        weight = expression(formulation.crisp_rows[bound[0]], [*model.w.values(), model.eta])
        model.weight = Objective(expr=weight, sense=maximize if bound[1] else minimize)
    return lp_text(model, notes)


def references_lp(ratings: Mapping[str, Tfn], count: int) -> str:
    notes = ["pick(p_i) = 1 puts the i-th smallest distinct likely value in place p; both count from 0."]
    return lp_text(spacing_model((rating[1] for rating in ratings.values()), count), notes)


def choice_lp(result: Result) -> str:
    limits = Limits(result)
    notes = ["take(i) = 1 takes the alternative in place i of the ranking. Equal totals are settled by rank."]
    notes += [f"{place}: {name}" for place, name in enumerate(limits.names, 1)]
    notes += [
        f"limit({limit.rows.start + 1}) to limit({limit.rows.stop}): {limit.text}" for limit in limits.all if limit.rows
    ]
    if subset := subset_shown(result.project):
        notes.insert(0, subset)
    return lp_text(selection_model(result.panel.scores[result.panel.order], limits.rules), notes)
