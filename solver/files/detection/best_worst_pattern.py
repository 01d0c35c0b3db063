"""Whether two blocks of answers behave as best-to-others and others-to-worst do."""

from collections.abc import Iterable, Sequence

from solver.files.cells.answers import rough_size
from solver.files.cells.sheet import Cell, Row

ENOUGH = 0.7  # the share of respondents whose answers must fit; real panels are far from consistent


def is_best_worst(first: Sequence[Cell | None], second: Sequence[Cell | None]) -> bool:
    """Whether each of two blocks has its 1 where the other has its largest answer. This cannot tell which block is
    which.
    """
    one, other = _sizes(first), _sizes(second)
    if one is None or other is None:
        return False
    return _has_end(one, other) and _has_end(other, one) and max(one) > 1


def _sizes(cells: Sequence[Cell | None]) -> list[float] | None:
    """The rough size of each answer. One blank is taken for the end's own cell, which forms leave out."""
    sizes = [rough_size(cell) for cell in cells]
    if sizes.count(None) > 1:
        return None
    return [size or 1 for size in sizes]


def _has_end(own: list[float], other: list[float]) -> bool:
    middle = (min(other) + max(other)) / 2
    slack = len(own) > 3  # with more items, people often rate one of the others above the end
    for size, opposite in zip(own, other, strict=True):
        if size == 1 and (opposite == max(other) or (slack and opposite > middle)):
            return True
    return False


def rows_fit(rows: Iterable[Row], first: Sequence[int], second: Sequence[int]) -> bool:
    """Whether the respondents' rows behave as best-worst answers, with the two blocks in these columns."""
    answered = [row for row in rows if _has_any(row, first) and _has_any(row, second)]
    allowed = (1 - ENOUGH) * len(answered)
    for row in answered:
        if not is_best_worst([row.cells.get(place) for place in first], [row.cells.get(place) for place in second]):
            allowed -= 1
        if allowed < 0:
            return False
    return bool(answered)


def _has_any(row: Row, places: Sequence[int]) -> bool:
    return any(place in row.cells for place in places)
