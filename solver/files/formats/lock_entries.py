"""A project's locks as a project file has them. The database keeps them in the same form."""

from collections.abc import Iterable

from solver.files.formats.paths import Document
from solver.files.formats.schema import LockEntry
from solver.project.evaluation import Lock


def lock_entries(locks: Iterable[Lock]) -> list[Document]:
    entries = []
    for lock in locks:
        entry: Document = {"locked": lock.locked.isoformat(), "scores_given": lock.scores_given}
        if lock.unlocked:
            entry |= {"unlocked": lock.unlocked.isoformat(), "reason": lock.reason}
        entries.append(entry)
    return entries


def locks_of(entries: Iterable[LockEntry | Document]) -> tuple[Lock, ...]:
    checked = map(LockEntry.model_validate, entries)
    return tuple(Lock(entry.locked, entry.scores_given, entry.unlocked, entry.reason) for entry in checked)
