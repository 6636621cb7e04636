"""Queries that are built once, and given their values when they run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, Generic, TypeVar

from django.db import connections
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

Row = TypeVar("Row")


@dataclass(frozen=True)
class _Slot:
    name: str


def slot(name: str, sql: str = "%s") -> RawSQL:
    """Stands in a query for a value that is given when it runs."""
    return RawSQL(sql, [_Slot(name)])


class Compiled(Generic[Row]):
    """`make` runs only once, so whatever differs between calls must be a `slot`. Rows are read afresh."""

    def __init__(self, make: Callable[[], QuerySet[Any, Row]]) -> None:
        self._make = cache(make)

    def __call__(self, **values: Any) -> list[Row]:
        def fill_slots(execute: Any, sql: str, params: Any, many: bool, context: Any) -> Any:
            given = params and [values[one.name] if isinstance(one, _Slot) else one for one in params]
            return execute(sql, given, many, context)

        queryset = self._make().all()
        with connections[queryset.db].execute_wrapper(fill_slots):
            return list(queryset)

    def first(self, **values: Any) -> Row | None:
        return next(iter(self(**values)), None)
