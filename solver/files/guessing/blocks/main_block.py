"""Which of a sheet's blocks is the one to read, and which others could as well be meant."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver.files.cells.sheet import Sheet
from solver.files.detection import keywords
from solver.files.detection.block import Block, RowLabel, figure_places
from solver.files.detection.calculated_cells import (
    follows_from,
    is_all_fractions,
    is_calculated,
    is_named_as_a_summary,
    sums_up,
)
from solver.files.detection.table import mostly
from solver.files.guessing.layout_choice import Guess
from solver.files.layouts.decision_matrix import MATRIX
from solver.files.layouts.layout import TableContent
from solver.files.plans.plan import VALUES, Confidence, Meaning

SIDE_TABLE = 3  # a block that is this many times smaller than another is no rival to it


@dataclass(frozen=True, eq=False)
class Candidate:
    block: Block
    guess: Guess

    @cached_property
    def labels(self) -> set[RowLabel]:
        return set(self.block.labels) - {()}

    @cached_property
    def width(self) -> int:
        """How many figures a row has."""
        return max((len(figure_places(row)) for row in self.block.entries), default=0)

    @property
    def is_matrix(self) -> bool:
        """Whether it was read as a decision matrix. Almost any table of numbers could be one."""
        return self.guess.layout is MATRIX

    @cached_property
    def result_headings(self) -> list[bool]:
        """For each heading over its figures, whether it names a result, such as Rank."""
        header = self.guess.plan.header_row
        places = figure_places(self.block.entries[0]) if self.block.entries else []
        return [keywords.is_result(header.text(place)) for place in places]

    @cached_property
    def is_all_fractions(self) -> bool:
        return is_all_fractions(self.block)

    def has_the_names_of(self, other: "Candidate") -> bool:
        shared = {label[-1] for label in self.labels} & {label[-1] for label in other.labels}
        return len(shared) > 1 and 2 * len(shared) > min(len(self.labels), len(other.labels))


def main_block(candidates: Sequence[Candidate], sheet: Sheet) -> tuple[Candidate, list[Candidate]]:
    """The block to read, and its rivals. `candidates` are in reading order."""
    if len(candidates) == 1:
        return candidates[0], []
    calculated = [each for each in candidates if is_calculated(sheet, each.block)]
    working = [each for each in candidates if _is_working(each, candidates, calculated)]
    left = _likely_inputs(candidates, working)
    surest = max(each.guess.by_itself for each in left)
    main = next(each for each in left if each.guess.by_itself is surest)
    first_working = min(map(candidates.index, working), default=len(candidates))
    rivals = []
    for other in left:
        follows_working = candidates.index(main) < first_working < candidates.index(other)
        if other is not main and not follows_working and _is_a_rival(other, main):
            rivals.append(other)
    if surest is Confidence.LIKELY:  # in a sheet of many blocks, one may have a telling shape by chance
        inputs = [each for each in candidates if each not in (main, *working, *rivals) and len(each.block.rows) > 2]
        rivals += [each for each in inputs if main in working or each.block.size > main.block.size]
    return main, rivals


def _likely_inputs(candidates: Sequence[Candidate], working: Sequence[Candidate]) -> list[Candidate]:
    """The blocks that can be read, and are neither a list, nor working, nor a small table beside a large one."""
    left = _narrowed(list(candidates), lambda each: each.guess.by_itself > Confidence.NO)
    left = _narrowed(left, lambda each: bool(each.guess.layout.template))
    left = _narrowed(left, lambda each: each.guess.layout.holds is not TableContent.LIST and _is_substantial(each))
    left = _narrowed(left, lambda each: each not in working)
    largest = max(each.block.size for each in left)
    return _narrowed(left, lambda each: SIDE_TABLE * each.block.size >= largest or _is_unmistakable(each))


def _narrowed(candidates: list[Candidate], test: Callable[[Candidate], bool]) -> list[Candidate]:
    """The candidates that pass, or all if none does."""
    return list(filter(test, candidates)) or candidates


def _is_substantial(candidate: Candidate) -> bool:
    return not candidate.is_matrix or (candidate.width > 1 and len(candidate.block.entries) > 1)


def _is_unmistakable(candidate: Candidate) -> bool:
    """Whether something marks the block out as the input.

    A small table counts beside a large one only if something marks it out.
    """
    plan = candidate.guess.plan
    if not candidate.is_matrix:
        return candidate.guess.by_itself is Confidence.SURE
    return bool(plan.details or plan.rows_that_are(Meaning.WEIGHT, Meaning.DIRECTION))


def _is_working(candidate: Candidate, candidates: Sequence[Candidate], calculated: Sequence[Candidate]) -> bool:
    if not candidate.block.entries:
        return False
    if candidate in calculated or mostly(bool, candidate.result_headings):
        return True
    if not candidate.is_matrix:
        return False
    place = candidates.index(candidate)
    sources = [other for other in candidates[:place] if other.width > 1 and other not in calculated]
    if candidate.is_all_fractions:
        sources += [other for other in candidates[place + 1 :] if other.width > 1 and not other.is_all_fractions]
    return any(_is_worked_from(candidate, source) for source in sources)


def _is_worked_from(candidate: Candidate, source: Candidate) -> bool:
    if mostly(bool, source.result_headings):
        return False
    if source.is_all_fractions and not candidate.is_all_fractions and candidate.width >= source.width:
        return False
    if follows_from(candidate.block, source.block) or _sums_up(candidate, source):
        return True
    if not candidate.has_the_names_of(source):
        return False
    are_new_fractions = candidate.is_all_fractions and not source.is_all_fractions
    return candidate.width < source.width or are_new_fractions or any(candidate.result_headings)


def _sums_up(candidate: Candidate, source: Candidate) -> bool:
    """Whether it starts with the sums or the extremes of the other's columns."""
    plan, first = source.guess.plan, candidate.block.entries[0]
    places = plan.places(*VALUES)
    if not places or not plan.body or plan.sheet.turned:
        return False
    names = plan.place(Meaning.ALTERNATIVE)
    return is_named_as_a_summary(first, names) or sums_up(first, plan.body, names, places)


def _is_a_rival(other: Candidate, main: Candidate) -> bool:
    if other.guess.layout.holds is not main.guess.layout.holds or main.guess.plan.confidence <= Confidence.UNSURE:
        return False
    return other.guess.by_itself is main.guess.by_itself or other.has_the_names_of(main)
