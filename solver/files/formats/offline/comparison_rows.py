"""The rows of one comparison on a returned sheet."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from solver.errors import InputError
from solver.files.cells.sheet import Row, Sheet, ValueCells
from solver.files.comparisons import AnswerRows, answers_from_rows, ignored_cells
from solver.files.formats.offline.keys import FIRST, LABEL, MARKER, SECOND, WRITTEN_FIRST, WRITTEN_SECOND, is_cross
from solver.files.formats.offline.shown_steps import ShownSteps
from solver.files.merging.draft import Draft
from solver.project.names import NameIndex, fold, unused_name
from solver.project.value import Answers, ListKind

START = "comparison:"


class ComparisonColumns(NamedTuple):
    first: int
    second: int


GIVEN, WRITTEN = ComparisonColumns(FIRST, SECOND), ComparisonColumns(WRITTEN_FIRST, WRITTEN_SECOND)


def comparison_rows(draft: Draft, sheet: Sheet, kind: ListKind, steps: ShownSteps) -> Iterator["ComparisonRows"]:
    starts = [place for place, row in enumerate(sheet.rows) if row.text(MARKER).startswith(START)]
    for start, stop in zip(starts, [*starts[1:], None], strict=False):
        yield ComparisonRows(draft, sheet, sheet.rows[start:stop], kind, steps)


class ComparisonRows:
    """The rows of one comparison, under today's names. An item that has been removed goes by the name that the workbook
    has for it.
    """

    def __init__(self, draft: Draft, sheet: Sheet, rows: list[Row], kind: ListKind, steps: ShownSteps) -> None:
        self.draft, self.sheet, self.rows, self.steps = draft, sheet, rows, steps
        self._earlier_problems = len(draft.problems.found)
        about = rows[0].text(MARKER).removeprefix(START)
        self.criterion = draft.criteria.renamed.get(fold(about)) if about else None
        self.is_gone = bool(about) and self.criterion is None
        self.where = sheet.where(rows[0], LABEL)
        self.items: dict[str, Row] = {}
        self._names: dict[str, str] = {}  # by label
        entries = draft.entries(kind)
        for row in self._marked("item"):
            label, entry = row.text(LABEL), entries.resolve(sheet, ValueCells(row, LABEL))
            name = entry.name if entry else unused_name(label, {fold(other.name) for other in entries}, self.items)
            self._names[label], self.items[name] = name, row

    def _marked(self, marker: str) -> list[Row]:
        return [row for row in self.rows if row.text(MARKER) == marker]

    def is_skipped(self, columns: ComparisonColumns) -> bool:
        return any(is_cross(row.cells.get(columns.first)) for row in self._marked("skip"))

    def crossed(self, columns: ComparisonColumns) -> set[str]:
        return {name for name, row in self.items.items() if any(is_cross(row.cells.get(at)) for at in columns)}

    def written(self) -> Answers:
        """The answers that the workbook was written with. One of format 1 or 2 does not say, and counts as blank."""
        items = tuple(name for name in self.items if name not in self.crossed(WRITTEN))
        return answers_from_rows(items, self._rows(WRITTEN, items), every_answer=True)

    def given(self, items: tuple[str, ...]) -> Answers | None:
        """The answer in a row, or None where it is blank or at fault."""
        draft, rows = self.draft, self._rows(GIVEN, items)
        if len(draft.problems.found) > self._earlier_problems or rows == AnswerRows():
            return None
        if any(end not in (None, *items) for end in (rows.best, rows.worst)):
            draft.notes.append(f"{self.where}: an end of this comparison is crossed out, so it must be answered again.")
            return None
        try:
            answers = answers_from_rows(items, rows, draft.base.every_answer)
        except InputError as error:
            draft.problems.add(self.where, str(error))
            return None
        draft.notes += [f"{self.where}: {note}" for note in ignored_cells(rows)]
        return answers

    def _rows(self, columns: ComparisonColumns, items: tuple[str, ...]) -> AnswerRows:
        ends = self._ends(columns.first)
        bo, ow = self._column(columns.first, items), self._column(columns.second, items)
        return AnswerRows(bo, ow, ends.get("best"), ends.get("worst"))

    def _ends(self, column: int) -> Mapping[str, str | None]:
        known, ends = NameIndex(self._names, "items in this comparison"), {}
        for row in (*self._marked("best"), *self._marked("worst")):
            if column in row.cells:
                label = self.draft.problems.name(self.sheet, row, column, known)
                ends[row.text(MARKER)] = self._names.get(label or "")
        return ends

    def _column(self, column: int, items: tuple[str, ...]) -> dict[str, int]:
        steps = {}
        for name, row in self.items.items():
            if name in items and (step := self.draft.problems.parsed(self.steps.step, self.sheet, row, column)):
                steps[name] = step
        return steps
