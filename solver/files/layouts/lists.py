"""Criteria, alternatives and experts as lists: typed one a line, or kept in a table."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from solver import limits
from solver.errors import InputError
from solver.files.cells.numbers import Notation, NumberError
from solver.files.cells.sheet import (
    ALTERNATIVE_WORDS,
    CRITERION_WORDS,
    EXPERT_WORDS,
    HEADER_ROWS,
    Row,
    Sheet,
    holds_only_words,
)
from solver.files.draft import Choices, Draft
from solver.names import clean_name, clean_text, fold, name_fault
from solver.project import Project
from solver.validation import check_sizes

KIND_WORDS = {"criteria": CRITERION_WORDS, "alternatives": ALTERNATIVE_WORDS, "experts": EXPERT_WORDS}
_DESCRIPTION = {"description": {"description", "note", "notes", "comment"}}
FIELD_WORDS = {
    "criteria": _DESCRIPTION | {"parent": {"parent", "main criterion"}, "unit": {"unit"}, "better": {"better"}},
    "alternatives": _DESCRIPTION,
    "experts": {"email": {"email", "e-mail", "mail"}, "weight": {"weight"}, "group": {"group", "label", "group label"}},
}
_ADDRESS = re.compile(r"[^\s@<>,;]+@[^\s@<>,;]+")


def _weight(value: object) -> float:
    weight = Notation().number(value)
    if weight <= 0:
        raise NumberError(f"an expert's weight must be above zero, not {weight:g}")
    return weight


def _field_fault(key: str, text: str) -> str | None:
    longest = limits.TEXT_LENGTH if key == "description" else limits.NAME_LENGTH
    if len(text) > longest:
        return f"the {key} has {len(text):,} characters; the limit is {longest:,}"
    if key == "better" and text not in ("higher", "lower"):
        return f"better is “higher” or “lower”, not “{text}”"
    return f"“{text}” is not a mail address" if key == "email" and not _ADDRESS.fullmatch(text) else None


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
                if weight := draft.problems.parsed(_weight, self.sheet, row, column):
                    yield key, weight
            elif text and (fault := _field_fault(key, text)):
                draft.problems.add(self.sheet.where(row, column), fault)
            elif text:
                yield key, text if key == "description" else clean_name(text)


def add_typed(project: Project, kind: str, text: str) -> Project:
    """The project with one more entry for each line. Indented criteria belong to the line above."""
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1) if clean_name(line)]
    check_sizes(**{kind: len(lines)})
    draft = Draft(project, Choices())
    ancestors: list[tuple[int, str]] = []
    for number, line in lines:
        try:
            name, fields = _expert_line(line) if kind == "experts" else _described_line(line)
            indent = len(line.expandtabs(4)) - len(line.expandtabs(4).lstrip())
            ancestors = [ancestor for ancestor in ancestors if ancestor[0] < indent]
            if kind == "criteria" and ancestors:
                fields["parent"] = ancestors[-1][1]
            faults = (_field_fault(key, value) for key, value in fields.items() if isinstance(value, str))
            if fault := name_fault(name) or next(filter(None, faults), None):
                raise InputError(fault)
            existing = draft.find(kind, name)
            # An existing criterion may be named again to put new sub-criteria under it.
            if existing and not (kind == "criteria" and not fields and _is_parent_line(lines, number, indent)):
                raise InputError(f"“{name}” is already among the {kind}; names must be unique")
            ancestors.append((indent, draft.put(kind, name, **fields).name))
        except (InputError, NumberError) as error:
            draft.problems.add(f"Line {number}", str(error))
    return draft.finish()


def _is_parent_line(lines: list[tuple[int, str]], number: int, indent: int) -> bool:
    following = next((line.expandtabs(4) for later, line in lines if later > number), "")
    return len(following) - len(following.lstrip()) > indent


def _described_line(line: str) -> tuple[str, dict[str, Any]]:
    text = line.strip() + " "
    separator = next((mark for mark in ("\t", "|", ": ") if mark in text), "\t")
    name, _, description = text.partition(separator)
    return clean_name(name), {"description": clean_text(description)} if description.strip() else {}


def _expert_line(line: str) -> tuple[str, dict[str, Any]]:
    """A name, then in any order an address, a weight and a group. “Name <address>” works too."""
    fields: dict[str, Any] = {}
    if address := _ADDRESS.search(line):
        fields["email"] = address[0]
    separator = next((mark for mark in ("\t", "|", ";") if mark in line), ",")
    rest = re.sub(rf"<?{_ADDRESS.pattern}>?", separator, line, count=1)
    parts = [part for part in map(clean_name, rest.split(separator)) if part]
    for part in parts[1:]:
        key = "weight" if re.fullmatch(r"[-+\d.,]+", part) else "group"
        if key in fields:
            raise InputError(f"there are two values for the {key}; separate the parts with “;” if they hold commas")
        fields[key] = _weight(part) if key == "weight" else part
    return parts[0] if parts else fields.get("email", ""), fields
