"""The analyst's own text: background, recommendation, discussion, next steps and notes from a workshop."""

from collections.abc import Iterator

from solver.project.value import ProjectKind
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section
from solver.report.section_builder import section


@section("background")
def background(context: ReportContext) -> Iterator[Section]:
    """Until one is written, the project's description stands in."""
    yield from _written("Background", context.own_text.background or context.result.project.description)


@section("recommendation")
def recommendation(context: ReportContext) -> Iterator[Section]:
    yield from _written("Recommendation", context.own_text.recommendation)


@section("discussion")
def discussion(context: ReportContext) -> Iterator[Section]:
    yield from _written("Discussion", context.own_text.discussion)


@section("next-steps")
def next_steps(context: ReportContext) -> Iterator[Section]:
    yield from _written("Next steps", context.own_text.next_steps)


@section("workshop-notes", lambda analysis: analysis.result.project.kind is ProjectKind.WORKSHOP)
def workshop_notes(context: ReportContext) -> Iterator[Section]:
    yield from _written("Notes from the workshop", context.own_text.workshop_notes)


def _written(title: str, text: str) -> Iterator[Section]:
    """A section with a paragraph for each line, if there is any."""
    if paragraphs := [Paragraph(line.strip(), is_own_text=True) for line in text.splitlines() if line.strip()]:
        yield Section(title, paragraphs)
