"""Criteria, alternatives and experts, typed one a line."""

import re
from typing import Any

from solver.errors import InputError
from solver.files.cells.numbers import NumberError
from solver.files.merging.draft import Choices, Draft
from solver.files.merging.fields import ADDRESS, expert_weight, field_fault
from solver.names import clean_name, clean_text, name_fault
from solver.project import Project
from solver.validation import check_sizes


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
            faults = (field_fault(key, value) for key, value in fields.items() if isinstance(value, str))
            if fault := name_fault(name) or next(filter(None, faults), None):
                raise InputError(fault)
            existing = draft.entries(kind).find(name)
            # An existing criterion may be named again to put new sub-criteria under it.
            if existing and not (kind == "criteria" and not fields and _is_parent_line(lines, number, indent)):
                raise InputError(f"“{name}” is already among the {kind}; names must be unique")
            ancestors.append((indent, draft.entries(kind).update(name, **fields).name))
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
    if address := ADDRESS.search(line):
        fields["email"] = address[0]
    separator = next((mark for mark in ("\t", "|", ";") if mark in line), ",")
    rest = re.sub(rf"<?{ADDRESS.pattern}>?", separator, line, count=1)
    parts = [part for part in map(clean_name, rest.split(separator)) if part]
    for part in parts[1:]:
        key = "weight" if re.fullmatch(r"[-+\d.,]+", part) else "group"
        if key in fields:
            raise InputError(f"there are two values for the {key}; separate the parts with “;” if they hold commas")
        fields[key] = expert_weight(part) if key == "weight" else part
    return parts[0] if parts else fields.get("email", ""), fields
