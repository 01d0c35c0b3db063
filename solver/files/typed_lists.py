"""Criteria, alternatives and experts, typed one a line."""

import re
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from solver.errors import InputError
from solver.files.cells.numbers import NumberError
from solver.files.merging.draft import Draft, UploadChoices
from solver.files.merging.fields import ADDRESS, expert_weight, field_fault
from solver.project.evaluation import Requirement
from solver.project.names import NameIndex, clean_name, clean_text, fold, name_fault
from solver.project.validation import check_sizes, check_structure
from solver.project.value import ListKind, Project

Details = dict[str, str | float]  # an entry's fields, other than its name
_BROKEN_ADDRESS = re.compile(r"[^\s.]+(\.[^\s.]+)+\.[A-Za-z]{2,}|.*@.*|\S+(\(at\)|\[at\])\S+")


class TypedLine(NamedTuple):
    number: int
    text: str

    @property
    def indent(self) -> int:
        spaced = self.text.expandtabs(4)
        return len(spaced) - len(spaced.lstrip())


class Ancestor(NamedTuple):
    indent: int
    name: str


def add_typed(project: Project, kind: ListKind, text: str) -> Project:
    """The project with one more entry for each line. Indented criteria belong to the line above."""
    lines = [TypedLine(number, line) for number, line in enumerate(text.splitlines(), 1) if clean_name(line)]
    check_sizes(**{kind: len(lines)})
    draft = Draft(project, UploadChoices())
    ancestors: list[Ancestor] = []
    for line, following in zip_longest(lines, lines[1:]):
        try:
            name, details = _expert_line(line.text) if kind is ListKind.EXPERTS else _described_line(line.text)
            ancestors = [ancestor for ancestor in ancestors if ancestor.indent < line.indent]
            if kind is ListKind.CRITERIA and ancestors:
                details["parent"] = ancestors[-1].name
            _check(name, details)
            # An existing criterion may be named again to put new sub-criteria under it.
            may_exist = kind is ListKind.CRITERIA and _is_over(line, following) and _is_as_known(project, name, details)
            if draft.entries(kind).find(name) and not may_exist:
                raise InputError(f"“{name}” is already among the {kind}; names must be unique")
            ancestors.append(Ancestor(line.indent, draft.entries(kind).update(name, **details).name))
        except (InputError, NumberError) as error:
            draft.problems.add(f"Line {line.number}", str(error))
    return draft.finish()


def add_typed_requirements(project: Project, text: str) -> Project:
    """The project with one more requirement for each line."""
    requirements = list(project.requirements)
    for number, line in enumerate(text.splitlines(), 1):
        if not clean_name(line):
            continue
        name, details = _described_line(line)
        try:
            _check(name, details)
            if fold(name) in {fold(requirement.name) for requirement in requirements}:
                raise InputError(f"“{name}” is already among the requirements; names must be unique")
        except InputError as error:
            raise InputError(f"Line {number}: {error}.") from None
        requirements.append(Requirement(name, str(details.get("description", ""))))
    project = replace(project, requirements=tuple(requirements))
    check_structure(project)
    return project


def _check(name: str, details: Details) -> None:
    if fault := name_fault(name):
        raise InputError(fault)
    for key, value in details.items():
        if isinstance(value, str) and (fault := field_fault(key, value)):
            raise InputError(fault)


def _is_as_known(project: Project, name: str, details: Details) -> bool:
    """Whether a line says nothing new about a criterion: at most, it stands under the parent that it has."""
    known = project.criterion.get(NameIndex(project.criterion, "criteria").find(name) or "")
    return not details or (known is not None and details == {"parent": known.parent})


def _is_over(line: TypedLine, following: TypedLine | None) -> bool:
    return following is not None and following.indent > line.indent


def _described_line(line: str) -> tuple[str, Details]:
    text = line.strip() + " "
    separator = next((mark for mark in ("\t", "|", ": ") if mark in text), "\t")
    name, _, description = text.partition(separator)
    return clean_name(name), {"description": clean_text(description)} if description.strip() else {}


def _expert_line(line: str) -> tuple[str, Details]:
    """Reads an expert's line: a name, then in any order an address, a weight and a group.

    “Name <address>” works too.
    """
    fields: Details = {}
    name = ""
    for part in _parts_of_an_expert(line):
        key = _key_of(part)
        if not name and key != "email":
            name = part.strip('"')
        elif key in fields:
            raise InputError(f"there are two values for the {key}; separate the parts with “;” if they hold commas")
        else:
            fields[key] = expert_weight(part) if key == "weight" else part
    return name or str(fields.get("email", "")), fields


def _parts_of_an_expert(line: str) -> list[str]:
    separator = next((mark for mark in ("\t", "|", ";") if mark in line), ",")
    spaced = re.sub(rf"<?({ADDRESS.pattern})>?", rf"{separator}\1{separator}", line, count=1)
    parts = [part for part in map(clean_name, spaced.split(separator)) if part]
    for part in parts[1:]:
        if _BROKEN_ADDRESS.fullmatch(part) and not ADDRESS.search(line):
            raise InputError(f"“{part}” looks like a mail address, but is not one; check its @")
    if separator == "," and _starts_with_a_surname(parts):
        parts[:2] = [f"{parts[0]}, {parts[1]}"]
    return parts


def _starts_with_a_surname(parts: list[str]) -> bool:
    """Whether the first two parts are “Surname, Given name”, and not a whole name and a group."""
    if len(parts) < 2 or not _key_of(parts[0]) == _key_of(parts[1]) == "group":
        return False
    has_a_later_group = "group" in map(_key_of, parts[2:])
    capitalised = [word for word in parts[0].split() if word[0].isupper()]  # “van der Berg” has one
    return has_a_later_group or parts[0].startswith('"') or len(capitalised) < 2


def _key_of(part: str) -> str:
    if ADDRESS.fullmatch(part):
        return "email"
    return "weight" if re.fullmatch(r"[-+\d.,]+", part) else "group"
