"""A queryset's SQL, to run it within a larger statement, or again without Django writing it anew."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any

import orjson
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import QuerySet
from psycopg.types.json import set_json_loads

from core.db.sql import among, array_text


class _StoppedError(Exception):
    pass


def sql_of(rows: QuerySet[Any, Any]) -> tuple[str, Sequence[Any]]:
    """The statement and its values, stopped on their way to the database. Django still logs it as a query."""

    def stop(execute: Any, sql: str, values: Sequence[Any], many: bool, context: Any) -> Any:
        if rows.model._meta.db_table in sql:
            raise _StoppedError(sql, values)
        return execute(sql, values, many, context)  # what Django looks up to write it: a coordinate system

    try:
        with connection.execute_wrapper(stop):
            list(rows.all())
    except _StoppedError as stopped:
        sql, values = stopped.args
        return sql, values
    raise EmptyResultSet  # Django saw that no row can match, and wrote nothing


class RowsById:
    """`rows().values(*columns)` for some ids, whose SQL takes Django longer to write than to run.

    `rows` is called once in each process, and the rows are read afresh on every call. `columns` must hold
    "id", and only what the driver reads by itself: no geometry.
    """

    _ANY_IDS = (-1, -2)  # marks the place of the ids among the values

    def __init__(self, rows: Callable[[], QuerySet[Any, Any]], columns: Iterable[str]) -> None:
        self._rows, self._columns = rows, tuple(columns)

    @cached_property
    def _statement(self) -> tuple[str, Sequence[Any], int]:
        sql, values = sql_of(self._rows().filter(pk__in=among(self._ANY_IDS)).values(*self._columns))
        return sql, values, values.index(array_text(self._ANY_IDS))

    def __call__(self, ids: Sequence[int]) -> list[dict[str, Any]]:
        """In the order of `ids`."""
        sql, values, place = self._statement
        with connection.cursor() as cursor:
            set_json_loads(orjson.loads, cursor)  # Django leaves JSON as text, for its fields to read
            cursor.execute(sql, [*values[:place], array_text(ids), *values[place + 1 :]])
            rows = (dict(zip(self._columns, row, strict=True)) for row in cursor.fetchall())
        by_id = {row["id"]: row for row in rows}
        return [by_id[pk] for pk in ids]
