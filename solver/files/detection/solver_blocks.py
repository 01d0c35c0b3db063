"""Finds the comparisons on a sheet of the BWM Excel solver, wherever they sit among its working cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver.files.cells.numbers import Unreadable
from solver.files.cells.sheet import Row, ValueCells
from solver.files.detection import keywords
from solver.files.detection.headings import item_named
from solver.files.detection.keywords import best_or_worst_sign, normalise_heading, side_named
from solver.files.detection.table import InputTable, is_answer, is_name, mostly
from solver.files.plans.plan import Meaning, SolverBlock
from solver.project import size_limits
from solver.project.names import fold

SEARCHED_ROWS = 1_000
MOST_BLOCKS = 200  # more than that many rows can hold
REACH = 3  # how many columns may lie between a label and what it labels
ABOVE = 12  # how many filled rows above best-to-others the names and the two ends may stand


@dataclass(frozen=True)
class AnswerStrip:
    """Names with an answer for each, running right from a corner cell or down from it."""

    corner: ValueCells
    names: list[ValueCells]
    answers: list[ValueCells]
    end: ValueCells | None  # where the solver repeats the best or the worst


class SolverBlockFinder:
    def __init__(self, table: InputTable) -> None:
        self.table = table
        self.rows = table.sheet.rows[:SEARCHED_ROWS]
        self._index = {row.number: index for index, row in enumerate(self.rows)}

    def given(self) -> list[SolverBlock]:
        """The block at the corners that the analyst has named."""
        corners = [
            ValueCells(self.rows[self._index[number]], column)
            for number, column in self.table.shape.blocks
            if number in self._index
        ]
        return self._paired(corners[::2], corners[1::2])

    def labelled(self) -> list[SolverBlock]:
        labels: dict[Meaning | None, list[ValueCells]] = {Meaning.BO: [], Meaning.OW: []}
        for spot in self._texts(self.rows):
            meaning = side_named(spot.text) if len(spot.text) < 60 else None
            if meaning and len(normalise_heading(spot.text).split()) > 1:
                labels[meaning].append(spot)
        return list(filter(_holds_answers, self._paired(labels[Meaning.BO], labels[Meaning.OW])))

    def unlabelled(self) -> list[SolverBlock]:
        """Finds blocks in any language: names across with answers beneath, and the same names downwards with answers
        beside.
        """
        starts = [spot for spot in self._texts(self.rows[:100]) if spot.column - 1 not in spot.row.cells]
        across = [strip for strip in map(self._across, starts) if _is_answered(strip) and not self._is_square(strip)]
        if not across:
            return []
        down = [strip for strip in map(self._down, starts) if _is_answered(strip)]
        for bo in across:
            for ow in down:
                is_apart = ow.corner.row.number > bo.answers[0].row.number or ow.corner.column > bo.names[-1].column
                if is_apart and _names(bo) == _names(ow)[: len(bo.names)]:
                    return [self._block(bo, ow)]
        return []

    def _is_square(self, strip: AnswerStrip) -> bool:
        """Whether its names also run down beside it, each with a row of its own, as when every pair is compared."""
        rows = self._after(strip.corner.row)[:2]
        names, last = _names(strip), strip.names[1].column
        return all(row.word(strip.corner.column) in names and last in row.cells for row in rows) and len(rows) == 2

    def _texts(self, rows: Sequence[Row]) -> Iterator[ValueCells]:
        for row in rows:
            for column, cell in row.cells.items():
                if isinstance(cell, str) and not cell.isdecimal() and is_name(cell):
                    yield ValueCells(row, column)

    def _paired(self, bo_corners: Sequence[ValueCells], ow_corners: Sequence[ValueCells]) -> list[SolverBlock]:
        blocks = []
        free = list(ow_corners[:MOST_BLOCKS])
        for corner in bo_corners[:MOST_BLOCKS]:
            if not free:
                break
            nearest = min(free, key=lambda other: _distance(corner, other))
            for bo in (self._across(corner), self._down(corner)):
                ow = max(self._down(nearest), self._across(nearest), key=lambda strip: len(_shared(bo, strip)))
                if len(_shared(bo, ow)) > 1:
                    blocks.append(self._block(bo, ow))
                    free.remove(nearest)
                    break
        return blocks

    def _after(self, row: Row) -> list[Row]:
        index = self._index[row.number]
        return self.rows[index + 1 : index + 2 + size_limits.ITEMS_IN_COMPARISON]

    def _across(self, corner: ValueCells) -> AnswerStrip:
        below = self._after(corner.row)[:1]
        names = _run_right_of(corner) if below else []
        answers = [ValueCells(below[0], name.column) for name in names]
        return AnswerStrip(corner, names, answers, ValueCells(below[0], corner.column) if below else None)

    def _down(self, corner: ValueCells) -> AnswerStrip:
        names = []
        for row in self._after(corner.row):
            if corner.column not in row.cells:
                break
            names.append(ValueCells(row, corner.column))
        beside = [_right_of(spot) for spot in (corner, *names[:2])]
        column = min((spot.column for spot in beside if spot), default=corner.column + 1)
        return AnswerStrip(
            corner, names, [ValueCells(name.row, column) for name in names], ValueCells(corner.row, column)
        )

    def _block(self, bo: AnswerStrip, ow: AnswerStrip) -> SolverBlock:
        shared = _shared(bo, ow)
        names = [bo.names[first] for first, _ in shared]
        index = self._index[bo.corner.row.number]
        above = list(self._texts(self.rows[max(0, index - ABOVE) : index][::-1]))
        labels = [bo.corner, ow.corner]
        if any(isinstance(name.value, Unreadable) for name in names):
            listed = next((spot for spot in above if normalise_heading(spot.text) in keywords.CRITERION), None)
            names = _run_right_of(listed)[: len(names)] if listed else names
        shared = shared[: len(names)]
        items = [name.text for name in names]
        best = _named_end(above, bo, 1, items, labels)
        worst = _named_end(above, ow, -1, items, labels)
        bo_answers = [bo.answers[first] for first, _ in shared]
        ow_answers = [ow.answers[second] for _, second in shared]
        weights = self._weights(ow, names, labels)
        return SolverBlock(names, bo_answers, ow_answers, best, worst, weights, labels, _lone(bo, ow, shared))

    def _weights(self, ow: AnswerStrip, names: Sequence[ValueCells], labels: list[ValueCells]) -> list[ValueCells]:
        """The cells of the solver's stored weights.

        The solver's own results stand under the names once more, beneath others-to-worst.
        """
        for spot in self._texts(self._after(ow.corner.row)):
            if side_named(spot.text) is Meaning.BO:
                break
            strip = self._across(spot)
            by_name = dict(zip(_names(strip), strip.answers, strict=True))
            if normalise_heading(spot.text) in keywords.WEIGHT and all(fold(name.text) in by_name for name in names):
                labels.append(spot)
                return [by_name[fold(name.text)] for name in names]
        return []


def _distance(bo: ValueCells, ow: ValueCells) -> tuple[bool, int]:
    is_before = ow.row.number < bo.row.number
    return is_before, abs(ow.row.number - bo.row.number) + abs(ow.column - bo.column)


def _right_of(spot: ValueCells) -> ValueCells | None:
    columns = [column for column in range(spot.column + 1, spot.column + REACH + 1) if column in spot.row.cells]
    return ValueCells(spot.row, columns[0]) if columns else None


def _run_right_of(corner: ValueCells) -> list[ValueCells]:
    run: list[ValueCells] = []
    spot = _right_of(corner)
    while spot and spot.column in spot.row.cells and len(run) <= size_limits.ITEMS_IN_COMPARISON:
        run.append(spot)
        spot = ValueCells(spot.row, spot.column + 1)
    return run


def _names(strip: AnswerStrip) -> list[str]:
    return [fold(name.text) for name in strip.names]


def _shared(bo: AnswerStrip, ow: AnswerStrip) -> list[tuple[int, int]]:
    """The places of each item in both strips. Formulas with no stored value are matched by their order."""
    if any(name in ow.names for name in bo.names):
        return []
    first, second = _names(bo), _names(ow)
    if first and not any(first):
        return [(place, place) for place, name in enumerate(second[: len(first)]) if not name]
    items = [name for name in dict.fromkeys(first) if name in second and _could_be_item(name)]
    return [(first.index(name), second.index(name)) for name in items]


def _lone(bo: AnswerStrip, ow: AnswerStrip, shared: Sequence[tuple[int, int]]) -> list[ValueCells]:
    """The names that only one of the two strips has.

    A list that runs downwards may go on into working cells, so only its answered start counts.
    """
    lone = []
    for strip, matched in ((bo, {first for first, _ in shared}), (ow, {second for _, second in shared})):
        for place, (name, answer) in enumerate(zip(strip.names, strip.answers, strict=True)):
            is_next = place == 0 or name.row.number - strip.names[place - 1].row.number <= 1
            if place > max(matched, default=0) and not (is_next and is_answer(answer.value)):
                break
            if place not in matched and is_name(name.value):
                lone.append(name)
    return lone


def _could_be_item(name: str) -> bool:
    return is_name(name) and not is_answer(name) and side_named(name) is None


def _holds_answers(block: SolverBlock) -> bool:
    """Whether a strip holds answers. Other layouts use the same two labels, with other things beside them."""
    words = [spot.value for spot in (*block.bo, *block.ow) if is_name(spot.value)]
    return 2 * sum(not is_answer(word) for word in words) < len(block.names)


def _is_answered(strip: AnswerStrip) -> bool:
    pairs = list(zip(strip.names, strip.answers, strict=True))[:3]
    return len(pairs) == 3 and all(is_name(name.value) and is_answer(answer.value) for name, answer in pairs)


def _named_end(
    above: Sequence[ValueCells], strip: AnswerStrip, lean: int, items: list[str], labels: list[ValueCells]
) -> ValueCells | None:
    """The cell that names an end: beside “Select the Best” or “Select the Worst”, or where the strip repeats it."""
    for label in above:
        if abs(label.column - strip.corner.column) > REACH or len(label.text) > 40:
            continue
        if (
            best_or_worst_sign(label.text) == lean
            and "other" not in fold(label.text)
            and len(_run_right_of(label)) == 1
        ):
            labels.append(label)
            return _right_of(label)
    if strip.end and is_name(strip.end.value) and item_named(strip.end.text, items) is not None:
        return strip.end
    return None


def is_filled(block: SolverBlock) -> bool:
    """Whether anybody has filled the block in. An untouched sheet has no answers, or 1 in every drop-down."""
    return not all(spot.text in ("", "0", "1") for spot in (*block.bo, *block.ow))


def title_above(table: InputTable, block: SolverBlock, others: Sequence[SolverBlock]) -> str:
    """The nearest cell that stands alone on its row above a block, and below the block before."""
    top = block.labels[0].row.number
    start = max((other.ow[-1].row.number for other in others if other.ow[-1].row.number < top), default=0)
    for row in reversed(table.sheet.rows[:SEARCHED_ROWS]):
        if start < row.number < top and len(row.cells) == 1 and mostly(is_name, row.cells.values()):
            text = row.text(min(row.cells))
            if not best_or_worst_sign(text):
                return text[: size_limits.NAME_LENGTH]
    return ""
