"""The parts that a results page is put together from."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.http import Http404, QueryDict

from elicitation.results.sources import ResultSource
from elicitation.results.work import Work
from solver.analysis import Analysis
from solver.files.cells.numbers import parse_id
from solver.report.columns import Table
from solver.scoring.result import Notice, Result


@dataclass(frozen=True)
class Chart:
    name: str
    description: str
    leaf: int = 0


@dataclass(frozen=True)
class Select:
    name: str
    label: str
    options: Sequence[tuple[int, str]]
    chosen: int


@dataclass(frozen=True)
class Block:
    """A sentence, then a picture, then the table."""

    title: str = ""
    sentences: Sequence[str] = ()
    chart: Chart | None = None
    table: Table | None = None
    selects: Sequence[Select] = ()
    slider: float | None = None  # a weight in percent
    notices: Sequence[Notice] = ()
    downloads: Sequence[tuple[str, str]] = field(default_factory=list)  # (label, address)
    lead: bool = False


@dataclass(frozen=True)
class Asked:
    """What a page is built from."""

    source: ResultSource
    analysis: Analysis
    work: Work
    query: QueryDict

    @property
    def result(self) -> Result:
        return self.analysis.result

    def index(self, name: str, count: int, default: int = 0) -> int:
        index = parse_id(self.query.get(name, "")) if name in self.query else default
        if index >= count:
            raise Http404
        return index

    def select(self, name: str, label: str, names: Sequence[str], offered: Sequence[int]) -> Select:
        """A choice among the `offered` places in `names`. The first stands in for one that is not on offer."""
        chosen = self.index(name, len(names), offered[0])
        if chosen not in offered:
            chosen = offered[0]
        return Select(name, label, [(index, names[index]) for index in offered], chosen)


def shown(table: Table, *sentences: str, chart: Chart | None = None) -> Block:
    return Block(table.title, sentences, chart, table)
