"""Finds the best-to-others and others-to-worst blocks among a form's columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, groupby, islice, pairwise

from solver.files.cells.answers import rough_size
from solver.files.cells.sheet import Row
from solver.files.detection.best_worst_pattern import rows_fit
from solver.files.detection.headings import HeadingPattern, HeadingRun, item_named, runs_of, whole_names
from solver.files.detection.keywords import best_or_worst_sign, corner_named, mentions_best_or_worst, normalise_heading
from solver.files.detection.table import is_answer, mostly, texts_of
from solver.project import size_limits

MOST_RUNS = 120  # the longest are tried
MOST_PAIRS = 300
BETWEEN_BLOCKS = 10  # other questions that may stand between two blocks whose headings say nothing
TRIED_ROWS = 40
STRAY_COLUMNS = 2  # of numbers, on either side of unnamed answers


@dataclass(frozen=True)
class AnswerColumns:
    """Two columns for each item. As first found, `bo` is merely the one that comes first."""

    items: Sequence[str]
    bo: Sequence[int]
    ow: Sequence[int]
    frames: tuple[HeadingPattern, HeadingPattern] = (HeadingPattern(), HeadingPattern())
    lean: int = 0  # above 0 where the headings say that `bo` is best-to-others, below 0 for the opposite
    fits: bool = False
    best: int = 0  # the columns that name the ends
    worst: int = 0

    @property
    def places(self) -> set[int]:
        return {*self.bo, *self.ow}

    def swapped(self) -> "AnswerColumns":
        return replace(self, bo=self.ow, ow=self.bo, frames=self.frames[::-1], lean=-self.lean)

    def only(self, numbers: Sequence[int]) -> "AnswerColumns":
        items = [self.items[number] for number in numbers]
        bo = [self.bo[number] for number in numbers]
        ow = [self.ow[number] for number in numbers]
        return replace(self, items=items, bo=bo, ow=ow)


def blocks_by_headings(headings: Mapping[int, str], rows: Sequence[Row]) -> list[AnswerColumns]:
    """Pairs of runs over the same items, the most convincing first, so long as they share no column."""
    runs = sorted(runs_of(headings), key=lambda run: -len(run.places))[:MOST_RUNS]
    candidates = []
    for first, second in combinations(runs, 2):
        if paired := _paired(first, second):
            for blocks in _split(paired):
                if len(blocks.items) <= size_limits.LEAF_CRITERIA and (blocks.lean or _are_neighbours(blocks)):
                    candidates.append(blocks)
    candidates.sort(key=_merit, reverse=True)
    candidates = [replace(each, fits=rows_fit(rows[:TRIED_ROWS], each.bo, each.ow)) for each in candidates[:MOST_PAIRS]]
    chosen: list[AnswerColumns] = []
    taken: set[int] = set()
    for blocks in sorted(candidates, key=_merit, reverse=True):
        is_convincing = blocks.lean or blocks.fits or not chosen
        if is_convincing and not blocks.places & taken:
            chosen.append(replace(blocks, items=whole_names(blocks.items, *blocks.frames)))
            taken |= blocks.places
    return sorted(chosen, key=lambda blocks: min(blocks.places))


def _are_neighbours(blocks: AnswerColumns) -> bool:
    return blocks.ow[0] - blocks.bo[0] <= 2 * len(blocks.items) + BETWEEN_BLOCKS


def _merit(blocks: AnswerColumns) -> tuple[int, bool, bool, int, int, int]:
    frames = sum(len(frame.before) + len(frame.after) for frame in blocks.frames)
    distance = abs(blocks.bo[0] - blocks.ow[0])
    is_together = mostly(lambda pair: pair[1] - pair[0] <= 2, [*pairwise(blocks.bo), *pairwise(sorted(blocks.ow))])
    return abs(blocks.lean), blocks.fits and not blocks.lean, is_together, len(blocks.items), -distance, frames


def _paired(first: HeadingRun, second: HeadingRun) -> AnswerColumns | None:
    shared = [item for item in first.places if item in second.places]
    if len(shared) < 2:
        return None
    if second.places[shared[0]] < first.places[shared[0]]:
        first, second = second, first
    shared.sort(key=first.places.__getitem__)
    bo, ow = [first.places[item] for item in shared], [second.places[item] for item in shared]
    if set(bo) & set(ow) or all(corner_named(item) is not None for item in shared):
        return None
    items = [first.names[item] for item in shared]
    return AnswerColumns(items, bo, ow, (first.frame, second.frame), _lean(first.frame.text, second.frame.text))


def _lean(first: str, second: str) -> int:
    """Which of two runs is best-to-others, by the words in which they differ. Both questions may mention both ends."""
    if not (mentions_best_or_worst(first) or mentions_best_or_worst(second)):
        return 0
    one, other = normalise_heading(first).split(), normalise_heading(second).split()
    by_difference = best_or_worst_sign(_without(one, other)) - best_or_worst_sign(_without(other, one))
    return by_difference or best_or_worst_sign(first) - best_or_worst_sign(second)


def _without(words: list[str], others: list[str]) -> str:
    return " ".join(word for word in words if word not in others)


def _split(blocks: AnswerColumns) -> Iterator[AnswerColumns]:
    """Splits columns into comparisons.

    BO, OW, BO, OW in turn are two comparisons, as of main criteria and of one's sub-criteria.
    """
    numbers = {place: number for places in (blocks.bo, blocks.ow) for number, place in enumerate(places)}
    stretches = [
        sorted(numbers[place] for place in places)
        for _, places in groupby(sorted(numbers), set(blocks.bo).__contains__)
    ]
    firsts, seconds = stretches[::2], stretches[1::2]
    if firsts == seconds and min(map(len, firsts)) > 1:
        yield from map(blocks.only, firsts)
    else:
        yield blocks


def blocks_by_position(places: Sequence[int], rows: Sequence[Row]) -> AnswerColumns:
    """Splits columns of answers that have no telling headings into a first half and a second."""
    halves = []
    for start in range(STRAY_COLUMNS + 1):
        for end in range(len(places), len(places) - STRAY_COLUMNS - 1, -1):
            count, odd = divmod(end - start, 2)
            if not odd and 2 <= count <= size_limits.ITEMS_IN_COMPARISON:
                names = [f"Criterion {number + 1}" for number in range(count)]
                halves.append(AnswerColumns(names, places[start : start + count], places[start + count : end]))
    halves.sort(key=lambda blocks: -len(blocks.items))
    for blocks in halves:
        if len(blocks.items) > 2 and rows_fit(rows[:TRIED_ROWS], blocks.bo, blocks.ow):
            return replace(blocks, fits=True)
    return halves[0] if halves else AnswerColumns([], [], [])


def with_named_ends(blocks: AnswerColumns, header: Row, rows: Sequence[Row], free: Sequence[int]) -> AnswerColumns:
    """Takes the two nearest columns that name items. The best is the one that says so, or else the first."""
    start, end = min(blocks.places), max(blocks.places)
    nearest = sorted(free, key=lambda place: (place > end, abs(place - start)))
    naming = list(islice((place for place in nearest if _names_items(blocks, header, rows, place)), 2))
    ends = sorted(naming, key=lambda place: (-best_or_worst_sign(header.text(place)), place))
    if len(ends) == 2:
        return replace(blocks, best=ends[0], worst=ends[1])
    if ends and best_or_worst_sign(header.text(ends[0])) < 0:
        return replace(blocks, worst=ends[0])
    return replace(blocks, best=ends[0]) if ends and best_or_worst_sign(header.text(ends[0])) else blocks


def _names_items(blocks: AnswerColumns, header: Row, rows: Sequence[Row], place: int) -> bool:
    texts = texts_of(rows[:TRIED_ROWS], place)
    is_prose = mostly(lambda text: len(text) > 3 * max(map(len, blocks.items)), texts)
    if (mostly(is_answer, texts) or is_prose) and not best_or_worst_sign(header.text(place)):
        return False
    names = {text for text in set(texts) if item_named(text, blocks.items) is not None}
    return mostly(names.__contains__, texts)


def agreement_with_ends(blocks: AnswerColumns, rows: Sequence[Row]) -> int:
    """How often a named end has its 1, or a blank, in its own block."""
    count = 0
    for row in rows:
        for naming, places in ((blocks.best, blocks.bo), (blocks.worst, blocks.ow)):
            number = item_named(row.text(naming), blocks.items) if naming in row.cells else None
            if number is not None and rough_size(row.cells.get(places[number])) in (1, None):
                count += 1
    return count
