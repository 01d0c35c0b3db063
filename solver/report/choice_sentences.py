"""A choice under limits in a few plain sentences."""

from solver.analysis import Analysis
from solver.choosing.decision import Decision
from solver.choosing.explanation import Explanation
from solver.choosing.limits import Budget, format_amount
from solver.method.priorities import EQUAL_SCORES
from solver.method.selection import FoundSet, Members
from solver.project.messages import listed, quoted

NAMED = 12


def in_brief(analysis: Analysis) -> str:
    """For a summary. Empty for a project with no limits."""
    if not analysis.result.project.choice:
        return ""
    if problems := analysis.choice_problems:
        return f"Nothing is chosen under the limits yet. {problems[0]}"
    return f"Under the limits: {' '.join(verdict(analysis.decision))}"


def verdict(decision: Decision) -> list[str]:
    if not decision.chosen and decision.is_optimal:
        return ["No alternative fits within the limits, so none is taken."]
    totals = [f"a score of {decision.score:.4f}", *_totals(decision, decision.chosen)]
    they = "It has" if len(decision.chosen) == 1 else "Together they have"
    take = f"Take {_names(decision, decision.chosen) or 'none'}. {they} {listed(totals)}."
    return [f"{take} {_against_the_top(decision)}".strip(), *(notice.message for notice in decision.notices)]


def _names(decision: Decision, members: Members | list[int]) -> str:
    return listed(decision.names(members), NAMED)


def _totals(decision: Decision, members: Members) -> list[str]:
    return [f"{name} {format_amount(total)}" for name, total in decision.totals(members).items()]


def _against_the_top(decision: Decision) -> str:
    size = len(decision.chosen)
    top, the_top = tuple(range(size)), "the first" if size == 1 else f"the top {size}"
    if not size:
        return ""
    if decision.chosen == top:
        return f"That is {the_top} of the ranking."
    lost = decision.selector.total(top) - decision.score
    cost = f"{lost:.4f} less in score" if lost > EQUAL_SCORES else "the same score"
    return f"Against {the_top} of the ranking, that is {_exchange(decision, top, decision.chosen)}, for {cost}."


def _exchange(decision: Decision, old: Members, new: Members) -> str:
    coming, going = _names(decision, sorted({*new} - {*old})), _names(decision, sorted({*old} - {*new}))
    if coming and going:
        return f"{coming} in place of {going}"
    return f"with {coming} as well" if coming else f"without {going}"


def difference(decision: Decision, other: FoundSet) -> str:
    """How another set differs from the chosen one."""
    if other.chosen == decision.chosen:
        return "The chosen set"
    text = _exchange(decision, decision.chosen, other.chosen)
    if other.bound is not None:
        text += " (the best found in the time)"
    return f"W{text[1:]}" if text.startswith(("with ", "without ")) else text


def why_not(explanation: Explanation, place: int) -> str:
    decision, reason = explanation.decision, explanation.why_not(place)
    if place in decision.limits.ruled_out:
        return f"It is ruled out by “{reason.barred_by[0].text}”."
    if reason.barred_by:
        return f"No set that has it meets {quoted((limit.text for limit in reason.barred_by), 10)}."
    if reason.instead is None:
        return "No set that has it was found in the time."
    members = reason.instead.chosen
    going, coming = sorted({*decision.chosen} - {*members}), sorted({*members} - {*decision.chosen, place})
    effects = [f"displace {_names(decision, going)}"] if going else []
    if coming:
        effects.append(f"bring in {_names(decision, coming)}")
    effects.append(_effect_on_the_score(decision, members))
    if len(effects) > 1:
        effects[-1] = f"and {effects[-1]}"
    sentence = f"Taking it would {', '.join(effects)}"
    if totals := _totals(decision, members):
        sentence += f", with {listed(totals)}"
    return f"{sentence}." if reason.instead.bound is None else f"{sentence}, by the best set found in the time."


def _effect_on_the_score(decision: Decision, members: Members) -> str:
    lost = decision.score - decision.selector.total(members)
    if abs(lost) <= EQUAL_SCORES:
        return "leave the score as it is"
    return f"{'lower' if lost > 0 else 'raise'} the score by {abs(lost):.4f}"


def a_little_more(explanation: Explanation, budget: Budget) -> str:
    decision, step = explanation.decision, explanation.next_step(budget)
    if step is None:
        return f"No better set was found at any total of {budget.of}."
    more = f"{format_amount(step.cost - budget.at_most)} more" if step.cost > budget.at_most else "no more"
    exchange = _exchange(decision, decision.chosen, step.found.chosen)
    gain = step.score - decision.score
    needs = f"The next better set needs {budget.of} {format_amount(step.cost)}, which is {more}"
    return f"{needs}: {exchange}, for {gain:.4f} more in score."
