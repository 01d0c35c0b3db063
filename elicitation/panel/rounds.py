"""What closing a round of a Delphi study does, and opening the next."""

from django.contrib.auth.models import User

from elicitation import models
from elicitation.store.history import record
from elicitation.store.loading import load
from elicitation.store.transactions import locked_for_change
from solver.errors import InputError
from solver.project import size_limits
from solver.project.messages import listed
from solver.project.short_questionnaire import with_alternatives_set_aside
from solver.scoring.usable_answers import awaited, who_counts


def effects_of_closing(row: models.Project) -> list[str]:
    """Says what closing the round would do. Raises `InputError` where there is no result to freeze."""
    project = load(row).project
    who_counts(project)
    effects = [
        f"The answers and the result are frozen as “Round {row.round}”, for good.",
        "No link takes answers until you open the next round.",
    ]
    late = set(awaited(with_alternatives_set_aside(project)))
    if row.round > 1:
        asked = [expert for expert in project.experts if expert.included and not expert.erased]
        late |= {expert.name for expert in asked if not expert.sent}
    if late:
        effects.append(f"Not finished: {listed(sorted(late), most=12)}. What they have given is frozen as it is.")
    return effects


def open_next_round(user: User | None, row: models.Project) -> None:
    """Opens the next round. Every answer stays where it is, as the expert's starting point."""
    with locked_for_change(row):
        if not row.round_closed:
            raise InputError(f"Round {row.round} is open already.")
        size_limits.refuse_above(row.round + 1, size_limits.ROUNDS, "rounds")
        row.round, row.round_closed, row.closed = row.round + 1, False, False
        row.moves += 1  # which any phones in a room follow
        row.save(update_fields=["round", "round_closed", "closed", "moves"])
        row.experts.update(sent=None, mailed=None, mail_due=False, last_step="", reviewed=[])
        record(row, user, f"opened round {row.round}")
