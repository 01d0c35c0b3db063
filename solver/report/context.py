"""What a report is built from."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from solver.analysis import Analysis
from solver.files.cells.numbers import parse_id
from solver.project.own_text import OwnText
from solver.project.subsets import Replies
from solver.report.document import Select
from solver.report.slow_analyses import RANKING_SIMULATION, SlowAnalysis
from solver.report.values import leaf_names, leaves_by_weight
from solver.robustness.simulation import Simulation
from solver.scoring.result import Result


class UnknownItemError(LookupError):
    """A parameter names an alternative, an expert or the like that the result does not have."""


@dataclass(frozen=True)
class ReportContext:
    analysis: Analysis
    date: datetime.date = field(default_factory=datetime.date.today)
    skipped: Collection[SlowAnalysis] = ()
    parameters: Mapping[str, str] = field(default_factory=dict)  # what the reader of a page has chosen
    listed_alternatives: Sequence[str] = ()  # the project's whole list, of which a part of the panel may rank fewer
    snapshot: str | None = None  # its name, if the result is frozen
    # With names hidden: each expert's replies to the analyst's questions, which may be shown only as totals.
    hidden_replies: Replies | None = None
    own_text: OwnText = field(default_factory=OwnText)
    outlined: Collection[str] = ()  # the ids of the report's sections, for one that describes the others

    @property
    def is_frozen(self) -> bool:
        return self.snapshot is not None

    @property
    def hides_names(self) -> bool:
        return self.hidden_replies is not None

    @property
    def result(self) -> Result:
        return self.analysis.result

    def has(self, slow_analysis: SlowAnalysis) -> bool:
        """Whether this report is to draw on the analysis."""
        return slow_analysis not in self.skipped

    @property
    def simulation(self) -> Simulation | None:
        """The simulated rankings, unless they are skipped or their chances would say nothing."""
        if self.has(RANKING_SIMULATION) and self.analysis.has_chances:
            return self.analysis.simulation
        return None

    def index(self, name: str, count: int, default: int = 0) -> int:
        """The position among `count` things that a parameter gives."""
        index = parse_id(self.parameters[name]) if name in self.parameters else default
        if index >= count:
            raise UnknownItemError(name)
        return index

    def select(self, name: str, label: str, names: Sequence[str], offered: Sequence[int]) -> Select:
        """A choice among the `offered` places in `names`. The first stands in for one that is not on offer."""
        chosen = self.index(name, len(names), offered[0])
        if chosen not in offered:
            chosen = offered[0]
        return Select(name, label, [(index, names[index]) for index in offered], chosen)

    def leaf_select(self) -> Select:
        """A choice among the leaf criteria, the heaviest first."""
        return self.select("leaf", "Criterion", leaf_names(self.result), leaves_by_weight(self.result))
