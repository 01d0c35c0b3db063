"""The ranking by eight other methods: how far they agree with ours, and how steady each is."""

from collections.abc import Iterator, Sequence

from solver.analysis import Analysis
from solver.crosschecks.checks import OTHER_METHODS, CrossCheck, how_many_to_leave_out
from solver.method.ties import leaders
from solver.project.messages import count_in_words, listed, message, paragraph, plural
from solver.report.columns import CellFormat, CellValue, Link, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Paragraph, Section, Table, table_section
from solver.report.section_builder import has_two_alternatives, section
from solver.report.slow_analyses import CROSS_CHECKS, RANK_REVERSALS
from solver.report.values import alternative_link, marked_rows, score_column
from solver.scoring.result import Result

TITLE = "Other ways to rank"
OURS = "This project"
TOO_FEW = "There is no ranking to check by other methods, as that needs at least two alternatives that are rated."
SAME_DATA = "Each method takes the same weights, ratings and values. None of them replaces the project's ranking."
COEFFICIENTS_NOTE = (
    "Both coefficients are 1 where a method's ranking equals the project's. Spearman's counts every place alike, and "
    "WS counts the top most."
)
ALL_LEVEL = "all level"


@section("no-cross-checks", lambda analysis: not has_two_alternatives(analysis))
def no_cross_checks(context: ReportContext) -> Iterator[Section]:
    yield Section(TITLE, [Paragraph(TOO_FEW)])


@section("other-ranks", has_two_alternatives, needs=[CROSS_CHECKS])
def other_ranks(context: ReportContext) -> Iterator[Section]:
    result, checks = context.result, context.analysis.cross_checks.done
    opening = Paragraph(who_is_first(context.analysis))
    if not checks:
        yield Section(TITLE, [opening, *_reasons(context.analysis)], is_lead=True)
        return
    rows = []
    for index in result.panel.order:
        rows.append([alternative_link(result, index), result.panel.ranks[index], *(c.ranks[index] for c in checks)])
    heads = columns("Alternative") + named_columns([OURS, *_titles(checks)], CellFormat.WHOLE)
    table = Table("Ranks by each method", heads, rows, SAME_DATA, marked_rows(result))
    chart = Figure("other-ranks", "Each alternative's rank by each method")
    yield Section(TITLE, [opening, *_reasons(context.analysis), chart, table], "Other ranks", is_lead=True)


@section("other-scores", has_two_alternatives, needs=[CROSS_CHECKS])
def other_scores(context: ReportContext) -> Iterator[Section]:
    result, checks = context.result, context.analysis.cross_checks.done
    if not checks:
        return
    rows = []
    for index in result.panel.order:
        rows.append([alternative_link(result, index), result.panel.scores[index], *(c.scores[index] for c in checks)])
    heads = [*columns("Alternative"), score_column(result.project, OURS)]
    heads += named_columns(_titles(checks), CellFormat.SCORE)
    lowest_wins = _titles([check for check in checks if check.method.lowest_wins])
    note = message("By {methods} the lowest wins.", methods=listed(lowest_wins)) if lowest_wins else ""
    table = Table("Scores by each method", heads, rows, note, marked_rows(result))
    yield table_section(table, sheet_name="Other scores")


@section("rank-agreement", has_two_alternatives, needs=[CROSS_CHECKS])
def rank_agreement(context: ReportContext) -> Iterator[Section]:
    checks = context.analysis.cross_checks.done
    if not checks:
        return
    rows: list[list[CellValue]] = []
    for check in checks:
        working = Link.to(check.method.title, "working", method=OTHER_METHODS.index(check.method))
        spearman = ALL_LEVEL if check.spearman is None else check.spearman
        rows.append([working, _names(context.result, sorted(leaders(check.ranks))), spearman, check.ws])
    heads = columns("Method", "Puts first", "Spearman:score", "WS:score")
    remarks = [message("{method}: {remark}", method=c.method.title, remark=c.remark) for c in checks if c.remark]
    table = Table("Agreement with the project's ranking", heads, rows, paragraph(COEFFICIENTS_NOTE, *remarks))
    to_the_working = Paragraph("Choose a method's name for its formula and its working.", is_for_pages=True)
    yield table_section(table, to_the_working, sheet_name="Agreement of methods")


@section("rank-reversals", lambda analysis: len(analysis.result.project.alternatives) > 2, needs=[RANK_REVERSALS])
def rank_reversals(context: ReportContext) -> Iterator[Section]:
    result, rows = context.result, []
    for found in context.analysis.reversals:
        alternatives = found.reorder, found.change_the_winner, found.not_allowed
        rows.append([found.method.title, *(_names(result, each) for each in alternatives)])
    if not rows:
        return
    heads = columns("Method", "The rest change order without", "The winner changes without", "Cannot be used without")
    if not any(found.not_allowed for found in context.analysis.reversals):
        heads, rows = heads[:-1], [row[:-1] for row in rows]
    table = Table("Leaving out one alternative", heads, rows, _what_was_tried(context.analysis))
    yield table_section(table, Paragraph(_how_many_reorder(context.analysis)), sheet_name="Rank reversals")


def who_is_first(analysis: Analysis) -> str:
    """Says by how many of the other methods the project's winner comes first, alone or jointly."""
    result, checks = analysis.result, analysis.cross_checks.done
    if not checks:
        return "None of the other methods can be used on these figures."
    return paragraph(*(_first_by(result, checks, index) for index in _contenders(result, checks)))


def _contenders(result: Result, checks: Sequence[CrossCheck]) -> list[int]:
    """Our winner, and then the two others that most methods put first."""
    winner, *others = result.panel.order
    wins = {index: sum(int(check.ranks[index] == 1) for check in checks) for index in others}
    rivals = sorted((index for index in others if wins[index]), key=lambda index: -wins[index])
    return [winner, *rivals[:2]]


def _first_by(result: Result, checks: Sequence[CrossCheck], index: int) -> str:
    name, agreeing = result.project.alternative_names[index], [check for check in checks if check.ranks[index] == 1]
    if index != result.panel.order[0]:
        return message("{name} is first by {methods}.", name=name, methods=listed(_titles(agreeing), most=8))
    one, other = "{name} is not first by the one other method.", "{name} is first by {some} of {all} other methods."
    if len(agreeing) == len(checks):
        one, other = "{name} is first by the one other method.", "{name} is first by all {all} other methods."
    return plural(
        len(checks), one, other, name=name, some=count_in_words(len(agreeing)), all=count_in_words(len(checks))
    )


def _reasons(analysis: Analysis) -> Iterator[Paragraph]:
    """Why each method is left out. Those with the same reason share a sentence."""
    by_reason: dict[str, list[str]] = {}
    for method, why_not in analysis.cross_checks.left_out:
        by_reason.setdefault(why_not, []).append(method.title)
    for why_not, titles in by_reason.items():
        one, other = "{methods} is left out. {why_not}", "{methods} are left out, each for the same reason. {why_not}"
        yield Paragraph(plural(len(titles), one, other, methods=listed(titles, most=8), why_not=why_not))


def _how_many_reorder(analysis: Analysis) -> str:
    found = analysis.reversals
    unsteady = [reversals.method.title for reversals in found if reversals.reorder]
    if not unsteady:
        return "By none of these methods does leaving out one alternative reorder the rest."
    return message("Leaving out one alternative can reorder the rest by {methods}.", methods=listed(unsteady, most=8))


def _what_was_tried(analysis: Analysis) -> str:
    tried, count = how_many_to_leave_out(analysis.decision_matrix), len(analysis.result.project.alternatives)
    if tried == count:
        return "Each alternative was left out in turn, and the rest were ranked again."
    return message("Of {count:,} alternatives, the first {tried:,} were left out in turn.", count=count, tried=tried)


def _titles(checks: Sequence[CrossCheck]) -> list[str]:
    return [check.method.title for check in checks]


def _names(result: Result, indices: Sequence[int]) -> str:
    return listed((result.project.alternative_names[index] for index in indices), most=20) or "None"
