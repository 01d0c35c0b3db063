"""Every other method run on one matrix, and whether leaving out an alternative reorders the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.crosschecks.agreement import spearman, ws
from solver.crosschecks.cocoso import COCOSO
from solver.crosschecks.edas import EDAS
from solver.crosschecks.fuzzy_topsis import FUZZY_TOPSIS
from solver.crosschecks.marcos import MARCOS
from solver.crosschecks.matrix import DecisionMatrix, Method, NotAllowedError, Working
from solver.crosschecks.saw import SAW
from solver.crosschecks.topsis import TOPSIS
from solver.crosschecks.vikor import VIKOR
from solver.crosschecks.waspas import WASPAS
from solver.method.fuzzy import Array
from solver.method.ranks import ranks

OTHER_METHODS = (SAW, WASPAS, TOPSIS, VIKOR, EDAS, MARCOS, COCOSO, FUZZY_TOPSIS)
CELLS_TO_RANK_AGAIN = 2_000_000  # the work allowed for leaving out alternatives, over all of them


@dataclass(frozen=True, eq=False)
class CrossCheck:
    method: Method
    scores: Array
    ranks: Array
    spearman: float | None  # with our ranking
    ws: float
    remark: str
    conditions: Mapping[str, bool]


class LeftOut(NamedTuple):
    method: Method
    why_not: str


class CrossChecks(NamedTuple):
    done: list[CrossCheck]
    left_out: list[LeftOut]


def work(method: Method, matrix: DecisionMatrix) -> Working:
    """A method's working. Raises `NotAllowedError` where the data does not allow it, so no score is ever NaN."""
    if len(matrix.fuzzy) < 2:
        raise NotAllowedError("It needs at least two alternatives.")
    with np.errstate(all="ignore"):
        working = method.work(matrix)
    if not np.isfinite(working.scores).all():
        raise NotAllowedError("The values differ too widely in size to be worked with.")
    return working


def ranks_by(method: Method, scores: Array) -> Array:
    return ranks(-scores if method.lowest_wins else scores)


def cross_check(matrix: DecisionMatrix, our_ranks: Array) -> CrossChecks:
    checks = CrossChecks([], [])
    for method in OTHER_METHODS:
        try:
            working = work(method, matrix)
        except NotAllowedError as error:
            checks.left_out.append(LeftOut(method, str(error)))
            continue
        places = ranks_by(method, working.scores)
        agreement = spearman(our_ranks, places), ws(our_ranks, places)
        checks.done.append(CrossCheck(method, working.scores, places, *agreement, working.remark, working.conditions))
    return checks


class Reversals(NamedTuple):
    """The alternatives without which one method would change its mind about the rest."""

    method: Method
    reorder: list[int]
    change_the_winner: list[int]  # other than the winner itself
    not_allowed: list[int]  # without these, the data no longer allows the method


def how_many_to_leave_out(matrix: DecisionMatrix) -> int:
    count = len(matrix.fuzzy)
    return min(count, max(1, CELLS_TO_RANK_AGAIN // matrix.x.size)) if count > 2 else 0


def rank_reversals(matrix: DecisionMatrix, checks: Sequence[CrossCheck], tried: Sequence[int]) -> list[Reversals]:
    """Leaves out each of the `tried` alternatives in turn, and ranks the rest again by each method."""
    found = [Reversals(check.method, [], [], []) for check in checks]
    for alternative in tried:
        smaller = matrix.without(alternative)
        for check, reversals in zip(checks, found, strict=True):
            try:
                after = ranks_by(check.method, work(check.method, smaller).scores)
            except NotAllowedError:
                reversals.not_allowed.append(alternative)
                continue
            before = np.delete(check.ranks, alternative)
            if _has_changed_places(before, after):
                reversals.reorder.append(alternative)
            if (before == 1).any() and not ((before == 1) & (after == 1)).any():
                reversals.change_the_winner.append(alternative)
    return found


def _has_changed_places(before: Array, after: Array) -> bool:
    """Whether any alternative has passed one that was ahead of it. A tie that opens or closes is no change."""
    in_the_earlier_order = after[np.lexsort((after, before))]
    return bool((np.diff(in_the_earlier_order) < 0).any())
