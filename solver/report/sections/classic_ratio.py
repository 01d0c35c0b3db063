"""The consistency ratio of the original method, ξ / CI."""

from collections.abc import Iterator

from solver.method.consistency import CONSISTENCY_INDEX, classic_ratio
from solver.method.scales import PAPER
from solver.method.weights import solve_weights
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section, Table, table_section
from solver.report.section_builder import has_comparisons, section
from solver.report.slow_analyses import CLASSIC_RATIOS
from solver.report.values import check_link

TITLE = "The classic consistency ratio"
NOTE = (
    "ξ is the error of the original Best-Worst Method (crisp-ratio), and CI the largest error that is possible with "
    "that answer for best over worst. The project itself judges consistency by CR."
)
OTHER_SCALE = "The classic ratio is left out, as its index is published only for answers from 1 to 9."


@section("classic-ratios", has_comparisons, needs=[CLASSIC_RATIOS])
def classic_ratios(context: ReportContext) -> Iterator[Section]:
    analysis, result = context.analysis, context.result
    if result.project.options.answer_scale != PAPER:
        yield Section(TITLE, [Paragraph(OTHER_SCALE)], sheet_name="Classic ratio")
        return
    rows: list[list[CellValue]] = []
    for solved in result.experts:
        for check in solved.checks:
            xi = solve_weights(check.comparison, analysis.classic_options, analysis.memo).error
            extreme = check.comparison.best_over_worst
            ratio = classic_ratio(xi, extreme)
            figures = xi, CONSISTENCY_INDEX[extreme - 1], "CI is 0" if ratio is None else ratio, check.consistency.cr
            rows.append([solved.expert.name, check_link(result, solved, check), *figures])
    heads = columns("Expert", "Comparison", "ξ:score", "CI:number", "ξ / CI:score", "CR:score")
    yield table_section(Table(TITLE, heads, rows, NOTE, key_columns=2), sheet_name="Classic ratio")
