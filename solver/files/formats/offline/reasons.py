"""Reads the sheet on which an expert gives a reason for each rating."""

from solver.files.cells.sheet import Sheet
from solver.files.formats.offline.keys import ProjectKeys
from solver.files.merging.draft import Draft
from solver.project.names import clean_text
from solver.project.validation import reason_fault

KEY, CRITERION, ALTERNATIVE, REASON, WRITTEN = range(1, 6)  # the first and the last are hidden


def read_reasons(draft: Draft, sheet: Sheet, identity: ProjectKeys) -> None:
    """Takes the reasons that were changed in the workbook, so that any given since by link stand."""
    leaves = {key: name for name, key in identity.keys["criteria"].items()}
    alternatives = {key: name for name, key in identity.keys["alternatives"].items()}
    expert = draft.experts[draft.choices.expert]
    reasons = {leaf: dict(texts) for leaf, texts in expert.reasons.items()}
    for row in sheet.rows[1:]:
        leaf_key, _, alternative_key = row.text(KEY).partition(" ")
        reason = clean_text(row.text(REASON))
        if reason and not leaf_key:
            draft.problems.add(sheet.where(row, REASON), "this reason is not in the row of a score")
        if not reason or leaf_key not in leaves or alternative_key not in alternatives:
            continue
        leaf, name = leaves[leaf_key], alternatives[alternative_key]
        if fault := reason_fault(reason):
            draft.problems.add(sheet.where(row, REASON), fault)
        elif reason != clean_text(row.text(WRITTEN)) or leaf not in expert.reasons:
            reasons.setdefault(leaf, {})[name] = reason
    draft.experts.update(expert.name, reasons=reasons)
