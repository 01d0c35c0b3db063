"""Feedback letters: the front matter of one, and all of them as a zip of Word files."""

import io
import re
import zipfile
from dataclasses import replace

from solver.project import size_limits
from solver.project.messages import message, paragraph
from solver.report.addressee import Addressee, bidders
from solver.report.context import ReportContext
from solver.report.document import Report
from solver.report.formats import write_report
from solver.report.lock_text import about_unlocking
from solver.report.outline import Outline
from solver.report.sections.letter import has_letters

PROVISIONAL = "These scores are provisional, as the evaluation is not finished."
LONGEST_FILE_NAME = 60


def as_a_letter(report: Report, context: ReportContext) -> Report:
    """The report with front matter that names only its addressee. The reasons for unlocking may name others."""
    if not has_letters(context.analysis):
        return report
    addressee, result = Addressee(context), context.result
    provisional = PROVISIONAL if result.is_provisional else ""
    return replace(
        report,
        title=addressee.redact(report.title),
        description="",
        basis="",
        follows=message("To {name}", name=addressee.name),
        caution=paragraph(provisional, about_unlocking(result.project, with_reasons=False)),
    )


def write_letters(outline: Outline, context: ReportContext) -> bytes:
    """A zip with one Word file for each bidder."""
    offered = bidders(context.result)
    size_limits.refuse_above(len(offered), size_limits.LETTERS, "letters for one zip")
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for number, (place, name) in enumerate(offered.items(), 1):
            letter = write_report("docx", outline, replace(context, parameters={"bid": str(place)}))
            stem = re.sub(r"[^\w-]+", " ", name).strip()[:LONGEST_FILE_NAME]
            archive.writestr(f"{number} {stem}".strip() + ".docx", letter)
    return stream.getvalue()
