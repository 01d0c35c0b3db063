"""The panel table: two rows for each expert, and a column for each criterion."""

import re
from dataclasses import dataclass

from solver import limits
from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.problems import Problems
from solver.files.cells.sheet import EXPERT_WORDS, HEADER_ROWS, Row, Sheet, column_letters, holds_only_words
from solver.files.comparisons import Rows, answers_from_rows
from solver.files.merging.draft import Draft
from solver.names import quoted
from solver.project import Expert

ROW_LABELS = {"bo": "BO", "besttoothers": "BO", "besttoother": "BO"}
ROW_LABELS |= {"ow": "OW", "otherstoworst": "OW", "othertoworst": "OW"}


def _label(row: Row, column: int) -> str | None:
    return ROW_LABELS.get(re.sub(r"\(.*\)|[\W_]", "", row.word(column)))


@dataclass(frozen=True)
class PanelTable:
    sheet: Sheet
    header: Row
    body: list[Row]
    labels: int
    experts: int | None
    understood = "a panel's comparisons of criteria"

    @classmethod
    def find(cls, sheet: Sheet) -> "PanelTable | None":
        for place, row in enumerate(sheet.rows[1:HEADER_ROWS], 1):
            labels = next((column for column in row.cells if _label(row, column)), None)
            if labels and len(row.cells) + len(sheet.rows[place - 1].cells) > 3:
                named = [
                    at
                    for at in range(place)
                    if sheet.rows[at].column_of(EXPERT_WORDS) and len(sheet.rows[at].cells) > 2
                ]
                place = named[-1] + 1 if named else place
                header = sheet.rows[place - 1]
                before = max((column for column in row.cells if column < labels), default=None)
                experts = header.column_of(EXPERT_WORDS) or header.column_of({"name"}) or before
                return cls(sheet, header, sheet.rows[place:], labels, experts)
        return None

    def merge_into(self, draft: Draft) -> None:
        columns = self._criteria(draft)
        for name, rows in self._rows_by_expert(draft).items():
            if columns:
                self._merge_expert(draft, draft.find("experts", name), rows, columns)

    def _criteria(self, draft: Draft) -> dict[str, int]:
        places = [column for column in self.header.cells if column not in (self.labels, self.experts)]
        remarks = [column for column in places if holds_only_words(self.body, column) and not self._worded(column)]
        places = [at for at in places if not (at in remarks and draft.skips_column(self.sheet, self.header, at))]
        limits.refuse_above(len(places), limits.ITEMS_IN_COMPARISON, "criteria in one comparison")
        earlier = len(draft.problems.found)
        columns: dict[str, int] = {}
        for column in places:
            criterion = draft.resolve("criteria", self.sheet, self.header, column)
            if criterion and columns.setdefault(criterion.name, column) != column:
                draft.problems.add(self.sheet.where(self.header, column), f"“{criterion.name}” is repeated")
        if len({draft.find("criteria", name).parent for name in columns}) > 1:
            why = f"{quoted(columns)} have different parents; use one table for each group of sibling criteria"
            draft.problems.add(self.sheet.where(self.header), why)
        return columns if len(draft.problems.found) == earlier else {}

    def _worded(self, column: int) -> bool:
        """Whether any cell of the column is an answer in the scale's words."""
        return any(Problems().parsed(parse_answer, self.sheet, row, column) for row in self.body)

    def _rows_by_expert(self, draft: Draft) -> dict[str, dict[str, Row]]:
        rows: dict[str, dict[str, Row]] = {}
        expert = None if self.experts else draft.put("experts", draft.choices.expert)
        for number, row in enumerate(self.body):
            label = _label(row, self.labels)
            if label is None:
                if len(row.cells) > 1:
                    draft.problems.add(self.sheet.where(row, self.labels), "the row must be labelled BO or OW")
                else:
                    draft.notes.append(f"{self.sheet.where(row)} holds no answers and was skipped.")
                continue
            if self.experts and (self.experts in row.cells or not number):
                expert = draft.resolve("experts", self.sheet, row, self.experts)
            if expert and rows.setdefault(expert.name, {}).setdefault(label, row) is not row:
                why = f"“{expert.name}” already has a {label} row; each expert needs a name of their own"
                draft.problems.add(self.sheet.where(row, self.experts or self.labels), why)
            for column in row.cells.keys() - {*self.header.cells, self.labels, self.experts}:
                draft.problems.add(self.sheet.where(row, column), "this column has no heading")
        return rows

    def _merge_expert(self, draft: Draft, expert: Expert, rows: dict[str, Row], columns: dict[str, int]) -> None:
        earlier = len(draft.problems.found)
        bo, ow = (
            {
                name: answer
                for name, column in (columns.items() if label in rows else ())
                if (answer := draft.problems.parsed(parse_answer, self.sheet, rows[label], column, expert.name))
            }
            for label in ("BO", "OW")
        )
        if len(draft.problems.found) > earlier or not (bo or ow):
            return
        parent = draft.find("criteria", next(iter(columns))).parent
        siblings = tuple(entry.name for entry in draft.entries["criteria"].values() if entry.parent == parent)
        try:
            draft.set_answers(expert, "importance", parent, answers_from_rows(siblings, Rows(bo, ow)))
        except InputError as error:
            top, *_, bottom = sorted([*rows.values()] * 2, key=lambda row: row.number)
            where = (
                f"{self.sheet.where(top, min(columns.values()))}:{column_letters(max(columns.values()))}{bottom.number}"
            )
            draft.problems.add(f"{where} ({expert.name})", str(error), expert.name)
