"""Opening and closing a room, moving through its stages, and how many people have finished one.

Call whatever changes the project inside its lock.
"""

from typing import NamedTuple

from django.contrib.auth.models import User
from django.utils import timezone

from elicitation import models
from elicitation.models import Stage
from elicitation.questionnaire.progress import panel_progress
from elicitation.store.history import record
from elicitation.store.loading import load, load_lists
from elicitation.workshop.codes import new_room_code, new_screen_code
from solver.errors import InputError
from solver.project.value import Project, ProjectKind

ROOM_STAGES = [stage for stage in Stage if stage]


class Attendance(NamedTuple):
    finished: int
    asked: int


def open_room(row: models.Project, user: User) -> None:
    if row.has_open_room:
        return
    if not row.takes_answers:
        raise InputError("The questionnaire or its round is closed. Open it first, under Settings or Rounds.")
    if not row.is_for_bids:
        row.kind = ProjectKind.WORKSHOP.value
    row.room_code, row.screen_code, row.door_open = new_room_code(), new_screen_code(), True
    row.every_answer = True  # or nothing could be revealed until somebody had finished every stage
    row.save(update_fields=["kind", "room_code", "screen_code", "door_open", "every_answer"])
    row.experts.update(sent=None)
    set_stage(row, Stage.JOIN)
    record(row, user, "opened the room")


def close_room(row: models.Project, user: User) -> None:
    """Leaves an ordinary project, in which those who have answered everything count as having sent their answers."""
    if not row.has_open_room:
        return
    finished = [expert.pk for expert, progress in panel_progress(load(row)) if progress.finished]
    row.experts.filter(pk__in=finished).update(sent=timezone.now())
    row.room_code = row.screen_code = None
    row.save(update_fields=["room_code", "screen_code"])
    set_stage(row, Stage.NONE)
    record(row, user, "closed the room")


def move_to(row: models.Project, user: User, stage: Stage) -> None:
    """Has every link ask for this stage. Raises `InputError` if it would have nothing to ask."""
    if why_not := _why_not(load_lists(row).project, stage):
        raise InputError(why_not)
    set_stage(row, stage)
    record(row, user, f"moved the experts to the stage “{stage}”" if stage else "asked for the questionnaire")


def set_stage(row: models.Project, stage: Stage) -> None:
    row.stage, row.revealed, row.moves = stage.value, stage is Stage.RESULT, row.moves + 1
    row.save(update_fields=["stage", "revealed", "moves"])
    row.experts.exclude(finished_stage="").update(finished_stage="")


def reveal(row: models.Project) -> None:
    row.revealed, row.moves = True, row.moves + 1
    row.save(update_fields=["revealed", "moves"])


def _why_not(project: Project, stage: Stage) -> str:
    if stage is Stage.SCREEN and not any(candidate.is_open for candidate in project.candidates):
        return "There is nothing to screen. Under Candidates, show some proposals or type your own."
    if stage is Stage.WEIGH and project.is_locked:
        return "The weights are locked, so nobody can weigh."
    if stage is Stage.WEIGH and not project.compared_groups:
        return "Weighing needs two criteria. Keep some under Candidates → Screening, or type them under Criteria."
    if stage is Stage.SCORE and not project.judged_leaves:
        return "Scoring needs criteria and alternatives. Keep some under Candidates → Screening, or type them."
    if stage is Stage.RESULT and not project.criteria:
        return "There is no result yet, as there are no criteria."
    return ""


def attendance(row: models.Project) -> Attendance:
    """How many people the stage asks, and how many of them have finished it."""
    stage, present = Stage(row.stage), row.experts.filter(revoked=False)
    if stage not in (Stage.WEIGH, Stage.SCORE):
        return Attendance(present.filter(finished_stage=stage.value).count(), present.count())
    finished = asked = 0
    for _, progress in panel_progress(load(row, list(present))):
        steps = [step for step in progress.steps if stage.asks(step.part)]
        asked += bool(steps)
        finished += bool(steps) and not any(step.is_open for step in steps)
    return Attendance(finished, asked)
