"""Reads a questionnaire that has come back."""

from dataclasses import replace

from solver.errors import InputError
from solver.files.cells.sheet import Row, Sheet, Spot
from solver.files.formats.offline.about import read_about
from solver.files.formats.offline.comparisons import read_importance, read_references
from solver.files.formats.offline.judging import set_unjudged
from solver.files.formats.offline.keys import KEYS_SHEET, Identity, Keys, Title, is_cross, own_names
from solver.files.formats.offline.shown import carry_over, scale_shown
from solver.files.guessing.table import Known, Table
from solver.files.layouts.decision_matrix import MATRIX
from solver.files.merging.draft import Choices, Draft
from solver.files.plans.plan import VALUES, Meaning, Plan, Sureness
from solver.names import fold, quoted
from solver.project import Project
from solver.rescaling import conversion_from, scale_name

HEADINGS = 2  # rows above the ratings


def is_questionnaire(sheets: list[Sheet]) -> bool:
    return any(sheet.name == KEYS_SHEET for sheet in sheets)


def read_questionnaire(sheets: list[Sheet], project: Project, identity: Identity | None) -> Draft:
    by_name = {sheet.name: sheet for sheet in sheets}
    keys = Keys(by_name[KEYS_SHEET])
    found = {title: by_name.get(title, Sheet(title)) for title in Title}
    if identity is None or identity.project not in keys.of("project"):
        title = next(iter(keys.of("project").values()), "")
        raise InputError(f"This questionnaire belongs to another project, “{title}”. Upload it on that project's page.")
    name = _whose(keys, identity)
    draft = Draft(project, Choices(expert=name))
    draft.understood.append(f"This is the questionnaire of {name}.")
    _note_changed_lists(draft, keys, identity)
    _follow_round(draft, keys, identity)
    read_about(draft, found[Title.ABOUT], keys, identity)
    shown = scale_shown(found[Title.START]) or project.scale
    conversion = conversion_from(scale_name(shown), project.scale, identity.former_scales)
    if Title.RATINGS in by_name:
        draft.base = replace(project, scale=shown)
        _read_ratings(draft, found[Title.RATINGS])
        draft.base = project
    if shown != project.scale:
        carry_over(draft, name, shown, conversion)
    read_importance(draft, found[Title.IMPORTANCE])
    read_references(draft, found[Title.REFERENCES], conversion)
    return draft


def _whose(keys: Keys, identity: Identity) -> str:
    """The expert's present name."""
    for name, key in identity.keys["experts"].items():
        if key in keys.of("expert"):
            return name
    raise InputError("This questionnaire was made for an expert who is no longer in the project.")


def _note_changed_lists(draft: Draft, keys: Keys, identity: Identity) -> None:
    for kind, own in own_names(draft.base, draft.experts[draft.choices.expert]).items():
        then, now = keys.of(kind), {key: name for name, key in identity.keys[kind].items()}
        draft.entries(kind).renamed |= {fold(name): now.get(key) for key, name in then.items()}
        changes = {
            "removed, and its answers are left out": [name for key, name in then.items() if key not in now],
            "renamed, and its answers are kept": [name for key, name in then.items() if now.get(key, name) != name],
            "added, and is still to be answered": [now[key] for key in now if key not in then and now[key] in own],
        }
        for change, names in changes.items():
            if names:
                since = f"Since then {quoted(names)} was {change}."
                draft.notes.append(f"The workbook was made for an earlier list of {kind}. {since}")


def _follow_round(draft: Draft, keys: Keys, identity: Identity) -> None:
    """In a later round, sending the workbook back is how an expert keeps their answers."""
    made_in = next(iter(keys.of("round")), "1")
    if made_in != str(identity.round):
        draft.notes.append(
            f"The workbook was made in round {made_in}, and this is round {identity.round}. Its answers replace "
            "any that were given since, and it does not count as sent in this round."
        )
    elif identity.round > 1:
        draft.experts.update(draft.choices.expert, sent=True)


def _read_ratings(draft: Draft, sheet: Sheet) -> None:
    names = [*draft.base.alternative_names, *draft.alternatives.renamed]
    known = Known({fold(criterion.name): criterion for criterion in draft.criteria}, frozenset(map(fold, names)))
    bare = replace(sheet, rows=[_without_crosses(row) for row in sheet.rows])
    plan = MATRIX.guess(Table(bare, known)) if sheet.rows else None
    if plan is None or plan.sureness is not Sureness.SURE:
        draft.problems.add(sheet.title, "its headings were changed, so the ratings cannot be found")
        return
    MATRIX.read(plan, draft)
    _read_crosses(draft, plan, {row.number: row for row in sheet.rows})


def _without_crosses(row: Row) -> Row:
    """A heading, or the name in a row's first cell, may be an X too."""
    if row.number <= HEADINGS:
        return row
    first = min(row.cells)
    return Row(row.number, {place: cell for place, cell in row.cells.items() if place == first or not is_cross(cell)})


def _read_crosses(draft: Draft, plan: Plan, as_sent: dict[int, Row]) -> None:
    names = plan.place(Meaning.ALTERNATIVE)
    for field in plan.fields(*VALUES):
        leaf = draft.criteria.resolve(plan.sheet, Spot(plan.header_row, field.place), field.column.criterion)
        if leaf is None:
            continue
        crossed = []
        for row in plan.body:
            if any(is_cross(as_sent[row.number].cells.get(place)) for place in (field.low, field.place, field.high)):
                entry = draft.alternatives.resolve(plan.sheet, Spot(row, names))
                if entry:
                    crossed.append(entry.name)
        set_unjudged(draft, leaf.name, crossed, draft.ratings.get((draft.choices.expert, leaf.name), {}))
