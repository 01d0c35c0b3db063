"""Tells a sheet's working from its input: by formulas where there are any, and else by the arithmetic."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations
from math import hypot, isclose
from statistics import fmean

from solver.files.cells.numbers import OTHER_MARK, Notation, NotationSource, NumberError, ambiguous_in
from solver.files.cells.ranges import CellRange
from solver.files.cells.ratings import without_words
from solver.files.cells.sheet import Cell, Row, Sheet
from solver.files.detection import keywords
from solver.files.detection.block import Block, figure_places, label_of
from solver.files.detection.keywords import normalise_heading
from solver.files.detection.table import SAMPLE_ROWS, mostly
from solver.project.names import plain_number

COMPARED_ROWS = 12
COMPARED_COLUMNS = 8
FOOT_ROWS = 12
ENOUGH_ROWS = 3  # fewer agree by chance too often
_EXTREME = re.compile(r"[a-z]{1,2} ?[+*−–-]|.*\b(ideal|best|worst|max|min|maks|maximum|minimum|pis|nis)\b.*")


@lru_cache(maxsize=4096)
def rough_number(cell: Cell | None, mark: str = ".") -> float | None:
    """A cell's number before its column's notation is settled; None if it has none."""
    if isinstance(cell, float):
        return cell
    try:
        return Notation(mark, NotationSource.CELLS).number(without_words(cell))
    except NumberError:
        return None


def is_calculated(sheet: Sheet, block: Block) -> bool:
    """Whether most of a block's figures are formulas on cells outside it."""
    area = block.area
    verdicts = []
    for row in block.entries[:COMPARED_ROWS] if sheet.formulas else ():
        for place in figure_places(row):
            references = sheet.references(row.number, place)
            is_own = bool(references) and all(reference.overlaps(area) for reference in references or ())
            verdicts.append(references is not None and not is_own)
    return mostly(bool, verdicts)


def follows_from(block: Block, source: Block) -> bool:
    """Whether a block's columns keep or reverse the order of another's, as normalising and weighting do."""
    by_label = {label_of(row): row for row in source.entries}
    pairs = [(by_label[label_of(row)], row) for row in block.entries if label_of(row) in by_label and label_of(row)]
    if len(pairs) < 2:
        pairs = list(zip(source.entries, block.entries, strict=False))
        if len(pairs) <= ENOUGH_ROWS or abs(len(source.entries) - len(block.entries)) > ENOUGH_ROWS:
            return False
    pairs = pairs[:COMPARED_ROWS]
    first, second = _columns([pair[0] for pair in pairs]), _columns([pair[1] for pair in pairs])
    count = min(len(first), len(second))
    from_the_left = map(_keep_their_order, first, second)
    from_the_right = map(_keep_their_order, first[::-1], second[::-1])
    return count > 1 and (all(from_the_left) or all(from_the_right))


def _columns(rows: Sequence[Row]) -> list[list[float]]:
    columns = []
    for place in figure_places(rows[0]):
        cells = [row.cells.get(place) for row in rows]
        mark = _likely_mark(cells)
        numbers = [rough_number(cell, mark) for cell in cells]
        if None not in numbers:
            columns.append([number or 0.0 for number in numbers])
    return columns


def _likely_mark(cells: Sequence[Cell | None]) -> str:
    """The decimal mark that a block most likely uses.

    Where the cells prove none, a mark before three digits is taken for thousands. Only sizes are compared here.
    """
    texts = [str(without_words(cell)) for cell in cells if isinstance(cell, str)]
    unclear = [number for text in texts for number in ambiguous_in(text)]
    otherwise = Notation(OTHER_MARK[unclear[0][-4]] if unclear else ".")
    return Notation.of(texts, otherwise).mark or "."


def _keep_their_order(first: Sequence[float], second: Sequence[float]) -> bool:
    slopes = [
        (one[0] - other[0]) * (one[1] - other[1]) for one, other in combinations(zip(first, second, strict=True), 2)
    ]
    return all(slope >= 0 for slope in slopes) or all(slope <= 0 for slope in slopes)


def is_all_fractions(block: Block) -> bool:
    """Whether its figures lie between 0 and 1, as normalised ones do."""
    numbers = [number for column in _columns(block.entries[:COMPARED_ROWS]) for number in column]
    return mostly(lambda number: 0 < abs(number) < 1, numbers)


def working_rows(sheet: Sheet, entries: Sequence[Row], names: int, places: Sequence[int]) -> list[Row]:
    """The rows that are worked out from a matrix's alternatives, and at its foot those that follow them."""
    foot = len(entries)
    for index in range(max(2, len(entries) - FOOT_ROWS), len(entries)):
        row, beneath = entries[index], entries[index + 1 :]
        if _is_named_as_the_foot(row, beneath, names) or sums_up(row, entries[:index], names, places):
            foot = index
            break
    ends = [*entries[:foot][:FOOT_ROWS], *entries[:foot][FOOT_ROWS:][-FOOT_ROWS:]] if sheet.formulas else []
    found: list[Row] = []
    for row in ends:
        if _is_worked_from_rows(sheet, row, places, entries, found):
            found.append(row)
    return [*found, *entries[foot:]]


def is_named_as_a_summary(row: Row, names: int) -> bool:
    return normalise_heading(row.text(names)) in keywords.TOTAL


def _is_named_as_the_foot(row: Row, beneath: Sequence[Row], names: int) -> bool:
    """Whether its name alone ends the alternatives. With more of them beneath it, “Max” or “Total” may well be one."""
    if not is_named_as_a_summary(row, names):
        return False
    if not beneath:
        return True
    following = beneath[0]
    return (
        is_named_as_a_summary(following, names)
        or _is_called_extreme(following, names)
        or keywords.is_result(following.text(names))
    )


def _is_called_extreme(row: Row, names: int) -> bool:
    return names not in row.cells or bool(_EXTREME.fullmatch(row.word(names)))


def _is_worked_from_rows(
    sheet: Sheet, row: Row, places: Sequence[int], entries: Sequence[Row], working: Sequence[Row]
) -> bool:
    others = [other.number for other in entries[:SAMPLE_ROWS] if other is not row]

    def is_worked(place: int) -> bool:
        references = _references(sheet, row, place)
        used = [number for number in others if any(reference.holds(number, place) for reference in references)]
        return len(used) > 1 or any(other.number in used for other in working)

    return mostly(is_worked, [place for place in places if place in row.cells])


def sums_up(row: Row, above: Sequence[Row], names: int, places: Sequence[int]) -> bool:
    """Whether a row holds the sums, means, lengths or extremes of the columns above it."""
    if _stem(row, names) and _stem(row, names) == _stem(above[-1], names):  # as a4 follows a3
        return False
    filled = [place for place in places if place in row.cells]
    is_called_extreme = _is_called_extreme(row, names)
    possible = {"sum", "mean", "length", "squares", "inverses", "extreme"}
    for place in filled[:COMPARED_COLUMNS]:
        cells = [other.cells.get(place) for other in above]
        mark = _likely_mark([*cells[:SAMPLE_ROWS], row.cells[place]])
        column = [number for cell in cells if (number := rough_number(cell, mark)) is not None]
        possible &= _summaries(rough_number(row.cells[place], mark), column, is_called_extreme)
        if not possible:
            return False
    if possible <= {"mean", "extreme"} and not is_called_extreme:
        has_decimals = any(not (rough_number(row.cells[place]) or 0.0).is_integer() for place in filled)
        return len(filled) >= ENOUGH_ROWS <= len(above) and (has_decimals or "extreme" in possible)
    return len(filled) > 1 and (len(above) >= ENOUGH_ROWS or possible != {"sum"})


def _stem(row: Row, names: int) -> str:
    """A name without its number; empty if it has none."""
    stem, count = re.subn(r"\d+", "#", row.word(names))
    return stem if count else ""


def _summaries(number: float | None, column: Sequence[float], is_called_extreme: bool) -> set[str]:
    """What a number could be of its column, to as many decimals as it has."""
    if number is None or sum(map(bool, column)) < 2:
        return set()
    decimals = len(plain_number(number).partition(".")[2])
    rounding = 0.51 * 10**-decimals if decimals else 0
    figures = {"sum": sum(column), "mean": fmean(column), "length": hypot(*column), "squares": hypot(*column) ** 2}
    if all(column):
        figures["inverses"] = sum(1 / value for value in column)
    found = {name for name, figure in figures.items() if isclose(number, figure, rel_tol=1e-4, abs_tol=rounding)}
    # Among ratings from 1 to 5, a real alternative may well share every column's extreme.
    is_varied = len(set(column)) == len(column) and max(column) - min(column) > len(column)
    if number in (min(column), max(column)) and (is_called_extreme or is_varied):
        found.add("extreme")
    return found


def working_columns(sheet: Sheet, entries: Sequence[Row], places: Sequence[int]) -> list[int]:
    """The columns whose formulas draw on most of a matrix's other columns, or on a column that does."""
    rows = entries[:COMPARED_ROWS]
    typed = [place for place in places if not mostly(lambda row, at=place: _references(sheet, row, at), rows)]
    found: list[int] = []
    for place in places:
        if place in typed:
            continue
        references = [reference for row in rows for reference in _references(sheet, row, place)]
        used = {other for other in places for reference in references if reference.left <= other <= reference.right}
        inputs = used.intersection(typed)
        if used.intersection(found) or (len(inputs) > 1 and 2 * len(inputs) > len(typed)):
            found.append(place)
    return found


def _references(sheet: Sheet, row: Row, place: int) -> tuple[CellRange, ...]:
    return sheet.references(row.number, place) or ()
