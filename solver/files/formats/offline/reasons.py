"""The sheet on which an expert writes a reason for each rating: writing it, and reading it back."""

from collections.abc import Sequence

from solver.files.cells.sheet import Sheet
from solver.files.cells.xlsx_writer import LINE_HEIGHT, Styled, fitted_width, lines_needed
from solver.files.formats.offline.keys import ProjectKeys, SheetTitle
from solver.files.formats.offline.workbook import QuestionnaireWorkbook
from solver.files.merging.draft import Draft
from solver.project.names import clean_text
from solver.project.validation import reason_fault
from solver.project.value import Criterion, Expert, Project
from solver.project.vocabulary import Vocabulary

KEY, CRITERION, ALTERNATIVE, REASON, WRITTEN = range(1, 6)  # the first and the last are hidden
REASON_WIDTH = 80
FEWEST_LINES, MOST_LINES = 2, 20


def write_reasons(
    workbook: QuestionnaireWorkbook,
    project: Project,
    expert: Expert,
    leaves: Sequence[Criterion],
    identity: ProjectKeys,
    vocabulary: Vocabulary,
) -> None:
    _ = workbook.translate
    widths = [0, fitted_width([leaf.name for leaf in leaves], 16), fitted_width(project.alternative_names, 16)]
    page = workbook.sheet(SheetTitle.REASONS, [*widths, REASON_WIDTH, 0], freeze="A2")
    page.header(["", vocabulary.criteria, vocabulary.alternatives, _("Your reason")])
    for leaf in leaves:
        reasons = expert.reasons.get(leaf.name, {})
        for name in project.alternatives_to_rate(expert, leaf):
            reason = reasons.get(name)
            lines = min(MOST_LINES, max(FEWEST_LINES, lines_needed(reason or "", REASON_WIDTH)))
            shown = [Styled(leaf.name, "text"), Styled(name, "text"), Styled(reason, "entry-text")]
            page.append([identity.cell_key(leaf.name, name), *shown, reason], height=LINE_HEIGHT * lines)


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
