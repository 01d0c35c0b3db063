"""Which sections the terminal and the workbook have, and writing a file.

Those of the pages are in `elicitation/results/pages.py`, and those of the papers in `papers.py`.
"""

from importlib import import_module

from solver.project.value import Project, ProjectKind
from solver.report.context import ReportContext
from solver.report.outline import Outline, build_report

BAYESIAN_IN_BRIEF = ["no-bayesian-weights", "bayesian-weights", "credal-rankings", "bayesian-sampler"]
CROSS_CHECKS_IN_BRIEF = ["no-cross-checks", "other-ranks", "other-scores", "rank-agreement"]
FOR_RESEARCH = [
    "group-tables",
    "classic-ratios",
    "bayesian-weights",
    "bayesian-global-weights",
    "credal-rankings",
    "bayesian-sampler",
    "other-ranks",
    "other-scores",
    "rank-agreement",
    "rank-reversals",
    "every-sweep",
]
TERMINAL = Outline(
    summary=["in-brief"],
    sections=[
        "assumptions",
        "chosen-set",
        "ranking-or-unrated",
        "out-of-the-running",
        "agreed-scores",
        "weight-tree",
        "weights",
        "consistency",
        "stable-ranges",
        "decisive-answers",
        "left-out",
        "next-best-sets",
        "choice-chances",
        *BAYESIAN_IN_BRIEF,
        *CROSS_CHECKS_IN_BRIEF,
    ],
)
WORKBOOK = Outline(
    summary=["in-brief", "shortlist", "out-of-the-running", "heaviest-criteria", "assumptions", "warnings"],
    sections=[
        "ranking-with-fuzzy-scores",
        "out-of-the-running",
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
        "screening",
        "requirements",
        "agreed-scores",
        "locks",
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
        "screening-answers",
        "comparison-answers",
        "ratings",
        *FOR_RESEARCH,
        "method-note",
    ],
)


def workbook_outline(project: Project) -> Outline:
    """Someone who decides alone gets none of the tables that are for a research paper."""
    return WORKBOOK.without(FOR_RESEARCH) if project.kind is ProjectKind.ALONE else WORKBOOK


def write_report(file_format: str, outline: Outline, context: ReportContext) -> bytes:
    """The report as a file. `file_format` is the name of a renderer in `render/`: "xlsx", "docx" or "latex"."""
    renderer = import_module(f"solver.report.render.{file_format}")  # only now, as its library is slow to import
    content: bytes = renderer.render(build_report(outline, context))
    return content
