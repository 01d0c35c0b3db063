"""One complete best-worst comparison (Rezaei 2015), by position."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from numbers import Real

from solver.errors import InputError
from solver.method.scales import PAPER, Scale
from solver.project import size_limits

BACKWARDS_HINT = (
    "The second row rises with the first, so it was probably read backwards: "
    "it should give the best item the largest number and the worst item 1."
)


@dataclass(frozen=True)
class Comparison:
    """One complete comparison. `bo[j]` is the best item over item j, and `ow[j]` is item j over the worst."""

    bo: tuple[int, ...]
    ow: tuple[int, ...]
    best: int
    worst: int

    def __len__(self) -> int:
        return len(self.bo)

    @property
    def best_over_worst(self) -> int:
        return self.bo[self.worst]

    @property
    def others(self) -> list[int]:
        return [item for item in range(len(self)) if item not in (self.best, self.worst)]

    @property
    def second(self) -> int | None:
        """Best over worst as others-to-worst has it, where that differs from best-to-others."""
        return None if self.ow[self.best] == self.best_over_worst else self.ow[self.best]

    def answers(self) -> Iterator[tuple[int, int, int]]:
        """The 2n - 3 answers as (preferred item, other item, value)."""
        if len(self) > 1:
            yield self.best, self.worst, self.best_over_worst
        for item in self.others:
            yield self.best, item, self.bo[item]
            yield item, self.worst, self.ow[item]

    def constraints(self) -> Iterator[tuple[int, int, int]]:
        """The answers, and last a second value for best over worst, which the BWM Excel solver keeps too."""
        yield from self.answers()
        if self.second:
            yield self.best, self.worst, self.second

    def ties_with_an_end(self) -> dict[int, int]:
        """For each item that has the same two answers as the best or the worst: which of those two it ties with."""
        answers = list(zip(self.bo, self.ow, strict=True))
        ends = {answers[self.worst]: self.worst, answers[self.best]: self.best}
        return {item: ends[pair] for item, pair in enumerate(answers) if pair in ends and ends[pair] != item}

    def with_answer(self, more: int, less: int, given: int, value: int) -> "Comparison":
        """The comparison with one answer changed.

        `given` is the answer to replace, which tells two values for best over worst apart.
        """
        bo, ow = list(self.bo), list(self.ow)
        if more == self.best and bo[less] == given:
            bo[less] = value
        if less == self.worst and ow[more] == given:
            ow[more] = value
        return replace(self, bo=tuple(bo), ow=tuple(ow))

    def changes_from(self, earlier: "Comparison") -> list[tuple[int, int, int, int]]:
        """(preferred item, other item, earlier value, this value) for each answer that differs."""
        return [
            (more, less, before, after)
            for (more, less, after), (_, _, before) in zip(self.answers(), earlier.answers(), strict=True)
            if before != after
        ]


SINGLE_ITEM = Comparison((1,), (1,), 0, 0)


def question_count(items: int) -> int:
    """How many questions n items take. It is 2n - 3: the best over the n - 1 others, and the n - 2 between over the
    worst.
    """
    return max(2 * items - 3, 0)


def rises_together(bo: Sequence[int], ow: Sequence[int]) -> bool:
    """Whether the rows mostly move the same way. In sound answers they move opposite ways."""
    products = [(bo[i] - bo[j]) * (ow[i] - ow[j]) for i in range(len(bo)) for j in range(i)]
    return sum(product > 0 for product in products) > sum(product < 0 for product in products)


def from_rows(
    bo: Sequence[float],
    ow: Sequence[float],
    names: Sequence[str] | None = None,
    scale: Scale = PAPER,
    keep_two_values: bool = False,
) -> Comparison:
    """Work out the best and the worst item from the two rows alone."""
    if len(bo) != len(ow) or len(bo) == 0:
        raise InputError(
            f"Best-to-others has {len(bo)} answers and others-to-worst has {len(ow)}; give one for each item in both."
        )
    size_limits.refuse_above(len(bo), size_limits.ITEMS_IN_COMPARISON, "items in one comparison")
    labels = [f"“{name}”" for name in names] if names else [f"item {place + 1}" for place in range(len(bo))]
    off_scale = [*_off_scale("Best-to-others", bo, labels, scale), *_off_scale("Others-to-worst", ow, labels, scale)]
    if off_scale:
        raise InputError(*off_scale)
    comparison = _locate_ends(tuple(map(int, bo)), tuple(map(int, ow)))
    if comparison.second and not keep_two_values:
        best, worst = labels[comparison.best], labels[comparison.worst]
        both = two_values_message(best, worst, comparison.best_over_worst, comparison.second)
        advice = "It is one answer; make them the same, or keep both with --every-answer."
        raise InputError(f"{both} {advice}{_hint(comparison.bo, comparison.ow)}")
    return comparison


def _off_scale(row_name: str, row: Sequence[float], labels: Sequence[str], scale: Scale) -> Iterator[str]:
    for label, value in zip(labels, row, strict=True):
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if not is_number or value not in scale.steps:
            yield f"{row_name}, {label}: {value} is not a whole number from 1 to {scale.steps[-1]}."


def _hint(bo: Sequence[int], ow: Sequence[int]) -> str:
    return f" {BACKWARDS_HINT}" if rises_together(bo, ow) else ""


def _locate_ends(bo: tuple[int, ...], ow: tuple[int, ...]) -> Comparison:
    if bo == ow == (1,):
        return SINGLE_ITEM
    hint = _hint(bo, ow)
    items = range(len(bo))
    best = max((item for item in items if bo[item] == 1), key=ow.__getitem__, default=None)
    if best is None:
        raise InputError(f"Best-to-others has no 1; the best item compared with itself is 1.{hint}")
    worst = max((item for item in items if ow[item] == 1 and item != best), key=bo.__getitem__, default=None)
    if worst is None:
        raise InputError(f"Others-to-worst needs a 1 for the worst item, which cannot also be the best.{hint}")
    return Comparison(bo, ow, best, worst)


def two_values_message(best: str, worst: str, in_bo: int, in_ow: int) -> str:
    return f"The best ({best}) over the worst ({worst}) is {in_bo} in best-to-others but {in_ow} in others-to-worst."
