"""Gathers an import's many rows, and writes each table's together.

SQLite has one writer at a time, so every moment here is one that the experts' saves may have to wait.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from django.db import connection

from elicitation import models

BATCH = 2_000
ROWS_A_STATEMENT = 99  # older SQLite takes 999 parameters
COMPARISON_FIELDS = ["references", "figures", "asked_as", "best", "worst", "stamp", "worst_stamp", "first"]
COMPARISON_FIELDS += ["last_complete", "kept", "reason"]
INTO_RATINGS = (
    "INSERT INTO elicitation_rating "
    "(expert_id, criterion_id, alternative_id, low, likely, high, typed, is_refused, stamp, box_stamps) "
    "VALUES {{rows}} ON CONFLICT {which} DO UPDATE SET low = excluded.low, likely = excluded.likely, "
    "high = excluded.high, typed = excluded.typed, is_refused = excluded.is_refused, stamp = excluded.stamp, "
    "box_stamps = excluded.box_stamps"
)
ONE_RATING = "(expert_id, criterion_id, alternative_id)"
ONE_VALUE = "(criterion_id, alternative_id) WHERE expert_id IS NULL"
INTO_ANSWERS = (
    'INSERT INTO elicitation_answer (comparison_id, more_id, less_id, "value", "second", stamp) '
    "VALUES {rows} ON CONFLICT (comparison_id, more_id, less_id) "
    'DO UPDATE SET "value" = excluded."value", "second" = excluded."second", stamp = excluded.stamp'
)

# As in the SQL. A plain tuple, as an import makes a great many.
RatingColumns = tuple[int | None, int, int, float | None, float | None, float | None, str | None, bool, int, str | None]


class PairAnswer(NamedTuple):
    more_id: int
    less_id: int
    value: int
    second: int | None
    stamp: int


@dataclass
class BulkWriter:
    ratings: list[RatingColumns] = field(default_factory=list)
    values: list[RatingColumns] = field(default_factory=list)  # measured ones, which have no expert
    spreads: list[models.Spread] = field(default_factory=list)
    reasons: list[models.Reason] = field(default_factory=list)
    comparisons: list[tuple[models.Comparison, list[PairAnswer]]] = field(default_factory=list)

    def write(self) -> None:
        _execute(INTO_RATINGS.format(which=ONE_RATING), self.ratings)
        _execute(INTO_RATINGS.format(which=ONE_VALUE), self.values)
        models.Spread.objects.bulk_create(self.spreads, BATCH)
        save_reasons(self.reasons)
        old = [row for row, _ in self.comparisons if row.pk]
        new = [row for row, _ in self.comparisons if not row.pk]
        models.Comparison.objects.bulk_create(new, BATCH)
        models.Comparison.objects.bulk_create(
            old, BATCH, update_conflicts=True, unique_fields=["id"], update_fields=COMPARISON_FIELDS
        )
        _execute(INTO_ANSWERS, [(row.pk, *pair) for row, pairs in self.comparisons for pair in pairs])


def save_ratings(ratings: Sequence[models.Rating]) -> None:
    """Stores ratings. Each takes the place of any that is stored for the same expert, criterion and alternative."""
    bulk = BulkWriter()
    for rating in ratings:
        typed = None if rating.typed is None else as_typed(rating.typed)
        box_stamps = None if rating.box_stamps is None else json.dumps(rating.box_stamps)
        place = (rating.expert_id, rating.criterion_id, rating.alternative_id)
        rows = bulk.ratings if rating.expert_id else bulk.values
        rows.append(
            (*place, rating.low, rating.likely, rating.high, typed, rating.is_refused, rating.stamp, box_stamps)
        )
    bulk.write()


def save_reasons(reasons: Sequence[models.Reason]) -> None:
    """Stores reasons. Each takes the place of any that is stored for the same rating."""
    keys, fields = ["expert", "criterion", "alternative"], ["text", "too_long", "stamp"]
    if reasons:
        models.Reason.objects.bulk_create(
            reasons, BATCH, update_conflicts=True, unique_fields=keys, update_fields=fields
        )


def as_typed(boxes: Sequence[str]) -> str:
    return json.dumps(list(boxes))


def _execute(statement: str, rows: Sequence[Sequence[Any]]) -> None:
    """Writes rows in batches. Full batches share one statement, so it is prepared once."""
    in_full_batches = len(rows) - len(rows) % ROWS_A_STATEMENT
    starts = range(0, in_full_batches, ROWS_A_STATEMENT)
    if starts:
        batches = [_flat(rows[start : start + ROWS_A_STATEMENT]) for start in starts]
        with connection.cursor() as cursor:
            cursor.executemany(_for_rows(statement, ROWS_A_STATEMENT, len(rows[0])), batches)
    if rest := rows[in_full_batches:]:
        with connection.cursor() as cursor:
            cursor.execute(_for_rows(statement, len(rest), len(rest[0])), _flat(rest))


def _flat(rows: Sequence[Sequence[Any]]) -> list[Any]:
    return list(chain.from_iterable(rows))


@lru_cache(maxsize=16)
def _for_rows(statement: str, rows: int, columns: int) -> str:
    row = f"({', '.join(['%s'] * columns)})"
    return statement.format(rows=", ".join([row] * rows))
