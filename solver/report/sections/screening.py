"""How the candidates were screened: the three rules side by side, what was decided, and the methods paragraph."""

from collections.abc import Iterator, Sequence

from solver.analysis import Analysis
from solver.method.screening import ScreeningRule
from solver.project.candidates import Verdict
from solver.project.messages import counted, listed, message, paragraph, plural
from solver.project.names import plain_number
from solver.project.screening import ScreenedCandidate, has_been_screened, screened_candidates
from solver.project.value import Project
from solver.report.columns import CellValue, columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Notices, Paragraph, Section, Table, table_section
from solver.report.section_builder import section

VERDICTS = {Verdict.NONE: "", Verdict.KEEP: "Kept", Verdict.DROP: "Dropped", Verdict.UNDECIDED: "Undecided"}
RULES = {
    ScreeningRule.SHARE: "The share rule keeps a candidate if at least 75% of the experts rate it 4 or 5.",
    ScreeningRule.RANGE: "The range rule keeps a candidate if its range score reaches {threshold}.",
    ScreeningRule.DISTANCE: (
        "The distance rule keeps a candidate if the mean distance is at most 0.2, the consensus at least 75% and the "
        "mean score at least 0.5."
    ),
}
FUZZY_DELPHI = (
    "The range and distance rules are forms of the fuzzy Delphi method. For the range rule, the answers stand for "
    "(0.1, 0.1, 0.3), (0.1, 0.3, 0.5), (0.3, 0.5, 0.7), (0.5, 0.7, 0.9) and (0.7, 0.9, 0.9). The range score is the "
    "mean of the lowest low corner, the geometric mean of the middles and the highest high corner. For the distance "
    "rule, they stand for (0, 0, 0.2), (0, 0.2, 0.4), (0.2, 0.4, 0.6), (0.4, 0.6, 0.8) and (0.6, 0.8, 1). An expert's "
    "distance is the root mean square of their differences from the mean fuzzy number, the consensus is the share of "
    "experts within 0.2 of it, and the mean score is the mean of its corners."
)


def was_screened(analysis: Analysis) -> bool:
    """The decisions went by the whole panel, so a result for a part of it says nothing of them."""
    project = analysis.result.project
    return has_been_screened(project) and project.subset is None


def rule_in_words(project: Project, rule: ScreeningRule) -> str:
    threshold = "the candidates' mean" if project.range_threshold is None else plain_number(project.range_threshold)
    return message(RULES[rule], threshold=threshold)


def screening_in_words(project: Project) -> str:
    screened = screened_candidates(project)
    template = "{experts} rated {candidates} from 1 to 5 for relevance, and the {rule} rule keeps {advised:,}."
    opening = message(
        template,
        experts=counted(sum(bool(expert.relevance) for expert in project.experts if expert.included), "expert"),
        candidates=counted(sum(bool(entry.answers) for entry in screened), "candidate"),
        rule=project.screening_rule,
        advised=sum(entry.advice is Verdict.KEEP for entry in screened),
    )
    kept = [entry.candidate.name for entry in screened if entry.candidate.verdict is Verdict.KEEP]
    if not kept:
        return opening
    return paragraph(opening, plural(len(kept), "{names} was kept.", "{names} were kept.", names=listed(kept, 12)))


def screening_table(project: Project) -> Table:
    heads = columns("Candidate", "Answers:whole", "4 or 5:percent", "Range score:score", "Mean score:score")
    heads += columns("Distance:score", "Consensus:percent", "Kept by", "Decision")
    rows = [_row(entry) for entry in screened_candidates(project)]
    note = paragraph(*(rule_in_words(project, rule) for rule in ScreeningRule))
    return Table("Screening", heads, rows, note).without_empty_columns()


def _row(entry: ScreenedCandidate) -> list[CellValue]:
    name, figures, verdict = entry.candidate.name, entry.figures, VERDICTS[entry.candidate.verdict]
    if figures is None:
        return [name, 0, None, None, None, None, None, "", verdict]
    rules = [str(rule) for rule, keeps in figures.keep.items() if keeps]
    kept_by = "All three" if len(rules) == len(ScreeningRule) else listed(rules).capitalize() or "None"
    fuzzy = [figures.range_score, figures.mean_score, figures.distance, figures.consensus]
    return [name, entry.answers, figures.share, *fuzzy, kept_by, verdict]


def _departures(screened: Sequence[ScreenedCandidate]) -> list[str]:
    """The analyst's notes, and each decision that goes against the rule."""
    lines = []
    for entry in screened:
        candidate = entry.candidate
        verdict = VERDICTS[candidate.verdict].lower() or "not decided"
        if entry.goes_against_the_rule(candidate.verdict):
            opening = message("{name} was {verdict} against the rule.", name=candidate.name, verdict=verdict)
            lines.append(paragraph(opening, candidate.note))
        elif candidate.note:
            lines.append(
                message("{name} was {verdict}. {note}", name=candidate.name, verdict=verdict, note=candidate.note)
            )
    return lines


@section("screening", was_screened)
def screening(context: ReportContext) -> Iterator[Section]:
    project = context.result.project
    picture = Figure("screening", "How relevant the experts found each candidate")
    yield table_section(screening_table(project), Paragraph(screening_in_words(project)), picture)
    if lines := _departures(screened_candidates(project)):
        yield Section("Notes on screening", [Notices.of("What was decided, and why", lines)])


@section("screening-in-brief", was_screened)
def screening_in_brief(context: ReportContext) -> Iterator[Section]:
    project = context.result.project
    sentences = paragraph(screening_in_words(project), rule_in_words(project, project.screening_rule))
    departures = map(Paragraph, _departures(screened_candidates(project)))
    yield Section("Screening", [Paragraph(sentences), *departures])


@section("screening-answers", was_screened)
def screening_answers(context: ReportContext) -> Iterator[Section]:
    project = context.result.project
    rows: list[list[CellValue]] = []
    for expert in project.experts:
        for name in (candidate.name for candidate in project.candidates):
            if expert.included and (name in expert.relevance or name in expert.comments):
                rows.append([expert.name, name, expert.relevance.get(name), expert.comments.get(name, "")])
    heads = columns("Expert", "Candidate", "Relevance:whole", "Comment")
    yield table_section(Table("Relevance as answered", heads, rows, key_columns=2).without_empty_columns())


@section("methods-screening", was_screened)
def methods_screening(context: ReportContext) -> Iterator[Section]:
    project = context.result.project
    rules = [rule_in_words(project, rule) for rule in ScreeningRule]
    opening = "The candidates were first screened for relevance. Experts counted equally, and a blank was left out."
    own = message(
        "Three rules were worked out, and the decisions went by the {rule} rule.", rule=project.screening_rule
    )
    repeated = sum(bool(candidate.earlier) for candidate in project.candidates)
    again = plural(
        repeated,
        "One undecided candidate was rated again, and its last round counts.",
        "{count:,} undecided candidates were rated again, and their last round counts.",
    )
    yield Section(
        "Screening", [Paragraph(paragraph(opening, own, *rules, again if repeated else "")), Paragraph(FUZZY_DELPHI)]
    )
