"""How a result would differ after a change of the project, in words."""

from collections.abc import Iterator

import numpy as np

from solver.project.names import listed
from solver.report import sentences
from solver.scoring.result import Result

SHOWN_DIFFERENCE = 0.00005  # anything less rounds away in every table


def differences(before: Result | None, after: Result | None) -> list[str]:
    """None stands for no result. Empty where no figure moves."""
    if after is None:
        return []
    found = list(_of_two_results(before, after)) if before else ["There will be a result, where now there is none."]
    if found and (footing := sentences.footing(after)):
        found.append(f"Its pages will say: “{footing}”")
    return found


def _of_two_results(before: Result, after: Result) -> Iterator[str]:
    counted_now = {solved.expert.name for solved in before.experts}
    if joining := [solved.expert.name for solved in after.experts if solved.expert.name not in counted_now]:
        yield f"What {listed(joining, most=12)} {'has' if len(joining) == 1 else 'have'} given so far will count."
    moves = np.abs(after.panel.leaf_weights - before.panel.leaf_weights)
    if moves.max() >= SHOWN_DIFFERENCE:
        leaf = int(moves.argmax())
        old, new = before.panel.leaf_weights[leaf], after.panel.leaf_weights[leaf]
        yield f"Weights will move, none more than that of {after.project.leaves[leaf].name}: {old:.1%} to {new:.1%}."
    then, now = _scores(before), _scores(after)
    if then and now and any(abs(then[name] - score) >= SHOWN_DIFFERENCE for name, score in now.items() if name in then):
        yield from _of_two_rankings(list(then)[: len(before.shortlist)], list(now)[: len(after.shortlist)])


def _scores(result: Result) -> dict[str, float]:
    return {result.project.alternative_names[index]: result.panel.scores[index] for index in result.panel.order}


def _of_two_rankings(then: list[str], now: list[str]) -> Iterator[str]:
    """Each is a shortlist, best first."""
    if then[0] == now[0]:
        yield f"Scores will move, and {now[0]} will still come first."
    else:
        yield f"Scores will move, and {now[0]} will come first instead of {then[0]}."
    if set(then) != set(now):
        yield f"The shortlist will be {listed(now, most=12)}."
