"""Makes a snapshot: the answers as a project file, with their solved comparisons."""

from elicitation import models
from elicitation.results.solutions import advance, encode
from elicitation.store.stored import Stored
from solver.files.formats.project_json import write_json
from solver.method.weights import Memo
from solver.solve import problems_of


def solved_comparisons(stored: Stored) -> Memo:
    """Raises `InputError` where there is no result."""
    memo: Memo = {}
    advance(problems_of(stored.project), memo, float("inf"))
    return memo


def freeze(stored: Stored, name: str, closes_round: bool = False) -> models.Snapshot:
    row = stored.row
    return row.snapshots.create(
        name=name,
        document=write_json(stored.project),
        solutions={key: encode(weights) for key, weights in solved_comparisons(stored).items()},
        expert_ids=[expert.pk for expert in stored.expert_rows],
        item_ids=stored.ids,
        round=row.round if closes_round else None,
        round_closed=closes_round or row.round_closed,
    )
