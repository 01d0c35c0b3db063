"""Writes the history: who changed what, with the old figure and the new."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from itertools import islice
from typing import NamedTuple

from django.contrib.auth.models import User
from django.db import connection
from django.utils import timezone

from elicitation.models import Event, Expert, Project
from elicitation.store.figure_changes import figure_changes
from elicitation.store.figures import FigureChange, as_text
from elicitation.store.loading import load, load_lists
from elicitation.store.stored_project import StoredProject
from solver.project.locks import refuse_locked_changes
from solver.project.messages import counted

LONGEST_PAUSE = timedelta(minutes=2)  # within one typing; whatever a browser says, a later save is a new change
MOST_FIRST_FIGURES = 2_000  # of one entry. Any later change to the rest gives its old figure
BATCH = 2_000


class _Line(NamedTuple):
    """A row of the history. It is written as plain SQL, which every autosave needs to be quick."""

    project_id: int
    user_id: int | None
    created: str | datetime | None  # as the database takes it
    entry_id: int | None
    text: str
    expert_id: int | None = None
    old_figure: str = ""
    new_figure: str = ""
    is_written: bool = False
    criterion_id: int | None = None
    item_id: int | None = None
    other_item_id: int | None = None
    typing_began: int | None = None


INSERT = f"INSERT INTO elicitation_event ({', '.join(_Line._fields)}) VALUES ({', '.join(['%s'] * len(_Line._fields))})"
GO_ON_TYPING = (
    "UPDATE elicitation_event SET new_figure = %s, created = %s "
    "WHERE typing_began = %s AND created > %s AND text = %s AND new_figure = %s "
    "AND COALESCE(criterion_id, 0) = %s AND COALESCE(expert_id, 0) = %s AND COALESCE(user_id, 0) = %s"
)


def record(project: Project, user: User | None, text: str, expert: Expert | None = None, **about: int) -> Event:
    """Adds an entry to the project's history.

    `user` is None where the expert acted. Keep experts' names out of `text`. `about` may give the
    `criterion_id` and the `item_id` that the filters are to find it by.
    """
    return Event.objects.create(project=project, user=user, text=text, expert=expert, **about)


def record_once(project: Project, user: User, text: str) -> None:
    """Adds one entry to the history for a change that is saved in many small steps."""
    last = project.events.first()
    if last is None or (last.text, last.user_id) != (text, user.pk):
        record(project, user, text)


def record_figures(lists: StoredProject, user: User | None, changes: Iterable[FigureChange]) -> None:
    """Adds an entry for each change. One that goes on with the typing in a box brings that box's entry up to date."""
    now, adapt = timezone.now(), connection.ops.adapt_datetimefield_value
    blank = _Line(lists.row.pk, user.pk if user else None, adapt(now), None, "")
    with connection.cursor() as cursor:
        for line in _lines(blank, changes, lists.names):
            if line.typing_began:
                box = (line.text, line.old_figure, line.criterion_id or 0, line.expert_id or 0, line.user_id or 0)
                since = adapt(now - LONGEST_PAUSE)
                cursor.execute(GO_ON_TYPING, [line.new_figure, line.created, line.typing_began, since, *box])
            if not line.typing_began or not cursor.rowcount:
                cursor.execute(INSERT, line)


def attach_details(entry: Event, before: StoredProject, after: StoredProject) -> None:
    """Attaches to an entry each figure that its change has touched."""
    created = connection.ops.adapt_datetimefield_value(entry.created)
    blank, names = _Line(entry.project_id, entry.user_id, created, entry.pk, ""), {**before.names, **after.names}
    unlisted: Counter[tuple[int | None, int | None]] = Counter()
    lines = _lines(blank, _listed(figure_changes(before, after), unlisted), names)
    while batch := list(islice(lines, BATCH)):
        _insert(batch)
    totals = []
    for (expert, criterion), count in unlisted.items():
        text = f"entered {counted(count, 'more figure')}"
        if criterion:
            text = f"{text} on “{names[criterion]}”"
        totals.append(blank._replace(text=text, expert_id=expert, criterion_id=criterion))
    _insert(totals)


@contextmanager
def recording(row: Project, user: User, text: str, with_answers: bool = False) -> Iterator[None]:
    """Records the change that is made within it, and refuses one that a lock forbids. Use it inside the row's lock.

    Without `with_answers`, the experts and their answers are taken to stay as they are.
    """
    read = load if with_answers else load_lists
    before = read(row)
    yield
    after = read(row)
    refuse_locked_changes(before.project, after.project)
    attach_details(record(row, user, text), before, after)


def _listed(
    changes: Iterable[FigureChange], unlisted: Counter[tuple[int | None, int | None]]
) -> Iterator[FigureChange]:
    """The changes to list one by one. First figures past the limit are only counted, by expert and criterion."""
    first_figures = 0
    for change in changes:
        first_figures += change.old is None
        if change.old is None and first_figures > MOST_FIRST_FIGURES:
            unlisted[change.figure.expert, change.figure.criterion] += 1
        else:
            yield change


def _lines(blank: _Line, changes: Iterable[FigureChange], names: Mapping[int, str]) -> Iterator[_Line]:
    for figure, old, new, typing_began in changes:
        old_text, new_text = as_text(figure.subject, old, names), as_text(figure.subject, new, names)
        if old_text != new_text:
            yield blank._replace(
                text=figure.in_words(names),
                expert_id=figure.expert,
                old_figure=old_text,
                new_figure=new_text,
                is_written=figure.subject.is_written,
                criterion_id=figure.criterion,
                item_id=figure.item,
                other_item_id=figure.other,
                typing_began=typing_began,
            )


def _insert(lines: Sequence[_Line]) -> None:
    if lines:
        with connection.cursor() as cursor:
            cursor.executemany(INSERT, lines)
