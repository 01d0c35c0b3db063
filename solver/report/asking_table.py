"""What to ask next, in words."""

from collections.abc import Sequence

from solver.project.messages import listed
from solver.report.columns import Table, columns
from solver.robustness.missing import MissingAnswer, MissingKind
from solver.robustness.next_questions import NextQuestion
from solver.scoring.assumed_share import NEGLIGIBLE_SHARE
from solver.scoring.result import Result

SHOWN_NAMES = 4
NOTE = (
    "Each chance is that of this one answer changing the outcome, with the rest as it stands and the answer drawn at "
    "random. It orders the list; it is no forecast of what the expert will say."
)


def lacks_answers(result: Result) -> bool:
    return result.is_provisional or result.assumed.share > NEGLIGIBLE_SHARE


def in_words(missing: MissingAnswer) -> str:
    names = listed(missing.alternatives, SHOWN_NAMES)
    match missing.kind:
        case MissingKind.WEIGHING if missing.criterion:
            return f"Weighing the sub-criteria of {missing.criterion}"
        case MissingKind.WEIGHING:
            return "Weighing the criteria"
        case MissingKind.RATINGS:
            return f"Rating {names} on {missing.criterion}"
        case MissingKind.VALUES:
            return f"The value of {missing.criterion} for {names}"
        case MissingKind.COMPARISON:
            return f"Comparing alternatives on {missing.criterion}"
        case MissingKind.NEWCOMER:
            return f"Rating {names}, which is not yet ranked"


def who_can(missing: MissingAnswer) -> str:
    if missing.experts:
        return listed((expert.name for expert in missing.experts), most=8)
    return "The analyst" if missing.kind is MissingKind.VALUES else "Nobody is asked"


def most_wanted(result: Result, wanted: Sequence[NextQuestion]) -> str:
    if not wanted:
        return "No answer is missing. Those who have yet to send theirs may still change them."
    if not result.project.alternatives:
        return "These answers are missing."
    if not (wanted[0].winner or wanted[0].shortlist):
        return "No one missing answer changed the winner or the shortlist in any draw."
    first = in_words(wanted[0].missing)
    return f"The answer that could change most is this: {first[0].lower()}{first[1:]}."


def to_ask(wanted: Sequence[NextQuestion]) -> Table:
    heads = columns("Missing answer", "Who can give it", "Changes the winner:chance", "Changes the shortlist:chance")
    rows = [[in_words(entry.missing), who_can(entry.missing), entry.winner, entry.shortlist] for entry in wanted]
    if all(entry.winner is None for entry in wanted):
        return Table("What to ask next", heads[:2], [row[:2] for row in rows])
    return Table("What to ask next", heads, rows, NOTE)
