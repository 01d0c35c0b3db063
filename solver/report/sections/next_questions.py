"""Which missing answers to ask for next."""

from collections.abc import Iterator, Sequence

from solver.analysis import Analysis
from solver.project.messages import listed, message
from solver.report.columns import columns
from solver.report.context import ReportContext
from solver.report.document import Section, Table, commentary, table_section
from solver.report.section_builder import section
from solver.robustness.missing import MissingAnswer, MissingKind
from solver.robustness.next_questions import NextQuestion
from solver.scoring.assumed_share import NEGLIGIBLE_SHARE
from solver.scoring.result import Result

SHOWN_NAMES = 4
NOTE = (
    "Each chance is that of this one answer changing the outcome, with the rest as it stands and the answer drawn at "
    "random. It orders the list; it is no forecast of what the expert will say."
)


def _lacks_answers(analysis: Analysis) -> bool:
    return analysis.result.is_provisional or analysis.result.assumed.share > NEGLIGIBLE_SHARE


@section("next-questions", _lacks_answers)
def next_questions(context: ReportContext) -> Iterator[Section]:
    questions = context.analysis.next_questions
    sentence = commentary(_most_wanted(context.result, questions))
    table = next_questions_table(questions, context.result.project.has_shortlist)
    yield table_section(table, sentence, sheet_name="To ask next")


def in_words(missing: MissingAnswer) -> str:
    """Names a missing answer, as a table's cell or a reminder would."""
    names = listed(missing.alternatives, SHOWN_NAMES)
    return message(_template_for(missing), criterion=missing.criterion, names=names)


def _template_for(missing: MissingAnswer) -> str:
    match missing.kind:
        case MissingKind.WEIGHING if missing.criterion:
            return "Weighing the sub-criteria of {criterion}"
        case MissingKind.WEIGHING:
            return "Weighing the criteria"
        case MissingKind.RATINGS:
            return "Rating {names} on {criterion}"
        case MissingKind.VALUES:
            return "The value of {criterion} for {names}"
        case MissingKind.COMPARISON:
            return "Comparing alternatives on {criterion}"
        case MissingKind.NEWCOMER:
            return "Rating {names}, which is not yet ranked"


def _who_can(missing: MissingAnswer) -> str:
    if missing.experts:
        return listed((expert.name for expert in missing.experts), most=8)
    return "The analyst" if missing.kind is MissingKind.VALUES else "Nobody is asked"


def _most_wanted(result: Result, questions: Sequence[NextQuestion]) -> str:
    if not questions:
        return "No answer is missing. Those who have yet to send theirs may still change them."
    if not result.project.alternatives:
        return "These answers are missing."
    if not (questions[0].winner or questions[0].shortlist):
        return "No one missing answer changed the winner or the shortlist in any draw."
    first = in_words(questions[0].missing)
    return message("The answer that could change most is this: {answer}.", answer=first[0].lower() + first[1:])


def next_questions_table(questions: Sequence[NextQuestion], has_shortlist: bool = True) -> Table:
    heads = columns("Missing answer", "Who can give it", "Changes the winner:chance", "Changes the shortlist:chance")
    rows = [[in_words(entry.missing), _who_can(entry.missing), entry.winner, entry.shortlist] for entry in questions]
    if all(entry.winner is None for entry in questions):
        return Table("What to ask next", heads[:2], [row[:2] for row in rows])
    if not has_shortlist:
        return Table("What to ask next", heads[:3], [row[:3] for row in rows], NOTE)
    return Table("What to ask next", heads, rows, NOTE)
