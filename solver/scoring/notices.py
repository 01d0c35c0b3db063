"""The warnings that a solved comparison or a result deserves, in the analyst's words."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from solver.method.bayesian.posterior import FEWEST_EFFECTIVE_DRAWS, MOST_R_HAT
from solver.method.comparison import BACKWARDS_HINT, Comparison, two_values_message
from solver.method.consistency import EQUAL_WEIGHTS, Consistency
from solver.method.interpolation import far_outside
from solver.method.scales import PAPER, Scale
from solver.method.worth import WorthLine
from solver.project import size_limits
from solver.project.agreed_scores import changed_since_agreed
from solver.project.fixed_scale import has_floating_ends
from solver.project.messages import listed, quoted
from solver.project.names import plain_number
from solver.project.parts import Page, Part
from solver.project.readiness import about_group, applies, shown_values, without_a_reason
from solver.project.value import Criterion, CriterionKind, Project
from solver.scoring.bayesian_groups import Posteriors
from solver.scoring.result import Check, ExpertResult, Notice, Result

METHOD_NOTES = ("threshold_outside_table", "threshold_borrowed")  # codes of notices that nobody can act on


def comparison_notices(
    comparison: Comparison, check: Consistency, names: Sequence[str], scale: Scale
) -> Iterator[Notice]:
    yield from _about_the_answers(comparison, check, names)
    yield from _about_its_size(comparison, check, scale)


def _about_the_answers(comparison: Comparison, check: Consistency, names: Sequence[str]) -> Iterator[Notice]:
    if comparison.second:
        ends = f"“{names[comparison.best]}”", f"“{names[comparison.worst]}”"
        both = two_values_message(*ends, comparison.best_over_worst, comparison.second)
        yield Notice("two_values", f"{both} Both are kept, and the consistency ratio uses the first.")
    if not check.consistent:
        yield Notice(
            "inconsistent",
            f"The consistency ratio {check.cr:.4f} is over its threshold of {check.threshold:.4f}: the answers "
            f"about {quoted(names[item] for item in check.failing)} do not fit best over worst.",
        )
    if check.above_extreme:
        yield Notice(
            "answer_above_best_over_worst",
            f"An answer about {quoted(names[item] for item in check.above_extreme)} is larger than best over "
            f"worst ({comparison.best_over_worst}), which should be the largest.",
        )
    if check.reversed_pairs:
        pairs = listed((f"“{names[i]}” with “{names[j]}”" for i, j in check.reversed_pairs), most=3)
        yield Notice("opposite_orders", f"The two rows give opposite orders for {pairs}.")
    if check.backwards:
        yield Notice("row_backwards", BACKWARDS_HINT)


def _about_its_size(comparison: Comparison, check: Consistency, scale: Scale) -> Iterator[Notice]:
    if check.borrowed_from and scale == PAPER:
        extreme, items = check.borrowed_from
        yield Notice(
            "threshold_outside_table",
            f"The published table has no threshold for {len(comparison)} items with best over worst "
            f"{comparison.best_over_worst}; the nearest, for {items} items and {extreme}, is used.",
        )
    if len(comparison) > size_limits.ADVISED_IN_COMPARISON:
        yield Notice(
            "large_comparison",
            f"{len(comparison)} items are hard to compare at once; above {size_limits.ADVISED_IN_COMPARISON}, "
            "group them under main criteria.",
        )


def against_ratings(
    leaf: Criterion, names: Sequence[str], weights: Sequence[float], shown: Mapping[str, float]
) -> list[tuple[str, str]]:
    """Pairs of references (better rated, worse rated) that the comparison puts the other way round."""
    if leaf.compared:
        return []
    direction = -1 if leaf.kind is CriterionKind.LOWER else 1
    return [
        (first, second)
        for first, first_weight in zip(names, weights, strict=True)
        for second, second_weight in zip(names, weights, strict=True)
        if direction * (shown[first] - shown[second]) > 0 and first_weight < second_weight - EQUAL_WEIGHTS
    ]


def scale_notices(scale: Scale) -> Iterator[Notice]:
    if scale != PAPER:
        yield Notice(
            "threshold_borrowed",
            "The consistency thresholds are borrowed: they were published for the scale from 1 to 9, and are looked "
            "up here by the middle value of best over worst.",
        )


def result_notices(result: Result) -> Iterator[Notice]:
    for solved in result.experts:
        for check in solved.checks:
            for notice in _check_notices(result, solved, check):
                text = f"{solved.expert.name}, {check.about}: {notice.message}"
                yield Notice(notice.code, text, solved.expert.name, check.page)
    yield from _outdated_notices(result)
    if result.project.on_fixed_scale:
        yield from _worth_notices(result.project)
    yield from _agreed_notices(result.project)
    yield from _reason_notices(result.project)
    if any(solved.checks for solved in result.experts):
        yield from scale_notices(result.project.options.answer_scale)
    yield from bayesian_notices(result, result.posteriors)
    yield from _tie_notices(result)


def _check_notices(result: Result, solved: ExpertResult, check: Check) -> Iterator[Notice]:
    project, names = result.project, check.answers.items
    yield from comparison_notices(check.comparison, check.consistency, names, project.options.answer_scale)
    if check.part is Part.IMPORTANCE or check.criterion is None or check.criterion not in solved.curves:
        return
    leaf, curve = project.criterion[check.criterion], solved.curves[check.criterion]
    shown = shown_values(check.answers, project.ratings(solved.expert, leaf))
    if crossed := against_ratings(leaf, names, check.weights.crisp, shown):
        pairs = listed((f"“{worse}” above “{better}”" for better, worse in crossed), most=3)
        yield Notice("against_ratings", f"The comparison puts {pairs}, against their ratings.")
    outside = np.flatnonzero(far_outside(curve.ratings[:, 1], curve.likely))
    if len(outside):
        values = [f"“{project.alternative_names[at]}” ({plain_number(curve.ratings[at, 1])})" for at in outside]
        yield Notice(
            "beyond_line",
            f"The comparison covered {plain_number(curve.likely[0])} to {plain_number(curve.likely[-1])}, "
            "so the priority of "
            f"{listed(values, most=3)} is extrapolated. To ask again, set the references anew on this expert's page.",
        )


def _outdated_notices(result: Result) -> Iterator[Notice]:
    project = result.project
    for expert in project.experts:
        for leaf in filter(project.needs_comparison, project.asked_leaves(expert)):
            given = expert.comparisons.get(leaf.name)
            if given and not given.items:
                given = given.last_complete
            if given and not applies(given, leaf):
                yield Notice(
                    "comparison_outdated",
                    f"{expert.name}, {leaf.name}: the criterion has changed since this comparison was made, so it "
                    "no longer applies and is asked again.",
                    expert.name,
                    Page(Part.REFERENCES, leaf.name),
                )


def bayesian_notices(result: Result, posteriors: Posteriors) -> Iterator[Notice]:
    if posteriors and len({solved.expert.weight for solved in result.experts}) > 1:
        text = "In the Bayesian weights every expert counts equally, although the experts have different weights."
        yield Notice("bayesian_equal_experts", text)
    for parent, (_, posterior) in posteriors.items():
        if not posterior.has_converged:
            yield Notice(
                "bayesian_not_converged",
                f"{about_group(parent)}: the Bayesian weights are rough. The sampler stopped at an R-hat of "
                f"{posterior.r_hat:.3f} and {posterior.effective_draws:,.0f} effective draws, where it aims for under "
                f"{MOST_R_HAT} and over {FEWEST_EFFECTIVE_DRAWS:,}.",
            )


def _worth_notices(project: Project) -> Iterator[Notice]:
    for leaf in project.rated_leaves:
        if has_floating_ends(leaf):
            yield Notice(
                "floating_ends",
                f"The ends of “{leaf.name}” float: its worth runs from the worst value to the best, so adding or "
                "removing an alternative can move the others' scores.",
                criterion=leaf.name,
            )
        elif outside := [name for name in _past_an_end_that_was_a_value(leaf) if name not in project.out_names]:
            yield Notice(
                "past_the_ends",
                f"On “{leaf.name}” the line of worth ends before the value of {quoted(outside)}, so the difference "
                "counts for nothing.",
                criterion=leaf.name,
            )


def _agreed_notices(project: Project) -> Iterator[Notice]:
    if not project.on_fixed_scale and any(leaf.agreed for leaf in project.leaves):
        yield Notice("agreed_unused", "The agreed scores are kept, but they count only on a fixed scale.")
    for leaf in project.rated_leaves:
        for expert, name, _, _ in changed_since_agreed(project, leaf):
            text = f"{expert} has changed their score of “{name}” on “{leaf.name}” since the panel agreed one."
            yield Notice("changed_since_agreed", text, criterion=leaf.name)


def _reason_notices(project: Project) -> Iterator[Notice]:
    """A score counts without its reason. So hiding names, which takes the reasons out, moves no result."""
    for expert in project.experts:
        if not expert.included or expert.erased:
            continue
        for leaf in project.assigned_leaves(expert):
            if names := without_a_reason(project, expert, leaf):
                text = f"{expert.name}, {leaf.name}: there is no reason for the score of {quoted(names)}."
                yield Notice("reason_missing", text, expert.name, Page(Part.RATINGS, leaf.name))


def _past_an_end_that_was_a_value(leaf: Criterion) -> list[str]:
    """The alternatives that have passed an end which lies at another's value.

    Such an end was probably taken from the values. One that lies elsewhere was chosen as a cut-off.
    """
    if not isinstance(leaf.worth, WorthLine):
        return []
    likely = {name: value[1] for name, value in leaf.values.items()}
    low, high = leaf.worth.values[0], leaf.worth.values[-1]
    if low not in likely.values():
        low = -np.inf
    if high not in likely.values():
        high = np.inf
    return [name for name, value in likely.items() if not low <= value <= high]


def _tie_notices(result: Result) -> Iterator[Notice]:
    project, panel, size = result.project, result.panel, result.project.shortlist_size
    if 0 < size < len(project.alternatives) and panel.ranks[panel.order[size]] <= size:
        tied = np.flatnonzero(panel.ranks == panel.ranks[panel.order[size]])
        names = quoted(sorted(project.alternative_names[index] for index in tied))
        yield Notice("shortlist_tie", f"{names} tie for the last place on the shortlist, which lists them by name.")
