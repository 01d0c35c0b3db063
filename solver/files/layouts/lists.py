"""Criteria, alternatives and experts as lists in a table."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from solver.files.cells.sheet import (
    ALTERNATIVE_WORDS,
    CRITERION_WORDS,
    EXPERT_WORDS,
    HEADER_ROWS,
    Row,
    Sheet,
    holds_only_words,
)
from solver.files.merging.draft import Draft
from solver.files.merging.fields import expert_weight, field_fault
from solver.names import clean_name, fold

KIND_WORDS = {"criteria": CRITERION_WORDS, "alternatives": ALTERNATIVE_WORDS, "experts": EXPERT_WORDS}
_DESCRIPTION = {"description": {"description", "note", "notes", "comment"}}
FIELD_WORDS = {
    "criteria": _DESCRIPTION | {"parent": {"parent", "main criterion"}, "unit": {"unit"}, "better": {"better"}},
    "alternatives": _DESCRIPTION,
    "experts": {"email": {"email", "e-mail", "mail"}, "weight": {"weight"}, "group": {"group", "label", "group label"}},
}


@dataclass(frozen=True)
class ListTable:
    sheet: Sheet
    body: list[Row]
    kind: str
    names: int
    fields: dict[str, int]

    @property
    def understood(self) -> str:
        return f"a list of {self.kind}"

    @classmethod
    def find(cls, sheet: Sheet, chosen_kind: str = "") -> "ListTable | None":
        titled = next((kind for kind, words in KIND_WORDS.items() if fold(sheet.name or "") in words), "")
        for place, row in enumerate(sheet.rows[:HEADER_ROWS]):
            for kind in [chosen_kind] if chosen_kind else KIND_WORDS:
                fields = {key: at for key, words in FIELD_WORDS[kind].items() if (at := row.column_of(words))}
                implied = kind in (chosen_kind, titled) or "email" in fields
                names = row.column_of(KIND_WORDS[kind]) or (row.column_of({"name"}) if implied else None)
                below = sheet.rows[place + 1 : place + 4]
                is_title = len(row.cells) == 1 and any(len(other.cells) > 1 for other in below)
                unknown = row.cells.keys() - {names, *fields.values()}
                plain_list = not unknown or (fields and all(holds_only_words(below, column) for column in unknown))
                if names and below and not is_title and (chosen_kind or plain_list):
                    return cls(sheet, sheet.rows[place + 1 :], kind, names, fields)
        if not chosen_kind or not sheet.rows:
            return None
        names, *others = sorted({column for row in sheet.rows for column in row.cells})
        keys = FIELD_WORDS[chosen_kind] if chosen_kind == "experts" else ["description"]
        return cls(sheet, sheet.rows, chosen_kind, names, dict(zip(keys, others, strict=False)))

    def merge_into(self, draft: Draft) -> None:
        seen: dict[str, Row] = {}
        for row in self.body:
            if not (name := draft.problems.name(self.sheet, row, self.names)):
                continue
            if (first := seen.setdefault(fold(name), row)) is not row:
                draft.problems.add(self.sheet.where(row, self.names), f"“{name}” is repeated from row {first.number}")
            draft.put(self.kind, name, **dict(self._fields(draft, row)))
        for row in seen.values():
            if parent := draft.find("criteria", row.text(self.fields.get("parent"))):
                draft.put(self.kind, row.text(self.names), parent=parent.name)

    def _fields(self, draft: Draft, row: Row) -> Iterator[tuple[str, Any]]:
        for key, column in self.fields.items():
            text = row.word(column) if key == "better" else row.text(column)
            if key == "weight":
                if weight := draft.problems.parsed(expert_weight, self.sheet, row, column):
                    yield key, weight
            elif text and (fault := field_fault(key, text)):
                draft.problems.add(self.sheet.where(row, column), fault)
            elif text:
                yield key, text if key == "description" else clean_name(text)
