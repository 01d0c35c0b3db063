"""What moved from round to round, in sentences and tables."""

from collections.abc import Iterator, Sequence
from math import isclose

from solver.method.ties import leaders
from solver.project.messages import counted, listed
from solver.project.rating_scale_conversion import ScaleConversion
from solver.project.value import Answers, Expert, ListKind
from solver.report import values
from solver.report.columns import CellFormat, CellValue, Table, columns, named_columns
from solver.report.result_tables import alternative_link, leaf_names, leaves_by_weight, moved_places
from solver.rounds import SolvedRound
from solver.scoring.result import Result

SLIGHT_MOVE = 0.0005  # of a weight: it rounds to nothing


def has_rounds(result: Result) -> bool:
    return result.project.round_number > 1


def weights_in(solved_round: SolvedRound, names: Sequence[str]) -> list[float | None]:
    places = solved_round.places(ListKind.CRITERIA)
    return [
        values.weight(solved_round.result, places[name]) if solved_round.result and name in places else None
        for name in names
    ]


def _ranks_in(solved_round: SolvedRound, names: Sequence[str]) -> list[int | None]:
    places = solved_round.places(ListKind.ALTERNATIVES)
    return [
        int(solved_round.result.panel.ranks[places[n]]) if solved_round.result and n in places else None for n in names
    ]


def _scores_in(solved_round: SolvedRound, names: Sequence[str]) -> list[float | None]:
    places = solved_round.places(ListKind.ALTERNATIVES)
    return [
        float(solved_round.result.panel.scores[places[n]]) if solved_round.result and n in places else None
        for n in names
    ]


def _leading(solved_round: SolvedRound) -> list[str]:
    if solved_round.result is None or not solved_round.result.project.alternatives:
        return []
    names = [solved_round.result.project.alternative_names[index] for index in leaders(solved_round.result.panel.ranks)]
    return sorted(solved_round.today(ListKind.ALTERNATIVES, name) or name for name in names)


def _shortlisted(solved_round: SolvedRound) -> list[str]:
    if solved_round.result is None:
        return []
    names = [solved_round.result.project.alternative_names[index] for index in solved_round.result.shortlist]
    return [solved_round.today(ListKind.ALTERNATIVES, name) or name for name in names]


def agreement_by_round(solved_rounds: Sequence[SolvedRound]) -> Table:
    rows = []
    for solved_round in solved_rounds:
        closed = f"{solved_round.closed.day} {solved_round.closed:%b %Y}" if solved_round.closed else "Still open"
        row: list[CellValue] = [solved_round.number, closed, 0, None, None]
        if solved_round.result:
            row[2:] = [
                len(solved_round.result.experts),
                solved_round.result.weight_agreement,
                solved_round.result.score_agreement,
            ]
        rows.append([*row, listed(_leading(solved_round))])
    heads = columns("Round:whole", "Closed", "Experts:whole", "W on criteria:score", "W on alternatives:score", "First")
    note = "Kendall's W runs from 0 to 1. It is measured among those who finished that part, and needs two of them."
    return Table("Agreement round by round", heads, rows, note).without_empty_columns()


def weights_by_round(result: Result, solved_rounds: Sequence[SolvedRound]) -> Table:
    names = [leaf_names(result)[leaf] for leaf in leaves_by_weight(result)]
    rows = []
    for name, *weights in zip(names, *(weights_in(solved_round, names) for solved_round in solved_rounds), strict=True):
        before, after = weights[-2:]
        rows.append([name, *weights, None if before is None or after is None else after - before])
    heads = named_columns((f"Round {solved_round.number}" for solved_round in solved_rounds), CellFormat.SCORE)
    return Table("Weights round by round", columns("Criterion") + heads + columns("Last change:change"), rows)


def ranking_by_round(result: Result, solved_rounds: Sequence[SolvedRound]) -> Table:
    names = [result.project.alternative_names[index] for index in result.panel.order]
    places = [_ranks_in(solved_round, names) for solved_round in solved_rounds]
    scores = [_scores_in(solved_round, names) for solved_round in solved_rounds[-2:]]
    rows = []
    for at, index in enumerate(result.panel.order):
        move = _move(places[-2][at], places[-1][at])
        cells = [*(column[at] for column in places), *(column[at] for column in scores)]
        rows.append([alternative_link(result, index), *cells, move])
    heads = columns("Alternative") + named_columns(
        (f"Rank, round {solved_round.number}" for solved_round in solved_rounds), CellFormat.WHOLE
    )
    heads += named_columns(
        (f"Score, round {solved_round.number}" for solved_round in solved_rounds[-2:]), CellFormat.SCORE
    )
    return Table("Ranking round by round", heads + columns("Last change"), rows, marked=result.project.shortlist_size)


def _move(before: int | None, after: int | None) -> str:
    if after is None:
        return ""
    return "New" if before is None else moved_places(before - after)


def revisions(result: Result, solved_rounds: Sequence[SolvedRound]) -> Table:
    """What each expert changed between the last two rounds."""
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
    heads = columns("Expert", f"Round {after.number}", "Comparisons changed:whole", "Ratings changed:whole")
    note = "The earlier answers of someone who has not sent this round's go on counting."
    return Table("Who changed what", heads + columns("Ratings added:whole"), rows, note)


Key = tuple[str | None, ...]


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


def what_moved(result: Result, solved_rounds: Sequence[SolvedRound]) -> list[str]:
    before, after = solved_rounds[-2:]
    if before.result is None or after.result is None:
        return [f"These experts have no result in round {(after if before.result else before).number} to compare."]
    return [*_lead_moved(before, after), _weights_moved(result, before, after), *_agreement_moved(before, after)]


def _lead_moved(before: SolvedRound, after: SolvedRound) -> Iterator[str]:
    then, now = _leading(before), _leading(after)
    if not then or not now:
        return
    verb = "leads" if len(now) == 1 else "lead"
    if then == now:
        yield f"{listed(now)} {verb} in round {after.number}, as in round {before.number}."
    else:
        yield f"{listed(now)} {verb} in round {after.number}, where {listed(then)} led in round {before.number}."
    old, new = _shortlisted(before), _shortlisted(after)
    enters, leaves = [name for name in new if name not in old], [name for name in old if name not in new]
    if enters:
        yield f"{listed(enters)} {'has' if len(enters) == 1 else 'have'} joined the shortlist."
    if leaves:
        yield f"{listed(leaves)} {'has' if len(leaves) == 1 else 'have'} left the shortlist."


def _weights_moved(result: Result, before: SolvedRound, after: SolvedRound) -> str:
    names, moves = leaf_names(result), []
    for name, old, new in zip(names, weights_in(before, names), weights_in(after, names), strict=True):
        if old is not None and new is not None and abs(new - old) >= SLIGHT_MOVE:
            moves.append((abs(new - old), f"{name} from {old:.1%} to {new:.1%}"))
    if not moves:
        return "No weight has moved."
    largest = max(size for size, _ in moves)
    most = [words for size, words in moves if isclose(size, largest, abs_tol=1e-6)]
    return f"{counted(len(moves), 'weight has', 'weights have')} moved, most of all {listed(most)}."


def _agreement_moved(before: SolvedRound, after: SolvedRound) -> Iterator[str]:
    assert before.result and after.result
    for what, old, new in (
        ("criteria", before.result.weight_agreement, after.result.weight_agreement),
        ("alternatives", before.result.score_agreement, after.result.score_agreement),
    ):
        if old is None or new is None:
            continue
        if f"{old:.2f}" == f"{new:.2f}":
            yield f"Agreement on the {what} stayed at a Kendall's W of {new:.2f}."
        else:
            direction = "rose" if new > old else "fell"
            yield f"Agreement on the {what} {direction}: Kendall's W went from {old:.2f} to {new:.2f}."
