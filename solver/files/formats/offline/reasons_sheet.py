"""Writes the sheet on which an expert gives a reason for each rating. `reasons.py` reads its columns back."""

from collections.abc import Sequence

from solver.files.cells.xlsx_writer import LINE_HEIGHT, Styled, fitted_width, lines_needed
from solver.files.formats.offline.keys import ProjectKeys, SheetTitle
from solver.files.formats.offline.workbook import QuestionnaireWorkbook
from solver.project.value import Criterion, Expert, Project
from solver.project.vocabulary import Vocabulary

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
