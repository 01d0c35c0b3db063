"""A list of sections, and building the report that it describes."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from solver.analysis import Analysis
from solver.report.context import ReportContext
from solver.report.document import Figure, Report, Section
from solver.report.front_matter import caution, effort_saved, subset_shown, what_it_follows, who_counts
from solver.report.right_to_left import NameSplitter
from solver.report.section_builder import SectionBuilder
from solver.report.sections import section_builders
from solver.report.slow_analyses import SlowAnalysis

Finish = Callable[[Report, ReportContext], Report]


@dataclass(frozen=True)
class Outline:
    """The ids of the sections of a page, a workbook or any other output, in their order."""

    sections: Sequence[str]
    summary: Sequence[str] = ()
    chapters: Mapping[str, str] = field(default_factory=dict)  # by id: the heading that a paper has it under
    kind: str = ""  # of a paper
    finish: Finish | None = None  # has the last word on the report, as a letter must on its front matter

    def without(self, ids: Collection[str]) -> "Outline":
        return replace(self, sections=[id for id in self.sections if id not in ids])

    @property
    def builders(self) -> list[SectionBuilder]:
        return _builders([*self.summary, *self.sections])

    @property
    def parameters(self) -> list[str]:
        """The names of the parameters that its sections read."""
        return list(dict.fromkeys(name for builder in self.builders for name in builder.parameters))

    def slow_analyses(self, analysis: Analysis) -> list[SlowAnalysis]:
        """The slow analyses of the sections that apply, in the order of their first use."""
        wanted: list[SlowAnalysis] = []
        for builder in self.builders:
            if builder.applies(analysis):
                wanted += [*builder.needs, *builder.uses]
        return list(dict.fromkeys(wanted))


def build_report(outline: Outline, context: ReportContext) -> Report:
    result, project = context.result, context.result.project
    context = replace(context, outlined=outline.sections)
    report = Report(
        title=project.title,
        description=project.description,
        date=context.date,
        basis=who_counts(result),
        effort=effort_saved(result),
        subset=subset_shown(project),
        caution=caution(result),
        names=NameSplitter(project),
        summary=_build_sections(outline.summary, outline, context),
        sections=_build_sections(outline.sections, outline, context),
        kind=outline.kind,
        follows=what_it_follows(context),
        draw=partial(_draw_for_print, context.analysis),
    )
    return outline.finish(report, context) if outline.finish else report


def _draw_for_print(analysis: Analysis, figure: Figure, image_format: str) -> bytes:
    from solver.report.charts import canvas, catalogue  # only now, as matplotlib is slow to import

    style = canvas.ChartStyle(printed=True)
    return catalogue.draw_chart(catalogue.CHARTS[figure.id], analysis, figure.subject, style, image_format)


def _builders(ids: Sequence[str]) -> list[SectionBuilder]:
    return [section_builders()[id] for id in ids]


def _build_sections(ids: Sequence[str], outline: Outline, context: ReportContext) -> list[Section]:
    sections = []
    for builder in _builders(ids):
        if all(map(context.has, builder.needs)) and builder.applies(context.analysis):
            chapter = outline.chapters.get(builder.id, "")
            sections += [replace(built, id=builder.id, chapter=chapter) for built in builder.build(context)]
    return sections
