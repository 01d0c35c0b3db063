"""Which sections the terminal and each kind of file have. The pages' own are in `elicitation/results/pages.py`."""

from importlib import import_module

from solver.report.context import ReportContext
from solver.report.outline import Outline, build_report

TERMINAL = Outline(
    summary=["in-brief"],
    sections=[
        "assumptions",
        "chosen-set",
        "ranking-or-unrated",
        "weight-tree",
        "weights",
        "consistency",
        "stable-ranges",
        "decisive-answers",
        "left-out",
        "next-best-sets",
        "choice-chances",
    ],
)
WORKBOOK = Outline(
    summary=["in-brief", "shortlist", "heaviest-criteria", "assumptions", "warnings"],
    sections=[
        "ranking-with-fuzzy-scores",
        "score-model",
        "explained-choice",
        "left-out",
        "next-best-sets",
        "budgets",
        "choice-chances",
        "weights",
        "weight-tree",
        "priorities",
        "references",
        "worth-rules",
        "stable-ranges",
        "rank-chances",
        "decisive-answers",
        "decisive-answers-skipped",
        "consistency",
        "threshold-notes",
        "assumptions",
        "next-questions",
        "warnings",
        "panel",
        "expert-weights",
        "outweighing",
        "panel-described",
        "expert-replies",
        "explained-rounds",
        "ranking-by-round",
        "weights-by-round",
        "revisions",
        "comparison-answers",
        "ratings",
        "method-note",
    ],
)

# By the name of the renderer's file in `render/`.
FILE_FORMATS = {
    "xlsx": WORKBOOK,
}


def write_report(file_format: str, context: ReportContext) -> bytes:
    """The report as a file in one of `FILE_FORMATS`."""
    renderer = import_module(f"solver.report.render.{file_format}")  # only now, as its library is slow to import
    content: bytes = renderer.render(build_report(FILE_FORMATS[file_format], context))
    return content
