"""The criteria's weights."""

from collections.abc import Iterator

from solver.method.consistency import EQUAL_WEIGHTS
from solver.method.fuzzy import crisp_all
from solver.method.ranks import ranks
from solver.project.messages import listed, message, paragraph, plural
from solver.report import values
from solver.report.columns import CellValue, columns, marked_if_assumed
from solver.report.context import ReportContext
from solver.report.document import Content, Figure, Paragraph, Section, Table, commentary, table_section
from solver.report.section_builder import has_sub_criteria, section
from solver.report.values import group_name, largest, leaf_names, leaves_by_weight
from solver.scoring.assumed_share import lies_under
from solver.scoring.result import Result
from solver.scoring.scores import criterion_rows

NO_FUZZY_RANGE = "A Bayesian weight is one figure with no fuzzy range. Its interval is under “Bayesian weights”."


@section("weights")
def weights(context: ReportContext) -> Iterator[Section]:
    result = context.result
    contents: list[Content] = [commentary(heaviest(result))]
    if result.posteriors:
        contents.append(Paragraph(NO_FUZZY_RANGE))
    contents.append(Figure("weights", "Each criterion's weight with its fuzzy range"))
    yield table_section(weights_table(result), *contents)


@section("weight-tree", has_sub_criteria)
def weight_tree(context: ReportContext) -> Iterator[Section]:
    yield table_section(_tree_table(context.result), sheet_name="Weight tree")


@section("hierarchy")
def hierarchy(context: ReportContext) -> Iterator[Section]:
    project, sentences = context.result.project, []
    for parent, siblings in project.groups.items():
        sentences.append(message("{group}: {names}.", group=group_name(parent), names=listed(siblings, most=30)))
    yield Section("The hierarchy", [Figure("hierarchy", "The hierarchy of criteria", in_words=paragraph(*sentences))])


@section("heaviest-criteria")
def heaviest_criteria(context: ReportContext) -> Iterator[Section]:
    result, names = context.result, leaf_names(context.result)
    rows: list[list[CellValue]] = []
    for place, leaf in enumerate(leaves_by_weight(result), 1):
        low, _, high = values.fuzzy_weight(result, leaf)
        rows.append([place, names[leaf], values.weight(result, leaf), low, high])
    heads = columns("No.:whole", "Criterion", "Weight:percent", "Low:percent", "High:percent")
    yield table_section(Table("Weights", heads, rows))


def weights_table(result: Result) -> Table:
    panel, names = result.panel, leaf_names(result)
    places = panel.weight_ranks
    return Table(
        "Weights",
        columns("Rank:whole", "Criterion", "Weight:score", "Low:score", "Middle:score", "High:score"),
        [
            [places[at], names[at], values.weight(result, at), *values.fuzzy_weight(result, at)]
            for at in leaves_by_weight(result)
        ],
        "Low, middle and high are the fuzzy weight; the weight is (low + 4 × middle + high) / 6.",
    )


def _tree_table(result: Result) -> Table:
    project, panel, row = result.project, result.panel, criterion_rows(result.project)
    local, overall = crisp_all(panel.local), crisp_all(panel.fuzzy_weights)
    local_ranks: dict[str, int] = {}
    for parent, siblings in project.groups.items():
        local_ranks.update(zip(siblings, ranks(local[project.group_rows[parent]], EQUAL_WEIGHTS), strict=True))
    global_ranks = dict(zip(leaf_names(result), panel.weight_ranks, strict=True))
    unweighed, rows = result.assumed.unweighed, []
    for criterion, depth in project.tree():
        name = criterion.name
        local_weight = marked_if_assumed(local[row[name]], name in unweighed)
        global_weight = marked_if_assumed(overall[row[name]], lies_under(project, criterion, unweighed))
        rows.append([_branch(depth) + name, local_weight, global_weight, local_ranks[name], global_ranks.get(name)])
    heads = columns("Criterion", "Local weight:score", "Global weight:score", "Local rank:whole", "Global rank:whole")
    note = (
        "A local weight is the share within its group. A global weight is the share of the whole decision. Global "
        "ranks are among the criteria that have no sub-criteria."
    )
    return Table("Weights as a tree", heads, rows, note)


def _branch(depth: int) -> str:
    return "│ " * (depth - 1) + "└ " if depth else ""


def heaviest(result: Result) -> str:
    """Says which criteria weigh most and least."""
    names, shares = leaf_names(result), result.panel.leaf_weights
    if len(names) == 1:
        return message("{name} is the only criterion.", name=names[0])
    top, bottom = largest(names, shares), largest(names, -shares)
    if len(top) == len(names) and result.assumed.weights.all():
        template = "Until the criteria are compared, they are assumed to weigh the same, {weight:.1%} each."
        return message(template, weight=shares[0])
    if len(top) == len(names):
        return message("All criteria weigh the same, {weight:.1%} each.", weight=shares[0])
    most = plural(
        len(top),
        "{names} weighs most ({weight:.1%})",
        "{names} each weigh most ({weight:.1%})",
        names=listed(top),
        weight=shares.max(),
    )
    least = plural(
        len(bottom),
        "{names} least ({weight:.1%})",
        "{names} least ({weight:.1%} each)",
        names=listed(bottom),
        weight=shares.min(),
    )
    template = "{most}, and {least}."
    if result.assumed.equal_groups:
        template = "{most}, and {least}, assuming equal weights where nobody has compared a group."
    elif result.assumed.unweighed:
        template = "{most}, and {least}, assuming an even share for {unweighed}."
    return message(template, most=most, least=least, unweighed=listed(result.assumed.unweighed))
