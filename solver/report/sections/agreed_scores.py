"""Where an agreed score stands in place of the experts' own, and whether the winner would differ without them."""

from collections.abc import Iterator

from solver.analysis import Analysis
from solver.project.agreed_scores import changed_since_agreed
from solver.project.messages import listed, message, paragraph, plural
from solver.project.pass_marks import pooled_likely
from solver.project.value import Criterion
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Section, Table, commentary, table_section
from solver.report.section_builder import section
from solver.report.values import alternative_column, winners
from solver.scoring.result import Result

MEAN_DIGITS = 2
CHANGED = "A score has changed since"


def has_agreed(analysis: Analysis) -> bool:
    return analysis.result.project.has_agreed


@section("agreed-scores", has_agreed)
def agreed_scores(context: ReportContext) -> Iterator[Section]:
    result = context.result
    rows = [row for leaf in result.project.leaves for row in _rows(result, leaf)]
    heads = [*columns("Criterion"), alternative_column(result.project)]
    heads += columns("Mean of the scores:number", "Agreed:number", "Note")
    table = Table("Agreed scores", heads, rows, "An agreed score counts in place of the mean.", key_columns=2)
    yield table_section(table.without_empty_columns(), commentary(about_moderation(context.analysis)))


def _rows(result: Result, leaf: Criterion) -> Iterator[list[CellValue]]:
    agreed, means = result.project.agreed(leaf), mean_scores(result, leaf)
    changed = {later.alternative for later in changed_since_agreed(result.project, leaf)}
    for entry in result.every_alternative:
        if entry.name in agreed:
            note = CHANGED if entry.name in changed else ""
            yield [leaf.name, entry.name, means.get(entry.name), agreed[entry.name][1], note]


def mean_scores(result: Result, leaf: Criterion) -> dict[str, float]:
    """The mean of the Likely ratings that count on a leaf, by alternative, rounded for showing."""
    project = result.whole.project
    experts = [solved.expert for solved in result.experts if project.is_assigned(solved.expert, leaf)]
    return {name: round(mean, MEAN_DIGITS) for name, mean in pooled_likely(project, experts, leaf).items()}


def about_moderation(analysis: Analysis) -> str:
    """Says how many scores are agreed ones, and who would come first without them; empty if there are none."""
    project = analysis.result.project
    count = sum(len(project.agreed(leaf)) for leaf in project.leaves)
    if not count:
        return ""
    agreed = plural(count, "The panel has agreed {count:,} score.", "The panel has agreed {count:,} scores.")
    return paragraph(agreed, _without_them(analysis))


def _without_them(analysis: Analysis) -> str:
    before = winners(analysis.before_moderation) if analysis.before_moderation else []
    if not before:
        return "By the individual scores alone, there would be no winner."
    template = "By the individual scores alone, {names} would come first instead."
    if before == winners(analysis.result):
        template = "By the individual scores alone, {names} would still come first."
    return message(template, names=listed(before))
