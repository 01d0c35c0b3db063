"""What needs doing: a line for each kind of warning, with links to where it is put right."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from solver.project.messages import message, paragraph, plural
from solver.project.readiness import about_page
from solver.report.columns import Link
from solver.report.context import ReportContext
from solver.report.document import Notices, Paragraph, Section
from solver.report.links import ProjectLink, where_to_mend
from solver.report.section_builder import section
from solver.report.sections.overview import FULL_TABLES
from solver.report.values import check_link
from solver.scoring.assumed_share import NEGLIGIBLE_SHARE
from solver.scoring.result import Check, ExpertResult, Notice, Result

SHOWN_LINKS = 3
INCONSISTENT = (
    "{count:,} of {every:,} comparisons has answers that pull against each other.",
    "{count:,} of {every:,} comparisons have answers that pull against each other.",
)
LEFT_OUT = ("{count:,} expert is left out.", "{count:,} experts are left out.")
# By a warning's code: the line for one such warning, and for several.
LINES = {
    "two_values": (
        "{count:,} comparison gives one answer twice, differently.",
        "{count:,} comparisons give one answer twice, differently.",
    ),
    "against_ratings": (
        "{count:,} comparison goes against the ratings.",
        "{count:,} comparisons go against the ratings.",
    ),
    "beyond_line": ("{count:,} comparison is worth asking again.", "{count:,} comparisons are worth asking again."),
    "comparison_outdated": ("{count:,} comparison no longer applies.", "{count:,} comparisons no longer apply."),
    "change_unfinished": ("{count:,} change of answers is unfinished.", "{count:,} changes of answers are unfinished."),
    "comparison_excluded": ("{count:,} comparison is left out.", "{count:,} comparisons are left out."),
    "answer_faulty": ("{count:,} faulty answer is left out.", "{count:,} faulty answers are left out."),
    "expert_excluded": LEFT_OUT,
    "expert_faulty": LEFT_OUT,
    "expert_unfinished": LEFT_OUT,
    "expert_unassigned": ("{count:,} expert has nothing to answer.", "{count:,} experts have nothing to answer."),
    "large_comparison": ("More than nine criteria are compared at once.",) * 2,
    "floating_ends": (
        "The line of worth of {count:,} criterion floats, so a new alternative can move other scores.",
        "The lines of worth of {count:,} criteria float, so a new alternative can move other scores.",
    ),
    "past_the_ends": (
        "On {count:,} criterion a value lies past the end of the line of worth.",
        "On {count:,} criteria a value lies past the end of the line of worth.",
    ),
    "changed_since_agreed": (
        "On {count:,} criterion a score has changed since the panel agreed one.",
        "On {count:,} criteria a score has changed since the panel agreed one.",
    ),
    "agreed_unused": ("The agreed scores do not count, as the project is not on a fixed scale.",) * 2,
    "reason_missing": ("{count:,} page of scores lacks a reason.", "{count:,} pages of scores lack a reason."),
    "bayesian_equal_experts": ("The experts' weights do not count in the Bayesian weights.",) * 2,
    "bayesian_not_converged": ("The Bayesian weights are rough, as their sampler did not settle.",) * 2,
    "shortlist_tie": ("There is a tie for the last place on the shortlist.",) * 2,
}


@section("to-do")
def to_do(context: ReportContext) -> Iterator[Section]:
    result, checks = context.result, _checks(context.result)
    lines = [*_missing_answers(result), *_inconsistent(result), *_other_warnings(result)]
    closing = Paragraph("" if lines else "Nothing.")
    if checks and not any(check.consistency.is_doubtful for _, check in checks):
        text = paragraph(closing.text, "Every comparison passes the consistency check.")
        closing = Paragraph(text, links=[Link.to("See the figures", "consistency")])
    yield Section("What needs doing", [Notices("To do", lines), closing] if lines else [closing])


def _checks(result: Result) -> list[tuple[ExpertResult, Check]]:
    return [(solved, check) for solved in result.experts for check in solved.checks]


def _missing_answers(result: Result) -> Iterator[Paragraph]:
    if result.is_provisional or result.assumed.share > NEGLIGIBLE_SHARE:
        yield Paragraph("Some answers are missing.", links=[Link.to("See which matter most", "ask-next")])


def _inconsistent(result: Result) -> Iterator[Paragraph]:
    checks = _checks(result)
    doubtful = [(solved, check) for solved, check in checks if check.consistency.is_doubtful]
    if not doubtful:
        return
    doubtful.sort(key=lambda entry: entry[1].consistency.consistent)
    links = []
    for solved, check in doubtful[:SHOWN_LINKS]:
        links.append(check_link(result, solved, check, _name_of(result, solved.expert.name, check.about)))
    if len(doubtful) > SHOWN_LINKS:
        links.append(_more(len(doubtful), "consistency"))
    text = plural(len(doubtful), *INCONSISTENT, every=len(checks))
    if len(checks) == 1:
        text = "Some answers in the comparison pull against each other."
    yield Paragraph(text, links=links)


def _other_warnings(result: Result) -> Iterator[Paragraph]:
    by_line: dict[tuple[str, ...], dict[ProjectLink, None]] = {}
    for notice in result.notices:
        link = where_to_mend(notice)
        if link and notice.code in LINES and not _is_told_elsewhere(result, notice):
            by_line.setdefault(LINES[notice.code], {})[_named(result, link, notice)] = None
    for (one, other), places in by_line.items():
        links: list[Link | ProjectLink] = [*islice(places, SHOWN_LINKS)]
        if len(places) > SHOWN_LINKS:
            links.append(_more(len(places), FULL_TABLES))
        yield Paragraph(plural(len(places), one, other), links=links)


def _is_told_elsewhere(result: Result, notice: Notice) -> bool:
    """Whether the warning is about someone who is still awaited, or about a tie for first place."""
    if notice.code == "shortlist_tie":
        return not result.project.has_shortlist
    return notice.code == "expert_unfinished" and notice.expert in result.awaited


def _named(result: Result, link: ProjectLink, notice: Notice) -> ProjectLink:
    """The link under the name of what the warning is about, as the line itself names nothing."""
    if notice.code == "large_comparison":
        return link
    name = notice.criterion or notice.expert
    if notice.page:
        name = _name_of(result, notice.expert, about_page(notice.page))
    return replace(link, text=name or link.text)


def _name_of(result: Result, expert: str, comparison: str) -> str:
    if len(result.project.experts) == 1:
        return comparison
    return message("{expert}, {comparison}", expert=expert, comparison=comparison)


def _more(count: int, page: str) -> Link:
    return Link.to(message("{count:,} more", count=count - SHOWN_LINKS), page)
