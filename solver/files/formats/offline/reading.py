"""Reads a questionnaire that has come back."""

from dataclasses import replace

from solver.errors import InputError
from solver.files.cells.sheet import Sheet
from solver.files.formats.offline.about import read_about
from solver.files.formats.offline.comparisons import read_importance, read_references
from solver.files.formats.offline.keys import KEYS_SHEET, HiddenKeys, ProjectKeys, SheetTitle, own_names
from solver.files.formats.offline.ratings import merge_with_stored, read_ratings, written_ratings
from solver.files.formats.offline.reasons import read_reasons
from solver.files.formats.offline.shown_steps import ShownSteps
from solver.files.formats.offline.shown_values import carry_over, scale_shown
from solver.files.merging.draft import Draft, UploadChoices
from solver.project.messages import quoted
from solver.project.names import fold
from solver.project.rating_scale_conversion import conversion_from, scale_name
from solver.project.value import ListKind, Project


def is_questionnaire(sheets: list[Sheet]) -> bool:
    return any(sheet.name == KEYS_SHEET for sheet in sheets)


def read_questionnaire(sheets: list[Sheet], project: Project, identity: ProjectKeys | None) -> Draft:
    by_name = {sheet.name: sheet for sheet in sheets}
    keys = HiddenKeys(by_name[KEYS_SHEET])
    titles = {title: keys.of("sheet").get(title, title.value) for title in SheetTitle}
    found = {title: by_name.get(shown, Sheet(shown)) for title, shown in titles.items()}
    if identity is None or identity.project not in keys.of("project"):
        title = next(iter(keys.of("project").values()), "")
        raise InputError(f"This questionnaire belongs to another project, “{title}”. Upload it on that project's page.")
    name = _whose(keys, identity)
    draft = Draft(project, UploadChoices(expert=name))
    draft.understood.append(f"This is the questionnaire of {name}.")
    _note_changed_lists(draft, keys, identity)
    _follow_round(draft, keys, identity)
    _note_earlier_format(draft, keys)
    read_about(draft, found[SheetTitle.ABOUT], keys, identity)
    shown = scale_shown(keys, found[SheetTitle.START]) or project.scale
    conversion = conversion_from(scale_name(shown), project.scale, identity.former_scales)
    written = written_ratings(keys, identity)
    if titles[SheetTitle.RATINGS] in by_name:
        draft.base = replace(project, scale=shown)
        read_ratings(draft, found[SheetTitle.RATINGS], keys, written)
        draft.base = project
    if shown != project.scale:
        carry_over(draft, name, shown, conversion)
    merge_with_stored(draft, written, conversion)
    read_reasons(draft, found[SheetTitle.REASONS], identity)
    steps = ShownSteps(keys, identity, project.options.answer_scale)
    read_importance(draft, found[SheetTitle.IMPORTANCE], steps)
    read_references(draft, found[SheetTitle.REFERENCES], steps, conversion)
    if steps.is_former and steps.was_used:
        draft.notes.append(steps.note)
    return draft


def _whose(keys: HiddenKeys, identity: ProjectKeys) -> str:
    """The present name of the expert whose workbook this is."""
    for name, key in identity.keys["experts"].items():
        if key in keys.of("expert"):
            return name
    raise InputError("This questionnaire was made for an expert who is no longer in the project.")


def _note_changed_lists(draft: Draft, keys: HiddenKeys, identity: ProjectKeys) -> None:
    for kind, own in own_names(draft.base, draft.experts[draft.choices.expert]).items():
        then, now = keys.of(kind), {key: name for name, key in identity.keys[kind].items()}
        draft.entries(ListKind(kind)).renamed |= {fold(name): now.get(key) for key, name in then.items()}
        changes = {
            "removed, and its ratings are left out": [name for key, name in then.items() if key not in now],
            "renamed, and its answers are kept": [name for key, name in then.items() if now.get(key, name) != name],
            "added, and is still to be answered": [now[key] for key in now if key not in then and now[key] in own],
        }
        for change, names in changes.items():
            if names:
                since = f"Since then {quoted(names)} was {change}."
                draft.notes.append(f"The workbook was made for an earlier list of {kind}. {since}")


def _note_earlier_format(draft: Draft, keys: HiddenKeys) -> None:
    expert = draft.experts[draft.choices.expert]
    if not keys.has_written_answers and (expert.importance or expert.ratings):
        draft.notes.append(
            "The workbook was made by an earlier version, so every filled cell is taken, changed or not. "
            "Check that it overwrites no newer answer."
        )


def _follow_round(draft: Draft, keys: HiddenKeys, identity: ProjectKeys) -> None:
    """Checks which round the workbook is for.

    In a later round, sending the workbook back is how an expert keeps their answers.
    """
    made_in = keys.only("round") or "1"
    if made_in != str(identity.round):
        draft.notes.append(
            f"The workbook was made in round {made_in}, and this is round {identity.round}. What was changed in it "
            "replaces any answer that was given since, and it does not count as sent in this round."
        )
    elif identity.round > 1:
        draft.experts.update(draft.choices.expert, sent=True)
