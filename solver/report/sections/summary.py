"""The result in brief, for a reader who goes no further."""

from collections.abc import Iterator

from solver.project.messages import listed, message, plural
from solver.report.context import ReportContext
from solver.report.document import Paragraph, Section
from solver.report.section_builder import section
from solver.report.sections.agreed_scores import about_moderation
from solver.report.sections.choice import choice_in_brief
from solver.report.sections.leaders import about_the_leaders
from solver.report.sections.out_of_the_running import everyone_out_in_words
from solver.report.sections.panel import agreement
from solver.report.sections.weights import heaviest
from solver.report.slow_analyses import RANKING_SIMULATION
from solver.scoring.result import Result


@section("finding", uses=[RANKING_SIMULATION])
def finding(context: ReportContext) -> Iterator[Section]:
    """What was found, for a page that goes on to say what needs doing."""
    yield _in_brief(_finding(context))


@section("in-brief", uses=[RANKING_SIMULATION])
def in_brief(context: ReportContext) -> Iterator[Section]:
    yield _in_brief([*_finding(context), _attention(context.result)])


def _in_brief(sentences: list[str]) -> Section:
    return Section("In brief", [Paragraph(sentence) for sentence in sentences if sentence], is_lead=True)


def _finding(context: ReportContext) -> list[str]:
    result, sentences = context.result, []
    if result.project.alternatives:
        sentences += about_the_leaders(result, context.simulation)
    sentences += [everyone_out_in_words(result), about_moderation(context.analysis)]
    sentences += [choice_in_brief(context.analysis), unrated_in_words(result), heaviest(result)]
    if result.is_panel:
        sentences.append(agreement(result))
    return sentences


def unrated_in_words(result: Result) -> str:
    if not result.unrated:
        return ""
    if not result.project.alternatives and result.project.on_fixed_scale:
        return "There is no ranking yet. It appears with the first scores."
    if not result.project.alternatives:
        return "There is no ranking yet. It appears once an expert has rated half the alternatives on one criterion."
    return plural(
        len(result.unrated),
        "{names} is not yet rated, and so not ranked.",
        "{names} are not yet rated, and so not ranked.",
        names=listed(result.unrated),
    )


def _attention(result: Result) -> str:
    if faults := list(_faults(result)):
        return message("Needs attention: {faults}.", faults=listed(faults))
    if any(solved.checks for solved in result.experts):
        return "Every comparison passes the consistency check."
    return "There is no comparison to check."


def _faults(result: Result) -> Iterator[str]:
    checks = [check.consistency for solved in result.experts for check in solved.checks]
    codes = [notice.code for notice in result.notices]
    if count := sum(not check.consistent for check in checks):
        yield plural(count, "{count:,} comparison is inconsistent", "{count:,} comparisons are inconsistent")
    if count := sum(check.consistent and check.contradictory for check in checks):
        yield plural(count, "{count:,} comparison has a contradiction", "{count:,} comparisons have a contradiction")
    if count := codes.count("against_ratings"):
        yield plural(
            count, "{count:,} comparison goes against the ratings", "{count:,} comparisons go against the ratings"
        )
    if count := codes.count("beyond_line"):
        yield plural(
            count, "{count:,} comparison is worth asking again", "{count:,} comparisons are worth asking again"
        )
    if count := _left_out(result):
        yield plural(count, "{count:,} expert is left out", "{count:,} experts are left out")


def _left_out(result: Result) -> int:
    """How many experts do not count. Someone who is awaited is not among them: whatever they give will count."""
    present = {*result.awaited, *(solved.expert.name for solved in result.experts)}
    return len(result.project.experts) - len(present)
