"""What the room's screen shows at each stage. It has no link and no answer beside a name."""

from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _

from elicitation import models
from elicitation.models import Stage
from elicitation.panel.links import only_works_here
from elicitation.questionnaire.proposals import proposed_kinds, question_about
from elicitation.store.loading import load
from elicitation.workshop.codes import short_address
from elicitation.workshop.reveal import RevealedRow, revealed
from elicitation.workshop.stages import attendance
from solver.project.candidates import CandidateKind
from solver.project.screening import screened_candidates

MOST_NAMES = 30  # the latest to join
MOST_LISTED = 60
MOST_CANDIDATES = 20


def screen_content(request: HttpRequest, row: models.Project) -> dict[str, Any]:
    """Plain values only, as the screen is drawn again when their digest changes."""
    stage = Stage(row.stage)
    content: dict[str, Any] = {
        "title": row.title,
        "stage": stage,
        "round": row.round,  # the controls send it back
        "is_revealed": row.revealed,
        "questions": _questions(row, stage),
        "code": row.room_code if row.door_open else "",
        "address": "" if only_works_here(request) else short_address(request),
    }
    if stage is Stage.JOIN:
        names = list(row.experts.filter(revoked=False).values_list("name", flat=True))
        return content | {"joined": len(names), "names": names[-MOST_NAMES:]}
    if not row.revealed:
        return content | {"attendance": attendance(row)}
    if stage is Stage.PROPOSE:
        return content | {"candidates": list(row.candidates.values_list("name", flat=True))[:MOST_LISTED]}
    if stage is Stage.SCREEN:
        return content | {"relevance": _relevance_rows(row)}
    return content | {"figures": revealed(row)}


def _questions(row: models.Project, stage: Stage) -> list[str]:
    if stage is Stage.PROPOSE:
        return [question_about(kind) for kind in proposed_kinds(row)]
    questions = {
        Stage.SCREEN: _("How relevant is each of these?"),
        Stage.WEIGH: _("What matters most?"),
        Stage.SCORE: _("How well does each option do?"),
    }
    return [questions[stage]] if stage in questions else []


def _relevance_rows(row: models.Project) -> list[RevealedRow]:
    """The share of people who found each candidate relevant, the criteria first and the highest first."""
    rated = [(entry.figures.share, entry) for entry in screened_candidates(load(row).project) if entry.figures]
    rows = []
    for share, entry in sorted(
        rated, key=lambda pair: (pair[1].candidate.kind is CandidateKind.ALTERNATIVES, -pair[0])
    )[:MOST_CANDIDATES]:
        was = "" if entry.last_share in (None, share) else f"{entry.last_share:.0%}"
        rows.append(RevealedRow(entry.candidate.name, f"{share:.0%}", f"{share:.1%}", was))
    return rows
