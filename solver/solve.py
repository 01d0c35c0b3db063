"""A project in, a result out."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.findings import against_ratings, comparison_notices
from solver.method.consistency import check_consistency, ordinal_violation
from solver.method.fuzzy import Array
from solver.method.options import Options
from solver.method.priorities import interpolate, reference_factor
from solver.method.weights import Memo, Problem, Weights, solve_weights
from solver.names import listed, quoted
from solver.project import Answers, Criterion, Expert, Project
from solver.readiness import about_group, finished_experts, importance_answers, reference_answers
from solver.result import Check, Curve, ExpertResult, Notice, Result, Standing, criterion_rows


def solve(project: Project, memo: Memo | None = None) -> Result:
    """Solve each finished expert alone, then take the weighted means. `memo` keeps solved comparisons."""
    memo = {} if memo is None else memo
    finished, notices = finished_experts(project)
    experts = tuple(_solve_expert(project, expert, memo) for expert in finished)
    shares = np.array([expert.weight for expert in finished]) / sum(expert.weight for expert in finished)
    panel = mean_standing(project, [expert.standing for expert in experts], shares)
    notices += [notice for expert in experts for notice in _expert_notices(project, expert)]
    return Result(project, experts, shares, panel, (*notices, *_tie_notices(project, panel)))


def problems_of(project: Project) -> list[Problem]:
    """The comparisons that `solve` needs, for a caller that wants to show progress."""
    return [
        Problem.of(answers.comparison(), project.options)
        for expert in finished_experts(project)[0]
        for _, _, answers in _comparisons(project, expert)
    ]


def solve_check(
    answers: Answers, options: Options, memo: Memo | None = None, part: int = 1, criterion: str | None = None
) -> Check:
    comparison = answers.comparison()
    weights = solve_weights(comparison, options, memo)
    about = about_group(criterion) if part == 1 else str(criterion)
    consistency = check_consistency(comparison, options.solved_scale)
    opv = ordinal_violation(comparison, weights.crisp)
    return Check(about, part, criterion, answers, comparison, weights, consistency, opv)


def mean_standing(project: Project, standings: Sequence[Standing], shares: Array) -> Standing:
    return Standing(
        project,
        np.tensordot(shares, [standing.local for standing in standings], axes=1),
        np.tensordot(shares, [standing.priorities for standing in standings], axes=1),
    )


def curve_of(project: Project, answers: Answers, weights: Weights, likely: Sequence[float], ratings: Array) -> Curve:
    """`likely` holds the references' likely values in the order of `answers.items`."""
    ascending = np.argsort(likely)
    factor = reference_factor(len(likely), project.references, len(project.alternatives))
    references = tuple(answers.items[item] for item in ascending)
    return Curve(references, np.array(likely)[ascending], np.array(weights.fuzzy)[ascending] * factor, ratings)


def curve_priorities(curve: Curve) -> Array:
    return interpolate(curve.ratings[:, 1], curve.likely, curve.priorities)


def _comparisons(project: Project, expert: Expert) -> Iterator[tuple[int, str | None, Answers]]:
    for parent in project.compared_groups:
        yield 1, parent, importance_answers(project, expert, parent)
    for leaf in project.rated_leaves:
        answers = reference_answers(project, expert, leaf)
        assert answers is not None
        yield 3, leaf.name, answers


def _solve_expert(project: Project, expert: Expert, memo: Memo) -> ExpertResult:
    row = criterion_rows(project)
    local = np.ones((len(project.criteria), 3))
    checks, curves = [], {}
    for part, criterion, answers in _comparisons(project, expert):
        check = solve_check(answers, project.options, memo, part, criterion)
        if part == 3 and criterion is not None:
            curves[criterion] = _curve(project, expert, project.criterion[criterion], answers, check.weights)
        else:
            local[[row[name] for name in answers.items]] = check.weights.fuzzy
        if len(answers.items) > 1:
            checks.append(check)
    shape = (len(project.leaves), len(project.alternatives), 3)
    priorities = np.array([curve_priorities(curve) for curve in curves.values()]).reshape(shape)
    return ExpertResult(expert, tuple(checks), curves, Standing(project, local, priorities))


def _curve(project: Project, expert: Expert, leaf: Criterion, answers: Answers, weights: Weights) -> Curve:
    ratings = project.ratings(expert, leaf)
    table = np.array([ratings[name] for name in project.alternative_names], dtype=float)
    return curve_of(project, answers, weights, [ratings[name][1] for name in answers.items], table)


def _expert_notices(project: Project, solved: ExpertResult) -> Iterator[Notice]:
    for check in solved.checks:
        notices = list(comparison_notices(check.comparison, check.consistency, check.answers.items))
        if check.part == 3 and check.criterion is not None:
            leaf = project.criterion[check.criterion]
            ratings = project.ratings(solved.expert, leaf)
            if crossed := against_ratings(leaf, check.answers.items, check.weights.crisp, ratings):
                pairs = listed((f"“{worse}” above “{better}”" for better, worse in crossed), most=3)
                notices.append(Notice("against_ratings", f"The comparison puts {pairs}, against their ratings."))
        yield from (Notice(n.code, f"{solved.expert.name}, {check.about}: {n.message}") for n in notices)


def _tie_notices(project: Project, panel: Standing) -> Iterator[Notice]:
    size = project.shortlist_size
    if 0 < size < len(project.alternatives) and panel.ranks[panel.order[size]] <= size:
        tied = np.flatnonzero(panel.ranks == panel.ranks[panel.order[size]])
        names = quoted(sorted(project.alternative_names[index] for index in tied))
        yield Notice("shortlist_tie", f"{names} tie for the last place on the shortlist, which lists them by name.")
