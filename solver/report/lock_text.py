"""Sentences about when a project's criteria, weights and scales were locked and unlocked."""

import datetime

from solver.project.evaluation import Lock
from solver.project.messages import long_date, message, paragraph, plural
from solver.project.value import Project

NEVER_LOCKED = "The criteria, weights and scales have not been locked."


def lock_history(project: Project) -> list[str]:
    """A sentence or two for each locking and unlocking, the earliest first."""
    sentences = []
    for lock in project.locks:
        sentences.append(_locking(lock))
        if lock.unlocked:
            sentences.append(_unlocking(lock.unlocked, lock.reason))
    return sentences


def about_unlocking(project: Project, with_reasons: bool = True) -> str:
    """Says each time that the project was unlocked; empty if it never was."""
    unlockings = [
        _unlocking(lock.unlocked, lock.reason if with_reasons else "") for lock in project.locks if lock.unlocked
    ]
    return paragraph(*unlockings)


def _locking(lock: Lock) -> str:
    when = _moment(lock.locked)
    if not lock.scores_given:
        return message("The criteria, weights and scales were locked on {when}, before any score was given.", when=when)
    return plural(
        lock.scores_given,
        "The criteria, weights and scales were locked on {when}, after {count:,} score had been given.",
        "The criteria, weights and scales were locked on {when}, after {count:,} scores had been given.",
        when=when,
    )


def _unlocking(unlocked: datetime.datetime, reason: str) -> str:
    template = "The criteria, weights and scales were unlocked on {when}."
    if reason:
        template = "The criteria, weights and scales were unlocked on {when}, for this reason: “{reason}”"
    return message(template, when=_moment(unlocked), reason=reason)


def _moment(moment: datetime.datetime) -> str:
    moment = moment.astimezone(datetime.UTC)
    return message("{day} at {time:%H:%M} UTC", day=long_date(moment.date()), time=moment)
