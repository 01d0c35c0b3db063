"""Results as plain JSON values. These keys are public: add to them, never rename them."""

from collections.abc import Sequence
from typing import Any

from solver.analysis import Analysis
from solver.choosing.decision import Decision
from solver.crosschecks.checks import OTHER_METHODS
from solver.files.formats.lock_entries import lock_entries
from solver.files.formats.project_json import scale_entry
from solver.method.bayesian.posterior import Posterior
from solver.method.consistency import check_consistency
from solver.method.fuzzy import crisp_all
from solver.method.options import Options
from solver.method.revisions import smallest_revisions
from solver.report.sections.bayesian import why_not
from solver.report.sections.cross_checks import TOO_FEW
from solver.report.values import leaf_names, winners
from solver.scoring.notices import comparison_notices, scale_notices
from solver.scoring.result import Check, ExpertResult, Notice, Result

JsonObject = dict[str, Any]


def _notice_json(notice: Notice) -> JsonObject:
    return {"code": notice.code, "message": notice.message}


def _figures(check: Check, options: Options) -> JsonObject:
    return {
        "error": check.weights.error,
        "cr": check.consistency.cr,
        "threshold": check.consistency.threshold,
        "consistent": check.consistency.consistent,
        "opv": check.opv,
        "grid_error": check.weights.grid_error,
        "grid_bound": options.grid_bound,
    }


def weights_json(check: Check, options: Options) -> JsonObject:
    weights, scale = check.weights, options.answer_scale
    notices = [
        *comparison_notices(check.comparison, check.consistency, check.answers.items, scale),
        *scale_notices(scale),
    ]
    return {
        "weights": list(weights.crisp),
        "fuzzy": [list(weight) for weight in weights.fuzzy],
        **({"intervals": [list(interval) for interval in weights.intervals]} if weights.intervals else {}),
        **_figures(check, options),
        "revisions": [
            {
                "bo": list(revision.bo),
                "ow": list(revision.ow),
                "cr": check_consistency(revision, options.solved_scale).cr,
            }
            for revision in smallest_revisions(check.comparison, options.solved_scale)
        ],
        "warnings": [_notice_json(notice) for notice in notices],
    }


def _own_weights(solved: ExpertResult, leaves: list[str]) -> dict[str, float]:
    if not solved.weighed:
        return {}
    return dict(zip(leaves, solved.own.leaf_weights.tolist(), strict=True))


def result_json(result: Result) -> JsonObject:
    project, panel, leaves = result.project, result.panel, leaf_names(result)
    overall, local = crisp_all(panel.fuzzy_weights).tolist(), crisp_all(panel.local).tolist()
    agreement = {"weights": result.weight_agreement, "scores": result.score_agreement} if result.is_panel else None
    return {
        "title": project.title,
        "method": project.options.method,
        "levels": project.options.levels,
        "equal_ties": project.options.equal_ties,
        "every_answer": project.every_answer,
        "short": project.short,
        "rough_order": result.is_rough,
        "answer_scale": scale_entry(project.options.answer_scale),
        "pooling": project.pooling.value,
        "scoring": project.scoring.value,
        "criteria": [
            {"name": c.name, "parent": c.parent, "weight": overall[at], "local_weight": local[at], "fuzzy": fuzzy}
            for at, (c, fuzzy) in enumerate(zip(project.criteria, panel.fuzzy_weights.tolist(), strict=True))
        ],
        "ranking": [
            {
                "rank": int(panel.ranks[at]),
                "name": project.alternative_names[at],
                "score": float(panel.scores[at]),
                "fuzzy": panel.fuzzy_scores[at].tolist(),
                "known": float(result.known[at]),
                "priorities": dict(zip(leaves, panel.crisp_priorities[:, at].tolist(), strict=True)),
            }
            for at in panel.order
        ],
        "unrated": list(result.unrated),
        "out": [{"name": entry.name, "reasons": list(entry.reasons)} for entry in result.out],
        "provisional": result.is_provisional,
        "assumed": result.assumed.share,
        "awaited": list(result.awaited),
        "shortlist": [project.alternative_names[at] for at in result.shortlist],
        "experts": [
            {
                "name": solved.expert.name,
                "weights": _own_weights(solved, leaves),
                "checks": [{"about": check.about, **_figures(check, project.options)} for check in solved.checks],
            }
            for solved in result.experts
        ],
        **({"agreement": agreement} if agreement else {}),
        "comparisons": {"asked": result.comparisons_asked, "in_full": result.comparisons_in_full},
        "warnings": [_notice_json(notice) for notice in result.notices],
        "assumptions": [_notice_json(notice) for notice in result.assumptions],
    }


def choice_json(decision: Decision) -> JsonObject:
    ruled_out = sorted(decision.limits.ruled_out)
    return {
        "chosen": decision.names(decision.chosen),
        "score": decision.score,
        "totals": decision.totals(decision.chosen),
        "ruled_out": decision.names(ruled_out),
        "optimal": decision.is_optimal,
        "gap": decision.gap,
    }


def _moderation_json(analysis: Analysis) -> JsonObject:
    project, before = analysis.result.project, analysis.before_moderation
    agreed = {leaf.name: list(project.agreed(leaf)) for leaf in project.leaves if project.agreed(leaf)}
    return {"agreed": agreed, "first_without": winners(before) if before else []}


def solution_json(analysis: Analysis) -> JsonObject:
    output = result_json(analysis.result)
    if analysis.result.project.locks:
        output["locks"] = lock_entries(analysis.result.project.locks)
    if analysis.result.project.has_agreed:
        output["moderation"] = _moderation_json(analysis)
    if analysis.result.project.choice:
        output["choice"] = choice_json(analysis.decision)
        output["warnings"] += map(_notice_json, analysis.decision.notices)
    return output


def _around_the_choice(analysis: Analysis) -> JsonObject:
    decision, chances = analysis.decision, analysis.choice_chances
    following = []
    for found in analysis.explanation.next_best:
        entry = {"chosen": decision.names(found.chosen), "score": decision.selector.total(found.chosen)}
        following.append(entry | {"totals": decision.totals(found.chosen), "optimal": found.bound is None})
    by_name = {}
    if chances.draws and not analysis.has_nothing_to_vary:
        by_name = dict(zip(decision.limits.names, chances.by_place.tolist(), strict=True))
    return {"next_best": following, "chances": by_name, "draws": chances.draws}


def robust_json(analysis: Analysis) -> JsonObject:
    result, simulation = analysis.result, analysis.simulation
    output = solution_json(analysis)
    if result.project.choice:
        output["choice"] |= _around_the_choice(analysis)
    if not analysis.has_nothing_to_vary:
        for entry, at in zip(output["ranking"], result.panel.order, strict=True):
            entry["first"], entry["in_shortlist"] = float(simulation.first[at]), float(simulation.in_shortlist[at])
            entry["interval"] = simulation.intervals[at].tolist()
    ranges = dict(zip(leaf_names(result), analysis.ranges, strict=False))
    for entry in output["criteria"]:
        if stable := ranges.get(entry["name"]):
            entry["winner_range"], entry["shortlist_range"] = list(stable.winner), list(stable.shortlist)
    output["simulation"] = {"draws": simulation.draws, "sampling_error": simulation.sampling_error}
    output["decisive_answers"] = [
        {
            "expert": result.experts[step.expert].expert.name,
            "about": step.check.about,
            "preferred": step.check.answers.items[step.more],
            "over": step.check.answers.items[step.less],
            "answer": step.given,
            "moved_to": step.moved,
            "new_winner": change.winner,
            "enters": list(change.enters),
            "leaves": list(change.leaves),
        }
        for step, change in analysis.decisive
    ]
    return output


def bayesian_json(analysis: Analysis) -> list[JsonObject]:
    """An entry for each group of siblings. One that too few experts have compared has `why_not` for its figures."""
    entries = []
    for group in analysis.result.group_answers:
        entry: JsonObject = {"parent": group.parent, "experts": group.experts}
        if sampled := analysis.posteriors.get(group.parent):
            entry |= _posterior_json(analysis.result.project.groups[group.parent], sampled.posterior)
        else:
            entry["why_not"] = why_not(group)
        entries.append(entry)
    return entries


def _posterior_json(names: Sequence[str], posterior: Posterior) -> JsonObject:
    credal = {}
    for name, row in zip(names, posterior.credal.tolist(), strict=True):
        credal[name] = {other: probability for other, probability in zip(names, row, strict=True) if other != name}
    return {
        "weights": dict(zip(names, posterior.means.tolist(), strict=True)),
        "intervals": dict(zip(names, posterior.intervals.tolist(), strict=True)),
        "credal": credal,
        "r_hat": posterior.r_hat,
        "effective_draws": posterior.effective_draws,
    }


def cross_checks_json(analysis: Analysis) -> JsonObject:
    names = analysis.result.project.alternative_names
    if len(names) < 2:
        return {method.key: {"why_not": TOO_FEW} for method in OTHER_METHODS}
    entries: JsonObject = {method.key: {"why_not": reason} for method, reason in analysis.cross_checks.left_out}
    for check in analysis.cross_checks.done:
        entries[check.method.key] = {
            "scores": dict(zip(names, check.scores.tolist(), strict=True)),
            "ranks": dict(zip(names, check.ranks.tolist(), strict=True)),
            "spearman": check.spearman,
            "ws": check.ws,
            **check.conditions,
        }
    return {method.key: entries[method.key] for method in OTHER_METHODS}
