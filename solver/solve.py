"""A project in, a result out."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from solver.method.aggregation import scale_to_priorities
from solver.method.batches import Problem
from solver.method.bayesian.problem import BayesianProblem
from solver.method.consistency import check_consistency, ordinal_violation
from solver.method.fuzzy import Array, Tfn
from solver.method.interpolation import straight_line
from solver.method.options import Options
from solver.method.pooling import Pooling
from solver.method.removal import without_items
from solver.method.weights import Memo, WeightProblem, Weights, solve_weights
from solver.project.fixed_scale import compared_priorities
from solver.project.parts import Page, Part
from solver.project.readiness import about_page, shown_values
from solver.project.short_questionnaire import with_alternatives_set_aside
from solver.project.value import Answers, Criterion, CriterionKind, Expert, Project
from solver.scoring.assumptions import assumptions_of
from solver.scoring.bayesian_groups import GroupAnswers, bayesian_problems, group_answers, posteriors_of
from solver.scoring.narrowing import without_those_out
from solver.scoring.newcomers import with_newcomers
from solver.scoring.notices import result_notices
from solver.scoring.out_of_the_running import out_of_the_running
from solver.scoring.result import Check, Curve, ExpertResult, Result, SolvedAnswers
from solver.scoring.scores import Pool, Scores, by_alternative, criterion_rows, worth_cells
from solver.scoring.usable_answers import UsableAnswers, awaited, who_counts


def solve(project: Project, memo: Memo | None = None) -> Result:
    """Solve each expert alone, then pool what they gave. `memo` keeps solved comparisons."""
    memo = {} if memo is None else memo
    project = with_alternatives_set_aside(project, memo)
    counting, left_out = who_counts(project)
    out = out_of_the_running(project, counting)
    rated = _names_with_a_cell(project, counting)
    ranked = replace(
        project,
        alternatives=tuple(entry for entry in project.alternatives if entry.name in rated),
        out_by_ratings=frozenset(entry.name for entry in out),
    )
    unrated = tuple(name for name in project.alternative_names if name not in rated and name not in ranked.out_names)
    given = [_solve_expert(ranked, usable, memo) for usable in counting]
    weights = np.array([usable.expert.weight for usable in counting])
    shares = weights / weights.sum()
    given = with_newcomers(ranked, counting, given)
    pool = Pool.empty(ranked)
    for own, share in zip(given, shares, strict=True):
        pool += Pool.of(ranked, own.local, own.cells, share)
    bare = Result(ranked, (), shares, pool, _measured_lines(ranked), unrated, awaited=awaited(project))
    bare = replace(bare, out=out, every_alternative=project.alternatives)
    if project.pooling is Pooling.BAYESIAN:
        bare = replace(bare, posteriors=posteriors_of(_group_answers(project, counting), memo))
    result = without_those_out(replace(bare, experts=tuple(_beside_the_panel(own, bare) for own in given)))
    return replace(result, notices=(*left_out, *result_notices(result)), assumptions=tuple(assumptions_of(result)))


def problems_of(project: Project) -> list[Problem]:
    """What `solve` has to work out, for a caller that keeps solutions or wants to show progress."""
    counting, _ = who_counts(project)
    problems: list[Problem] = []
    for usable in counting:
        for counted in (*usable.importance.values(), *usable.comparisons.values()):
            problems.append(WeightProblem.of(counted.answers.comparison(), project.options))
    if project.pooling is Pooling.BAYESIAN:
        problems += bayesian_problems(_group_answers(project, counting))
    return problems


def bayesian_problems_of(project: Project) -> list[BayesianProblem]:
    """What the Bayesian weights need, whichever pooling the project has."""
    return bayesian_problems(_group_answers(project, who_counts(project)[0]))


def _group_answers(project: Project, counting: list[UsableAnswers]) -> list[GroupAnswers]:
    weighings = [{parent: form.answers for parent, form in usable.importance.items()} for usable in counting]
    return group_answers(project, weighings)


def solve_check(
    answers: Answers,
    options: Options,
    memo: Memo | None = None,
    part: Part = Part.IMPORTANCE,
    criterion: str | None = None,
) -> Check:
    comparison = answers.comparison()
    weights = solve_weights(comparison, options, memo)
    about = about_page(Page(part, criterion))
    consistency = check_consistency(comparison, options.solved_scale)
    opv = ordinal_violation(comparison, weights.crisp)
    return Check(about, part, criterion, answers, comparison, weights, consistency, opv)


def with_group_weights(project: Project, local: Array, check: Check, weights: Weights) -> Array:
    """An expert's [criterion, corner] with these weights for the group that `check` compares."""
    row, changed = criterion_rows(project), local.copy()
    names, fuzzy = without_items(check.answers.items, weights, check.gone)
    changed[[row[name] for name in names]] = fuzzy
    return changed


def direct_cells(project: Project, check: Check, weights: Weights) -> Array:
    """The priorities on a compared leaf, by [alternative, corner]."""
    names, fuzzy = without_items(check.answers.items, weights, check.gone)
    priorities = compared_priorities(project, fuzzy, len(names))
    return by_alternative(project, dict(zip(names, priorities.tolist(), strict=True)))


def curve_of(project: Project, answers: Answers, weights: Weights, shown: Mapping[str, float], ratings: Array) -> Curve:
    likely = np.array([shown[name] for name in answers.items], dtype=float)
    ascending = np.argsort(likely)
    references = tuple(answers.items[item] for item in ascending)
    priorities = scale_to_priorities(np.array(weights.fuzzy), len(references), project.divisor)
    return Curve(references, likely[ascending], priorities[ascending], ratings)


def _names_with_a_cell(project: Project, counting: list[UsableAnswers]) -> set[str]:
    names: set[str] = set()
    for leaf in project.rated_leaves:
        with_line = [usable for usable in counting if leaf.name in usable.comparisons or leaf.name in usable.rated]
        if leaf.measured and not with_line:
            names.update(leaf.values)
        names.update(project.agreed(leaf))
        for usable in with_line:
            if leaf.compared:
                names.update(usable.comparisons[leaf.name].answers.items)
            else:
                names.update(project.ratings(usable.expert, leaf))
    return names


def _solve_expert(project: Project, usable: UsableAnswers, memo: Memo) -> SolvedAnswers:
    expert = usable.expert
    local = np.full((len(project.criteria), 3), np.nan)
    checks, curves = [], {}
    for parent, counted in usable.importance.items():
        check = solve_check(counted.answers, project.options, memo, Part.IMPORTANCE, parent)
        check = replace(check, gone=counted.gone, lacking=counted.lacking)
        local = with_group_weights(project, local, check, check.weights)
        checks.append(check)
    cells = np.full((len(project.leaves), len(project.alternatives), 3), np.nan)
    for place, leaf in enumerate(project.rated_leaves):
        if leaf.name in usable.rated and project.on_fixed_scale:
            cells[place] = worth_cells(project, leaf, project.ratings(expert, leaf))
        elif leaf.name in usable.rated:
            curves[leaf.name] = _straight_curve(project, leaf, project.ratings(expert, leaf))
            cells[place] = curves[leaf.name].cells
        elif leaf.name in usable.comparisons:
            counted = usable.comparisons[leaf.name]
            check = solve_check(counted.answers, project.options, memo, Part.REFERENCES, leaf.name)
            check = replace(check, gone=counted.gone)
            checks.append(check)
            if leaf.compared:
                cells[place] = direct_cells(project, check, check.weights)
            else:
                curves[leaf.name] = _compared_curve(project, expert, leaf, check)
                cells[place] = curves[leaf.name].cells
    answered = tuple(check for check in checks if len(check.comparison) > 1)
    return SolvedAnswers(expert, answered, curves, local, cells)


def _compared_curve(project: Project, expert: Expert, leaf: Criterion, check: Check) -> Curve:
    ratings = project.ratings(expert, leaf)
    shown = shown_values(check.answers, ratings)
    return curve_of(project, check.answers, check.weights, shown, by_alternative(project, ratings))


def _straight_curve(project: Project, leaf: Criterion, ratings: Mapping[str, Tfn]) -> Curve:
    lowest = min(ratings, key=lambda name: (ratings[name][1], name))
    highest = max(ratings, key=lambda name: (ratings[name][1], name))
    likely, priorities = straight_line(
        ratings[lowest][1], ratings[highest][1], project.divisor, rising=leaf.kind is not CriterionKind.LOWER
    )
    ends = (lowest, highest)[: len(likely)]
    return Curve(ends, likely, priorities, by_alternative(project, ratings), assumed=True)


def _measured_lines(project: Project) -> dict[int, Curve]:
    lines = {}
    for place, leaf in enumerate(project.rated_leaves):
        if leaf.measured and leaf.values and not project.on_fixed_scale:
            lines[place] = _straight_curve(project, leaf, leaf.values)
    return lines


def _beside_the_panel(own: SolvedAnswers, result: Result) -> ExpertResult:
    project, panel = result.project, result.panel
    weighings = [check for check in own.checks if check.part is Part.IMPORTANCE]
    local, no_cell = np.where(np.isnan(own.local), panel.local, own.local), np.isnan(own.cells)
    for check in weighings:
        if check.lacking:
            rows = project.group_rows[check.criterion]
            local[rows] = result.pool.local.completed(check.criterion, own.local[rows])
    cells = np.where(no_cell, panel.priorities, own.cells) if no_cell.any() else own.cells
    scores = Scores(project, local, cells)
    weighed = sum(not check.lacking for check in weighings) == len(project.compared_groups)
    judged = [not leaf.measured for leaf in project.leaves]
    in_the_running = [name not in project.out_names for name in project.alternative_names]
    scored = not no_cell.all() and not no_cell[judged][:, in_the_running].any()
    return ExpertResult(own.expert, own.checks, own.curves, own.local, own.cells, scores, weighed, scored)
