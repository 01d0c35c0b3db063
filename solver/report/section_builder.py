"""How a file in `sections/` declares a section: its id, when it applies, and which slow analyses it needs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from solver.analysis import Analysis
from solver.report.context import ReportContext
from solver.report.document import Section
from solver.report.slow_analyses import SlowAnalysis

Build = Callable[[ReportContext], Iterator[Section]]
Condition = Callable[[Analysis], bool]


@dataclass(frozen=True)
class SectionBuilder:
    id: str
    build: Build  # yields nothing where it turns out that there is nothing to say
    applies: Condition
    needs: Sequence[SlowAnalysis]  # the section is left out if one of these is skipped
    uses: Sequence[SlowAnalysis]  # the section says less if one of these is skipped
    parameters: Sequence[str]  # those of `ReportContext.parameters` that it reads


def always(analysis: Analysis) -> bool:
    return True


def has_ranking(analysis: Analysis) -> bool:
    return bool(analysis.result.project.alternatives)


def is_panel(analysis: Analysis) -> bool:
    return analysis.result.is_panel


def has_comparisons(analysis: Analysis) -> bool:
    return any(solved.checks for solved in analysis.result.experts)


def has_two_alternatives(analysis: Analysis) -> bool:
    return len(analysis.result.project.alternatives) > 1


def has_sub_criteria(analysis: Analysis) -> bool:
    return len(analysis.result.project.groups) > 1


def on_fixed_scale(analysis: Analysis) -> bool:
    return has_ranking(analysis) and analysis.result.project.on_fixed_scale


def section(
    id: str,
    applies: Condition = always,
    needs: Sequence[SlowAnalysis] = (),
    uses: Sequence[SlowAnalysis] = (),
    parameters: Sequence[str] = (),
) -> Callable[[Build], SectionBuilder]:
    """Makes a function into a section that an outline can list by its id."""

    def declare(build: Build) -> SectionBuilder:
        return SectionBuilder(id, build, applies, needs, uses, parameters)

    return declare
