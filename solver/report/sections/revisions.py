"""What each expert changed between the last two rounds."""

from collections.abc import Iterator, Sequence
from math import isclose

from solver.project.messages import message
from solver.project.rating_scale_conversion import ScaleConversion
from solver.project.value import Answers, Expert, ListKind
from solver.report.columns import columns
from solver.report.context import ReportContext
from solver.report.document import Section, Table, table_section
from solver.report.section_builder import section
from solver.report.sections.rounds import has_rounds
from solver.rounds import SolvedRound
from solver.scoring.result import Result

Key = tuple[str | None, ...]  # names as they are today


@section("revisions", has_rounds)
def revisions(context: ReportContext) -> Iterator[Section]:
    yield table_section(_revisions_table(context.result, context.analysis.solved_rounds), sheet_name="Revisions")


def _revisions_table(result: Result, solved_rounds: Sequence[SolvedRound]) -> Table:
    before, after = solved_rounds[-2:]
    then, now = (
        solved_round.earlier.project if solved_round.earlier else result.project for solved_round in (before, after)
    )
    earlier = {before.today(ListKind.EXPERTS, expert.name): expert for expert in then.experts}
    conversion = ScaleConversion(then.scale, now.scale)
    rows = []
    for expert in now.experts:
        name = after.today(ListKind.EXPERTS, expert.name) or expert.name
        old = earlier.get(name, Expert(name))
        old_ratings, new_ratings = _ratings(before, old), _ratings(after, expert)
        old_pairs, new_pairs = _comparisons(before, old), _comparisons(after, expert)
        rerated = [
            key
            for key in old_ratings.keys() & new_ratings.keys()
            if not _is_kept(old_ratings[key], new_ratings[key], conversion)
        ]
        revised = [key for key in old_pairs.keys() & new_pairs.keys() if old_pairs[key] != new_pairs[key]]
        added = len(new_ratings.keys() - old_ratings.keys())
        rows.append([name, "Sent" if expert.sent else "Not sent", len(revised), len(rerated), added])
    heads = columns(
        "Expert", message("Round {number}", number=after.number), "Comparisons changed:whole", "Ratings changed:whole"
    )
    note = "The earlier answers of someone who has not sent this round's go on counting."
    return Table("Who changed what", heads + columns("Ratings added:whole"), rows, note)


def _ratings(solved_round: SolvedRound, expert: Expert) -> dict[Key, float]:
    found: dict[Key, float] = {}
    for leaf, ratings in expert.ratings.items():
        for name, rating in ratings.items():
            found[solved_round.today(ListKind.CRITERIA, leaf), solved_round.today(ListKind.ALTERNATIVES, name)] = (
                rating[1]
            )
    return found


def _is_kept(old: float, new: float, conversion: ScaleConversion) -> bool:
    return old == new or isclose(conversion.score(old), new)


def _comparisons(solved_round: SolvedRound, expert: Expert) -> dict[Key, dict[Key, int]]:
    def by_todays_names(answers: Answers, kind: ListKind) -> dict[Key, int]:
        return {tuple(solved_round.today(kind, name) for name in pair): step for pair, step in answers.pairs.items()}

    found: dict[Key, dict[Key, int]] = {}
    for kind, comparisons in ((ListKind.CRITERIA, expert.importance), (ListKind.ALTERNATIVES, expert.comparisons)):
        for about, answers in comparisons.items():
            counting = answers.counting_form
            if counting.pairs:
                today = solved_round.today(ListKind.CRITERIA, about) if about else None
                found[kind, today] = by_todays_names(counting, kind)
    return found
