"""What a page or a file is made from."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from elicitation.jobs.runs import ProgressReporter
from elicitation.results.artifacts import Artifact
from elicitation.results.cache import SolvedProject
from elicitation.results.sources import ResultSource
from solver.analysis import Analysis
from solver.report.context import ReportContext
from solver.report.slow_analyses import SlowAnalysis


@dataclass(frozen=True)
class RenderTask:
    source: ResultSource
    solved: SolvedProject
    artifact: Artifact
    progress: ProgressReporter

    @property
    def analysis(self) -> Analysis:
        return self.solved.analysis

    def context(self, skipped: Collection[SlowAnalysis] = ()) -> ReportContext:
        """What the report's sections are built from."""
        return ReportContext(
            self.analysis,
            date=self.source.date,
            skipped=skipped,
            parameters=self.artifact.parameters,
            listed_alternatives=self.source.whole.alternative_names,
            snapshot=self.source.snapshot.name if self.source.snapshot else None,
            hidden_replies=self.source.hidden_replies,
            own_text=self.source.own_text,
        )

    def run(self, slow_analyses: Iterable[SlowAnalysis]) -> None:
        """Runs each analysis, and shows how far it has got."""
        for slow_analysis in slow_analyses:
            self.progress.begin(slow_analysis.label)
            slow_analysis.run(self.analysis, self.progress.count)
