"""PostgreSQL's COPY, which writes a whole city many times faster than INSERT. Triggers still fire.

Table and column names come from the code, never from a user.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import orjson
from django.db import connection, transaction
from django.db.backends.utils import CursorWrapper


def as_json(value: Any) -> str:
    return orjson.dumps(value).decode()


def reserve_ids(table: str, count: int) -> list[int]:
    """COPY returns no ids, so take them from the table's sequence first."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_get_serial_sequence(%s, 'id')", [table])
        cursor.execute("SELECT nextval(%s) FROM generate_series(1, %s)", [cursor.fetchone()[0], count])
        return [pk for (pk,) in cursor.fetchall()]


def copy_rows(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    with (
        connection.wrap_database_errors,
        connection.cursor() as cursor,
        cursor.copy(f"COPY {table} ({_quoted(columns)}) FROM STDIN") as copy,
    ):
        for row in rows:
            copy.write_row(row)


@contextmanager
def staged(like_table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> Iterator[CursorWrapper]:
    """A cursor that sees the rows as the temporary table `staged`, to update or merge from."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"CREATE TEMP TABLE staged AS SELECT {_quoted(columns)} FROM {like_table} LIMIT 0")
        copy_rows("staged", columns, rows)
        yield cursor
        cursor.execute("DROP TABLE staged")


def _quoted(columns: Sequence[str]) -> str:
    return ", ".join(f'"{name}"' for name in columns)
