"""On a fixed scale: what each criterion's ratings or values are worth."""

from collections.abc import Iterator

from solver.method.worth import WorthLine, WorthRatio
from solver.project import size_limits
from solver.project.fixed_scale import has_floating_ends, worth_rule
from solver.project.messages import listed, message
from solver.project.names import plain_number
from solver.project.value import Criterion, Project
from solver.report import values
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Paragraph, Section, Table, table_section
from solver.report.links import worth_link
from solver.report.section_builder import on_fixed_scale, section
from solver.report.values import alternative_link, leaf_names, leaves_by_weight
from solver.report.worth_text import worked_figure


@section("worth-rules", on_fixed_scale)
def worth_rules(context: ReportContext) -> Iterator[Section]:
    project = context.result.project
    rows = [[leaf.name, leaf.unit, worth_in_words(project, leaf)] for leaf in project.leaves]
    table = Table("How each worth is found", columns("Criterion", "Unit", "Rule"), rows)
    yield table_section(table.without_empty_columns(), sheet_name="Worth rules")


@section("worth-lines", on_fixed_scale, parameters=["leaf"])
def worth_lines(context: ReportContext) -> Iterator[Section]:
    result = context.result
    leaves = result.project.leaves
    measured = [at for at in leaves_by_weight(result) if leaves[at].measured and leaves[at].values]
    if not measured:
        return
    select = context.select("leaf", "Criterion", leaf_names(result), measured)
    leaf = leaves[select.chosen]
    rows: list[list[CellValue]] = []
    for index in result.panel.order:
        if value := leaf.values.get(result.project.alternative_names[index]):
            rows.append([alternative_link(result, index), value[1], values.priority(result, select.chosen, index)])
    rule = Paragraph(worth_in_words(result.project, leaf), links=[worth_link(leaf.name, "Change the line")])
    chart = Figure("worth", message("The line from value to worth for {name}", name=leaf.name), select.chosen)
    table = Table("Values and worths", columns("Alternative", "Value:number", "Worth:score"), rows)
    yield Section(
        "From value to worth",
        [rule, Paragraph(worked_figure(result.project, leaf)), chart, table],
        selects=[select] if len(measured) > 1 else [],
    )


def worth_in_words(project: Project, leaf: Criterion) -> str:
    """Says in a sentence how a leaf's worths are found."""
    if leaf.compared:
        return "The alternatives are compared directly, and the best is worth 1."
    if leaf.measured and not leaf.values and not isinstance(leaf.worth, WorthLine):
        return "There is no value yet."
    rule = worth_rule(project, leaf)
    if isinstance(rule, WorthRatio) and rule.lower_is_better:
        return message("The lowest value, {best}, is divided by each value.", best=plain_number(rule.best))
    if isinstance(rule, WorthRatio):
        return message("Each value is divided by the highest, {best}.", best=plain_number(rule.best))
    if len(rule.points) == 1:
        return "All values are equal, so each is worth 0.5."
    points = []
    for value, worth in rule.points:
        points.append(message("{value} is worth {worth}", value=plain_number(value), worth=plain_number(worth)))
    template = "{points}, with a straight line in between."
    if has_floating_ends(leaf):
        template = "{points}, with a straight line in between. These ends float with the values."
    return message(template, points=listed(points, most=size_limits.MAX_WORTH_POINTS))
