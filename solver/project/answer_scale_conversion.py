"""Answers carried from one answer scale to another."""

import hashlib
from collections.abc import Mapping, Sequence
from math import log

from solver.method.fuzzy import crisp
from solver.method.scales import Scale

Steps = Sequence[int]  # for each step of an earlier scale, in order: the step that it has become
FormerAnswerScales = Mapping[str, Steps]  # by the earlier scale's digest


def scale_digest(scale: Scale) -> str:
    """A digest of an answer scale, which ties an answer to the scale that was shown."""
    terms = [(term.word, *map(float, term.value)) for term in scale.terms]
    return hashlib.sha256(repr(terms).encode()).hexdigest()[:8]


def nearest_steps(old: Scale, new: Scale) -> list[int]:
    """The new scale's nearest step for each old one, as a ratio. “Equally” stays so, and nothing else becomes it."""

    def nearest(step: int) -> int:
        size = crisp(old.value(step))
        return min(new.steps[1:], key=lambda other: (abs(log(crisp(new.value(other)) / size)), abs(other - step)))

    return [1, *map(nearest, old.steps[1:])]


def same_steps(old: Scale, new: Scale) -> list[int]:
    """The new step for each old one. Each step keeps its number, as far as the new scale goes."""
    return [min(step, new.steps[-1]) for step in old.steps]


def with_former(former: FormerAnswerScales, old: Scale, steps: Steps) -> dict[str, list[int]]:
    """The record of earlier scales, once `old` has become one of them."""
    carried = {digest: [steps[step - 1] for step in earlier] for digest, earlier in former.items()}
    return carried | {scale_digest(old): list(steps)}


def steps_today(digest: str, today: Scale, former: FormerAnswerScales) -> Steps | None:
    """Today's steps for answers that were given while the scale `digest` was shown. None if that scale is not known."""
    if digest == scale_digest(today):
        return today.steps
    return former.get(digest)
