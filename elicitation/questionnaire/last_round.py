"""Where the other experts stood in the last round, as an expert's page shows it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from elicitation import models
from elicitation.store.rounds import closed_rounds, frozen_project, ids_of, round_of
from elicitation.store.solutions import snapshot_solutions
from elicitation.store.stored_project import StoredProject
from solver.project.rating_scale_conversion import ScaleConversion, conversion_from, scale_name
from solver.project.value import Project, Round
from solver.project.vocabulary import Vocabulary
from solver.rounds import OthersPositions, PanelPosition, Positions, SolvedRound, others_for, solve_round
from solver.scoring.result import Result


@lru_cache(maxsize=2)
def _solved(token: str) -> tuple[Project, Result | None]:
    """A closed round's project and result, kept by its snapshot's token.

    A closed round's figures never change, and its token is no other round's, even after a restore.
    """
    snapshot = models.Snapshot.objects.get(token=token)
    frozen = frozen_project(snapshot)
    return frozen, solve_round(
        Round(frozen, snapshot.created), snapshot.round or 1, snapshot_solutions([snapshot])
    ).result


def last_round_positions(stored: StoredProject, leaves: Sequence[str]) -> OthersPositions | None:
    """Where the others stood in the last round, for the one expert in `stored`. None in the first round, and where
    the project hides them.
    """
    row = stored.row
    if row.round == 1 or row.hide_others:
        return None
    snapshot = closed_rounds(row.pk).defer("document", "solutions").get(round=row.round - 1)
    frozen, result = _solved(snapshot.token)
    solved_round = SolvedRound(row.round - 1, result, round_of(snapshot, frozen, ids_of(stored)))
    today = stored.project.scale
    conversion = conversion_from(scale_name(frozen.scale), today, row.former_scales) or ScaleConversion(
        frozen.scale, today
    )
    return others_for(solved_round, stored.project.experts[0].name, leaves, conversion)


@dataclass(frozen=True)
class ShownPosition:
    name: str
    own: str
    median: str
    low: str
    high: str


def _standpoint(name: str, position: PanelPosition, shown: Callable[[float], str]) -> ShownPosition:
    own = "" if position.own is None else shown(position.own)
    return ShownPosition(name, own, shown(position.median), shown(position.low), shown(position.high))


def shown_shares(positions: Positions, names: Iterable[str]) -> list[ShownPosition]:
    return [_standpoint(name, positions[name], "{:.0%}".format) for name in names if name in positions]


def shown_ratings(positions: Positions, vocabulary: Vocabulary) -> dict[str, ShownPosition]:
    def shown(score: float) -> str:
        if vocabulary.rating_words:
            return vocabulary.nearest_word(score)
        return vocabulary.number(float(f"{score:.4g}"))

    return {name: _standpoint(name, position, shown) for name, position in positions.items()}
