"""A result in a few plain sentences."""

from collections.abc import Iterator, Sequence
from enum import Enum

import numpy as np

from solver.analysis import Analysis
from solver.method.consistency import EQUAL_WEIGHTS
from solver.method.fuzzy import Array
from solver.method.priorities import ranks
from solver.method.ties import leaders, share_a_shortlist
from solver.project.messages import counted, listed, quoted
from solver.project.value import Project
from solver.report import choice_sentences
from solver.report.columns import CellFormat, Column
from solver.report.result_tables import leaf_names
from solver.robustness.simulation import Simulation
from solver.scoring.assumed_share import NEGLIGIBLE_SHARE
from solver.scoring.assumptions import ROUGH_ORDER
from solver.scoring.result import Check, Result

FIRM, LIKELY, CONTENDER = 0.8, 0.6, 0.2
AGREEMENT = ((0.9, "very strongly"), (0.7, "strongly"), (0.5, "moderately"), (0.3, "weakly"), (-1.0, "hardly at all"))
IN_WORDS = {4: "four", 5: "five", 6: "six"}
percent = Column("", CellFormat.CHANCE).show


def summary(analysis: Analysis, simulated: bool = True) -> list[str]:
    """Without `simulated`, only what needs no draws."""
    sentences = [caution(analysis.result), *findings(analysis, simulated)]
    return [sentence for sentence in sentences if sentence]


def findings(analysis: Analysis, simulated: bool = True) -> list[str]:
    result = analysis.result
    sentences = []
    if result.project.alternatives:
        sentences += standing(analysis, simulated)
    sentences += [choice_sentences.in_brief(analysis), unrated(result), heaviest(result)]
    if result.is_panel:
        sentences.append(agreement(result))
    sentences.append(_attention(result))
    return [sentence for sentence in sentences if sentence]


def caution(result: Result) -> str:
    """What goes wherever a ranking does."""
    return f"{caution_for_weights(result)} {ROUGH_ORDER if result.is_rough else ''}".strip()


def caution_for_weights(result: Result) -> str:
    """What goes wherever weights are shown without a ranking."""
    return f"{subset_shown(result.project)} {footing(result)}".strip()


def subset_shown(project: Project) -> str:
    """Which part of the panel a result is narrowed to; empty for the whole panel."""
    if project.subset is None:
        return ""
    panel = counted(project.subset.panel, "expert")
    return f"This shows only {project.subset.description}: {len(project.experts):,} of the panel's {panel}."


def footing(result: Result) -> str:
    """Whether the result is provisional, and how much of it is assumed; empty if it is final and nothing is."""
    share = result.assumed.share
    rests = f"{percent(share) if share > NEGLIGIBLE_SHARE else 'none'} of the result rests on assumptions"
    if not result.is_provisional:
        return f"No more answers are awaited, but {rests}." if share > NEGLIGIBLE_SHARE else ""
    reasons = []
    if result.awaited:
        panel = counted(sum(expert.included for expert in result.project.experts), "expert")
        verb = "has" if len(result.awaited) == 1 else "have"
        what = f" round {result.project.round_number}" if result.project.rounds else ""
        reasons.append(f"{len(result.awaited):,} of {panel} {verb} yet to finish{what}")
    if result.unrated:
        reasons.append(f"{counted(len(result.unrated), 'alternative is', 'alternatives are')} not yet rated")
    return f"This result is provisional: {listed([*reasons, rests])}."


def unrated(result: Result) -> str:
    if not result.unrated:
        return ""
    if not result.project.alternatives:
        return "There is no ranking yet. It appears once an expert has rated half the alternatives on one criterion."
    return f"{listed(result.unrated)} {'is' if len(result.unrated) == 1 else 'are'} not yet rated, and so not ranked."


def no_line(result: Result, leaf: int) -> str:
    criterion = result.project.leaves[leaf]
    if criterion.compared:
        return f"On {criterion.name} the alternatives are compared directly, so there are no ratings and no line."
    return f"Nothing is scored on {criterion.name} yet, so there is no line."


def standing(analysis: Analysis, simulated: bool = True) -> list[str]:
    simulation = analysis.simulation if simulated else None
    return [_leader(analysis.result, simulation), *_shortlist(analysis.result, simulation)]


def _leader(result: Result, simulation: Simulation | None) -> str:
    panel, names = result.panel, result.project.alternative_names
    best = panel.order[0]
    if len(names) == 1:
        return f"{names[best]} is the only alternative{' that is rated' if result.unrated else ''}."
    if len(level := [names[index] for index in panel.order if panel.ranks[index] == 1]) > 1:
        return f"{listed(level)} share first place, with a score of {panel.scores[best]:.4f}."
    second = panel.order[1]
    lead = f"{names[best]} leads with a score of {panel.scores[best]:.4f}, "
    lead += f"ahead of {names[second]} at {panel.scores[second]:.4f}."
    if simulation is None:
        return lead
    chance = simulation.first[best]
    draws = f"it comes first in {percent(chance)} of the draws that the answers allow"
    return f"{lead} The lead {_firmness(result, best, chance)}: {draws}."


def _firmness(result: Result, leader: int, chance: float) -> str:
    if chance < LIKELY:
        return "is a close call"
    if result.assumed.is_shaky(leader):
        return "is not settled, as much is assumed"
    if chance < FIRM:
        return "is likely but not certain"
    return "is firm so far" if result.is_provisional else "is firm"


def _shortlist(result: Result, simulation: Simulation | None) -> Iterator[str]:
    names, shortlist = result.project.alternative_names, result.shortlist
    if not 1 < len(shortlist) < len(names):
        return
    if simulation is None:
        yield f"The shortlist is {listed(names[index] for index in shortlist)}."
    else:
        yield _shortlist_chances(result, simulation)
    places = result.panel.ranks
    level = [index for index in result.panel.order if places[index] == places[shortlist[-1]]]
    if level[-1] not in shortlist:
        yield f"{listed(names[index] for index in level)} score the same, so only their names decide who is on it."


def _shortlist_chances(result: Result, simulation: Simulation) -> str:
    names, shortlist, chance = result.project.alternative_names, result.shortlist, simulation.in_shortlist

    def with_chances(indices: list[int]) -> str:
        return listed(f"{names[index]} ({percent(chance[index])})" for index in indices)

    members: dict[Outlook, list[int]] = {outlook: [] for outlook in Outlook}
    for index in shortlist:
        members[_outlook(result, index, chance[index])].append(index)
    parts = [
        f"{with_chances(held)} {_prospect(result, outlook, len(held))}" for outlook, held in members.items() if held
    ]
    sentence = f"On the shortlist of {len(shortlist)}, {'; '.join(parts)}."
    if outside := [index for index in result.panel.order[len(shortlist) :] if chance[index] >= CONTENDER]:
        sentence += f" {with_chances(outside)} could take a place."
    return sentence


class Outlook(Enum):
    """Of a place on the shortlist. Each has its words for one alternative, and for several."""

    SAFE = ("is safe", "are safe")
    SHAKY = ("stays if the assumptions hold", "stay if the assumptions hold")
    CLOSE = ("is a close call", "are close calls")


def _outlook(result: Result, index: int, chance: float) -> Outlook:
    if chance < FIRM:
        return Outlook.CLOSE
    return Outlook.SHAKY if result.assumed.is_shaky(index) else Outlook.SAFE


def _prospect(result: Result, outlook: Outlook, count: int) -> str:
    one, several = outlook.value
    words = one if count == 1 else several
    return f"{words} so far" if outlook is Outlook.SAFE and result.is_provisional else words


def _largest(names: Sequence[str], values: Array, tolerance: float = EQUAL_WEIGHTS) -> list[str]:
    return [names[index] for index in sorted(leaders(ranks(values, tolerance)))]


def heaviest(result: Result) -> str:
    names, weights = leaf_names(result), result.panel.leaf_weights
    if len(names) == 1:
        return f"{names[0]} is the only criterion."
    top, bottom = _largest(names, weights), _largest(names, -weights)
    if len(top) == len(names) and result.assumed.weights.all():
        return f"Until the criteria are compared, they are assumed to weigh the same, {weights[0]:.1%} each."
    if len(top) == len(names):
        return f"All criteria weigh the same, {weights[0]:.1%} each."
    most = f"{listed(top)} {'weighs' if len(top) == 1 else 'each weigh'} most ({weights.max():.1%})"
    each = "" if len(bottom) == 1 else " each"
    sentence = f"{most}, and {listed(bottom)} least ({weights.min():.1%}{each})"
    if result.assumed.equal_groups:
        return f"{sentence}, assuming equal weights where nobody has compared a group."
    if result.assumed.unweighed:
        return f"{sentence}, assuming an even share for {listed(result.assumed.unweighed)}."
    return f"{sentence}."


def agreement(result: Result) -> str:
    everyone = len(result.experts)
    parts: dict[int, list[str]] = {}  # by how many experts finished that part
    for what, value, count in (
        ("criteria", result.weight_agreement, len(result.weighers)),
        ("alternatives", result.score_agreement, len(result.scorers)),
    ):
        if value is not None:
            # Chance alone gives a W of 1/m, so the word goes by the mean rank correlation of two experts.
            correlation = (count * value - 1) / (count - 1)
            word = next(word for floor, word in AGREEMENT if round(correlation, 9) >= floor)
            parts.setdefault(count, []).append(f"{word} on the order of the {what} (Kendall's W {value:.2f})")
    if not parts and len(result.weighers) == everyone:
        return f"The {everyone} experts rank everything equal."
    sentences = []
    for count, phrases in parts.items():
        who = f"The {count} experts" if count == everyone else f"The {count} experts who finished that part"
        sentences.append(f"{who} agree {' and '.join(phrases)}.")
    return " ".join(sentences) or "Too few experts have finished the same part to measure their agreement."


def dependence(analysis: Analysis) -> str:
    result = analysis.result
    outcome = "the winner or the shortlist" if result.project.alternatives else "the heaviest criterion"
    pivotal = [
        solved.expert.name for solved, change in zip(result.experts, analysis.without_each, strict=True) if change
    ]
    if not pivotal:
        return f"Leaving out any one expert does not change {outcome}."
    who = pivotal[0] if len(pivotal) == 1 else f"any one of {listed(pivotal)}"
    return f"Leaving out {who} changes {outcome}."


def widest_disagreement(result: Result) -> str:
    weights = result.expert_weights
    spreads = np.ptp(weights, axis=0)
    if spreads.max() < 0.0005:
        return "They give every criterion the same weight as each other."
    widest = _largest(leaf_names(result), spreads)
    if len(widest) > 1:
        return f"They differ most on {listed(widest)}, by {100 * spreads.max():.1f} percentage points each."
    given = weights[:, spreads.argmax()]
    return f"They differ most on {widest[0]}, from {given.min():.1%} to {given.max():.1%}."


def _attention(result: Result) -> str:
    if faults := _faults(result):
        return f"Needs attention: {listed(faults)}."
    if any(solved.checks for solved in result.experts):
        return "Every comparison passes the consistency check."
    return "There is no comparison to check."


def _faults(result: Result) -> list[str]:
    checks = [check.consistency for solved in result.experts for check in solved.checks]
    codes = [notice.code for notice in result.notices]
    parts = []
    if count := sum(not check.consistent for check in checks):
        parts.append(f"{counted(count, 'comparison is', 'comparisons are')} inconsistent")
    if count := sum(check.consistent and check.contradictory for check in checks):
        parts.append(f"{counted(count, 'comparison has', 'comparisons have')} a contradiction")
    if count := codes.count("against_ratings"):
        parts.append(f"{counted(count, 'comparison goes', 'comparisons go')} against the ratings")
    if count := codes.count("beyond_line"):
        parts.append(f"{counted(count, 'comparison is', 'comparisons are')} worth asking again")
    if count := _left_out(result):
        parts.append(f"{counted(count, 'expert is', 'experts are')} left out")
    return parts


def _left_out(result: Result) -> int:
    """Someone who is awaited is not left out: whatever they give will count."""
    present = {*result.awaited, *(solved.expert.name for solved in result.experts)}
    return len(result.project.experts) - len(present)


def who_counts(result: Result) -> str:
    if not result.experts:
        return "Based on measured values and typed weights alone; no expert has answered."
    names = listed((solved.expert.name for solved in result.experts), most=12)
    total = result.project.subset.panel if result.project.subset else len(result.project.experts)
    sentence = f"Based on the answers of {names}"
    if total > 1:
        sentence += f" ({len(result.experts)} of {total} experts)"
    if result.project.rounds:
        sentence += f", in round {result.project.round_number}"
    return f"{sentence}."


def effort_saved(result: Result) -> str:
    asked, full = result.comparisons_asked, result.comparisons_in_full
    if asked >= full or result.assumptions:
        return ""
    return f"{counted(asked, 'comparison')} of alternatives instead of {full:,}: {1 - asked / full:.2%} fewer."


def place_of(result: Result, index: int) -> str:
    panel = result.panel
    rank = "Rank" if (panel.ranks == panel.ranks[index]).sum() == 1 else "Joint rank"
    place = f"{rank} {panel.ranks[index]} of {len(panel.order):,}, with a score of {panel.scores[index]:.4f}."
    strongest = _largest(leaf_names(result), panel.contributions[:, index])
    if len(strongest) > 1:
        return f"{place} The largest parts of it come from {listed(strongest)}, equally."
    return f"{place} The largest part of it comes from {strongest[0]}."


def about_check(check: Check) -> list[str]:
    consistency = check.consistency
    side = "within" if consistency.consistent else "over"
    sentences = [
        f"The consistency ratio is {consistency.cr:.4f}, {side} its threshold of {consistency.threshold:.4f}. "
        f"The model's error is {check.weights.error:.6f}, and OPV is {check.opv:.2%}."
    ]
    if check.gone:
        sentences.append(f"It is solved as it was given, with {quoted(check.gone)}, since removed from it.")
    if check.reason:
        sentences.append(f"The expert's reason for keeping these answers: “{check.reason}”")
    return sentences


def duel(analysis: Analysis, first: int, second: int) -> str:
    names, scores = analysis.result.project.alternative_names, analysis.result.panel.scores
    return (
        f"{names[first]} scores {scores[first]:.4f} and {names[second]} {scores[second]:.4f}. "
        f"{names[first]} is ahead in {percent(analysis.simulation.beats(first, second))} of the simulated draws."
    )


def nearest_limit(analysis: Analysis) -> str:
    """The smallest move of one weight that changes the shortlist."""
    weights, names = analysis.result.panel.leaf_weights, leaf_names(analysis.result)
    limits = [
        (abs(end - weights[at]), at, end)
        for at, held in enumerate(analysis.ranges)
        for end in held.shortlist
        if 0 < end < 1
    ]
    if not limits:
        return "No change of a single weight alters the shortlist."
    _, leaf, end = min(limits)
    direction = "rises above" if end > weights[leaf] else "falls below"
    return f"The shortlist changes soonest if {names[leaf]}, now {weights[leaf]:.1%}, {direction} {end:.1%}."


def methods_agree(results: Sequence[Result]) -> str:
    project, how_many = results[0].project, IN_WORDS.get(len(results), len(results))
    names = list(project.alternative_names) or leaf_names(results[0])
    rankings = [_rough_ranks(result) for result in results]
    firsts = [leaders(places) for places in rankings]
    always = sorted(names[index] for index in set.intersection(*firsts))
    if not always:
        sometimes = sorted(names[index] for index in set.union(*firsts))
        return f"The {how_many} methods differ on who comes first: {listed(sometimes)}."
    sentence = f"All {how_many} methods put {listed(always)} {_how_first(firsts)}"
    if not project.alternatives:
        return f"{sentence}."
    if share_a_shortlist(rankings, project.shortlist_size):
        return f"{sentence}, with the same shortlist."
    return f"{sentence}, but their shortlists differ."


def _rough_ranks(result: Result) -> Array:
    """The ratio methods are solved only to about a millionth, so nothing finer counts as a difference."""
    panel = result.panel
    return ranks(panel.scores if result.project.alternatives else panel.leaf_weights, EQUAL_WEIGHTS)


def _how_first(firsts: list[set[int]]) -> str:
    if len(set.intersection(*firsts)) > 1:
        return "jointly first"
    return "first" if all(len(each) == 1 for each in firsts) else "first, alone or jointly"
