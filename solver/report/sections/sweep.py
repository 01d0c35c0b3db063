"""The ranks with one criterion's weight set to 0.1, 0.2, … 0.9."""

from collections.abc import Iterator, Sequence

from solver.analysis import Analysis
from solver.crosschecks.sweep import SWEPT_WEIGHTS, covers_every_leaf, swept_ranks
from solver.project.messages import listed, message, paragraph
from solver.report.columns import CellFormat, CellValue, Column, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section, Table, table_section
from solver.report.section_builder import has_two_alternatives, section
from solver.report.values import alternative_link
from solver.scoring.result import Result

TITLE = "Ranks as one weight goes from 0.1 to 0.9"
NOTE = "The other weights are rescaled, and keep their proportions. So do a main criterion's sub-criteria."
FOLLOWED = 20  # alternatives, where every criterion is swept in one table


def _can_sweep(analysis: Analysis) -> bool:
    return has_two_alternatives(analysis) and len(analysis.result.project.leaves) > 1


@section("sweep", _can_sweep, parameters=["swept"])
def sweep(context: ReportContext) -> Iterator[Section]:
    """One criterion's, which the reader of a page chooses."""
    result, names = context.result, _sweepable(context.result)
    select = context.select("swept", "Criterion", names, range(len(names)))
    name = names[select.chosen]
    table = Table(TITLE, _columns(), _rows(result, name, result.panel.order), NOTE)
    yield Section(TITLE, [Paragraph(_who_leads(result, name)), table], selects=[select])


@section("main-sweeps", _can_sweep)
def main_sweeps(context: ReportContext) -> Iterator[Section]:
    """Those of the main criteria, as papers print them."""
    result, names = context.result, _sweepable(context.result)
    main = [name for name in names if result.project.criterion[name].parent is None]
    yield _sweeps(result, main or names, result.panel.order[: FOLLOWED // 2])


@section("every-sweep", _can_sweep)
def every_sweep(context: ReportContext) -> Iterator[Section]:
    yield _sweeps(context.result, _sweepable(context.result), context.result.panel.order[:FOLLOWED])


def _sweeps(result: Result, criteria: Sequence[str], followed: Sequence[int]) -> Section:
    rows = [[name, *row] for name in criteria for row in _rows(result, name, followed)]
    note = NOTE
    if len(followed) < len(result.project.alternatives):
        note = paragraph(NOTE, message("The first {count} alternatives are shown.", count=len(followed)))
    return table_section(Table(TITLE, columns("Criterion") + _columns(), rows, note, key_columns=2), sheet_name="Sweep")


def _sweepable(result: Result) -> list[str]:
    """Every criterion that leaves some weight to others, a parent before its children."""
    project = result.project
    return [criterion.name for criterion, _ in project.tree() if not covers_every_leaf(project, criterion.name)]


def _columns() -> list[Column]:
    titles = ["Now", *(f"{weight:.1f}" for weight in SWEPT_WEIGHTS)]
    return columns("Alternative") + named_columns(titles, CellFormat.WHOLE)


def _rows(result: Result, criterion: str, followed: Sequence[int]) -> list[list[CellValue]]:
    places = swept_ranks(result, criterion)
    return [[alternative_link(result, at), result.panel.ranks[at], *places[:, at].tolist()] for at in followed]


def _who_leads(result: Result, criterion: str) -> str:
    is_first = swept_ranks(result, criterion) == 1
    names = result.project.alternative_names
    ever_first = [names[index] for index in result.panel.order if is_first[:, index].any()]
    if len(ever_first) == 1:
        return message("{name} is first at all nine weights of {criterion}.", name=ever_first[0], criterion=criterion)
    template = "{names} each come first at some weight of {criterion}."
    return message(template, names=listed(ever_first), criterion=criterion)
