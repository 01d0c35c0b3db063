"""Reads the comparisons of Parts I and III."""

from collections.abc import Iterator, Mapping

from solver.errors import InputError
from solver.files.cells.sheet import Row, Sheet, Spot
from solver.files.comparisons import Rows, answers_from_rows, ignored_cells
from solver.files.formats.offline.judging import set_unjudged
from solver.files.formats.offline.keys import FIRST, LABEL, MARKER, SECOND, is_cross
from solver.files.formats.offline.shown import as_shown
from solver.files.formats.offline.steps_shown import StepsShown
from solver.files.merging.draft import Draft
from solver.project.names import NameIndex, fold
from solver.project.rescaling import Conversion
from solver.project.value import Answers, ListKind

START = "comparison:"


def read_importance(draft: Draft, sheet: Sheet, steps: StepsShown) -> None:
    for rows in _blocks(sheet):
        block = _Block(draft, sheet, rows, ListKind.CRITERIA, steps)
        if block.is_gone:
            continue
        if answers := block.answers(draft.base.groups.get(block.criterion, ())):
            draft.set_importance(draft.choices.expert, block.criterion, answers)


def read_references(draft: Draft, sheet: Sheet, steps: StepsShown, conversion: Conversion | None) -> None:
    expert = draft.choices.expert
    for rows in _blocks(sheet):
        block = _Block(draft, sheet, rows, ListKind.ALTERNATIVES, steps)
        leaf = block.criterion
        if leaf is None:
            continue
        if block.is_skipped:
            set_unjudged(draft, leaf, draft.base.alternative_names)
            continue
        crossed = block.crossed if draft.criteria[leaf].compared else []
        set_unjudged(draft, leaf, crossed)
        if answers := block.answers(tuple(name for name in block.items if name not in crossed)):
            draft.set_comparison(expert, leaf, as_shown(draft, expert, leaf, answers, block.items, conversion))


def _blocks(sheet: Sheet) -> Iterator[list[Row]]:
    starts = [place for place, row in enumerate(sheet.rows) if row.text(MARKER).startswith(START)]
    for start, stop in zip(starts, [*starts[1:], None], strict=False):
        yield sheet.rows[start:stop]


class _Block:
    """The rows of one comparison. Names are today's."""

    def __init__(self, draft: Draft, sheet: Sheet, rows: list[Row], kind: ListKind, steps: StepsShown) -> None:
        self.draft, self.sheet, self.rows, self.steps = draft, sheet, rows, steps
        self._earlier_problems = len(draft.problems.found)
        about = rows[0].text(MARKER).removeprefix(START)
        self.criterion = draft.criteria.renamed.get(fold(about)) if about else None
        self.is_gone = bool(about) and self.criterion is None
        self.items: dict[str, Row] = {}
        self._names: dict[str, str | None] = {}  # by label; None for what has been removed
        for row in self._marked("item"):
            entry = draft.entries(kind).resolve(sheet, Spot(row, LABEL))
            self._names[row.text(LABEL)] = entry.name if entry else None
            if entry:
                self.items[entry.name] = row

    def _marked(self, marker: str) -> list[Row]:
        return [row for row in self.rows if row.text(MARKER) == marker]

    @property
    def is_skipped(self) -> bool:
        return any(is_cross(row.cells.get(FIRST)) for row in self._marked("skip"))

    @property
    def crossed(self) -> list[str]:
        return [name for name, row in self.items.items() if any(is_cross(row.cells.get(at)) for at in (FIRST, SECOND))]

    def answers(self, items: tuple[str, ...]) -> Answers | None:
        """None where it is blank or at fault."""
        draft, where = self.draft, self.sheet.where(self.rows[0], LABEL)
        ends, bo, ow = self._ends(), self._column(FIRST, items), self._column(SECOND, items)
        if len(draft.problems.found) > self._earlier_problems or not (ends or bo or ow):
            return None
        if any(name not in items for name in ends.values()):
            draft.notes.append(f"{where}: an end of this comparison is gone, so it must be answered again.")
            return None
        given = Rows(bo, ow, ends.get("best"), ends.get("worst"))
        try:
            answers = answers_from_rows(items, given, draft.base.every_answer)
        except InputError as error:
            draft.problems.add(where, str(error))
            return None
        draft.notes += [f"{where}: {note}" for note in ignored_cells(given)]
        return answers

    def _ends(self) -> Mapping[str, str | None]:
        known, ends = NameIndex(self._names, "items in this comparison"), {}
        for row in (*self._marked("best"), *self._marked("worst")):
            if FIRST in row.cells:
                label = self.draft.problems.name(self.sheet, row, FIRST, known)
                ends[row.text(MARKER)] = self._names.get(label or "")
        return ends

    def _column(self, column: int, items: tuple[str, ...]) -> dict[str, int]:
        steps = {}
        for name, row in self.items.items():
            if name in items and (step := self.draft.problems.parsed(self.steps.step, self.sheet, row, column)):
                steps[name] = step
        return steps
