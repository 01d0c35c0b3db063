"""Reads the sheet “About you”: consent, and the replies to the analyst's own questions."""

from datetime import UTC, datetime
from functools import partial

from solver.files.cells.replies import read_reply
from solver.files.cells.sheet import Sheet, ValueCells
from solver.files.formats.offline.keys import FIRST, LABEL, MARKER, HiddenKeys, ProjectKeys, digest_of
from solver.files.merging.draft import Draft
from solver.project.names import fold

WRITTEN = FIRST + 1  # a hidden copy of the reply that the workbook was written with
AGREED = {"yes", "y", "x", "true", "i agree", "agree", "agreed", "ok", "✓", "✔"}


def read_about(draft: Draft, sheet: Sheet, keys: HiddenKeys, identity: ProjectKeys) -> None:
    expert = draft.experts[draft.choices.expert]
    if draft.base.consent and expert.consented is None:
        _read_consent(draft, sheet, keys)
    questions = {f"question:{identity.question_key(entry.text)}": entry for entry in draft.base.questions}
    replies = dict(expert.profile)
    for row in sheet.rows:
        marker = row.text(MARKER)
        if not marker.startswith("question:") or FIRST not in row.cells:
            continue
        if row.text(FIRST) == row.text(WRITTEN):
            continue
        if marker not in questions:
            draft.notes.append(f"“{row.text(LABEL)}” is no longer asked, so the reply to it is left out.")
            continue
        reply = draft.problems.parsed(partial(read_reply, questions[marker]), sheet, row, FIRST)
        if reply is not None:
            replies[questions[marker].text] = reply
    draft.experts.update(expert.name, profile=replies)


def _read_consent(draft: Draft, sheet: Sheet, keys: HiddenKeys) -> None:
    """Reads the expert's consent. The time that is recorded is that of the upload, as a workbook keeps none."""
    name = draft.choices.expert
    row = next((row for row in sheet.rows if row.text(MARKER) == "consent"), None)
    if digest_of(draft.base.consent) not in keys.of("consent"):
        draft.notes.append(f"The workbook does not hold today's consent text, so {name} has not accepted it.")
    elif row is None:
        draft.problems.add("Sheet “About you”", "the line for consent is gone, so no answer can be taken")
    elif fold(row.text(FIRST)) in AGREED | (keys.by_text("consent").keys() - {""}):
        draft.experts.update(name, consented=datetime.now(UTC).replace(microsecond=0))
    else:
        draft.problems.at(
            sheet, ValueCells(row, FIRST), f"{name} has not agreed to take part, so no answer can be taken"
        )
