"""Criteria, alternatives and experts, typed one a line."""

import re
from typing import Any

from solver.errors import InputError
from solver.files.cells.numbers import NumberError
from solver.files.merging.draft import Choices, Draft
from solver.files.merging.fields import ADDRESS, expert_weight, field_fault
from solver.project.names import clean_name, clean_text, name_fault
from solver.project.validation import check_sizes
from solver.project.value import Project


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
    separator = next((mark for mark in ("\t", "|", ";") if mark in line), ",")
    spaced = re.sub(rf"<?({ADDRESS.pattern})>?", rf"{separator}\1{separator}", line, count=1)
    parts = [part for part in map(clean_name, spaced.split(separator)) if part]
    if separator == "," and len(parts) > 1 and _key_of(parts[0]) == _key_of(parts[1]) == "group":
        parts[:2] = [f"{parts[0]}, {parts[1]}"]  # “Surname, Given name”
    fields: dict[str, Any] = {}
    name = ""
    for part in parts:
        key = _key_of(part)
        if not name and key != "email":
            name = part.strip('"')
        elif key in fields:
            raise InputError(f"there are two values for the {key}; separate the parts with “;” if they hold commas")
        else:
            fields[key] = expert_weight(part) if key == "weight" else part
    return name or fields.get("email", ""), fields


def _key_of(part: str) -> str:
    if ADDRESS.fullmatch(part):
        return "email"
    return "weight" if re.fullmatch(r"[-+\d.,]+", part) else "group"
