"""Model instances from plain SQL. Django's own `raw` works out every column's conversion again for each query."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple, TypeVar

from django.db import connection
from django.db.models import Model

Row = TypeVar("Row", bound=Model)


class _Conversion(NamedTuple):
    place: int
    convert: Callable[..., Any]
    column: Any


class _Reading(NamedTuple):
    select: str
    conversions: list[_Conversion]


def raw_instances(model: type[Row], where: str, parameters: Sequence[Any]) -> list[Row]:
    reading = _reading(model)
    with connection.cursor() as cursor:
        cursor.execute(f"{reading.select} WHERE {where}", parameters)
        rows = [list(row) for row in cursor.fetchall()]
    for row in rows:
        for place, convert, column in reading.conversions:
            row[place] = convert(row[place], column, connection)
    return [model.from_db(connection.alias, (), row) for row in rows]


@cache
def _reading(model: type[Model]) -> _Reading:
    fields, table, conversions = model._meta.concrete_fields, model._meta.db_table, []
    for place, field in enumerate(fields):
        column = field.get_col(table)
        converters = [*connection.ops.get_db_converters(column), *column.get_db_converters(connection)]
        conversions += [_Conversion(place, convert, column) for convert in converters]
    names = ", ".join(connection.ops.quote_name(str(field.column)) for field in fields)
    return _Reading(f"SELECT {names} FROM {table}", conversions)
