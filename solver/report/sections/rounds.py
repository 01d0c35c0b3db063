"""What moved from round to round."""

from collections.abc import Iterator, Sequence
from math import isclose

from solver.analysis import Analysis
from solver.method.ties import leaders
from solver.project.messages import listed, message, plural
from solver.project.value import ListKind
from solver.report import values
from solver.report.columns import CellFormat, CellValue, columns, named_columns
from solver.report.context import ReportContext
from solver.report.document import Figure, Paragraph, Section, Table, table_section
from solver.report.section_builder import has_ranking, section
from solver.report.values import alternative_link, leaf_names, leaves_by_weight, marked_rows, moved_places, score_column
from solver.rounds import SolvedRound
from solver.scoring.result import Result

SLIGHT_MOVE = 0.0005  # of a weight: it rounds to nothing


def has_rounds(analysis: Analysis) -> bool:
    return analysis.result.project.round_number > 1


@section("what-moved", has_rounds)
def what_moved(context: ReportContext) -> Iterator[Section]:
    yield Section("What moved", _what_moved(context.analysis), is_lead=True)


@section("ranking-by-round", lambda analysis: has_rounds(analysis) and has_ranking(analysis))
def ranking_by_round(context: ReportContext) -> Iterator[Section]:
    table = _ranking_by_round_table(context.result, context.analysis.solved_rounds)
    yield table_section(table, sheet_name="Ranking by round")


@section("weights-by-round", has_rounds)
def weights_by_round(context: ReportContext) -> Iterator[Section]:
    table = _weights_by_round_table(context.result, context.analysis.solved_rounds)
    chart = Figure("rounds", "Each criterion's weight in the last two rounds")
    yield table_section(table, chart, sheet_name="Weights by round")


@section("agreement-by-round", has_rounds)
def agreement_by_round(context: ReportContext) -> Iterator[Section]:
    yield table_section(_agreement_by_round_table(context.analysis.solved_rounds))


@section("explained-rounds", has_rounds)
def explained_rounds(context: ReportContext) -> Iterator[Section]:
    """What moved and the table of agreement in one section, for a sheet that must stand by itself."""
    table = _agreement_by_round_table(context.analysis.solved_rounds)
    yield table_section(table, *_what_moved(context.analysis), sheet_name="Rounds")


def _what_moved(analysis: Analysis) -> list[Paragraph]:
    before, after = analysis.solved_rounds[-2:]
    if before.result is None or after.result is None:
        empty = after if before.result else before
        return [Paragraph(message("These experts have no result in round {number} to compare.", number=empty.number))]
    sentences = [*_lead_moved(before, after), _weights_moved(analysis.result, before, after)]
    sentences += _agreement_moved(before.result, after.result)
    return [Paragraph(sentence) for sentence in sentences]


def _lead_moved(before: SolvedRound, after: SolvedRound) -> Iterator[str]:
    then, now = _leading(before), _leading(after)
    if not then or not now:
        return
    one = "{now} leads in round {after}, where {then} led in round {before}."
    other = "{now} lead in round {after}, where {then} led in round {before}."
    if then == now:
        one = "{now} leads in round {after}, as in round {before}."
        other = "{now} lead in round {after}, as in round {before}."
    yield plural(len(now), one, other, now=listed(now), then=listed(then), after=after.number, before=before.number)
    old, new = _shortlisted(before), _shortlisted(after)
    if joined := [name for name in new if name not in old]:
        yield plural(
            len(joined), "{names} has joined the shortlist.", "{names} have joined the shortlist.", names=listed(joined)
        )
    if left := [name for name in old if name not in new]:
        yield plural(
            len(left), "{names} has left the shortlist.", "{names} have left the shortlist.", names=listed(left)
        )


def _weights_moved(result: Result, before: SolvedRound, after: SolvedRound) -> str:
    names = leaf_names(result)
    moves: dict[str, float] = {}  # how far, by the words for each
    for name, old, new in zip(names, weights_in(before, names), weights_in(after, names), strict=True):
        if old is not None and new is not None and abs(new - old) >= SLIGHT_MOVE:
            moves[message("{name} from {old:.1%} to {new:.1%}", name=name, old=old, new=new)] = abs(new - old)
    if not moves:
        return "No weight has moved."
    furthest = max(moves.values())
    most = [words for words, distance in moves.items() if isclose(distance, furthest, abs_tol=1e-6)]
    return plural(
        len(moves),
        "{count:,} weight has moved, most of all {moves}.",
        "{count:,} weights have moved, most of all {moves}.",
        moves=listed(most),
    )


def _agreement_moved(before: Result, after: Result) -> Iterator[str]:
    for subject, old, new in (
        ("the criteria", before.weight_agreement, after.weight_agreement),
        ("the alternatives", before.score_agreement, after.score_agreement),
    ):
        if old is None or new is None:
            continue
        if f"{old:.2f}" == f"{new:.2f}":
            template = "Agreement on {subject} stayed at a Kendall's W of {new:.2f}."
        elif new > old:
            template = "Agreement on {subject} rose: Kendall's W went from {old:.2f} to {new:.2f}."
        else:
            template = "Agreement on {subject} fell: Kendall's W went from {old:.2f} to {new:.2f}."
        yield message(template, subject=subject, old=old, new=new)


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


def _agreement_by_round_table(solved_rounds: Sequence[SolvedRound]) -> Table:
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


def _weights_by_round_table(result: Result, solved_rounds: Sequence[SolvedRound]) -> Table:
    names = [leaf_names(result)[leaf] for leaf in leaves_by_weight(result)]
    rows = []
    for name, *weights in zip(names, *(weights_in(solved_round, names) for solved_round in solved_rounds), strict=True):
        before, after = weights[-2:]
        rows.append([name, *weights, None if before is None or after is None else after - before])
    heads = named_columns(
        (message("Round {number}", number=solved_round.number) for solved_round in solved_rounds), CellFormat.SCORE
    )
    return Table("Weights round by round", columns("Criterion") + heads + columns("Last change:change"), rows)


def _ranking_by_round_table(result: Result, solved_rounds: Sequence[SolvedRound]) -> Table:
    names = [result.project.alternative_names[index] for index in result.panel.order]
    places = [_ranks_in(solved_round, names) for solved_round in solved_rounds]
    scores = [_scores_in(solved_round, names) for solved_round in solved_rounds[-2:]]
    rows = []
    for at, index in enumerate(result.panel.order):
        move = _move(places[-2][at], places[-1][at])
        cells = [*(column[at] for column in places), *(column[at] for column in scores)]
        rows.append([alternative_link(result, index), *cells, move])
    heads = columns("Alternative") + named_columns(
        (message("Rank, round {number}", number=solved_round.number) for solved_round in solved_rounds),
        CellFormat.WHOLE,
    )
    for solved_round in solved_rounds[-2:]:
        then = solved_round.result or result  # it may have been scored in another way
        heads.append(score_column(then.project, message("Score, round {number}", number=solved_round.number)))
    return Table("Ranking round by round", heads + columns("Last change"), rows, marked=marked_rows(result))


def _move(before: int | None, after: int | None) -> str:
    if after is None:
        return ""
    return "New" if before is None else moved_places(before - after)
