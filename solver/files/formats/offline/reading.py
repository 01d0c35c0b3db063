"""Reads a questionnaire that has come back."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from solver.errors import InputError
from solver.files.cells.answers import parse_answer
from solver.files.cells.sheet import Row, Sheet, Spot
from solver.files.comparisons import Rows, answers_from_rows, ignored_cells
from solver.files.formats.offline.keys import FIRST, KEYS_SHEET, LABEL, MARKER, SECOND, Identity
from solver.files.formats.offline.shown import as_shown, carry_over, scale_shown
from solver.files.guessing.table import Known, Table
from solver.files.layouts.decision_matrix import MATRIX
from solver.files.merging.draft import Choices, Draft
from solver.files.plans.plan import Sureness
from solver.names import NameIndex, fold, quoted
from solver.project import Expert, Project
from solver.rescaling import Conversion, conversion_from, scale_name


def is_questionnaire(sheets: list[Sheet]) -> bool:
    return any(sheet.name == KEYS_SHEET for sheet in sheets)


def read_questionnaire(sheets: list[Sheet], project: Project, identity: Identity | None) -> Draft:
    by_name = {sheet.name: sheet for sheet in sheets}
    keys: dict[str, dict[str, str]] = {}
    for row in by_name[KEYS_SHEET].rows:
        keys.setdefault(row.text(1), {})[row.text(2)] = row.text(3)
    draft = Draft(project, Choices(expert=_recognise(keys, identity)))
    assert identity is not None
    _note_changed_lists(draft, keys, identity)
    expert = draft.experts[draft.choices.expert]
    draft.understood.append(f"This is the questionnaire of {expert.name}.")
    shown = scale_shown(by_name.get("Start", Sheet(None))) or project.scale
    conversion = conversion_from(scale_name(shown), project.scale, identity.former_scales)
    if "Part II" in by_name:
        draft.base = replace(project, scale=shown)
        _read_ratings(draft, by_name["Part II"])
        draft.base = project
    if shown != project.scale:
        carry_over(draft, expert.name, shown, conversion)
    for title, part in (("Part I", "importance"), ("Part III", "comparisons")):
        for block in _blocks(by_name[title]) if title in by_name else ():
            _read_comparison(draft, expert, part, by_name[title], block, conversion)
    return draft


def _read_ratings(draft: Draft, sheet: Sheet) -> None:
    names = [*draft.base.alternative_names, *draft.alternatives.renamed]
    criteria = {fold(criterion.name): criterion for criterion in draft.criteria}
    plan = MATRIX.guess(Table(sheet, Known(criteria, frozenset(map(fold, names))))) if sheet.rows else None
    if plan and plan.sureness is Sureness.SURE:
        MATRIX.read(plan, draft)
    else:
        draft.problems.add(sheet.title, "its headings were changed, so the ratings cannot be found")


def _recognise(keys: dict[str, dict[str, str]], identity: Identity | None) -> str:
    """The expert's present name."""
    if identity is None or identity.project not in keys.get("project", {}):
        title = next(iter(keys.get("project", {}).values()), "")
        raise InputError(f"This questionnaire belongs to another project, “{title}”. Upload it on that project's page.")
    name = next((name for name, key in identity.keys["experts"].items() if key in keys.get("expert", {})), None)
    if name is None:
        raise InputError("This questionnaire was made for an expert who is no longer in the project.")
    return name


def _note_changed_lists(draft: Draft, keys: dict[str, dict[str, str]], identity: Identity) -> None:
    for kind in ("criteria", "alternatives"):
        then, now = keys.get(kind, {}), {key: name for name, key in identity.keys[kind].items()}
        draft.entries(kind).renamed |= {fold(name): now.get(key) for key, name in then.items()}
        changes = {
            "removed, and its answers are left out": [name for key, name in then.items() if key not in now],
            "renamed, and its answers are kept": [name for key, name in then.items() if now.get(key, name) != name],
            "added, and is still to be answered": [name for key, name in now.items() if key not in then],
        }
        draft.notes += [
            f"The workbook was made for an earlier list of {kind}. Since then {quoted(names)} was {change}."
            for change, names in changes.items()
            if names
        ]


def _blocks(sheet: Sheet) -> Iterator[list[Row]]:
    starts = [place for place, row in enumerate(sheet.rows) if row.text(MARKER).startswith("comparison:")]
    return (sheet.rows[start:stop] for start, stop in zip(starts, [*starts[1:], None], strict=False))


def _read_comparison(
    draft: Draft, expert: Expert, part: str, sheet: Sheet, block: list[Row], conversion: Conversion | None
) -> None:
    kind, problems = "criteria" if part == "importance" else "alternatives", draft.problems
    earlier = len(problems.found)
    about = block[0].text(MARKER).removeprefix("comparison:")
    criterion = draft.criteria.renamed.get(fold(about)) if about else None
    rows = {row.text(LABEL): row for row in block if row.text(MARKER) == "item"}
    current = {
        label: getattr(draft.entries(kind).resolve(sheet, Spot(row, LABEL)), "name", None)
        for label, row in rows.items()
    }
    parse = partial(parse_answer, scale=draft.base.options.answer_scale)
    known = NameIndex(rows, "items in this comparison")
    ends = {
        row.text(MARKER): current.get(problems.name(sheet, row, FIRST, known) or "")
        for row in block
        if row.text(MARKER) in ("best", "worst") and FIRST in row.cells
    }
    items = draft.base.groups.get(criterion, ()) if kind == "criteria" else tuple(filter(None, current.values()))
    bo, ow = (
        {
            name: answer
            for label, name in current.items()
            if name in items and (answer := problems.parsed(parse, sheet, rows[label], column))
        }
        for column in (FIRST, SECOND)
    )
    if len(problems.found) > earlier or (about and criterion is None) or not (ends or bo or ow):
        return
    if any(name not in items for name in ends.values()):
        draft.notes.append(f"{sheet.where(block[0])}: an end of this comparison is gone, so it must be answered again.")
        return
    given = Rows(bo, ow, ends.get("best"), ends.get("worst"))
    try:
        answers = answers_from_rows(items, given, draft.base.every_answer)
    except InputError as error:
        problems.add(sheet.where(block[0], LABEL), str(error))
        return
    if part == "importance":
        draft.set_importance(expert.name, criterion, answers)
    elif criterion:
        named = {name: rows[label] for label, name in current.items() if name}
        draft.set_comparison(
            expert.name, criterion, as_shown(draft, expert.name, criterion, answers, named, conversion)
        )
    draft.notes += [f"{sheet.where(block[0], LABEL)}: {note}" for note in ignored_cells(given)]
